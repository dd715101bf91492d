import type { Case } from '../case/case';
import type { Feature, Place } from '../plane/features';
import { alongSide, type PlaneNodes } from '../plane/nodes';
import { boundingBox } from '../plane/outline/check';
import type { Point } from '../plane/quadMesh';
import type { Singularity } from './solution';

const CHORDS = 8;

type Line = Pick<Singularity, 'points'>;

export function singularitiesOf(problem: Case, features: Feature[], nodes: PlaneNodes): Singularity[] {
  return features.flatMap((feature) => {
    const { cause } = feature;
    return cause ? linesAlong(problem, feature, nodes).map(({ points }) => ({ cause, points })) : [];
  });
}

/** The polylines of an edge or a patch's border; a point is a line of one. */
export function linesAlong(problem: Case, place: Place, { mesh, edges, grid }: PlaneNodes): Line[] {
  if ('point' in place) return [{ points: [place.point] }];
  if ('patch' in place) {
    const box = boundingBox(problem.geometry);
    const [x, y] = (['x', 'y'] as const).map((axis) =>
      place.patch[axis].map((at) => Math.min(box[axis][1], Math.max(box[axis][0], at))),
    );
    if (grid.dimension === 1) return x.map((at) => ({ points: [[at, 0]] }));
    // prettier-ignore
    return [{ points: [[x[0], y[0]], [x[1], y[0]], [x[1], y[1]], [x[0], y[1]], [x[0], y[0]]] }];
  }
  return (edges.get(place.edge) ?? []).map(({ element, side }) => {
    const at = (s: number): Point => mesh.cells[element].map(...alongSide(side, s));
    if (grid.dimension === 1) return { points: [at(0)] };
    const straight =
      distanceToSegment(at(0.4), at(0), at(1)) < 1e-9 * Math.hypot(at(1)[0] - at(0)[0], at(1)[1] - at(0)[1]);
    const chords = straight ? 1 : CHORDS;
    return { points: Array.from({ length: chords + 1 }, (_, k) => at(k / chords)) };
  });
}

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
      const sag = points.length > CHORDS ? 0.015 * Math.hypot(end[0] - start[0], end[1] - start[1]) : 0;
      if (distanceToSegment(point, start, end) <= within + sag) return true;
    }
    return false;
  });
}

function distanceToSegment(point: Point, start: Point, end: Point): number {
  const x = point[0] - start[0];
  const y = point[1] - start[1];
  const dx = end[0] - start[0];
  const dy = end[1] - start[1];
  const along = dx === 0 && dy === 0 ? 0 : (x * dx + y * dy) / (dx * dx + dy * dy);
  const fraction = Math.min(1, Math.max(0, along));
  return Math.sqrt((x - fraction * dx) ** 2 + (y - fraction * dy) ** 2);
}
