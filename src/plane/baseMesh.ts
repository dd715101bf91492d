import { MOST_ELONGATED } from '../base/tuning';
import type { Case } from '../case/case';
import { boundingBox } from '../geometry/outline';
import { type Point, type QuadMesh, sideLengths } from '../geometry/quadMesh';
import type { Box, Geometry } from '../geometry/shapes';
import { subdivide } from './grade';
import { meshOutline } from './mesher/mesh';
import { divide, rectangleMesh, type Station, stripMesh } from './tensorMesh';

/** Strips and rectangles without holes are cut along lines of constant x and y. */
export function isTensor(geometry: Geometry): boolean {
  return geometry.shape === 'strip' || (geometry.shape === 'rectangle' && geometry.holes.length === 0);
}

/** The length of a strip, or the shorter side of a plate's bounding box. */
export function spanOf(geometry: Geometry): number {
  const { x, y } = boundingBox(geometry);
  return geometry.shape === 'strip' ? geometry.length : Math.min(x[1] - x[0], y[1] - y[0]);
}

/** The size of the cells away from edges that a solve starts with. */
export function startingSize({ geometry, mesh }: Case): number {
  if (mesh.size !== undefined) return mesh.size;
  if (geometry.shape === 'mesh') return longestSide(geometry.mesh);
  return spanOf(geometry) / (geometry.shape === 'strip' ? 8 : 3);
}

export function patchesOf({ loads }: Case): Box[] {
  return loads.flatMap((load) => (load.kind === 'traction' && load.patch ? [load.patch] : []));
}

export function forcePointsOf({ loads }: Case): Point[] {
  return loads.flatMap((load) => (load.kind === 'force' ? [load.at] : []));
}

/** The layers that a tensor mesh gets beside the line where the coordinate along `axis` is `at`. */
export type LayersAt = (axis: number, at: number) => number[];

/** Checking, planning and solving all start from the same mesh, and so does each keystroke that leaves the outline alone. */
let lastOutline: { key: string; mesh: QuadMesh } | undefined;

/** A case's mesh with cells of about `size`, with patch borders and point forces on its lines. */
export function baseMesh(problem: Case, size = startingSize(problem)): QuadMesh {
  const { geometry } = problem;
  if (geometry.shape === 'strip' || isTensor(geometry)) return tensorMesh(problem, size, () => []);
  if (geometry.shape !== 'mesh') {
    const options = { size, patches: patchesOf(problem), points: forcePointsOf(problem) };
    const key = JSON.stringify([geometry, options]);
    if (lastOutline?.key !== key) lastOutline = { key, mesh: meshOutline(geometry, options) };
    return lastOutline.mesh;
  }
  let { mesh } = geometry;
  for (let longest = longestSide(mesh); longest > 1.001 * size; longest /= 2) mesh = subdivide(mesh);
  return mesh;
}

/** With `elements`, that many equal cells lie between the edges' layers, and patches cut them. */
export function tensorMesh(
  problem: Case,
  size: number,
  layersAt: LayersAt,
  elements?: [number, number],
): QuadMesh {
  const { geometry } = problem;
  const box = boundingBox(geometry);
  const positions = (geometry.shape === 'strip' ? (['x'] as const) : (['x', 'y'] as const)).map(
    (name, axis) => {
      const length = box[name][1];
      const inner = [
        ...patchesOf(problem).flatMap((patch) => patch[name]),
        ...forcePointsOf(problem).map((point) => point[axis]),
      ];
      const stretch =
        problem.mesh.size === undefined ? Math.max(1, length / (MOST_ELONGATED * spanOf(geometry))) : 1;
      // End effects fade over a width, so the long cells of a narrow plate are reached by steps.
      const withSteps = (layers: number[]): number[] => {
        const next = Math.max(size, 3 * (layers.at(-1) ?? 0));
        return elements || problem.mesh.boundaryLayer || next > 0.6 * size * stretch
          ? layers
          : withSteps([...layers, next]);
      };
      const stations: Station[] = [];
      for (const at of [0, ...(elements ? [] : inner.sort((a, b) => a - b)), length]) {
        const apart =
          stations.length === 0 ? at === 0 : at - stations[stations.length - 1].at > 1e-6 * length;
        if (apart && (at === length || at < (1 - 1e-6) * length))
          stations.push({ at, layers: withSteps(layersAt(axis, at)) });
      }
      const cells = (gap: number): number =>
        elements?.[axis] ?? Math.max(1, Math.ceil(gap / (size * stretch) - 0.3));
      return divide(stations, problem.mesh.boundaryLayer ? 0.49 : 0.36, cells);
    },
  );
  return positions.length === 1 ? stripMesh(positions[0]) : rectangleMesh(positions[0], positions[1]);
}

function longestSide(mesh: QuadMesh): number {
  return mesh.cells.reduce((longest, cell) => Math.max(longest, ...sideLengths(mesh, cell)), 0);
}
