import type { Fault } from '../base/fault';
import { type Arc, arcLength, closestApproach, distanceTo, farApart } from './arc';
import { encloses, type Loop } from './loops';
import { describePoint } from './vector';

/** Lines closer than this, relative to the size of the part, touch. */
const TOUCHING = 1e-6;

/** Why the loops do not bound one part: each is sound by itself, and the holes are inside and apart. */
export function loopFaults(loops: Loop[], extent: number): Fault[] {
  const loopFaults = loops.flatMap((loop, index) => {
    const message = ownFault(loop, index === 0 ? 'The outline' : `Hole ${numberOf(loop)}`, extent);
    return message ? [{ message, path: loop.path }] : [];
  });
  if (loopFaults.length > 0) return loopFaults;
  return loops.slice(1).flatMap((hole, before) => {
    const message = placementFault(hole, loops.slice(0, before + 1), extent);
    return message ? [{ message: `Hole ${numberOf(hole)} ${message}`, path: hole.path.slice(0, 3) }] : [];
  });
}

const numberOf = ({ path }: Loop): number => Number(path[2]) + 1;

function ownFault({ arcs, circle }: Loop, subject: string, extent: number): string | undefined {
  const tolerance = TOUCHING * extent;
  if (circle)
    return circle.radius > tolerance ? undefined : `${subject} is too small to mesh beside the whole part.`;
  if (arcs.length < 3) return `${subject} needs at least three different points.`;
  const repeated = arcs.findIndex((arc) => arcLength(arc) <= tolerance);
  if (repeated >= 0) {
    const where = describePoint(arcs[repeated].from, extent);
    return `${subject} repeats a point: points ${repeated + 1} and ${((repeated + 1) % arcs.length) + 1} are both at ${where}.`;
  }
  for (let second = 1; second < arcs.length; second++) {
    for (let first = 0; first < second; first++) {
      if (farApart(arcs[first], arcs[second], tolerance)) continue;
      const sides = `sides ${first + 1} and ${second + 1}`;
      if (second === first + 1 || second === first + arcs.length - 1) {
        if (overlap(arcs[first], arcs[second], tolerance))
          return `${subject} doubles back on itself: ${sides} overlap.`;
        continue;
      }
      const { gap, at } = closestApproach(arcs[first], arcs[second]);
      if (gap > tolerance) continue;
      return `${subject} crosses itself: ${sides} meet at ${describePoint(at, extent)}. List the points in order round it.`;
    }
  }
  return undefined;
}

/** Neighbouring sides overlap when one has both ends on the other. */
function overlap(first: Arc, second: Arc, tolerance: number): boolean {
  const liesOn = (arc: Arc, other: Arc): boolean =>
    Math.max(distanceTo(other, arc.from), distanceTo(other, arc.to)) <= tolerance;
  return liesOn(first, second) || liesOn(second, first);
}

function placementFault(hole: Loop, earlier: Loop[], extent: number): string | undefined {
  const tolerance = TOUCHING * extent;
  for (const [index, other] of earlier.entries()) {
    for (const arc of other.arcs) {
      for (const holeArc of hole.arcs) {
        if (farApart(arc, holeArc, tolerance)) continue;
        const { gap, at } = closestApproach(arc, holeArc);
        if (gap > tolerance) continue;
        const where = describePoint(at, extent);
        return index === 0
          ? `touches or crosses the edge ${arc.edge} at ${where}. A hole must lie wholly inside the part; draw a notch as part of a polygon.`
          : `touches or overlaps hole ${numberOf(other)} at ${where}. Leave material between them, or draw them as one hole.`;
      }
    }
    const inside = encloses(other, hole.arcs[0].from);
    if (encloses(hole, other.arcs[0].from))
      return index === 0 ? 'is larger than the whole part.' : `surrounds hole ${numberOf(other)}.`;
    if (index === 0 && !inside) return 'lies outside the part.';
    if (index > 0 && inside) return `lies inside hole ${numberOf(other)}.`;
  }
  return undefined;
}
