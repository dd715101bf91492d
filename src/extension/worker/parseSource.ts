import { resolve } from 'node:path';
import { parseCase, type ParsedCase } from '../../case/parse';
import { filesBeside } from '../../files/beside';
import type { StudySource } from '../../study/source';
import { readVariedMeshes } from '../../study/variedMeshes';

/** Reads a case, and tells `onRead` the full path of each file that it depends on. */
export function parseSource({ text, folder, set }: StudySource, onRead: (path: string) => void): ParsedCase {
  if (folder === undefined) return parseCase(text, { set });
  const read = filesBeside(folder)!;
  const readFile = (name: string): Uint8Array => {
    onRead(resolve(folder, name));
    return read(name);
  };
  const parsed = parseCase(text, { set, readFile });
  if (parsed.study) readVariedMeshes(text, { set, readFile }, parsed.study);
  return parsed;
}
