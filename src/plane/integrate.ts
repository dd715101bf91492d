import { invertMap, mapAt, pointsPerElement, shapeValues } from '../fields/locate';
import type { PlaneGrid } from '../fields/solution';
import { clipToPatch } from '../geometry/clip';
import type { Point } from '../geometry/quadMesh';
import { beyond, type Patch } from '../geometry/shapes';
import { boxAround, distance, longerSide, signedArea } from '../geometry/vector';
import { gaussPoints, halves, resolve } from '../numerics/adaptive';
import type { Interval } from '../numerics/interval';
import { gauss } from '../numerics/quadrature';
import { alongSide, type ElementSide, type PlaneNodes } from './nodes';
import { MAP_SIZE, mapElement, shapeTable, type ShapeTable } from './shapeTable';

/** An integration point, with its element's shape functions there at shapes[offset + node]. */
export interface WeightedPoint {
  element: number;
  x: number;
  y: number;
  weight: number;
  shapes: Float64Array;
  offset: number;
  /** On a side, the one that points out of the element. */
  normal?: Point;
}

/** ∫ N f for each node, from f at the points. */
export function nodalIntegral(
  nodes: PlaneNodes,
  points: WeightedPoint[],
  values: ArrayLike<number>,
): Float64Array {
  const { connectivity, perElement } = nodes;
  const integral = new Float64Array(nodes.count);
  for (let index = 0; index < points.length; index++) {
    const { element, weight, shapes, offset } = points[index];
    const amount = weight * values[index];
    for (let k = 0; k < perElement; k++)
      integral[connectivity[element * perElement + k]] += amount * shapes[offset + k];
  }
  return integral;
}

/** A rectangle in an element's coordinates. On a side, or on a strip, one of its ranges is a point. */
interface Region {
  element: number;
  u: Interval;
  v: Interval;
  points?: WeightedPoint[];
  parts?: Region[];
}

/** What a load's points must resolve, in the plane. */
export interface Intensity {
  at: (x: number, y: number, normal?: Point) => number;
  bounds?: (x: Interval, y: Interval) => Interval;
}

/** Points beyond the order, for a load that varies; and the points in a small part of an element. */
const EXTRA_POINTS = 3;
const FEW_POINTS = 5;

const knownPoints = new WeakMap<PlaneGrid, WeightedPoint[]>();

/** Each element's own Gauss points, as the stiffness has them. They are shared, and must not be changed. */
export function areaPoints(grid: PlaneGrid): WeightedPoint[] {
  if (!knownPoints.has(grid)) {
    const table = shapeTable(grid, gauss(grid.order + 1));
    const points: WeightedPoint[] = [];
    for (let element = 0; element < grid.elements; element++)
      points.push(...tablePoints(grid, element, table));
    knownPoints.set(grid, points);
  }
  return knownPoints.get(grid)!;
}

/** Points for a load on the part, on a patch, or along sides. `doubt` is the part of it that they may miss. */
export function loadPoints(
  grid: PlaneGrid,
  where: Patch | ElementSide[] | undefined,
  intensity?: Intensity,
): { points: WeightedPoint[]; doubt: number } {
  const patch = Array.isArray(where) ? undefined : where;
  const regions = Array.isArray(where)
    ? where.map(({ element, side }): Region => {
        const [start, end] = [alongSide(side, 0), alongSide(side, grid.dimension - 1)];
        return { element, u: [start[0], end[0]], v: [start[1], end[1]] };
      })
    : wholeElements(grid, !!intensity && !patch);
  const pointsOf = (region: Region): WeightedPoint[] =>
    (region.points ??= pointsIn(grid, region, patch, intensity ? EXTRA_POINTS : 1));
  const loaded = (list: Region[]): Region[] => list.filter((region) => pointsOf(region).length > 0);
  if (!intensity) return { points: regions.flatMap(pointsOf), doubt: 0 };

  const { resolved, doubt } = resolve(loaded(regions), {
    sample: (region) => ({
      region,
      weights: pointsOf(region).map(({ weight }) => weight),
      values: pointsOf(region).map(({ x, y, normal }) => intensity.at(x, y, normal)),
    }),
    split: (region) => {
      const { element, u, v } = region;
      return loaded(
        (region.parts ??= halves(u).flatMap((ownU) =>
          halves(v).map((ownV) => ({ element, u: ownU, v: ownV })),
        )),
      );
    },
    bounds: (region) => {
      const box = boxAround(outlineOf(grid, region, 2));
      const [x, y] = (['x', 'y'] as const).map((axis): Interval => [
        Math.max(box[axis][0], patch?.[axis][0] ?? -Infinity),
        Math.min(box[axis][1], patch?.[axis][1] ?? Infinity),
      ]);
      return intensity.bounds?.(x, y);
    },
  });
  return { points: resolved.flatMap(({ region }) => pointsOf(region)), doubt };
}

