// Unrolled, since a solve makes about a million of these products. No step pivots or compares sizes, so the results
// do not depend on how the variables are scaled.

export type Vector = number[];
/** Row-major 3 × 3. */
export type Matrix = number[];

export const ZERO_VECTOR: Vector = [0, 0, 0];
export const ZERO_MATRIX: Matrix = [0, 0, 0, 0, 0, 0, 0, 0, 0];
export const IDENTITY: Matrix = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** A B + C. */
export function product(a: Matrix, b: Matrix, c = ZERO_MATRIX): Matrix {
  return [
    a[0] * b[0] + a[1] * b[3] + a[2] * b[6] + c[0],
    a[0] * b[1] + a[1] * b[4] + a[2] * b[7] + c[1],
    a[0] * b[2] + a[1] * b[5] + a[2] * b[8] + c[2],
    a[3] * b[0] + a[4] * b[3] + a[5] * b[6] + c[3],
    a[3] * b[1] + a[4] * b[4] + a[5] * b[7] + c[4],
    a[3] * b[2] + a[4] * b[5] + a[5] * b[8] + c[5],
    a[6] * b[0] + a[7] * b[3] + a[8] * b[6] + c[6],
    a[6] * b[1] + a[7] * b[4] + a[8] * b[7] + c[7],
    a[6] * b[2] + a[7] * b[5] + a[8] * b[8] + c[8],
  ];
}

/** A v + w. */
export function apply(a: Matrix, v: Vector, w = ZERO_VECTOR): Vector {
  return [
    a[0] * v[0] + a[1] * v[1] + a[2] * v[2] + w[0],
    a[3] * v[0] + a[4] * v[1] + a[5] * v[2] + w[1],
    a[6] * v[0] + a[7] * v[1] + a[8] * v[2] + w[2],
  ];
}

export function negated(v: Vector): Vector {
  return [-v[0], -v[1], -v[2]];
}

export function transposed(a: Matrix): Matrix {
  return [a[0], a[3], a[6], a[1], a[4], a[7], a[2], a[5], a[8]];
}

export function inverse(a: Matrix): Matrix {
  const first = a[4] * a[8] - a[5] * a[7];
  const second = a[5] * a[6] - a[3] * a[8];
  const third = a[3] * a[7] - a[4] * a[6];
  const scale = 1 / (a[0] * first + a[1] * second + a[2] * third);
  return [
    scale * first,
    scale * (a[2] * a[7] - a[1] * a[8]),
    scale * (a[1] * a[5] - a[2] * a[4]),
    scale * second,
    scale * (a[0] * a[8] - a[2] * a[6]),
    scale * (a[2] * a[3] - a[0] * a[5]),
    scale * third,
    scale * (a[1] * a[6] - a[0] * a[7]),
    scale * (a[0] * a[4] - a[1] * a[3]),
  ];
}
