import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';

/** Packages what is in dist/ now, and gives the full path of the .vsix. */
export function packageExtension(path: string): string {
  const flags = ['--no-dependencies', '--allow-missing-repository', '--no-rewrite-relative-links'];
  execFileSync(process.execPath, ['node_modules/@vscode/vsce/vsce', 'package', ...flags, '--out', path], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return resolve(path);
}
