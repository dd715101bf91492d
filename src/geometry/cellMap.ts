import type { Cell, Point } from './quadMesh';
import { boxAround, cross, distance, longerSide, minus, norm } from './vector';

const STEP = 1e-6;

/** The derivatives of a cell's map along u and v, from differences inside the unit square. */
function derivativesAt({ map }: Cell, u: number, v: number): [Point, Point] {
  const at = map(u, v);
  const [du, dv] = [u > 0.5 ? -STEP : STEP, v > 0.5 ? -STEP : STEP];
  const [alongU, alongV] = [minus(map(u + du, v), at), minus(map(u, v + dv), at)];
  return [
    [alongU[0] / du, alongU[1] / du],
    [alongV[0] / dv, alongV[1] / dv],
  ];
}

function samples<T>(intervals: number, at: (u: number, v: number) => T): T[] {
  const count = intervals + 1;
  return Array.from({ length: count ** 2 }, (_, k) =>
    at((k % count) / intervals, Math.floor(k / count) / intervals),
  );
}

/** The least sine of the angle between the cell's coordinate lines: 1 on a rectangle, negative where it folds. */
export function cellQuality(cell: Cell, intervals = 4): number {
  const sines = samples(intervals, (u, v) => {
    const [alongU, alongV] = derivativesAt(cell, u, v);
    return cross(alongU, alongV) / (norm(alongU) * norm(alongV)) || 0;
  });
  return Math.min(...sines);
}

export function cellPoints(cell: Cell, intervals: number): Point[] {
  return samples(intervals, cell.map);
}

/** The distance from a point to a cell near it, relative to the cell's size, by Newton's method. */
export function relativeGap(cell: Cell, point: Point): number {
  const box = boxAround(cellPoints(cell, 1));
  const size = longerSide(box);
  if (distance(point, [box.x[0], box.y[0]]) > 2 * size) return Infinity;
  const clamp = (value: number): number => Math.min(1, Math.max(0, value));
  let [u, v] = [0.5, 0.5];
  for (let step = 0; step < 12; step++) {
    const miss = minus(point, cell.map(u, v));
    const [alongU, alongV] = derivativesAt(cell, u, v);
    const jacobian = cross(alongU, alongV);
    [u, v] = [clamp(u + cross(miss, alongV) / jacobian), clamp(v + cross(alongU, miss) / jacobian)];
  }
  return distance(point, cell.map(u, v)) / size;
}
