import { type Arc, distanceTo, farApart, line } from '../../plane/outline/arc';
import { DEGREE, distance, minus, turn } from '../../plane/outline/vector';
import type { Point } from '../../plane/quadMesh';
import type { Fields, Singularity } from '../solution';

/** The part of the plane within `depth` of a singularity, where a stress at a point belongs to the mesh. */
export interface Zone {
  depth: number;
  /** Each singular line, as a chain of arcs. */
  lines: Arc[][];
  points: { at: Point; cause: Singularity['cause'] }[];
  covers: (point: Point) => boolean;
}

/** A polyline that turns by less than this at a vertex stands for a curve. */
const GENTLE_TURN = 20 * DEGREE;

/** The median ply's thickness, over which interlaminar stresses vary, but at most a quarter of the whole. */
export function defaultAveragingDistance({ plies }: Fields): number {
  const thicknesses = plies.map(({ bottom, top }) => top - bottom).sort((a, b) => a - b);
  const median = thicknesses[Math.floor((thicknesses.length - 1) / 2)];
  return Number(Math.min(median, (plies.at(-1)!.top - plies[0].bottom) / 4).toPrecision(12));
}

export function zoneOf({ singularities }: Fields, depth: number): Zone {
  const lines = singularities.flatMap(({ points }) => chainsOf(points));
  const points = singularities.flatMap(({ cause, points }) =>
    points.length === 1 ? [{ at: points[0], cause }] : [],
  );
  const arcs = lines.flat();
  const reach = depth * (1 - 1e-9);
  const covers = (point: Point): boolean => {
    const spot = line(point, point);
    return (
      points.some(({ at }) => distance(at, point) < reach) ||
      arcs.some((arc) => !farApart(arc, spot, reach) && distanceTo(arc, point) < reach)
    );
  };
  return { depth, lines, points, covers };
}

/** The chords of a curve may stray from it by more than the zone's depth, so they are bent back to it. */
function chainsOf(points: Point[]): Arc[][] {
  const chords = points
    .slice(1)
    .flatMap((to, k) => (distance(points[k], to) > 0 ? [line(points[k], to)] : []));
  const turns = chords
    .slice(1)
    .map(({ from, to }, k) => turn(minus(chords[k].to, chords[k].from), minus(to, from)));
  if (turns.length === 0 || turns.some((angle) => Math.abs(angle) > GENTLE_TURN))
    return chords.map((chord) => [chord]);
  const bendOf = (k: number): number => ((turns[k - 1] ?? turns[k]) + (turns[k] ?? turns[k - 1])) / 4;
  return [chords.map((chord, k) => ({ ...chord, bend: Math.abs(bendOf(k)) < 1e-7 ? 0 : bendOf(k) }))];
}
