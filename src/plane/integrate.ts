import { invertMap, mapAt, shapeValues } from '../fields/locate';
import type { PlaneGrid } from '../fields/solution';
import type { Point } from '../geometry/quadMesh';
import type { Box } from '../geometry/shapes';
import { sum } from '../linalg/vectors';
import { gauss, type Rule } from '../numerics/quadrature';
import { alongSide, type ElementSide, type PlaneNodes } from './nodes';
import { mapPoint, shapeTable, type ShapeTable, tabulate } from './shapeTable';

/** An integration point, with its element's shape functions there at shapes[offset + node]. */
export interface WeightedPoint {
  element: number;
  x: number;
  y: number;
  weight: number;
  shapes: Float64Array;
  offset: number;
}

type Intensity = (x: number, y: number) => number;

/** Points beyond the order: a load is smoother than that, or its element is subdivided. */
const EXTRA_POINTS = 3;

/** ∫ N f for each node, from f at the points. */
export function nodalIntegral(
  nodes: PlaneNodes,
  points: WeightedPoint[],
  values: ArrayLike<number>,
): Float64Array {
  const { connectivity, perElement } = nodes;
  const integral = new Float64Array(nodes.count);
  points.forEach(({ element, weight, shapes, offset }, index) => {
    const amount = weight * values[index];
    for (let k = 0; k < perElement; k++)
      integral[connectivity[element * perElement + k]] += amount * shapes[offset + k];
  });
  return integral;
}

/** Points over the part, or its overlap with a patch. Elements are subdivided where an intensity that is given needs it. */
export function areaPoints(grid: PlaneGrid, patch?: Box, intensity?: Intensity | 'uniform'): WeightedPoint[] {
  const table = shapeTable(grid, gauss(grid.order + (intensity === 'uniform' ? 1 : EXTRA_POINTS)));
  const whole: WeightedPoint[][] = [];
  const cut: WeightedPoint[][] = [];
  for (let element = 0; element < grid.elements; element++) {
    const overlap = patch ? overlapWith(grid, element, patch) : 'whole';
    if (overlap === 'whole') whole.push(tablePoints(grid, element, table));
    else if (overlap === 'part') cut.push(clippedPoints(grid, element, patch!));
  }
  const points: WeightedPoint[] = [];
  const resolved = typeof intensity === 'function' ? resolve(grid, whole, intensity) : whole;
  for (const own of resolved.concat(cut)) for (const point of own) points.push(point);
  return points;
}

/** Points along element sides, weighted by length. The end of a strip is one point of unit width. */
export function sidePointsOf(grid: PlaneGrid, sides: ElementSide[]): WeightedPoint[] {
  const { points, weights } = gauss(grid.dimension === 1 ? 1 : 3 * grid.order + EXTRA_POINTS);
  return sides.flatMap(({ element, side }) =>
    Array.from(points, (s, q) => {
      const [u, v] = alongSide(side, s);
      const [x, y, xu, yu, xv, yv] = mapAt(grid, element, u, v);
      const stretch = side % 2 === 0 ? Math.hypot(xu, yu) : Math.hypot(xv, yv);
      return { element, x, y, weight: weights[q] * stretch, shapes: shapeValues(grid, u, v), offset: 0 };
    }),
  );
}

function tablePoints(grid: PlaneGrid, element: number, table: ShapeTable): WeightedPoint[] {
  const map = new Float64Array(6);
  const points: WeightedPoint[] = [];
  for (let q = 0; q < table.points; q++) {
    const weight = table.weights[q] * mapPoint(grid, element, table, q, map);
    points.push({ element, x: map[0], y: map[1], weight, shapes: table.value, offset: q * table.nodes });
  }
  return points;
}

/** Doubles each element's points along u and v until its integral of the intensity settles. */
function resolve(grid: PlaneGrid, elements: WeightedPoint[][], intensity: Intensity): WeightedPoint[][] {
  const integral = (points: WeightedPoint[], take: (value: number) => number = Number): number =>
    points.reduce((total, { x, y, weight }) => total + weight * take(intensity(x, y)), 0);
  const allowance = (1e-7 * sum(elements.map((points) => integral(points, Math.abs)))) / elements.length;
  const tables: ShapeTable[] = [];
  return elements.map((points) => {
    for (let level = 1; level <= (grid.dimension === 1 ? 9 : 3); level++) {
      const rule = (): Rule => repeated(gauss(grid.order + EXTRA_POINTS), 2 ** level);
      const finer = tablePoints(grid, points[0].element, (tables[level] ??= tabulate(grid, rule(), rule())));
      if (!(Math.abs(integral(finer) - integral(points)) > allowance)) break;
      points = finer;
    }
    return points;
  });
}

