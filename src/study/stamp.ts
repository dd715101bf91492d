import { createHash } from 'node:crypto';
import { version } from '../../package.json';
import type { Study } from '../case/case';
import { readCase } from '../case/parse';
import { flowText } from '../case/text/tree';
import { filesBeside } from '../files/beside';
import type { StudySource } from './source';
import { readVariedMeshes } from './variedMeshes';

/** Changes with anything that could change a row: the case, its settings, its mesh files or the program. Comments and layout do not count. */
export function stampOf({ text, folder, set }: StudySource, study: Study): string {
  const hash = createHash('sha256').update(version);
  const readFile = (name: string): Uint8Array => {
    const bytes = filesBeside(folder)!(name);
    hash.update(bytes);
    return bytes;
  };
  hash.update(flowText(readCase(text, { set, readFile }).scope.root.node));
  readVariedMeshes(text, { set, readFile }, study);
  // The letter keeps a spreadsheet from reading it as a number.
  return `v${hash.digest('hex').slice(0, 12)}`;
}
