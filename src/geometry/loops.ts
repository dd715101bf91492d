import type { Path } from '../base/fault';
import { type Arc, distanceTo, isUnderArc } from './arc';
import type { Point } from './quadMesh';
import type { Geometry, Hole } from './shapes';
import { distance, polar, signedArea } from './vector';

export type Outline = Extract<Geometry, { holes: Hole[] }>;

export interface Circle {
  centre: Point;
  radius: number;
}

export interface NamedArc extends Arc {
  edge: string;
}

/** A closed boundary. Its arcs have the part on their left. */
export interface Loop {
  arcs: NamedArc[];
  circle?: Circle;
  path: Path;
}

/** Each arc becomes at least two cells. At order 4, twelve round a hole give its stresses to 1 %, and eight to 4 %. */
export const CIRCLE_ARCS = 6;
const RECTANGLE_EDGES = ['front', 'right', 'back', 'left'];

/** The outer boundary, then the holes. */
export function loopsOf(outline: Outline): Loop[] {
  const holes = outline.holes.map((hole, index): Loop => {
    const edge = `hole${index + 1}`;
    const path = ['geometry', 'holes', index];
    if ('points' in hole)
      return { arcs: polygonArcs(hole.points, () => edge, -1), path: [...path, 'points'] };
    const circle: Circle = { centre: [hole.x, hole.y], radius: hole.radius };
    return { arcs: circleArcs(circle, edge, -1), circle, path };
  });
  return [outerLoop(outline), ...holes];
}

function outerLoop(outline: Outline): Loop {
  if (outline.shape === 'disc') {
    const circle: Circle = { centre: [0, 0], radius: outline.radius };
    return { arcs: circleArcs(circle, 'outer', 1), circle, path: ['geometry', 'radius'] };
  }
  if (outline.shape === 'polygon') {
    return { arcs: polygonArcs(outline.points, (k) => `edge${k + 1}`, 1), path: ['geometry', 'points'] };
  }
  const { length, width } = outline;
  // prettier-ignore
  const corners: Point[] = [[0, 0], [length, 0], [length, width], [0, width]];
  return { arcs: polygonArcs(corners, (k) => RECTANGLE_EDGES[k], 1), path: ['geometry'] };
}

/** The sides in the order given, each directed so that the loop winds anticlockwise (1) or clockwise (-1). */
export function polygonArcs(points: Point[], nameOf: (side: number) => string, winding: 1 | -1): NamedArc[] {
  // Drawing programs close a polygon by repeating its first point.
  const closed = points.length > 1 && distance(points[0], points[points.length - 1]) === 0;
  const corners = closed ? points.slice(0, -1) : points;
  const backward = signedArea(corners) * winding < 0;
  return corners.map((corner, k) => {
    const next = corners[(k + 1) % corners.length];
    return { from: backward ? next : corner, to: backward ? corner : next, bend: 0, edge: nameOf(k) };
  });
}

export function circleArcs({ centre, radius }: Circle, edge: string, winding: 1 | -1): NamedArc[] {
  const bend = (winding * Math.PI) / CIRCLE_ARCS;
  const stops = Array.from({ length: CIRCLE_ARCS }, (_, k) => polar(centre, radius, (2 * k + 1) * bend));
  return stops.map((from, k) => ({ from, to: stops[(k + 1) % CIRCLE_ARCS], bend, edge }));
}

/** Whether the loop goes round a point that is not on it. */
export function encloses({ arcs, circle }: Loop, point: Point): boolean {
  if (circle) return distance(circle.centre, point) < circle.radius;
  const [x, y] = point;
  let inside = false;
  for (const arc of arcs) {
    const { from, to } = arc;
    if (isUnderArc(arc, point)) inside = !inside;
    if (from[1] > y === to[1] > y) continue;
    if (x < from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0])) inside = !inside;
  }
  return inside;
}

/** Whether a point that is on no loop lies in the part. */
export function isInside([outer, ...holes]: Loop[], point: Point): boolean {
  return encloses(outer, point) && !holes.some((hole) => encloses(hole, point));
}

/** The distance from a point to the nearest of some arcs. */
export function clearance(arcs: Arc[], point: Point): number {
  return arcs.reduce((least, arc) => Math.min(least, distanceTo(arc, point)), Infinity);
}
