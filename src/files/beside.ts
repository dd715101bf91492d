import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { LIMITS } from '../case/limits';

/** A case names its own files, and must not be able to hang the reader on a device, a pipe or a vast file. */
export function readPlainFile(path: string, megabytes: number = LIMITS.fileMegabytes): Uint8Array {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a plain file');
  if (stats.size > megabytes * 2 ** 20) throw new Error(`it is over the limit of ${megabytes} MB`);
  return readFileSync(path);
}

/** Throws unless a path lies in one of the folders: first as it is written, so that no network path is touched, and then behind its links. */
export function confine(path: string, within: string[]): void {
  const isInside = (real: (name: string) => string): boolean =>
    within.some((folder) => {
      const steps = relative(real(folder), real(path));
      return !isAbsolute(steps) && steps.split(sep)[0] !== '..';
    });
  if (
    !isInside(resolve) ||
    (!isInside((name) => (existsSync(name) ? realpathSync(name) : resolve(name))) && existsSync(path))
  )
    throw new Error(
      'in Restricted Mode a case may only read files inside the workspace. Trust the workspace, or move the file into it',
    );
}

/** A `readFile` for `parseCase`. It reads each file once, so that every reading of the case sees the same mesh. */
export function filesBeside(
  folder: string | undefined,
  within?: string[],
): ((path: string) => Uint8Array) | undefined {
  if (folder === undefined) return undefined;
  const files = new Map<string, Uint8Array>();
  return (path) => {
    if (within) confine(resolve(folder, path), within);
    if (!files.has(path)) files.set(path, readPlainFile(resolve(folder, path)));
    return files.get(path)!;
  };
}
