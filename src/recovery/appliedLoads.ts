import type { Case, Face } from '../case/case';
import { separate } from '../numerics/separate';
import type { GridCalculus } from './gridCalculus';
import type { PlaneFunction } from './planeFunction';
import type { Profiles } from './profiles';
import { SeparatedSum } from './separatedSum';

/** A load may be infinite on the very edge where no integration point falls, as 1 / √x is. */
function finite(value: number): number {
  return Number.isFinite(value) ? value : 0;
}

/** The traction on a face along an axis. `inside` is the point that decides which patches count. */
export function tractionAt(
  { loads, thickness }: Case,
  face: Face,
  axis: number,
  x: number,
  y: number,
  inside = [x, y],
): number {
  let total = 0;
  for (const load of loads) {
    if (load.kind !== 'traction' || load.face !== face) continue;
    const { patch } = load;
    const covered =
      !patch ||
      (inside[0] >= patch.x[0] &&
        inside[0] <= patch.x[1] &&
        inside[1] >= patch.y[0] &&
        inside[1] <= patch.y[1]);
    if (covered)
      total += finite(load.vector[axis]?.at(x, y, ((face === 'top' ? 1 : -1) * thickness) / 2) ?? 0);
  }
  return total;
}

/** A face's traction on the grid, unless it has none. A point on a patch's border takes the side of its own element. */
export function tractionField(
  problem: Case,
  calculus: GridCalculus,
  face: Face,
  axis: number,
): PlaneFunction | undefined {
  if (!problem.loads.some((load) => load.kind === 'traction' && load.face === face && load.vector[axis]))
    return undefined;
  const { grid, perElement } = calculus.nodes;
  const values = grid.x.map((x, k) => {
    const [first, y] = [k - (k % perElement), grid.y[k]];
    const opposite = first + perElement - 1;
    const nudged = [
      x + 1e-6 * (grid.x[first] + grid.x[opposite] - 2 * x),
      y + 1e-6 * (grid.y[first] + grid.y[opposite] - 2 * y),
    ];
    return tractionAt(problem, face, axis, x, y, nudged);
  });
  return calculus.fromGrid(values);
}

export function bodyForceField(
  { loads }: Case,
  calculus: GridCalculus,
  profiles: Profiles,
  axis: number,
): SeparatedSum {
  const { grid } = calculus.nodes;
  const field = new SeparatedSum();
  for (const load of loads) {
    const distribution = load.kind === 'body' && load.vector[axis];
    if (!distribution) continue;
    const sheet = (z: number): Float64Array => grid.x.map((x, k) => finite(distribution.at(x, grid.y[k], z)));
    const heights = profiles.grid.z;
    const products = distribution.variesWithZ
      ? separate(heights.length, (k) => sheet(heights[k]))
      : [{ byRow: profiles.ones(), byColumn: sheet(0) }];
    for (const { byRow, byColumn } of products) field.add(calculus.fromGrid(byColumn), byRow);
  }
  return field;
}
