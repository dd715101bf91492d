import { lagrange } from './lagrange';

/** The row-major matrix [from][to] that interpolates an element's values between two sets of points along each axis. */
export function transferMatrix(from: Float64Array, to: Float64Array, dimension: number): Float64Array {
  const values = Array.from(to, (u) => lagrange(from, u));
  const [rows, columns] = [from.length, to.length];
  const line = new Float64Array(rows * columns).map((_, k) => values[k % columns][Math.floor(k / columns)]);
  if (dimension === 1) return line;
  const matrix = new Float64Array(line.length ** 2);
  for (let v = 0, at = 0; v < line.length; v += columns)
    for (let u = 0; u < line.length; u += columns)
      for (let j = 0; j < columns; j++)
        for (let i = 0; i < columns; i++) matrix[at++] = line[v + j] * line[u + i];
  return matrix;
}
