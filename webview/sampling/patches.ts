import { lagrange } from '../../src/numerics/lagrange';
import { lobatto } from '../../src/numerics/quadrature';
import type { PlaneGrid } from '../../src/fields/solution';

/** Small regular grids, one after another: each has (columns + 1) × (rows + 1) points, along a row fastest. */
export interface Patches {
  count: number;
  columns: number;
  rows: number;
}

export interface Surface extends Patches {
  x: Float64Array;
  y: Float64Array;
}

export interface Tessellation extends Surface {
  /** Takes values on the grid's Gauss-Lobatto points to the surface's points. */
  resample(values: Float64Array): Float64Array;
}

export const pointsPerPatch = ({ columns, rows }: Patches): number => (columns + 1) * (rows + 1);

/** Calls `visit` with the corners of each small quadrilateral, anticlockwise. */
export function forEachQuad(
  patches: Patches,
  visit: (a: number, b: number, c: number, d: number) => void,
): void {
  const stride = patches.columns + 1;
  for (let patch = 0; patch < patches.count; patch++) {
    for (let row = 0; row < patches.rows; row++) {
      const first = (patch * (patches.rows + 1) + row) * stride;
      for (let a = first; a < first + patches.columns; a++) visit(a, a + 1, a + 1 + stride, a + stride);
    }
  }
}

const MOST_DIVISIONS = 32;

/** Cuts each element of a plate into straight pieces, fine enough to show its curves and about `budget` in all. */
export function tessellate(grid: PlaneGrid, budget: number): Tessellation {
  const affordable = Math.floor(Math.sqrt(budget / grid.elements));
  const divisions = Math.max(Math.min(grid.order, 4), Math.min(MOST_DIVISIONS, affordable));
  const [from, to] = [grid.order + 1, divisions + 1];
  const weights = Array.from({ length: to }, (_, i) => lagrange(lobatto(grid.order).points, i / divisions));
  const half = new Float64Array(from * to);

  // One direction at a time: half = values Wᵀ, and then result = W half.
  const resample = (values: Float64Array): Float64Array => {
    const result = new Float64Array(grid.elements * to * to);
    for (let element = 0; element < grid.elements; element++) {
      for (let j = 0; j < from; j++) {
        const row = (element * from + j) * from;
        for (let i = 0; i < to; i++) {
          let sum = 0;
          for (let k = 0; k < from; k++) sum += weights[i][k] * values[row + k];
          half[j * to + i] = sum;
        }
      }
      for (let j = 0; j < to; j++) {
        const row = (element * to + j) * to;
        for (let k = 0; k < from; k++) {
          const weight = weights[j][k];
          for (let i = 0; i < to; i++) result[row + i] += weight * half[k * to + i];
        }
      }
    }
    return result;
  };
  return {
    count: grid.elements,
    columns: divisions,
    rows: divisions,
    x: resample(grid.x),
    y: resample(grid.y),
    resample,
  };
}
