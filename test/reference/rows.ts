import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesBeside } from '../../src/files/beside';
import { parseCase, solve } from '../../src/index';

/** Each row has a case, its settings, where its values come from, and `expect`: a path to [value, tolerance]. */
export const rowsOf = (folder) =>
  JSON.parse(readFileSync(join('test/reference', folder, 'expected.json'), 'utf8'));

export function caseOfRow(folder, row) {
  const text = readFileSync(join('test/reference', folder, row.case), 'utf8');
  return parseCase(text, { set: row.set, readFile: filesBeside(join('test/reference', folder)) }).case;
}

export const solveRow = (folder, row, options = {}) => solve(caseOfRow(folder, row), options).summary;

export const valueAt = (summary, path) => path.split('.').reduce((node, key) => node[key], summary);
