// Makes the .vsix: npm run package
import { statSync } from 'node:fs';
import manifest from '../package.json';
import { packageExtension } from './vscode/vsix';

const vsix = packageExtension(`${manifest.name}-${manifest.version}.vsix`);
console.log(`${vsix} (${Math.round(statSync(vsix).size / 1024)} kB)`);
console.log('Install it with "Extensions: Install from VSIX" in VS Code.');
