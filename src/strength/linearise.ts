import type { Fields } from '../fields/solution';
import { lobatto } from '../numerics/quadrature';

/** A profile with its least-squares straight line, its membrane and bending parts, in each ply no thicker than `thickest`. */
export function linearised(
  { thickness, plies }: Fields,
  profile: Float64Array,
  thickest: number,
): Float64Array {
  const { order, ply, z } = thickness;
  const { weights } = lobatto(order);
  const segmentOf = (point: number): number => Math.floor(point / (order + 1));
  const sizeOf = (index: number): number => plies[index].top - plies[index].bottom;
  /** From -1 to 1 across its ply. */
  const heightOf = (point: number, index: number): number =>
    (2 * (z[point] - plies[index].bottom)) / sizeOf(index) - 1;
  const [membrane, bending] = [0, 1].map(() => new Float64Array(plies.length));
  profile.forEach((value, point) => {
    const [index, first] = [ply[segmentOf(point)], segmentOf(point) * (order + 1)];
    const share = (weights[point - first] * (z[first + order] - z[first])) / sizeOf(index);
    membrane[index] += share * value;
    bending[index] += 3 * share * value * heightOf(point, index);
  });
  return profile.map((value, point) => {
    const index = ply[segmentOf(point)];
    return sizeOf(index) > thickest || order < 2
      ? value
      : membrane[index] + bending[index] * heightOf(point, index);
  });
}
