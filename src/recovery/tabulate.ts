import { interpolate, type Level } from '../fields/sample';
import type { Fields, Quantity } from '../fields/solution';
import { heap } from '../linalg/heap';
import { type HeapMatrix, matrixAt, newMatrix, setProduct } from '../linalg/matrices';

/** Points of the plane grid taken at a time. */
const CHUNK = 512;

/**
 * Evaluates some quantities at some levels, on a run of the plane grid's points at a time. `visit` gets a table for
 * each quantity, with a row for each level and a column for each point from `first` on.
 */
export function tabulate(
  fields: Fields,
  quantities: readonly Quantity[],
  levels: Level[],
  visit: (tables: HeapMatrix[], first: number) => void,
): void {
  heap.scoped(() => {
    const profiles = quantities.map((name) => {
      const own = fields.quantities[name].profiles;
      const values = levels.flatMap(({ segment, weights }) =>
        own.map((profile) => interpolate(profile, segment, weights)),
      );
      return matrixAt(heap.store(values), levels.length, own.length);
    });
    for (let first = 0; first < fields.plane.x.length; first += CHUNK) {
      const count = Math.min(CHUNK, fields.plane.x.length - first);
      heap.scoped(() => {
        const tables = quantities.map((name, q) => {
          const rows = fields.quantities[name].planeIndex.map((index) =>
            fields.planes[index].subarray(first, first + count),
          );
          return setProduct(
            newMatrix(levels.length, count),
            profiles[q],
            matrixAt(heap.storeRows(rows), rows.length, count),
          );
        });
        visit(tables, first);
      });
    }
  });
}
