import type { Point } from '../../src/geometry/quadMesh';
import type { PlotPoint } from './plot';

/** In CSS pixels, for letters of 11. */
const [LETTER, LINE, GAP] = [6, 12, 6];

/** Where each tag starts: at a corner of its point that is free. Points that coincide share one. */
export function placeTags(
  points: PlotPoint[],
  toCanvas: (point: PlotPoint) => Point,
  right: number,
): { text: string; at: Point }[] {
  const groups: { names: string[]; at: Point }[] = [];
  for (const point of points.filter(({ tag }) => tag)) {
    const at = toCanvas(point);
    const group = groups.find(
      (candidate) => Math.hypot(candidate.at[0] - at[0], candidate.at[1] - at[1]) < 3,
    );
    if (group) group.names.push(point.tag!);
    else groups.push({ names: [point.tag!], at });
  }
  const taken = groups.map(({ at: [x, y] }) => ({ x: x - 4, y, width: 8 }));
  return groups.map(({ names, at: [x, y] }) => {
    const text = names.join(', ');
    const width = LETTER * text.length;
    const corners = [-LINE, LINE].flatMap((down) =>
      [GAP / 2, -width / 2, -width - GAP / 2].map((across) => ({ x: x + across, y: y + down, width })),
    );
    const isFree = (label: (typeof corners)[number]): boolean =>
      label.x + width <= right &&
      taken.every(
        (other) =>
          Math.abs(other.y - label.y) > LINE - 2 ||
          label.x > other.x + other.width ||
          other.x > label.x + width,
      );
    const corner = corners.find(isFree) ?? corners[2];
    taken.push(corner);
    return { text, at: [corner.x, corner.y] };
  });
}
