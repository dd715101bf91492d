import { describe, expect, it } from 'vitest';
import { rowsOf, solveRow, valueAt } from './rows';

// The strip rows include the published locking table and the limits of one mode.
describe.each(['strip', 'plate', 'shapes'])('reference values: %s', (folder) => {
  for (const row of rowsOf(folder)) {
    it(`${row.case} ${JSON.stringify(row.set ?? {})}: ${row.source}`, () => {
      const summary = solveRow(folder, row);
      if (row.trueEnergy) {
        const actual = Math.sqrt(Math.abs(1 - summary.strainEnergy / row.trueEnergy));
        const claimed = Math.hypot(summary.error.truncation, summary.error.mesh);
        expect(Math.abs(Math.log(claimed / actual))).toBeLessThan(Math.log(3));
        expect(summary.converged).toBe(false);
        return;
      }
      expect(summary.converged).toBe(true);
      for (const [path, [value, within]] of Object.entries(row.expect)) {
        // A tolerance this wide would pass a wrong answer.
        if (value !== 0) expect(within, path).toBeLessThan(0.021 * Math.abs(value));
        expect(Math.abs(valueAt(summary, path) - value), path).toBeLessThanOrEqual(within);
      }
    });
  }
});
