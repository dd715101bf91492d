import { Frame } from '../../src/geometry/bends';
import type { Point } from '../../src/geometry/quadMesh';
import { type Box, centreOf, type Patch } from '../../src/geometry/shapes';
import { between, longerSide, minus, polar } from '../../src/geometry/vector';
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

export const circle = (centre: Point, radius: number): Point[] =>
  Array.from({ length: 49 }, (_, k) => polar(centre, radius, (Math.PI * k) / 24));

export const outlineOf = (patch: Patch): Point[] =>
  patch.radius ? circle(centreOf(patch), patch.radius) : rectangle(patch);

/** Fills what a patch has of the `cells`. */
export function tint(drawing: Drawing, patch: Patch, cells: Point[][], colour: string): void {
  const { pen } = drawing;
  pen.save();
  pen.beginPath();
  for (const point of drawing.onCanvas(outlineOf(patch))) pen.lineTo(...point);
  pen.clip();
  drawing.polygons(cells, colour);
  pen.restore();
}

const loadColour = ({ theme }: Drawing): string => theme.series[1];

/** `reach` is the arrow in pixels, with y up. It starts at `at`, or ends there when it `pushes`. */
function arrow(drawing: Drawing, at: Point, reach: Point, pushes: boolean, width = 1.25): void {
  const length = Math.hypot(...reach);
  if (length < 2) return;
  const { warp } = drawing;
  if (warp) {
    // An arrow turns with the part, and stays straight.
    const [here, near] = [0, 1e-3].map((step) =>
      warp([at[0] + (step * reach[0]) / drawing.scale, at[1] + (step * reach[1]) / drawing.scale]),
    );
    drawing.warp = undefined;
    arrow(drawing, here, scaled(minus(near, here), length), pushes, width);
    drawing.warp = warp;
    return;
  }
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
  for (const point of points) {
    const [x, y] = point;
    if (kept.every((other) => Math.hypot(other[0] - x, other[1] - y) * drawing.scale > pixels))
      kept.push(point);
  }
  return kept;
}

/** Heat and moisture are a tint, with their name. */
function climateMark(
  drawing: Drawing,
  { kind, peak: [change] }: PreviewLoad,
  region: Box,
  cells: Point[][],
): void {
  const { series } = drawing.theme;
  const colour = kind === 'moisture' ? series[5] : series[change < 0 ? 0 : 4];
  tint(drawing, region, cells, faded(colour, 0.12));
  const name = kind === 'moisture' ? (change < 0 ? 'dried' : 'damp') : change < 0 ? 'cooled' : 'heated';
  drawing.label(name, [0.75 * region.x[0] + 0.25 * region.x[1], region.y[1]], colour, [0, 12]);
}

/** What a load does at a point of an edge, as a force along x, y and z. A moment is drawn as the pull on the top face. */
function edgeAction({ kind, peak }: PreviewLoad, [nx, ny]: Point): number[] {
  const [size] = peak;
  if (kind === 'edge pressure') return [-size * nx, -size * ny, 0];
  if (kind === 'edge moment') return [size * nx, size * ny, 0];
  if (kind === 'bearing') return [nx, ny, 0].map((part) => part * Math.min(0, peak[0] * nx + peak[1] * ny));
  if (kind !== 'running') return peak;
  const [xx, yy, xy] = peak.slice(peak.slice(0, 3).some(Boolean) ? 0 : 3);
  return [xx * nx + xy * ny, xy * nx + yy * ny, 0];
}

const isMoment = ({ kind, peak }: PreviewLoad): boolean =>
  kind === 'edge moment' || (kind === 'running' && !peak.slice(0, 3).some(Boolean));

