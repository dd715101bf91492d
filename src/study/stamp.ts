import { createHash } from 'node:crypto';
import { version } from '../../package.json';
import { readCase } from '../case/parse';
import { flowText } from '../case/text/tree';
import { filesBeside } from '../files/beside';
import type { StudySource } from './source';

/** Changes with anything that could change a row: the case, its settings, its mesh file or the program. Comments and layout do not count. */
export function stampOf({ text, folder, set }: StudySource): string {
  const readFile = filesBeside(folder);
  const { scope, geometry } = readCase(text, { set, readFile });
  const hash = createHash('sha256').update(`${version}\n${flowText(scope.root.node)}\n`);
  if (geometry?.shape === 'mesh') hash.update(readFile!(geometry.file.replaceAll('\\', '/')));
  // The letter keeps a spreadsheet from reading it as a number.
  return `v${hash.digest('hex').slice(0, 12)}`;
}
