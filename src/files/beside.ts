import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { LIMITS } from '../case/limits';

/** A case names its own files, and must not be able to hang the reader on a device, a pipe or a vast file. */
export function readPlainFile(path: string): Uint8Array {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a plain file');
  if (stats.size > LIMITS.fileMegabytes * 2 ** 20)
    throw new Error(`it is over the limit of ${LIMITS.fileMegabytes} MB`);
  return readFileSync(path);
}

/** A `readFile` for `parseCase`. It reads each file once, so that every reading of the case sees the same mesh. */
export function filesBeside(folder: string | undefined): ((path: string) => Uint8Array) | undefined {
  if (folder === undefined) return undefined;
  const files = new Map<string, Uint8Array>();
  return (path) => {
    if (!files.has(path)) files.set(path, readPlainFile(resolve(folder, path)));
    return files.get(path)!;
  };
}
