import { lagrange } from '../numerics/lagrange';
import { lobatto } from '../numerics/quadrature';
import type { Level } from './sample';
import type { Fields, ThicknessGrid } from './solution';

export interface LevelAtHeight extends Level {
  z: number;
}

/**
 * Evenly spaced levels in each segment, bottom to top: an interface twice, once in each ply, and any other height once.
 * `stepsFor` gets the segment's share of the thickness, and its ply.
 */
export function evenLevels(
  { order, ply: plyOf, z }: ThicknessGrid,
  stepsFor: (share: number, ply: number) => number,
): LevelAtHeight[] {
  return Array.from(plyOf).flatMap((ply, segment) => {
    const [bottom, top] = [z[segment * (order + 1)], z[segment * (order + 1) + order]];
    const steps = stepsFor((top - bottom) / (z.at(-1)! - z[0]), ply);
    const fractions = Array.from({ length: steps + 1 }, (_, k) => k / steps).slice(
      plyOf[segment - 1] === ply ? 1 : 0,
    );
    return fractions.map((t) => ({
      segment,
      ply,
      weights: lagrange(lobatto(order).points, t),
      z: (1 - t) * bottom + t * top,
    }));
  });
}

/** The points of the thickness grid, as levels. */
export function gridLevels({ order, ply, z }: ThicknessGrid): Level[] {
  return Array.from(z, (_, point) => {
    const [segment, k] = [Math.floor(point / (order + 1)), point % (order + 1)];
    return { segment, ply: ply[segment], weights: new Float64Array(order + 1).fill(1, k, k + 1) };
  });
}

/** The height that each point of the thickness grid represents. */
export function heightsOf({ thickness: { z, order } }: Pick<Fields, 'thickness'>): Float64Array {
  return z.map((_, k) => {
    const first = k - (k % (order + 1));
    return lobatto(order).weights[k - first] * (z[first + order] - z[first]);
  });
}