function drawEdgeLoad(drawing: Drawing, load: PreviewLoad, { edges }: Preview, cells: Point[][]): void {
  const loaded = edges.filter(({ name }) =>
    load.kind === 'running' ? !/^hole\d+$/.test(name) : name === load.edge,
  );
  const normals = new Map(
    loaded
      .flatMap(({ lines }) => lines)
      .flatMap((line) =>
        line.slice(1).map((to, k): [Point, Point] => {
          // Each side runs anticlockwise round its cell.
          const [dx, dy] = minus(to, line[k]);
          return [between(line[k], to, 0.5), scaled([dy, -dx], 1)];
        }),
      ),
  );
  const places = thinned(drawing, [...normals.keys()], load.kind === 'bearing' ? SPACING / 4 : SPACING);
  const actions = places.map((at) => edgeAction(load, normals.get(at)!));
  const largest = Math.max(...actions.map((action) => Math.hypot(...action)));
  places.forEach((at, k) => {
    const [x, y, z] = actions[k];
    if (Math.hypot(x, y) < Math.abs(z)) return planMark(drawing, at, actions[k]);
    const reach = scaled([x, y], (ARROW * Math.hypot(x, y)) / largest || 0);
    const isInward =
      load.kind !== 'bearing' && drawing.encloses(cells, polar(at, 3 / drawing.scale, Math.atan2(y, x)));
    arrow(drawing, at, reach, isInward && !load.edge?.startsWith('hole'));
  });
  if (isMoment(load) && places.length > 0)
    drawing.label('moment: pull on top', places[places.length >> 1], loadColour(drawing), [0, -13]);
}

/** `cells` are the outlines of the elements, which a face load is tinted within. */
export function drawPlateLoad(drawing: Drawing, load: PreviewLoad, preview: Preview, cells: Point[][]): void {
  const { region, peak, kind } = load;
  if (kind === 'force') return planMark(drawing, [region.x[0], region.y[0]], peak, 2);
  if (kind === 'temperature' || kind === 'moisture') return climateMark(drawing, load, region, cells);
  if (load.edge !== undefined || kind === 'running') return drawEdgeLoad(drawing, load, preview, cells);
  const [[left, top], [right, bottom]] = [
    drawing.toCanvas([region.x[0], region.y[1]]),
    drawing.toCanvas([region.x[1], region.y[0]]),
  ];
  const patch = { ...region, radius: load.round ? longerSide(region) / 2 : undefined };
  tint(drawing, patch, cells, faded(loadColour(drawing), load.patch ? 0.3 : 0.1));
  if (load.patch) drawing.lines([outlineOf(patch)], { colour: loadColour(drawing), width: 1.25 });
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
export function drawStripLoad(
  drawing: Drawing,
  load: PreviewLoad,
  { edges, bends }: Preview,
  half: number,
): void {
  const local = ([along, up]: Point, x: number): Point => {
    const [a, , b] = new Frame(load.isGlobal ? bends : undefined, [x, 0]).toLocal([along, 0, up]);
    return [a, b];
  };
  const { region, peak, profile, face } = load;
  const side = face === 'top' ? 1 : face === 'bottom' ? -1 : 0;
  const inPlane: Point = [peak[0], peak[2]];
  if (load.kind === 'force') {
    const force = local(inPlane, region.x[0]);
    return arrow(drawing, [region.x[0], side * half], scaled(force, 1.5 * ARROW), side * force[1] < 0, 2);
  }
  if (load.kind === 'temperature' || load.kind === 'moisture') {
    const section: Box = { x: region.x, y: [-half, half] };
    return climateMark(drawing, load, section, [rectangle(section)]);
  }
  if (load.edge !== undefined || load.kind === 'running') {
    for (const [[[x]]] of edges.flatMap(({ name, lines }) => (name === (load.edge ?? name) ? [lines] : []))) {
      const outward = x > 0 ? 1 : -1;
      const [along, , up] = edgeAction(load, [outward, 0]);
      for (const y of [-0.6, 0, 0.6]) {
        const reach = scaled(isMoment(load) ? [along * y, 0] : local([along, up], x), 0.8 * ARROW);
        arrow(drawing, [x + (6 * outward) / drawing.scale, y * half], reach, outward * reach[0] < 0);
      }
    }
    return;
  }
  const [from, to] = region.x;
  const stride = Math.ceil((SPACING * (profile.length - 1)) / ((to - from) * drawing.scale * 1.3));
  const size = Math.hypot(...inPlane) || 1;
  for (let k = 0; k < profile.length; k += stride) {
    const x = from + ((to - from) * k) / (profile.length - 1);
    const reach = local([(ARROW * peak[0]) / size, (ARROW * profile[k]) / size], x);
    arrow(drawing, [x, side * half], reach, side * reach[1] < 0);
  }
}