const sharedRegions = new WeakMap<PlaneGrid, WeakRef<Region[]>>();

/** The formulas of one solve share their regions, and so their points, if they load the whole part. */
function wholeElements(grid: PlaneGrid, isShared: boolean): Region[] {
  const regions =
    (isShared && sharedRegions.get(grid)?.deref()) ||
    Array.from({ length: grid.elements }, (_, element): Region => ({
      element,
      u: [0, 1],
      v: [0, grid.dimension - 1],
    }));
  if (isShared) sharedRegions.set(grid, new WeakRef(regions));
  return regions;
}

function tablePoints(grid: PlaneGrid, element: number, table: ShapeTable): WeightedPoint[] {
  const maps = mapElement(grid, element, table);
  const points: WeightedPoint[] = [];
  for (let q = 0, at = 0; q < table.points; q++, at += MAP_SIZE) {
    const weight = table.weights[q] * maps[at + 6];
    points.push({
      element,
      x: maps[at],
      y: maps[at + 1],
      weight,
      shapes: table.value,
      offset: q * table.nodes,
    });
  }
  return points;
}

/** Most points are only looked at, so their shape functions wait until they are asked for. */
class LoosePoint implements WeightedPoint {
  readonly offset = 0;
  private cachedShapes?: Float64Array;
  constructor(
    readonly element: number,
    readonly x: number,
    readonly y: number,
    readonly weight: number,
    private readonly shapesOf: () => Float64Array,
    readonly normal?: Point,
  ) {}
  get shapes(): Float64Array {
    return (this.cachedShapes ??= this.shapesOf());
  }
}

function pointsIn(grid: PlaneGrid, region: Region, patch: Patch | undefined, extra: number): WeightedPoint[] {
  const { element, u, v } = region;
  const share = Math.max(u[1] - u[0], v[1] - v[0]);
  const count = share > 0.2 ? grid.order + extra : FEW_POINTS;
  const overlap = patch ? overlapWith(grid, region, patch) : 'whole';
  if (overlap !== 'whole') return overlap === 'none' ? [] : clippedPoints(grid, region, patch!, count);
  const isSide = u[0] === u[1] || (grid.dimension === 2 && v[0] === v[1]);
  if (share === 1 && !isSide) return tablePoints(grid, element, shapeTable(grid, gauss(count)));
  return gaussPoints(v, isSide ? 2 * count : count).flatMap(([atV, weightV]) =>
    gaussPoints(u, isSide ? 2 * count : count).map(([atU, weightU]) => {
      const [x, y, xu, yu, xv, yv] = mapAt(grid, element, atU, atV);
      const measure = !isSide ? xu * yv - xv * yu : u[0] === u[1] ? Math.hypot(xv, yv) : Math.hypot(xu, yu);
      const outward = (u[0] === u[1] ? 2 * u[0] - 1 : 1 - 2 * v[0]) / measure;
      const tangent = u[0] === u[1] ? [xv, yv] : [xu, yu];
      // A component that is round-off would be integrated as if it were a rough load.
      const [along, across] = tangent.map((part) => (Math.abs(part) < 1e-9 * measure ? 0 : outward * part));
      const normal: Point | undefined = isSide ? [across, -along] : undefined;
      return new LoosePoint(
        element,
        x,
        y,
        weightU * weightV * measure,
        () => shapeValues(grid, atU, atV),
        normal,
      );
    }),
  );
}

