// Opens the examples with the extension, in desktop VS Code or else in the browser: npm run editor [-- CASE]
import { spawn } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CACHE } from './vscode/cache';
import { desktopVSCode } from './vscode/desktop';
import { findProgram, hasDisplay } from './vscode/programs';
import { installExtension, startServer, writeSettings } from './vscode/server';
import { packageExtension } from './vscode/vsix';

const examples = resolve('examples');
const cases = readdirSync(examples).filter((name) => name.endsWith('.pgd'));
const example = cases.find((name) => name.includes('laminate')) ?? cases[0];
const file = process.argv[2]
  ? resolve(process.env.INIT_CWD ?? '.', process.argv[2])
  : join(examples, example);

function startDetached(program: string, ...rest: string[]): void {
  // A terminal inside VS Code may set this, and Electron would then start as plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  spawn(program, rest, { env, detached: true, stdio: 'ignore' }).unref();
}

async function serve(): Promise<void> {
  const data = join(CACHE, 'editor');
  mkdirSync(data, { recursive: true });
  installExtension(data, packageExtension(join(data, 'pgd.vsix')));
  writeSettings(data, 'Machine', { 'git.openRepositoryInParentFolders': 'never' });
  const server = await startServer(data, ['--disable-workspace-trust']);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => void server.stop());
  const address = server.address(examples, { openFile: file });
  console.log(`No desktop VS Code was found, so it runs in the browser. Ctrl+C stops it.\n\n${address}\n`);
  const opener = hasDisplay() && findProgram([process.platform === 'darwin' ? 'open' : 'xdg-open']);
  if (opener) startDetached(opener, address);
}

const desktop = await desktopVSCode();
if (desktop) {
  console.log(`Opening the examples in ${desktop}`);
  startDetached(desktop, `--extensionDevelopmentPath=${resolve('.')}`, examples, file);
} else {
  await serve();
}