function repeated({ points, weights }: Rule, copies: number): Rule {
  const length = copies * points.length;
  return {
    points: Float64Array.from(
      { length },
      (_, k) => (Math.floor(k / points.length) + points[k % points.length]) / copies,
    ),
    weights: Float64Array.from({ length }, (_, k) => weights[k % points.length] / copies),
  };
}

function overlapWith(grid: PlaneGrid, element: number, patch: Box): 'whole' | 'part' | 'none' {
  const count = grid.x.length / grid.elements;
  let whole = true;
  for (const axis of grid.dimension === 1 ? (['x'] as const) : (['x', 'y'] as const)) {
    const values = grid[axis].subarray(element * count, (element + 1) * count);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const slack = 1e-9 * (high - low);
    if (high <= patch[axis][0] + slack || low >= patch[axis][1] - slack) return 'none';
    whole &&= low >= patch[axis][0] - slack && high <= patch[axis][1] + slack;
  }
  return whole ? 'whole' : 'part';
}

/** Points on the part of an element inside a patch: its outline is clipped, and the rest fanned into triangles. */
function clippedPoints(grid: PlaneGrid, element: number, patch: Box): WeightedPoint[] {
  const { points, weights } = gauss(grid.order + EXTRA_POINTS);
  const pointAt = (x: number, y: number, weight: number): WeightedPoint => {
    const { u, v } = invertMap(grid, element, x, y);
    return { element, x, y, weight, shapes: shapeValues(grid, u, v), offset: 0 };
  };
  if (grid.dimension === 1) {
    const from = Math.max(patch.x[0], mapAt(grid, element, 0, 0)[0]);
    const length = Math.min(patch.x[1], mapAt(grid, element, 1, 0)[0]) - from;
    return Array.from(points, (s, q) => pointAt(from + s * length, 0, weights[q] * length));
  }
  let outline = elementOutline(grid, element);
  [patch.x, patch.y].forEach(([low, high], axis) => {
    if (low > -Infinity) outline = clip(outline, (point) => point[axis] - low);
    if (high < Infinity) outline = clip(outline, (point) => high - point[axis]);
  });
  return outline.slice(2).flatMap((c, index) => {
    const [a, b] = [outline[0], outline[index + 1]];
    const twiceArea = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    return Array.from(points).flatMap((s, i) =>
      Array.from(points, (t, j) => {
        const [x, y] = [0, 1].map((axis) => a[axis] + s * (b[axis] - a[axis] + t * (c[axis] - b[axis])));
        return pointAt(x, y, weights[i] * weights[j] * s * twiceArea);
      }),
    );
  });
}

/** Anticlockwise; a curved side becomes many chords. */
function elementOutline(grid: PlaneGrid, element: number): Point[] {
  return [0, 1, 2, 3].flatMap((side) => {
    const at = (s: number): Point => {
      const [x, y] = mapAt(grid, element, ...alongSide(side, side < 2 ? s : 1 - s));
      return [x, y];
    };
    const [a, b, c] = [at(0), at(0.4), at(1)];
    const bulge = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]));
    const chords = bulge > 1e-9 * ((c[0] - a[0]) ** 2 + (c[1] - a[1]) ** 2) ? 48 : 1;
    return Array.from({ length: chords }, (_, k) => at(k / chords));
  });
}

/** The part of a polygon where `depth` is not negative. */
function clip(polygon: Point[], depth: (point: Point) => number): Point[] {
  return polygon.flatMap((point, index): Point[] => {
    const next = polygon[(index + 1) % polygon.length];
    const kept = depth(point) >= 0 ? [point] : [];
    if (depth(point) * depth(next) >= 0) return kept;
    const fraction = depth(point) / (depth(point) - depth(next));
    return [
      ...kept,
      [point[0] + fraction * (next[0] - point[0]), point[1] + fraction * (next[1] - point[1])],
    ];
  });
}