function overlapWith(grid: PlaneGrid, region: Region, patch: Patch): 'whole' | 'part' | 'none' {
  const n = pointsPerElement(grid);
  const isWhole = region.u[1] - region.u[0] === 1;
  const first = region.element * n;
  const points = isWhole
    ? Array.from({ length: n }, (_, k): Point => [grid.x[first + k], grid.y[first + k]])
    : outlineOf(grid, region, 2);
  const box = boxAround(points);
  const slack = patch.radius ? 1e-4 * patch.radius : 1e-9 * longerSide(box);
  const apart = (axis: 'x' | 'y'): boolean =>
    box[axis][1] <= patch[axis][0] + slack || box[axis][0] >= patch[axis][1] - slack;
  if (apart('x') || (grid.dimension === 2 && apart('y'))) return 'none';
  if (points.every((point) => beyond(patch, point) <= slack)) return 'whole';
  if (!patch.radius || points.some((point) => beyond(patch, point) < -slack)) return 'part';
  return signedArea(clipToPatch(outlineOf(grid, region, 48), patch, 0.998)) > 1e-9 * patch.radius ** 2
    ? 'part'
    : 'none';
}

/** Points on the part of a region inside a patch: its outline is clipped, and the rest fanned into triangles. */
function clippedPoints(grid: PlaneGrid, region: Region, patch: Patch, count: number): WeightedPoint[] {
  const pointAt = (x: number, y: number, weight: number): WeightedPoint =>
    new LoosePoint(region.element, x, y, weight, () => {
      const { u, v } = invertMap(grid, region.element, x, y);
      return shapeValues(grid, u, v);
    });
  if (grid.dimension === 1) {
    const [from, to] = region.u.map((u) => mapAt(grid, region.element, u, 0)[0]);
    return gaussPoints([Math.max(patch.x[0], from), Math.min(patch.x[1], to)], count).map(([x, weight]) =>
      pointAt(x, 0, weight),
    );
  }
  const outline = clipToPatch(outlineOf(grid, region, 48), patch);
  const rule = gaussPoints([0, 1], count);
  return outline.slice(2).flatMap((c, index) => {
    const [a, b] = [outline[0], outline[index + 1]];
    const twiceArea = 2 * signedArea([a, b, c]);
    return twiceArea === 0
      ? []
      : rule.flatMap(([s, weightS]) =>
          rule.map(([t, weightT]) => {
            const [x, y] = [0, 1].map((axis) => a[axis] + s * (b[axis] - a[axis] + t * (c[axis] - b[axis])));
            return pointAt(x, y, weightS * weightT * s * twiceArea);
          }),
        );
  });
}

/** Anticlockwise, with a curved side as so many chords. */
function outlineOf(grid: PlaneGrid, { element, u, v }: Region, chordsOfCurve: number): Point[] {
  return [0, 1, 2, 3].flatMap((side) => {
    const at = (s: number): Point => {
      const [alongU, alongV] = alongSide(side, side < 2 ? s : 1 - s);
      const [x, y] = mapAt(grid, element, u[0] + alongU * (u[1] - u[0]), v[0] + alongV * (v[1] - v[0]));
      return [x, y];
    };
    const [a, b, c] = [at(0), at(0.4), at(1)];
    const chords = Math.abs(signedArea([a, b, c])) > 1e-9 * distance(a, c) ** 2 ? chordsOfCurve : 1;
    return chords === 1 ? [a] : Array.from({ length: chords }, (_, k) => at(k / chords));
  });
}
