import { interpolate, type Level } from '../fields/sample';
import type { Fields, Quantity, SeparatedField } from '../fields/solution';
import { heap } from '../linalg/heap';
import { addAtB, type HeapMatrix, matrixAt, zeroMatrix } from '../linalg/matrices';

/** This many points of the plane grid are taken at a time. */
const CHUNK = 256;

/**
 * Evaluates some quantities at some levels, on a run of points at a time. `visit` gets a table for each
 * quantity, with a row for each level and a column for each point of the plane grid from `first` on.
 */
export function tabulate(
  fields: Fields,
  quantities: readonly (Quantity | SeparatedField)[],
  levels: Level[],
  visit: (tables: HeapMatrix[], first: number) => void,
): void {
  const separated = quantities.map((own) => (typeof own === 'string' ? fields.quantities[own] : own));
  const atLevels = separated.map(({ profiles }) =>
    profiles.map((profile) => {
      const values = new Float64Array(levels.length);
      for (let k = 0; k < values.length; k++)
        values[k] = interpolate(profile, levels[k].segment, levels[k].weights);
      return values;
    }),
  );
  for (let first = 0; first < fields.plane.x.length; first += CHUNK) {
    const count = Math.min(CHUNK, fields.plane.x.length - first);
    // Each way of recovering a stress has functions of its own, which are zero where the other is used.
    const rows = fields.planes.map((values) =>
      isZero(values, first, count) ? undefined : values.subarray(first, first + count),
    );
    heap.scoped(() => {
      const tables = separated.map(({ planeIndex }, q) => {
        const table = zeroMatrix(levels.length, count);
        heap.scoped(() => {
          const profiles = atLevels[q].filter((_, k) => rows[planeIndex[k]]);
          const planes = planeIndex.map((index) => rows[index]).filter((row) => row !== undefined);
          addAtB(
            table,
            matrixAt(heap.storeRows(profiles), profiles.length, levels.length),
            matrixAt(heap.storeRows(planes), planes.length, count),
          );
        });
        return table;
      });
      visit(tables, first);
    });
  }
}

function isZero(values: Float64Array, first: number, count: number): boolean {
  for (let k = first; k < first + count; k++) if (values[k] !== 0) return false;
  return true;
}
