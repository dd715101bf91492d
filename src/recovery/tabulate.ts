import { pointsPerElement } from '../fields/locate';
import { interpolate, type Level } from '../fields/sample';
import type { Fields, Quantity } from '../fields/solution';
import { heap } from '../linalg/heap';
import { addAtB, type HeapMatrix, matrixAt, zeroMatrix } from '../linalg/matrices';

/** About this many points of the plane grid are taken at a time. */
const CHUNK = 256;

/**
 * Evaluates some quantities at some levels, on a run of whole elements at a time. `visit` gets a table for each
 * quantity, with a row for each level and a column for each point of the plane grid from `first` on.
 */
export function tabulate(
  fields: Fields,
  quantities: readonly Quantity[],
  levels: Level[],
  visit: (tables: HeapMatrix[], first: number) => void,
): void {
  const perElement = pointsPerElement(fields.plane);
  const chunk = Math.ceil(CHUNK / perElement) * perElement;
  const atLevels = quantities.map((name) =>
    fields.quantities[name].profiles.map((profile) =>
      Float64Array.from(levels, ({ segment, weights }) => interpolate(profile, segment, weights)),
    ),
  );
  for (let first = 0; first < fields.plane.x.length; first += chunk) {
    const count = Math.min(chunk, fields.plane.x.length - first);
    // Each way of recovering a stress has functions of its own, which are zero where the other is used.
    const rows = fields.planes.map((values) =>
      isZero(values, first, count) ? undefined : values.subarray(first, first + count),
    );
    heap.scoped(() => {
      const tables = quantities.map((name, q) => {
        const { planeIndex } = fields.quantities[name];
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
