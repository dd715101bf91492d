import { type Bends, Frame, joinsOf } from '../../src/geometry/bends';
import type { Point } from '../../src/geometry/quadMesh';
import type { Box } from '../../src/geometry/shapes';
import { boxAround, DEGREE } from '../../src/geometry/vector';
import { degrees, short } from '../ui/format';
import type { Drawing } from './drawing';

/** On the unrolled part: a dashed line at each end of a bend, and its angle and radius. */
export function drawBends(drawing: Drawing, bends: Bends | undefined, box: Box): void {
  if (!bends) return;
  const point = (along: number, across: number): Point => (bends.axis ? [across, along] : [along, across]);
  const [along, across] = bends.axis ? [box.y, box.x] : [box.x, box.y];
  drawing.lines(
    joinsOf(bends, box).map((at) => across.map((end) => point(at, end))),
    { colour: drawing.theme.text, dash: [5, 4], width: 1 },
  );
  for (const { from, to, curvature } of bends.segments) {
    const middle = (Math.max(along[0], from) + Math.min(along[1], to)) / 2;
    const text = `${degrees(Number(((curvature * (to - from)) / DEGREE).toPrecision(4)))}, R ${short(1 / Math.abs(curvature), 3)}`;
    if (curvature !== 0 && from < along[1])
      drawing.label(
        text,
        point(middle, across[1]),
        drawing.theme.text,
        bends.axis ? [-4 * text.length, 0] : [0, 10],
      );
  }
}

/** From x and z on a strip to its real section. */
export function sectionWarp(bends?: Bends): (point: Point) => Point {
  return ([x, z]) => {
    const [along, , up] = new Frame(bends, [x, 0]).position(z);
    return [along, up];
  };
}

/** From the flat outline to the bent mid-surface, seen from above and to one side. */
export function obliqueWarp(bends: Bends): (point: Point) => Point {
  const [turn, tilt] = [bends.axis ? -0.9 : -0.5, 0.45];
  return (point) => {
    const [x, y, z] = new Frame(bends, point).origin;
    return [
      x * Math.cos(turn) + y * Math.sin(turn),
      (y * Math.cos(turn) - x * Math.sin(turn)) * Math.sin(tilt) + z * Math.cos(tilt),
    ];
  };
}

export function warpedBox({ x, y }: Box, warp: (point: Point) => Point): Box {
  const steps = Array.from({ length: 201 }, (_, k) => k / 200);
  const at = (range: number[], part: number): number => range[0] + part * (range[1] - range[0]);
  return boxAround(
    steps.flatMap((part) =>
      [0, 1].flatMap((end) => [warp([at(x, part), y[end]]), warp([x[end], at(y, part)])]),
    ),
  );
}
