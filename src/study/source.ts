import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { ParseOptions } from '../case/parse';
import type { Setting } from './table';

/** All that a worker needs to solve any point. */
export interface StudySource {
  text: string;
  /** Where the files that the case names are looked for. */
  folder?: string;
  /** Settings under those of each point. */
  set?: Record<string, Setting>;
  /** For each solve, in bytes. */
  memoryLimit?: number;
}

/** Reads each file once, so that all points see the same mesh and it is parsed once. */
export function filesBeside(folder: string | undefined): ParseOptions['readFile'] {
  if (folder === undefined) return undefined;
  const files = new Map<string, Uint8Array>();
  return (path) => {
    if (!files.has(path)) files.set(path, readFileSync(resolve(folder, path)));
    return files.get(path)!;
  };
}
