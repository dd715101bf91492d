import type { Point } from '../../geometry/quadMesh';
import { arcLength, distanceTo, farApart, line } from '../../geometry/arc';
import type { Features } from './features';
import { isInside } from '../../geometry/loops';
import { cutSegment, divide, type Segment, type Skeleton } from './skeleton';
import { boxAround, distance } from '../../geometry/vector';

/**
 * Seeds a skeleton with a rectangular lattice that takes in its lines along x and y, so that most cells are
 * rectangles. The lattice's lines are between `leastStep` and `spacing` apart.
 */
export function latticeSkeleton(
  features: Features,
  segments: Segment[],
  spacing: number,
  leastStep: number,
): Skeleton {
  const { nodes, loops, tolerance } = features;
  const runsAcross = (segment: Segment, axis: number): boolean =>
    segment.bend === 0 && Math.abs(segment.from[axis] - segment.to[axis]) <= tolerance;
  const box = boxAround(segments.map(({ from }) => from));
  const longestFirst = segments.toSorted((a, b) => arcLength(b) - arcLength(a));
  const [xs, ys] = [box.x, box.y].map((range, axis) => {
    const followed = longestFirst.filter(
      (segment) => runsAcross(segment, axis) && arcLength(segment) > leastStep,
    );
    return latticeLines(
      range,
      followed.map(({ from }) => from[axis]),
      spacing,
      leastStep,
    );
  });

  const pieces = segments.flatMap((segment) => {
    const along = [1, 0].findIndex((axis) => runsAcross(segment, axis));
    if (along < 0 || segment.locked) return divide(segment, spacing);
    const margin = (0.99 * leastStep) / arcLength(segment);
    const cuts = [xs, ys][along].map(
      (value) => (value - segment.from[along]) / (segment.to[along] - segment.from[along]),
    );
    const inside = cuts.filter((t) => t > margin && t < 1 - margin).sort((a, b) => a - b);
    return cutSegment(segment, inside).flatMap((piece) => divide(piece, spacing));
  });

  const free = xs.flatMap((x, i) =>
    ys.flatMap((y, j): Point[] => {
      const point: Point = [x, y];
      const room = 0.55 * Math.min(stepBeside(xs, i), stepBeside(ys, j));
      const isNear = (piece: Segment): boolean =>
        !farApart(piece, line(point, point), room) && distanceTo(piece, point) < room;
      const isClear = !pieces.some(isNear) && nodes.every((node) => distance(node, point) >= room);
      return isClear && isInside(loops, point) ? [point] : [];
    }),
  );
  return { segments: pieces, fixed: nodes, free };
}

/** Lines through the range's ends and the wanted values, the first of which win, and evenly between them. */
function latticeLines(
  range: [number, number],
  wanted: number[],
  spacing: number,
  leastStep: number,
): number[] {
  const stops = [...range];
  for (const value of wanted)
    if (stops.every((stop) => Math.abs(stop - value) > leastStep)) stops.push(value);
  stops.sort((a, b) => a - b);
  const between = stops.slice(1).flatMap((end, k) => {
    const count = Math.ceil((end - stops[k]) / spacing - 1e-9);
    return Array.from({ length: count }, (_, step) => stops[k] + (step * (end - stops[k])) / count);
  });
  return [...between, range[1]];
}

function stepBeside(lines: number[], k: number): number {
  return Math.min(lines[k] - (lines[k - 1] ?? -Infinity), (lines[k + 1] ?? Infinity) - lines[k]);
}
