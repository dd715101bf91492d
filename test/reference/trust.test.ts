import { describe, expect, it } from 'vitest';
import { rowsOf, solveRow, valueAt } from './rows';

const barOf = (path) =>
  path.replace(/(probes\.[^.]+)\.(\w+)$/, '$1.error.$2').replace(/loadFactor$/, 'error');

// A row that is `covered: 'only'` is solved coarsely on purpose: its values may be off, but their bars must say so.
describe('narrow loads, edge layers and hard models', () => {
  for (const row of rowsOf('trust').filter(({ refuse }) => !refuse)) {
    it(`${row.case} ${JSON.stringify(row.set ?? {})}: ${row.source}`, () => {
      const summary = solveRow('trust', row);
      const isCoarse = row.covered === 'only';
      if (!isCoarse) expect(summary.converged).toBe(true);
      if (row.warns) expect(summary.warnings.join()).toMatch(new RegExp(row.warns));
      for (const [path, [value, within]] of Object.entries(row.expect ?? {})) {
        const miss = Math.abs(valueAt(summary, path) - value);
        if (!isCoarse) expect(miss, path).toBeLessThanOrEqual(within);
        if (!row.covered || barOf(path) === path) continue;
        // The reference has an error of its own, of up to a tenth of the tolerance.
        const bar = valueAt(summary, barOf(path));
        expect(bar, path).toBeGreaterThanOrEqual(miss - within / 10);
        if (!isCoarse) expect(bar, path).toBeLessThanOrEqual(1.5 * within);
      }
    }, 300_000);
  }
});

it('a thickness mesh too large for the memory is refused, and named', () => {
  const row = rowsOf('trust').find(({ refuse }) => refuse);
  expect(() => solveRow('trust', row, { memoryLimit: 200 * 2 ** 20 })).toThrow(/thickness/);
});
