import { holds, indexBoxes, widened } from '../geometry/boxIndex';
import type { Point } from '../geometry/quadMesh';
import { boxAround, longerSide } from '../geometry/vector';
import type { Singularity } from './solution';

/** The chords that represent one curved side. */
export const CHORDS = 8;

/** How far a curve may be from one of them, over its length. */
const SAG = 0.015;

export type Line = Pick<Singularity, 'points'>;

/** The singularity within `reach` of a point, if any. Chords lie a little off their curve, which is allowed for. */
export function singularityNear<T extends Line>(
  singularities: T[],
  point: Point,
  reach: number | ((singularity: T) => number),
): T | undefined {
  return singularities.find((singularity) => {
    const { points } = singularity;
    const within = typeof reach === 'number' ? reach : reach(singularity);
    for (let k = 0; k === 0 || k < points.length - 1; k++) {
      const start = points[k];
      const end = points[k + 1] ?? start;
      const sag = points.length > CHORDS ? SAG * Math.hypot(end[0] - start[0], end[1] - start[1]) : 0;
      if (distanceToSegment(point, start, end) <= within + sag) return true;
    }
    return false;
  });
}

/** The same for one reach, and quick for many points. */
export function nearness(singularities: Line[], reach: number): (point: Point) => boolean {
  const boxes = singularities.map(({ points }) => {
    const box = boxAround(points);
    return widened(box, reach + 2 * SAG * longerSide(box));
  });
  const near = indexBoxes(boxes);
  return (point) =>
    near(point[0], point[1]).some(
      (k) =>
        holds(boxes[k], point[0], point[1]) &&
        singularityNear([singularities[k]], point, reach) !== undefined,
    );
}

export function distanceToSegment(point: Point, start: Point, end: Point): number {
  const x = point[0] - start[0];
  const y = point[1] - start[1];
  const dx = end[0] - start[0];
  const dy = end[1] - start[1];
  const along = dx === 0 && dy === 0 ? 0 : (x * dx + y * dy) / (dx * dx + dy * dy);
  const fraction = Math.min(1, Math.max(0, along));
  return Math.sqrt((x - fraction * dx) ** 2 + (y - fraction * dy) ** 2);
}
