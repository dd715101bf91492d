import { lagrange } from './lagrange';

/**
 * The row-major matrix [from][to] that interpolates an element's values between two sets of points along each axis.
 * `scale` multiplies each entry of the one-dimensional matrix.
 */
export function transferMatrix(
  from: Float64Array,
  to: Float64Array,
  dimension: number,
  scale: (source: number, target: number) => number = () => 1,
): number[] {
  const line = Array.from(from, (_, i) => Array.from(to, (u, j) => lagrange(from, u)[i] * scale(i, j)));
  if (dimension === 1) return line.flat();
  return line.flatMap((alongV) => line.flatMap((alongU) => alongV.flatMap((b) => alongU.map((a) => a * b))));
}
