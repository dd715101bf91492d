import type { Point } from '../../src/geometry/quadMesh';
import { type Box, centreOf } from '../../src/geometry/shapes';
import { longerSide, polar } from '../../src/geometry/vector';
import type { Preview, PreviewLoad } from '../../src/report/preview';
import { faded } from '../ui/theme';
import type { Drawing } from './drawing';

/** In CSS pixels. */
const ARROW = 24;
const SPACING = 26;

export const rectangle = ({ x, y }: Box): Point[] => [
  [x[0], y[0]],
  [x[1], y[0]],
  [x[1], y[1]],
  [x[0], y[1]],
  [x[0], y[0]],
];

const loadColour = ({ theme }: Drawing): string => theme.series[1];

/** `reach` is the arrow in pixels, with y up. It starts at `at`, or ends there when it `pushes`. */
function arrow(drawing: Drawing, at: Point, reach: Point, pushes: boolean, width = 1.25): void {
  const length = Math.hypot(...reach);
  if (length < 2) return;
  const [dx, dy] = reach.map((part) => part / drawing.scale);
  const tip: Point = pushes ? at : [at[0] + dx, at[1] + dy];
  const head = Math.min(0.5, 5 / length);
  const barb = (side: number): Point => [
    tip[0] - head * (dx + 0.6 * side * dy),
    tip[1] - head * (dy - 0.6 * side * dx),
  ];
  drawing.lines(
    [
      [[tip[0] - dx, tip[1] - dy], tip],
      [barb(1), tip, barb(-1)],
    ],
    { colour: loadColour(drawing), width },
  );
}

function scaled([x, y]: Point, pixels: number): Point {
  const length = Math.hypot(x, y) || 1;
  return [(pixels * x) / length, (pixels * y) / length];
}

/** An arrow for a load that is mostly in the picture's plane; otherwise a dot for +z and a cross for -z. */
function planMark(drawing: Drawing, at: Point, [x, y, z]: PreviewLoad['peak'], width?: number): void {
  if (Math.hypot(x, y) >= Math.abs(z)) return arrow(drawing, at, scaled([x, y], ARROW), false, width);
  const around = (radius: number, angle: number): Point => [
    at[0] + (radius * Math.cos(angle)) / drawing.scale,
    at[1] + (radius * Math.sin(angle)) / drawing.scale,
  ];
  const ring = (radius: number): Point[] =>
    Array.from({ length: 21 }, (_, k) => around(radius, (k * Math.PI) / 10));
  const cross = [1, 3].map((k) => [around(6, (k * Math.PI) / 4), around(-6, (k * Math.PI) / 4)]);
  drawing.lines([ring(6), ...(z > 0 ? [ring(1)] : cross)], {
    colour: loadColour(drawing),
    width: width ?? 1.25,
  });
}

/** Some of `points`, no two of them within `pixels` of each other on the screen. */
function thinned(drawing: Drawing, points: Point[], pixels: number): Point[] {
  const kept: Point[] = [];
  for (const [x, y] of points) {
    if (kept.every((other) => Math.hypot(other[0] - x, other[1] - y) * drawing.scale > pixels))
      kept.push([x, y]);
  }
  return kept;
}

/** `cells` are the outlines of the elements, which a face load is tinted within. */
export function drawPlateLoad(
  drawing: Drawing,
  load: PreviewLoad,
  { edges }: Preview,
  cells: Point[][],
): void {
  const { region, peak } = load;
  if (load.kind === 'force') return planMark(drawing, [region.x[0], region.y[0]], peak, 2);
  if (load.kind === 'edge') {
    const points = edges.find(({ name }) => name === load.edge)?.lines.flat() ?? [];
    return thinned(drawing, points, SPACING).forEach((point) => planMark(drawing, point, peak));
  }
  const [[left, top], [right, bottom]] = [
    drawing.toCanvas([region.x[0], region.y[1]]),
    drawing.toCanvas([region.x[1], region.y[0]]),
  ];
  drawing.pen.save();
  drawing.pen.beginPath();
  if (load.round) drawing.pen.arc((left + right) / 2, (top + bottom) / 2, (right - left) / 2, 0, 2 * Math.PI);
  else drawing.pen.rect(left, top, right - left, bottom - top);
  drawing.pen.clip();
  drawing.polygons(cells, faded(loadColour(drawing), load.patch ? 0.3 : 0.1));
  drawing.pen.restore();
  const rim = Array.from({ length: 49 }, (_, k) =>
    polar(centreOf(region), longerSide(region) / 2, (Math.PI * k) / 24),
  );
  if (load.patch)
    drawing.lines([load.round ? rim : rectangle(region)], { colour: loadColour(drawing), width: 1.25 });

  const marks = [1, 3].flatMap((i) =>
    [1, 3].map((j): Point => [left + ((right - left) * i) / 4, top + ((bottom - top) * j) / 4]),
  );
  const small = Math.min(right - left, bottom - top) < 2 * SPACING;
  const places = (small ? [[(left + right) / 2, (top + bottom) / 2] as Point] : marks).map((at) =>
    drawing.toPart(at),
  );
  for (const at of places) if (drawing.encloses(cells, at)) planMark(drawing, at, peak);
}

/** `half` is half of the thickness as it is drawn. */
export function drawStripLoad(drawing: Drawing, load: PreviewLoad, { edges }: Preview, half: number): void {
  const { region, peak, profile, face } = load;
  const side = face === 'top' ? 1 : face === 'bottom' ? -1 : 0;
  const inPlane: Point = [peak[0], peak[2]];
  if (load.kind === 'force') {
    return arrow(drawing, [region.x[0], side * half], scaled(inPlane, 1.5 * ARROW), side * peak[2] < 0, 2);
  }
  if (load.kind === 'edge') {
    const [[[x]]] = edges.find(({ name }) => name === load.edge)!.lines;
    const outward = x > 0 ? 1 : -1;
    for (const y of [-0.6, 0, 0.6])
      arrow(
        drawing,
        [x + (6 * outward) / drawing.scale, y * half],
        scaled(inPlane, 0.8 * ARROW),
        outward * peak[0] < 0,
      );
    return;
  }
  const [from, to] = region.x;
  const stride = Math.ceil((SPACING * (profile.length - 1)) / ((to - from) * drawing.scale * 1.3));
  const size = Math.hypot(...inPlane) || 1;
  for (let k = 0; k < profile.length; k += stride) {
    const reach: Point = [(ARROW * peak[0]) / size, (ARROW * profile[k]) / size];
    arrow(
      drawing,
      [from + ((to - from) * k) / (profile.length - 1), side * half],
      reach,
      side * reach[1] < 0,
    );
  }
}
