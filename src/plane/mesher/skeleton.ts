import type { Point } from '../../geometry/quadMesh';
import {
  type Arc,
  arcLength,
  closestApproach,
  distanceTo,
  farApart,
  nearestOn,
  pointOn,
  sag,
  tangentOn,
} from '../../geometry/arc';
import type { Features } from './features';
import { CIRCLE_ARCS, clearance, type Loop } from '../../geometry/loops';
import { DEGREE, distance, minus, turn } from '../../geometry/vector';

/** A side that the coarse mesh must have. */
export interface Segment extends Arc {
  /** The edge that it lies on, with the part on its left; none for a patch border. */
  edge?: string;
  /** A leg of a sharp corner: cutting it would only make a smaller corner just as sharp. */
  locked?: boolean;
}

/** What a coarse mesh is triangulated from. Segments that meet share the very same Point. */
export interface Skeleton {
  segments: Segment[];
  /** Points that must stay where they are. */
  fixed: Point[];
  /** Points that are there only for the shape of the cells. */
  free: Point[];
}

const SHARP_CORNER = 40 * DEGREE;

/** The segment in pieces, between points on it that are given in order. */
function cutAt(segment: Segment, points: Point[]): Segment[] {
  const stops = [segment.from, ...points, segment.to];
  const places = [0, ...points.map((point) => nearestOn(segment, point)), 1];
  return stops
    .slice(1)
    .map((to, k) => ({ ...segment, from: stops[k], to, bend: segment.bend * (places[k + 1] - places[k]) }));
}

/** The segment cut at ascending fractions of its length. */
export function cutSegment(segment: Segment, fractions: number[]): Segment[] {
  return cutAt(
    segment,
    fractions.map((t) => pointOn(segment, t)),
  );
}

export function divide(segment: Segment, longest: number): Segment[] {
  const needed = Math.max(arcLength(segment) / longest, (CIRCLE_ARCS * Math.abs(segment.bend)) / Math.PI);
  const count = Math.ceil(needed - 1e-9);
  return cutSegment(
    segment,
    Array.from({ length: count - 1 }, (_, k) => (k + 1) / count),
  );
}

/** The features' lines, cut at each node. */
export function featureSegments({ loops, borders, nodes, tolerance }: Features, longest: number): Segment[] {
  const cutAtNodes = (arc: Segment): Segment[] => {
    const inside = nodes.filter(
      (node) => node !== arc.from && node !== arc.to && distanceTo(arc, node) <= 2 * tolerance,
    );
    return cutAt(
      arc,
      inside.sort((a, b) => nearestOn(arc, a) - nearestOn(arc, b)),
    );
  };
  const boundary = loops.flatMap((loop) => {
    if (!loop.circle) return loop.arcs.flatMap(cutAtNodes);
    const onCircle = nodes.filter((node) => clearance(loop.arcs, node) <= 2 * tolerance);
    return circleSegments(loop, onCircle).flatMap((segment) => divide(segment, longest));
  });
  return protectSharpCorners([...boundary, ...borders.flatMap(cutAtNodes)], nodes, longest);
}

/** A circle starts from its nodes, if it has any, so that its own arcs make no short sides. */
function circleSegments({ arcs, circle }: Loop, nodes: Point[]): Segment[] {
  if (nodes.length === 0) return arcs;
  const { centre } = circle!;
  const winding = Math.sign(arcs[0].bend);
  const angleOf = (point: Point): number => winding * turn([1, 0], minus(point, centre));
  const opposite: Point = [2 * centre[0] - nodes[0][0], 2 * centre[1] - nodes[0][1]];
  const stops = (nodes.length === 1 ? [nodes[0], opposite] : nodes).toSorted(
    (a, b) => angleOf(a) - angleOf(b),
  );
  return stops.map((from, k) => {
    const to = stops[(k + 1) % stops.length];
    const span = (angleOf(to) - angleOf(from) + 2 * Math.PI) % (2 * Math.PI);
    return { from, to, bend: (winding * span) / 2, edge: arcs[0].edge };
  });
}

/** Gives each sharp corner two equal legs, which make a sound triangle however sharp it is. */
function protectSharpCorners(segments: Segment[], nodes: Point[], longest: number): Segment[] {
  const result = new Set(segments);
  for (const corner of nodes) {
    const straight = [...result].filter(({ edge, bend }) => edge && bend === 0);
    const [arriving, leaving] = [
      straight.find(({ to }) => to === corner),
      straight.find(({ from }) => from === corner),
    ];
    if (!arriving || !leaving) continue;
    const angle = turn(minus(leaving.to, corner), minus(arriving.from, corner));
    if (angle <= 0 || angle >= SHARP_CORNER) continue;
    const others = segments.filter(({ from, to }) => from !== corner && to !== corner);
    const nearest = Math.min(
      clearance(others, corner),
      ...nodes.map((node) => distance(node, corner) || Infinity),
    );
    const leg = Math.min(longest, 0.4 * nearest);
    const [before, lastLeg] = cutSegment(arriving, [1 - leg / arcLength(arriving)]);
    const [firstLeg, after] = cutSegment(leaving, [leg / arcLength(leaving)]);
    result.delete(arriving);
    result.delete(leaving);
    for (const piece of [before, { ...lastLeg, locked: true }, { ...firstLeg, locked: true }, after])
      result.add(piece);
  }
  return [...result];
}

/** Halves arcs until each stays near enough to its chord for the chord to replace it in a triangulation. */
export function clearChords(segments: Segment[], points: Point[]): Segment[] {
  const isCrowded = (arc: Segment): boolean => {
    const room = 1.5 * sag(arc);
    if (points.some((point) => point !== arc.from && point !== arc.to && distanceTo(arc, point) < room))
      return true;
    return segments.some((other) => {
      if (other === arc || farApart(arc, other, room)) return false;
      const shared = [arc.from, arc.to].find((end) => end === other.from || end === other.to);
      if (!shared) return closestApproach(arc, other).gap < room;
      return Math.abs(turn(heading(arc, shared), heading(other, shared))) < 1.6 * Math.abs(arc.bend);
    });
  };
  const halved = segments.flatMap((arc) =>
    arc.bend !== 0 && isCrowded(arc) ? cutSegment(arc, [0.5]) : [arc],
  );
  return halved.length === segments.length ? segments : clearChords(halved, points);
}

/** The direction in which an arc leaves one of its ends. */
function heading(arc: Arc, end: Point): Point {
  return end === arc.from ? tangentOn(arc, 0) : minus([0, 0], tangentOn(arc, 1));
}
