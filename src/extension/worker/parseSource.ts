import { resolve } from 'node:path';
import { parseCase, type ParsedCase, type ParseOptions } from '../../case/parse';
import { filesBeside } from '../../files/beside';
import type { StudySource } from '../../study/source';
import { readVariedMeshes } from '../../study/variedMeshes';

type OnRead = (path: string) => void;

function optionsOf({ folder, set }: StudySource, onRead: OnRead): ParseOptions {
  if (folder === undefined) return { set };
  const read = filesBeside(folder)!;
  const readFile = (name: string): Uint8Array => {
    onRead(resolve(folder, name));
    return read(name);
  };
  return { set, readFile };
}

/** Reads a case, and tells `onRead` the full path of each file that it depends on. */
export function parseSource(source: StudySource, onRead: OnRead): ParsedCase {
  return parseCase(source.text, optionsOf(source, onRead));
}

/** The same, with the files that only the points of its study depend on. */
export function parseStudySource(source: StudySource, onRead: OnRead): ParsedCase {
  const parsed = parseSource(source, onRead);
  if (parsed.study) readVariedMeshes(source.text, optionsOf(source, onRead), parsed.study);
  return parsed;
}
