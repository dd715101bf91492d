import { lagrange, lagrangeDerivatives } from '../numerics/lagrange';
import { lobatto } from '../numerics/quadrature';
import type { PlaneGrid } from './solution';

/** A point of an element, in its coordinates on the unit square. */
export interface Location {
  element: number;
  u: number;
  v: number;
}

/** How far outside an element, relative to its size, a point on a curved edge may fall and still be found. */
const REACH = 0.05;

export function pointsPerElement(grid: Pick<PlaneGrid, 'dimension' | 'order'>): number {
  return (grid.order + 1) ** grid.dimension;
}

/** The weight of each of an element's points in the value at (u, v). */
export function shapeValues(
  grid: Pick<PlaneGrid, 'dimension' | 'order'>,
  u: number,
  v: number,
): Float64Array {
  const { points } = lobatto(grid.order);
  const alongU = lagrange(points, u);
  if (grid.dimension === 1) return alongU;
  const alongV = lagrange(points, v);
  const values = new Float64Array(points.length ** 2);
  for (let j = 0, k = 0; j < points.length; j++) {
    for (let i = 0; i < points.length; i++) values[k++] = alongU[i] * alongV[j];
  }
  return values;
}

/** The position and its derivatives [x, y, x_u, y_u, x_v, y_v] at (u, v). A strip has y = v. */
export function mapAt(grid: PlaneGrid, element: number, u: number, v: number): number[] {
  const { points } = lobatto(grid.order);
  const flat = grid.dimension === 1;
  const [valueU, derivativeU] = [lagrange(points, u), lagrangeDerivatives(points, u)];
  const [valueV, derivativeV] = flat ? [[1], [0]] : [lagrange(points, v), lagrangeDerivatives(points, v)];
  const first = element * pointsPerElement(grid);
  const map = [grid.x[first], grid.y[first], 0, 0, 0, flat ? 1 : 0];
  for (let j = 0, k = first; j < valueV.length; j++) {
    for (let i = 0; i < valueU.length; i++, k++) {
      const x = grid.x[k] - grid.x[first];
      const y = grid.y[k] - grid.y[first];
      map[0] += valueU[i] * valueV[j] * x;
      map[1] += valueU[i] * valueV[j] * y;
      map[2] += derivativeU[i] * valueV[j] * x;
      map[3] += derivativeU[i] * valueV[j] * y;
      map[4] += valueU[i] * derivativeV[j] * x;
      map[5] += valueU[i] * derivativeV[j] * y;
    }
  }
  return map;
}

/** The element's point nearest to (x, y), by Newton's method kept inside the unit square, and the gap left. */
export function invertMap(
  grid: PlaneGrid,
  element: number,
  x: number,
  y: number,
): Location & { gap: number } {
  const clamp = (value: number): number => Math.min(1, Math.max(0, value));
  let [u, v, gap] = [0.5, 0.5, Infinity];
  for (let step = 0; step < 25; step++) {
    const [atX, atY, xu, yu, xv, yv] = mapAt(grid, element, u, v);
    const [dx, dy] = [x - atX, grid.dimension === 1 ? 0 : y - atY];
    gap = Math.hypot(dx, dy);
    const jacobian = xu * yv - xv * yu;
    const nextU = clamp(u + (yv * dx - xv * dy) / jacobian);
    const nextV = clamp(v + (xu * dy - yu * dx) / jacobian);
    if (!(Math.abs(nextU - u) + Math.abs(nextV - v) > 1e-13)) break;
    [u, v] = [nextU, nextV];
  }
  return { element, u, v, gap };
}

/** Finds the element under a point. It gives undefined outside the part. */
export function createLocator(grid: PlaneGrid): (x: number, y: number) => Location | undefined {
  const count = pointsPerElement(grid);
  const boxes = new Float64Array(5 * grid.elements);
  for (let element = 0; element < grid.elements; element++) {
    let [left, right, front, back] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let k = element * count; k < (element + 1) * count; k++) {
      left = Math.min(left, grid.x[k]);
      right = Math.max(right, grid.x[k]);
      front = Math.min(front, grid.y[k]);
      back = Math.max(back, grid.y[k]);
    }
    const margin = REACH * Math.hypot(right - left, back - front);
    boxes.set([left - margin, right + margin, front - margin, back + margin, margin], 5 * element);
  }
  let last = 0;
  return (x, y) => {
    let best: (Location & { gap: number }) | undefined;
    // Callers walk from point to point, so the last element found is the likeliest.
    for (let tried = 0; tried < grid.elements; tried++) {
      const element = (last + tried) % grid.elements;
      const box = 5 * element;
      if (x < boxes[box] || x > boxes[box + 1]) continue;
      if (grid.dimension === 2 && (y < boxes[box + 2] || y > boxes[box + 3])) continue;
      const found = invertMap(grid, element, x, y);
      if (found.gap > boxes[box + 4] || (best && best.gap <= found.gap)) continue;
      best = found;
      if (found.gap <= 1e-10 * boxes[box + 4]) break;
    }
    if (best) last = best.element;
    return best;
  };
}
