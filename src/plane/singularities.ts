import type { Case } from '../case/case';
import { CHORDS, distanceToSegment, type Line } from '../fields/singularities';
import type { Fields, Singularity } from '../fields/solution';
import { boundingBox } from '../geometry/outline';
import type { Point } from '../geometry/quadMesh';
import { centreOf, overlapOf } from '../geometry/shapes';
import { polar } from '../geometry/vector';
import type { Feature, Place } from './features';
import { alongSide, type PlaneNodes } from './nodes';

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
    const { radius } = place.patch;
    if (radius)
      return [
        {
          points: Array.from({ length: 4 * CHORDS + 1 }, (_, k) =>
            polar(centreOf(place.patch), radius, (Math.PI * k) / (2 * CHORDS)),
          ),
        },
      ];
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

export function ignoredLines(problem: Case, nodes: PlaneNodes): Fields['ignored'] {
  const box = boundingBox(problem.geometry);
  return problem.ignored?.flatMap(({ edge, distance }) => {
    const support = [...problem.supports, ...problem.contacts, ...problem.springs].find(
      (own) => ('name' in own ? own.name : own.edge) === edge,
    );
    const patch = support && ('patch' in support || 'face' in support) && (support.patch ?? box);
    if (!patch) return linesAlong(problem, { edge }, nodes).map(({ points }) => ({ points, distance }));
    return [{ points: [], distance, patch: 'radius' in patch ? patch : overlapOf(box, patch) }];
  });
}
