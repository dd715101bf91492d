import { statSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';

/** The first of `candidates` that is installed. Each is a full path, or a name to look for on PATH. */
export function findProgram(candidates: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return candidates
    .flatMap((name) => (isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name))))
    .find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);
}

/** The executable of a desktop VS Code that can open a window here. PGD_VSCODE names one, or is `server` for none. */
export function findDesktop(): string | undefined {
  const chosen = process.env.PGD_VSCODE;
  if (chosen) return chosen === 'server' ? undefined : chosen;
  if (!hasDisplay()) return undefined;
  return findProgram([
    '/usr/share/code/code',
    '/opt/visual-studio-code/code',
    '/snap/code/current/usr/share/code/code',
    '/Applications/Visual Studio Code.app/Contents/MacOS/Code',
    '/Applications/Visual Studio Code.app/Contents/MacOS/Electron',
    join(process.env.LOCALAPPDATA ?? '/', 'Programs/Microsoft VS Code/Code.exe'),
    join(process.env.ProgramFiles ?? '/', 'Microsoft VS Code/Code.exe'),
  ]);
}
