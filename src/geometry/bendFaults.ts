import { type Arc, closestApproach, farApart } from './arc';
import { type Bends, onProfile } from './bends';

/** As parts of the profile's length and of a radian: sizes are typed rounded. */
const MEETS = 1e-4;
const LARGEST_PIECE = Math.PI / 4;

/** How far the end of a profile is from its start, and the angle between the two. */
export function closureOf(bends: Bends): { gap: number; kink: number; meets: boolean } {
  const length = bends.segments[bends.segments.length - 1].to;
  const { at, angle } = onProfile(bends, length);
  const [gap, kink] = [Math.hypot(...at), Math.abs(Math.abs(angle) - 2 * Math.PI)];
  return { gap, kink, meets: gap <= MEETS * length && kink <= MEETS };
}

/** The two segments, by index, that first come closer than a thickness. What lies within `range` beyond the profile counts with its ends. */
export function collisionOf(
  bends: Bends,
  thickness: number,
  range: [number, number],
): [number, number] | undefined {
  const { segments, closed } = bends;
  const length = segments[segments.length - 1].to;
  // The two ends of an open profile may face each other across a slit.
  const [start, end] = closed ? range : [range[0] + thickness / 2, range[1] - thickness / 2];
  const whole = [
    { from: -Infinity, to: 0, curvature: 0 },
    ...segments,
    { from: length, to: Infinity, curvature: 0 },
  ];
  const pieces = whole.flatMap(({ curvature, ...segment }, index) => {
    const [from, to] = [Math.max(start, segment.from), Math.min(end, segment.to)];
    const count = to > from ? Math.max(1, Math.ceil((Math.abs(curvature) * (to - from)) / LARGEST_PIECE)) : 0;
    return Array.from({ length: count }, (_, k) => {
      const [a, b] = [k, k + 1].map((step) => from + ((to - from) * step) / count);
      const arc: Arc = {
        from: onProfile(bends, a).at,
        to: onProfile(bends, b).at,
        bend: (-curvature * (b - a)) / 2,
      };
      return { a, b, arc, index: Math.min(segments.length - 1, Math.max(0, index - 1)) };
    });
  });
  for (const [k, later] of pieces.entries()) {
    // No turn is tighter than half a thickness, so nearer neighbours cannot touch.
    const hit = pieces.slice(0, k).find(({ a, b, arc }) => {
      const apart = Math.min(later.a - b, closed ? a + length - later.b : Infinity);
      return (
        apart >= (Math.PI * thickness) / 2 &&
        !farApart(arc, later.arc, thickness) &&
        closestApproach(arc, later.arc).gap < 0.95 * thickness
      );
    });
    if (hit) return [hit.index, later.index];
  }
  return undefined;
}
