import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cachedPackage, runIn } from './cache';

export interface Server {
  /** The workbench's address, with `folder` open. Each value of `payload` is a path on this machine. */
  address(folder: string, payload?: Record<string, string>): string;
  stop(): Promise<void>;
}

const ENVIRONMENT = { ...process.env, EXTENSIONS_GALLERY: '{}' };

/** The real VS Code server, which the npm package `code-server` holds. Its native modules are optional. */
export function serverProgram(): string {
  const folder = cachedPackage('code-server', '4.100.3', (partial) => {
    const install = 'npm install --omit=dev --ignore-scripts --no-audit --no-fund -E @vscode/ripgrep@1.18.0';
    runIn(join(partial, 'lib/vscode'), install);
  });
  return join(folder, 'lib/vscode/out/server-main.js');
}

function serverArguments(data: string, ...rest: string[]): string[] {
  return [serverProgram(), '--server-data-dir', data, '--disable-telemetry', ...rest];
}

/** Installs a .vsix as a user would, and gives the folder that it was unpacked to. */
export function installExtension(data: string, vsix: string): string {
  const install = serverArguments(data, '--install-extension', vsix, '--force');
  const output = execFileSync(process.execPath, install, {
    env: ENVIRONMENT,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const installed = readdirSync(join(data, 'extensions')).find((name) => name.startsWith('pgd.pgd-'));
  if (!installed) throw new Error(`VS Code did not install ${vsix}:\n${output}`);
  return join(data, 'extensions', installed);
}

/** User settings are read at the start. Machine settings override them, and are watched for changes. */
export function writeSettings(data: string, scope: 'User' | 'Machine', settings: object): void {
  mkdirSync(join(data, 'data', scope), { recursive: true });
  writeFileSync(join(data, 'data', scope, 'settings.json'), JSON.stringify(settings, null, 2));
}

/** Serves on loopback, behind a connection token. */
export async function startServer(data: string, flags: string[], addressLimit?: number): Promise<Server> {
  const token = crypto.randomUUID();
  const tokenFile = join(data, 'connection-token');
  writeFileSync(tokenFile, token, { mode: 0o600 });
  const serve = serverArguments(
    data,
    ...['--host', '127.0.0.1', '--port', '0', '--connection-token-file', tokenFile],
    // On loopback, compressing a solution takes longer than sending it.
    '--disable-websocket-compression',
    ...['--accept-server-license-terms', '--disable-update-check', ...flags],
  );
  // Its own process group, so that stopping it also stops the extension host and the file watcher.
  const limited =
    addressLimit && process.platform === 'linux' ? ['prlimit', `--as=${addressLimit * 2 ** 20}`] : [];
  const [program, ...words] = [...limited, process.execPath, ...serve];
  const child = spawn(program, words, { env: ENVIRONMENT, detached: true, stdio: 'pipe' });
  const exited = once(child, 'exit');
  const kill = (): void => {
    if (child.exitCode !== null || child.signalCode !== null) return;
    if (process.platform === 'win32') execFileSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
    else process.kill(-child.pid!, 'SIGKILL');
  };
  process.once('exit', kill);

  const port = await new Promise<string>((resolve, reject) => {
    let output = '';
    const read = (chunk: Buffer): void => {
      output = (output + chunk).slice(-10_000);
      const listening = /listening on (\d+)\s/.exec(output);
      if (listening) resolve(listening[1]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => reject(new Error(`The VS Code server stopped:\n${output}`)), reject);
  });

  const urlPath = (path: string): string => pathToFileURL(path).pathname;
  return {
    address(folder, payload = {}) {
      const remote = Object.entries(payload).map(([key, path]) => [
        key,
        `vscode-remote://127.0.0.1:${port}${urlPath(path)}`,
      ]);
      const query = new URLSearchParams({ tkn: token, folder: decodeURI(urlPath(folder)) });
      if (remote.length > 0) query.set('payload', JSON.stringify(remote));
      return `http://127.0.0.1:${port}/?${query}`;
    },
    async stop() {
      process.off('exit', kill);
      kill();
      await exited;
    },
  };
}
