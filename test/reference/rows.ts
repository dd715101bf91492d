import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesBeside } from '../../src/files/beside';
import { parseCase, solve } from '../../src/index';

/** Each row has a case, its settings, where its values come from, and `expect`: a path to [value, tolerance]. */
export const rowsOf = (folder) =>
  JSON.parse(readFileSync(join('test/reference', folder, 'expected.json'), 'utf8'));

export function solveRow(folder, row) {
  const text = readFileSync(join('test/reference', folder, row.case), 'utf8');
  const parsed = parseCase(text, { set: row.set, readFile: filesBeside(join('test/reference', folder)) });
  return solve(parsed.case).summary;
}

export const valueAt = (summary, path) => path.split('.').reduce((node, key) => node[key], summary);
