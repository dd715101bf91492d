// Interval arithmetic: each result holds every value that the operation takes on its operands' ranges.

export type Interval = readonly [low: number, high: number];

const EVERYTHING: Interval = [-Infinity, Infinity];

function hull(...values: number[]): Interval {
  return values.some(Number.isNaN) ? EVERYTHING : [Math.min(...values), Math.max(...values)];
}

/** For a function that never falls, and is defined from `least` up. */
export function rising(apply: (value: number) => number, least = -Infinity): (a: Interval) => Interval {
  return ([low, high]) => hull(apply(Math.max(least, low)), apply(Math.max(least, high)));
}

export const add = (a: Interval, b: Interval): Interval => hull(a[0] + b[0], a[1] + b[1]);
export const subtract = (a: Interval, b: Interval): Interval => hull(a[0] - b[1], a[1] - b[0]);
export const least = (a: Interval, b: Interval): Interval => [Math.min(a[0], b[0]), Math.min(a[1], b[1])];
export const greatest = (a: Interval, b: Interval): Interval => [Math.max(a[0], b[0]), Math.max(a[1], b[1])];

export function multiply(a: Interval, b: Interval): Interval {
  const times = (p: number, q: number): number => (p === 0 || q === 0 ? 0 : p * q);
  return hull(times(a[0], b[0]), times(a[0], b[1]), times(a[1], b[0]), times(a[1], b[1]));
}

export function quotient(a: Interval, [low, high]: Interval): Interval {
  if (low < 0 && high > 0) return multiply(a, EVERYTHING);
  return multiply(a, [high === 0 ? -Infinity : 1 / high, low === 0 ? Infinity : 1 / low]);
}

export function absolute([low, high]: Interval): Interval {
  return [Math.max(0, low, -high), Math.max(-low, high)];
}

export function power(base: Interval, exponent: Interval): Interval {
  const [n] = exponent;
  if (n !== exponent[1] || !Number.isInteger(n))
    return hull(...base.flatMap((value) => exponent.map((power) => Math.max(0, value) ** power)));
  if (n < 0) return quotient([1, 1], power(base, [-n, -n]));
  return rising((value) => value ** n)(n % 2 === 0 ? absolute(base) : base);
}

/** Whether the range holds `phase` plus a whole number of periods. */
function reaches([low, high]: Interval, phase: number, period: number): boolean {
  return !(phase + period * Math.ceil((low - phase) / period) > high);
}

export function cosine(a: Interval): Interval {
  const [low, high] = hull(Math.cos(a[0]), Math.cos(a[1]));
  return [reaches(a, Math.PI, 2 * Math.PI) ? -1 : low, reaches(a, 0, 2 * Math.PI) ? 1 : high];
}

export const sine = (a: Interval): Interval => cosine([a[0] - Math.PI / 2, a[1] - Math.PI / 2]);
export const tangent = (a: Interval): Interval =>
  reaches(a, Math.PI / 2, Math.PI) ? EVERYTHING : rising(Math.tan)(a);
