import type { Point } from './quadMesh';
import type { Box } from './shapes';

export const DEGREE = Math.PI / 180;

export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];
export const norm = (a: Point): number => Math.sqrt(dot(a, a));
export const distance = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** The point at the fraction t of the way from a to b. */
export function between(a: Point, b: Point, t: number): Point {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
}

export function polar(centre: Point, radius: number, angle: number): Point {
  return [centre[0] + radius * Math.cos(angle), centre[1] + radius * Math.sin(angle)];
}

export function rotate({ 0: x, 1: y }: Point, angle: number): Point {
  const c = Math.cos(angle);
  const s = Math.sin(angle);
  return [c * x - s * y, s * x + c * y];
}

/** The anticlockwise angle from direction a to direction b, between -π and π. */
export function turn(a: Point, b: Point): number {
  return Math.atan2(cross(a, b), dot(a, b));
}

export function centroid(points: readonly Point[]): Point {
  let [x, y] = [0, 0];
  for (const point of points) [x, y] = [x + point[0], y + point[1]];
  return [x / points.length, y / points.length];
}

/** Positive for an anticlockwise polygon. */
export function signedArea(points: readonly Point[]): number {
  let twice = 0;
  for (let k = 2; k < points.length; k++) {
    twice += cross(minus(points[k - 1], points[0]), minus(points[k], points[0]));
  }
  return twice / 2;
}

export function boxAround(points: readonly Point[]): Box {
  const box: Box = { x: [Infinity, -Infinity], y: [Infinity, -Infinity] };
  for (const point of points) {
    box.x[0] = Math.min(box.x[0], point[0]);
    box.x[1] = Math.max(box.x[1], point[0]);
    box.y[0] = Math.min(box.y[0], point[1]);
    box.y[1] = Math.max(box.y[1], point[1]);
  }
  return box;
}

export function longerSide({ x, y }: Box): number {
  return Math.max(x[1] - x[0], y[1] - y[0]);
}

/** A point as a message shows it, with round-off next to `scale` shown as zero. */
export function describePoint(point: Point, scale = norm(point)): string {
  const shown = point.map((value) => (Math.abs(value) < 1e-9 * scale ? 0 : Number(value.toPrecision(6))));
  return `(${shown.join(', ')})`;
}
