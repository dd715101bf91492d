import type { Point } from './quadMesh';
import { between, cross, distance, dot, minus, norm, polar, rotate, turn } from './vector';

/** A straight line or an arc of a circle. */
export interface Arc {
  from: Point;
  to: Point;
  /** Half the angle that it turns through, positive to the left; zero when it is straight. */
  bend: number;
}

export const line = (from: Point, to: Point): Arc => ({ from, to, bend: 0 });

/** The point at the fraction t of its length. */
export function pointOn({ from, to, bend }: Arc, t: number): Point {
  if (bend === 0) return between(from, to, t);
  const scale = Math.sin(t * bend) / Math.sin(bend);
  const along = scale * Math.cos((t - 1) * bend);
  const across = scale * Math.sin((t - 1) * bend);
  const x = to[0] - from[0];
  const y = to[1] - from[1];
  return [from[0] + along * x - across * y, from[1] + across * x + along * y];
}

/** The direction of travel at t, with the chord's length. */
export function tangentOn({ from, to, bend }: Arc, t: number): Point {
  return rotate(minus(to, from), (2 * t - 1) * bend);
}

/** The stretch between two fractions of its length. */
export function partOf(arc: Arc, start: number, end: number): Arc {
  return {
    from: start === 0 ? arc.from : pointOn(arc, start),
    to: end === 1 ? arc.to : pointOn(arc, end),
    bend: arc.bend * (end - start),
  };
}

export function reversedArc({ from, to, bend }: Arc): Arc {
  return { from: to, to: from, bend: 0 - bend };
}

export function arcThrough(from: Point, middle: Point, to: Point): Arc {
  const bend = turn(minus(middle, from), minus(to, middle));
  return { from, to, bend: Math.abs(bend) < 1e-7 ? 0 : bend };
}

export function arcLength({ from, to, bend }: Arc): number {
  return distance(from, to) * (bend === 0 ? 1 : bend / Math.sin(bend));
}

export function circleOf({ from, to, bend }: Arc): { centre: Point; radius: number } {
  const [x, y] = minus(to, from);
  const offset = 0.5 / Math.tan(bend);
  const centre: Point = [from[0] + x / 2 - offset * y, from[1] + y / 2 + offset * x];
  return { centre, radius: distance(centre, from) };
}

/** The t of the foot of the perpendicular from a point, on the arc carried on beyond its ends. */
function footOn({ from, to, bend }: Arc, point: Point): number {
  const x = to[0] - from[0];
  const y = to[1] - from[1];
  // In lengths of the chord.
  const along = ((point[0] - from[0]) * x + (point[1] - from[1]) * y) / (x * x + y * y);
  if (bend === 0) return along;
  const toTheLeft = ((point[1] - from[1]) * x - (point[0] - from[0]) * y) / (x * x + y * y);
  // The centre lies cot(bend) / 2 to the left of the chord's middle.
  return (
    0.5 +
    Math.atan2(Math.sin(bend) * (along - 0.5), Math.cos(bend) / 2 - Math.sin(bend) * toTheLeft) / (2 * bend)
  );
}

/** The t of the arc's point that is nearest to `point`. */
export function nearestOn(arc: Arc, point: Point): number {
  return Math.min(1, Math.max(0, footOn(arc, point)));
}

export function distanceTo(arc: Arc, point: Point): number {
  return distance(pointOn(arc, nearestOn(arc, point)), point);
}

/** The points where two arcs cross. Lines that overlap give none. */
export function crossings(first: Arc, second: Arc): Point[] {
  const within = (arc: Arc, point: Point): boolean => Math.abs(footOn(arc, point) - 0.5) <= 0.5 + 1e-10;
  return carrierCrossings(first, second).filter((point) => within(first, point) && within(second, point));
}

/** Where the whole lines or circles that carry two arcs cross. */
function carrierCrossings(first: Arc, second: Arc): Point[] {
  if (first.bend !== 0 && second.bend === 0) return carrierCrossings(second, first);
  if (second.bend === 0) {
    const [along, other] = [minus(first.to, first.from), minus(second.to, second.from)];
    if (Math.abs(cross(along, other)) <= 1e-12 * norm(along) * norm(other)) return [];
    return [pointOn(first, cross(minus(second.from, first.from), other) / cross(along, other))];
  }
  const { centre, radius } = circleOf(second);
  if (first.bend === 0) {
    const foot = footOn(first, centre);
    const halfChord = Math.sqrt(radius ** 2 - distance(pointOn(first, foot), centre) ** 2) / arcLength(first);
    return Number.isNaN(halfChord)
      ? []
      : [pointOn(first, foot - halfChord), pointOn(first, foot + halfChord)];
  }
  const firstCircle = circleOf(first);
  const apart = minus(firstCircle.centre, centre);
  const spread = Math.acos(
    (radius ** 2 + dot(apart, apart) - firstCircle.radius ** 2) / (2 * radius * norm(apart)),
  );
  return Number.isNaN(spread)
    ? []
    : [-spread, spread].map((angle) => polar(centre, radius, turn([1, 0], apart) + angle));
}

/** The least distance between two arcs, and a point of one of them where it is reached. */
export function closestApproach(first: Arc, second: Arc): { gap: number; at: Point } {
  const [crossing] = crossings(first, second);
  if (crossing) return { gap: 0, at: crossing };
  let best = { gap: Infinity, at: first.from };
  for (const [one, other] of [
    [first, second],
    [second, first],
  ]) {
    // Away from the ends, the shortest line between the two is normal to both, so it passes through any centre.
    const facing = other.bend === 0 ? [] : [pointOn(one, nearestOn(one, circleOf(other).centre))];
    for (const at of [one.from, one.to, ...facing]) {
      const gap = distanceTo(other, at);
      if (gap < best.gap) best = { gap, at };
    }
  }
  return best;
}

/** Whether the arcs' chords are so far apart that the arcs cannot come within `gap`: a quick test to skip pairs. */
export function farApart(first: Arc, second: Arc, gap: number): boolean {
  const reach = gap + sag(first) + sag(second);
  const apart = (k: number): boolean =>
    Math.min(first.from[k], first.to[k]) - Math.max(second.from[k], second.to[k]) > reach ||
    Math.min(second.from[k], second.to[k]) - Math.max(first.from[k], first.to[k]) > reach;
  return apart(0) || apart(1);
}

/** How far the arc strays from its chord. */
export function sag({ from, to, bend }: Arc): number {
  return bend === 0 ? 0 : (distance(from, to) / 2) * Math.tan(Math.abs(bend) / 2);
}

/** Whether a point lies between an arc and its chord. */
export function isUnderArc(arc: Arc, point: Point): boolean {
  if (!(arc.bend * cross(minus(arc.to, arc.from), minus(point, arc.from)) < 0)) return false;
  const { centre, radius } = circleOf(arc);
  return distance(centre, point) < radius;
}
