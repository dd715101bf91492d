import { previewMesh } from '../adapt/plan';
import type { Case, Condition, Face, Load, LoadVector, Probe, UnitSystem } from '../case/case';
import type { ParsedCase } from '../case/parse';
import { describePlies, type PlaneGrid, type PlyInfo, type Vector3 } from '../fields/solution';
import { sideKey } from '../geometry/faces';
import { boundingBox } from '../geometry/outline';
import type { Point, QuadMesh } from '../geometry/quadMesh';
import { type Box, overlapOf } from '../geometry/shapes';
import { lobatto } from '../numerics/quadrature';
import { type Place, placeOf } from './content';

export interface PreviewEdge {
  name: string;
  condition: Condition | 'free';
  /** One polyline for each element side. The end of a strip is a single point. */
  lines: Point[][];
  place: Place;
}

export interface PreviewLoad {
  kind: Load['kind'];
  face?: Face;
  edge?: string;
  /** The loaded part of the bounding box. A point force has no extent. */
  region: Box;
  patch: boolean;
  /** The patch is the disc that `region` bounds. */
  round?: boolean;
  /** The value where it is largest, among the points sampled. */
  peak: Vector3;
  varies: boolean;
  /** On a strip, the z component at equal steps across `region`. */
  profile: number[];
  place: Place;
}

/** A case before any solve, as plain data. */
export interface Preview {
  title: string;
  units: UnitSystem;
  plane: PlaneGrid;
  edges: PreviewEdge[];
  loads: PreviewLoad[];
  probes: Probe[];
  plies: PlyInfo[];
}

const CURVE_ORDER = 4;
const STEPS = 24;

const steps = ([from, to]: [number, number], count = STEPS): number[] =>
  Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);

function sampleMesh({ cells }: QuadMesh, dimension: 1 | 2): PlaneGrid {
  const along = [...lobatto(CURVE_ORDER).points];
  const across = dimension === 1 ? [0] : along;
  const points = cells.flatMap((cell) => across.flatMap((v) => along.map((u) => cell.map(u, v))));
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  return { dimension, order: CURVE_ORDER, elements: cells.length, x, y };
}

function edgeLines({ cells, edges, vertices }: QuadMesh): Map<string, Point[][]> {
  const curves = new Map<number, (s: number) => Point>();
  for (const { corners, map } of cells.filter((cell) => cell.corners.length === 4)) {
    curves.set(sideKey(corners[0], corners[1]), (s) => map(s, 0));
    curves.set(sideKey(corners[1], corners[2]), (s) => map(1, s));
    curves.set(sideKey(corners[2], corners[3]), (s) => map(1 - s, 1));
    curves.set(sideKey(corners[3], corners[0]), (s) => map(0, 1 - s));
  }
  const trace = (a: number, b: number): Point[] => {
    const curve = curves.get(sideKey(a, b));
    return curve ? steps([0, 1], 8).map(curve) : [vertices[a]];
  };
  return new Map([...edges].map(([name, sides]) => [name, sides.map(([a, b]) => trace(a, b))]));
}

function vectorAt(vector: LoadVector, [x, y]: Point, z: number): Vector3 {
  const values = vector.map((component) => component?.at(x, y, z) ?? 0);
  return values.map((value) => (Number.isFinite(value) ? value : 0)) as Vector3;
}

function describeLoad(load: Load, model: Case, lines: Map<string, Point[][]>): Omit<PreviewLoad, 'place'> {
  if (load.kind === 'force') {
    const [x, y] = load.at;
    const region: Box = { x: [x, x], y: [y, y] };
    return {
      kind: 'force',
      face: load.face,
      region,
      patch: false,
      peak: load.force,
      varies: false,
      profile: [],
    };
  }
  const box = boundingBox(model.geometry);
  const patch = load.kind === 'traction' ? load.patch : undefined;
  const region = overlapOf(box, patch);
  const face = load.kind === 'traction' ? load.face : undefined;
  const edge = load.kind === 'edge' ? load.edge : undefined;

  const half = model.thickness / 2;
  const heights = face ? [face === 'top' ? half : -half] : [half, 0, -half];
  const points =
    edge === undefined
      ? steps(region.x).flatMap((x) => steps(region.y).map((y): Point => [x, y]))
      : (lines.get(edge) ?? []).flat();
  const peak = points
    .flatMap((point) => heights.map((z) => vectorAt(load.vector, point, z)))
    .reduce((best, next) => (Math.hypot(...next) > Math.hypot(...best) ? next : best), [0, 0, 0]);
  const varies = load.vector.some((component) => component?.variesInPlane || component?.variesWithZ);
  const profile = steps(region.x).map((x) => vectorAt(load.vector, [x, 0], heights[0])[2]);
  return {
    kind: load.kind,
    face,
    edge,
    region,
    patch: patch !== undefined,
    round: !!patch?.radius,
    peak,
    varies,
    profile,
  };
}

export function previewOf(parsed: ParsedCase, model: Case): Preview {
  const mesh = previewMesh(model);
  const lines = edgeLines(mesh);
  const edges = [...lines].map(([name, polylines]): PreviewEdge => {
    const support = model.supports.find(({ edge }) => edge === name);
    const place = placeOf(parsed, support?.path ?? ['supports', name]);
    return { name, condition: support?.condition ?? 'free', lines: polylines, place };
  });
  return {
    title: model.title,
    units: model.units,
    plane: sampleMesh(mesh, model.geometry.shape === 'strip' ? 1 : 2),
    edges,
    loads: model.loads.map((load) => ({
      ...describeLoad(load, model, lines),
      place: placeOf(parsed, load.path),
    })),
    probes: model.probes,
    plies: describePlies(model),
  };
}
