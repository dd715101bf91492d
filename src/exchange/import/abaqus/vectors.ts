export type Vector = number[];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** a + factor · b */
export const plus = (a: Vector, factor: number, b: Vector): Vector =>
  a.map((part, k) => part + factor * b[k]);

export const unit = (a: Vector): Vector => a.map((part) => part / Math.hypot(...a));

export const mean = (points: Vector[]): Vector =>
  points.reduce((sum, point) => plus(sum, 1 / points.length, point), [0, 0, 0]);
