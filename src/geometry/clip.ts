import type { Point } from './quadMesh';
import { centreOf, type Patch } from './shapes';
import { polar } from './vector';

/** A disc is clipped as the polygon of this many sides that has its area. */
const DISC_SIDES = 64;

/** The part of an anticlockwise polygon inside a patch. A disc may be shrunk by `scale`. */
export function clipToPatch(polygon: Point[], patch: Patch, scale = 1): Point[] {
  if (patch.radius) {
    const centre = centreOf(patch);
    const apothem = scale * patch.radius * Math.sqrt(Math.PI / DISC_SIDES / Math.tan(Math.PI / DISC_SIDES));
    for (let k = 0; k < DISC_SIDES; k++) {
      const [c, s] = polar([0, 0], 1, (2 * Math.PI * k) / DISC_SIDES);
      polygon = clip(polygon, ([x, y]) => apothem - c * (x - centre[0]) - s * (y - centre[1]));
    }
    return polygon;
  }
  [patch.x, patch.y].forEach(([low, high], axis) => {
    if (low > -Infinity) polygon = clip(polygon, (point) => point[axis] - low);
    if (high < Infinity) polygon = clip(polygon, (point) => high - point[axis]);
  });
  return polygon;
}

/** The part of a polygon where `depth` is not negative. */
function clip(polygon: Point[], depth: (point: Point) => number): Point[] {
  return polygon.flatMap((point, index): Point[] => {
    const next = polygon[(index + 1) % polygon.length];
    const kept = depth(point) >= 0 ? [point] : [];
    if (depth(point) * depth(next) >= 0) return kept;
    const fraction = depth(point) / (depth(point) - depth(next));
    return [
      ...kept,
      [point[0] + fraction * (next[0] - point[0]), point[1] + fraction * (next[1] - point[1])],
    ];
  });
}
