import { evenLevels } from '../fields/levels';
import { createLocator, pointsPerElement } from '../fields/locate';
import { columnAt, levelAt, stateAt } from '../fields/sample';
import { nearness } from '../fields/singularities';
import type { Fields, Vector3 } from '../fields/solution';
import { heap, kernels } from '../linalg/heap';
import { gridPoints, tabulate } from '../recovery/tabulate';

/** The quantities whose errors are measured against one another. */
export const KINDS = [
  ['ux', 'uy', 'uz'],
  ['sxx', 'syy', 'sxy'],
  ['sxz', 'syz', 'szz'],
] as const;

/** For each kind, the largest value, and its place. Stresses are those away from singular places. */
export type Peaks = { size: number; at: Vector3; side: 'above' | 'below'; isInLayer: boolean }[];

export function peaksOf(fields: Fields, clearance: number): Peaks {
  const { x, y } = fields.plane;
  const isNear = nearness(fields.singularities, clearance);
  const [all, clear] = [gridPoints(fields), gridPoints(fields, (k) => !isNear([x[k], y[k]]))];
  const levels = evenLevels(fields.thickness, (share) => Math.ceil(8 * share));
  const peaks = KINDS.map((names, kind) => {
    const peak = { size: -1, point: 0, row: 0 };
    const points = kind > 0 && clear.length > 0 ? clear : all;
    tabulate(fields, names, levels, points, (tables, first) => {
      for (const { at, rows, columns } of tables) {
        for (const sign of [-1, 1]) {
          const found = kernels.greatestAbove(rows, columns, at, columns, sign, peak.size);
          if (found < 0) continue;
          peak.size = sign * heap.words[at + found];
          [peak.point, peak.row] = [points[first + (found % columns)], Math.floor(found / columns)];
        }
      }
    });
    return peak;
  });
  return peaks.map(({ size, point, row }) => {
    const { z, ply } = levels[row];
    // A stress may jump at the side of an element, so the place is just inside it.
    const first = point - (point % pointsPerElement(fields.plane));
    const [atX, atY] = [x, y].map(
      (values) =>
        values[point] +
        1e-6 * (values[first] + values[first + pointsPerElement(fields.plane) - 1] - 2 * values[point]),
    );
    const isInLayer = !!fields.unresolved?.[first / pointsPerElement(fields.plane)];
    return { size, at: [atX, atY, z], side: z === fields.plies[ply].top ? 'below' : 'above', isInLayer };
  });
}

/** The values of another solution at the places of some peaks. */
export function peaksAgain(fields: Fields, peaks: Peaks): Peaks {
  const locate = createLocator(fields.plane);
  return peaks.map((peak, kind) => {
    const [x, y, z] = peak.at;
    const location = locate(x, y);
    const state = location && stateAt(fields, columnAt(fields, location), levelAt(fields, z, peak.side));
    return state ? { ...peak, size: Math.max(...KINDS[kind].map((name) => Math.abs(state[name]))) } : peak;
  });
}
