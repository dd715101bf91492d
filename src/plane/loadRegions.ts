import type { Distribution } from '../case/case';
import type { Point, QuadMesh } from '../geometry/quadMesh';
import type { Box } from '../geometry/shapes';
import { boxAround, longerSide } from '../geometry/vector';
import { gaussPoints, halves, resolve } from '../numerics/adaptive';

/** The search starts from this many boxes each way. */
const START = 8;
const POINTS = 5;
/** A box counts when the load varies in it by this part of its whole range, and it is this small beside the span. */
const NOTABLE_RANGE = 0.02;
const SMALL = 1 / 20;

const known = new WeakMap<Distribution, Box[]>();

/** Boxes round the places where a formula varies too fast for the mesh that the part alone would get. */
export function narrowRegions(distribution: Distribution, within: Box, z: number, span: number): Box[] {
  if (!distribution.variesInPlane) return [];
  if (!known.has(distribution)) known.set(distribution, search(distribution, within, z, span));
  return known.get(distribution)!;
}

function search({ at, bounds }: Distribution, within: Box, z: number, span: number): Box[] {
  const quarters = ({ x, y }: Box): Box[] =>
    halves(x).flatMap((ownX) => halves(y).map((ownY): Box => ({ x: [...ownX], y: [...ownY] })));
  let start = [within];
  for (let count = 1; count < START; count *= 2) start = start.flatMap(quarters);
  const { resolved } = resolve(start, {
    sample: (region) => {
      const points = gaussPoints(region.x, POINTS).flatMap(([x, a]) =>
        gaussPoints(region.y, POINTS).map(([y, b]) => [at(x, y, z), a * b]),
      );
      return { region, values: points.map(([value]) => value), weights: points.map(([, weight]) => weight) };
    },
    split: quarters,
    bounds: ({ x, y }) => bounds?.(x, y, [z, z]),
  });
  const ends = resolved
    .map(({ values }) => [Math.min(...values), Math.max(...values)])
    .map((range) => (range.every(Number.isFinite) ? range : [0, 0]));
  const range = Math.max(...ends.map(([, high]) => high)) - Math.min(...ends.map(([low]) => low));
  const limit = Math.min(SMALL * span, (0.9 * longerSide(within)) / START);
  const rough = resolved.filter(
    ({ region }, k) => longerSide(region) < limit && ends[k][1] - ends[k][0] > NOTABLE_RANGE * range,
  );
  const isNarrow = ({ x, y }: Box): boolean =>
    [x, y].some(([low, high]) => high > low && high - low < span / 4);
  return clusters(rough.map(({ region }) => region)).filter(isNarrow);
}

/** Joins boxes that are nearer to each other than the smaller is wide. */
function clusters(boxes: Box[]): Box[] {
  const width = ({ x, y }: Box): number => Math.min(x[1] - x[0], y[1] - y[0] || Infinity);
  const near = (a: Box, b: Box): boolean =>
    (['x', 'y'] as const).every(
      (axis) => Math.max(a[axis][0] - b[axis][1], b[axis][0] - a[axis][1]) <= Math.min(width(a), width(b)),
    );
  let joined: Box[] = [];
  for (let box of boxes) {
    for (let other; (other = joined.find((region) => near(region, box)));) {
      joined = joined.filter((region) => region !== other);
      box = boxAround(
        [box, other].flatMap(({ x, y }): Point[] => [
          [x[0], y[0]],
          [x[1], y[1]],
        ]),
      );
    }
    joined.push(box);
  }
  return joined;
}

/** Whether a load is nothing along a line, beside what it is in the rest of the part. */
export function fadesOut(
  { at }: Distribution,
  line: Point[],
  { cells }: QuadMesh,
  heights: number[],
): boolean {
  const largest = (points: Point[]): number =>
    points.reduce((most, [x, y]) => Math.max(most, ...heights.map((z) => Math.abs(at(x, y, z)))), 0);
  return largest(line) <= 1e-6 * largest(cells.map((cell) => cell.map(0.4, 0.4)));
}
