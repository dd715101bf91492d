import { sheetAt } from '../../src/fields/sample';
import { DISPLACEMENTS } from '../../src/fields/solution';
import { Frame } from '../../src/geometry/bends';
import type { Exaggeration } from '../sampling/exaggeration';
import { type Patches, pointsPerPatch, tessellate } from '../sampling/patches';
import { extentsOf } from '../sampling/sides';
import { singularMask } from '../sampling/singular';
import { unresolvedOnSurface, unresolvedOnWall } from '../sampling/unresolved';
import { wallLines, wallOf } from '../sampling/wall';
import type { Scene } from '../scene';
import type { Shown } from '../shown';

/** One of the three surfaces of the deformed plate: its top, its bottom, or all its edges. */
export interface Shell {
  patches: Patches;
  /** x, y, z of each point, about the middle of the plate, with its length as 1. */
  positions: Float32Array;
  /** The same with no deformation. */
  rest: Float32Array;
  mask: Uint8Array;
  values(shown: Shown): Float64Array;
  /** 1 at each point where that is not resolved. */
  unresolved(shown: Shown): Float64Array | undefined;
  /** Polylines, as indices of points. */
  rim: number[][];
  interfaces: number[][];
  meshLines: number[][];
  /** On the edges, the ply of each patch. */
  plies?: number[];
}

const FACE_QUADS = 9000;
const MOST_INTERFACES = 48;

function patchBorders(patches: Patches): number[][] {
  const { count, columns, rows } = patches;
  const run = (first: number, steps: number, stride: number): number[] =>
    Array.from({ length: steps + 1 }, (_, k) => first + k * stride);
  return Array.from({ length: count }, (_, patch) => patch * pointsPerPatch(patches)).flatMap((first) => [
    run(first, columns, 1),
    run(first + rows * (columns + 1), columns, 1),
    run(first, rows, columns + 1),
    run(first + columns, rows, columns + 1),
  ]);
}

export function shellsOf(scene: Scene, stretch: Exaggeration): Shell[] {
  const { fields, thickness, summary } = scene;
  const { middle, size } = extentsOf(fields);
  const sag =
    scene.isEigenmode || fields.bends
      ? 0
      : (stretch.deflection * (summary.extremes.uz.min.value + summary.extremes.uz.max.value)) / 2;
  const deform = (
    x: Float64Array,
    y: Float64Array,
    z: Float64Array,
    [ux, uy, uz]: Float64Array[],
  ): Pick<Shell, 'positions' | 'rest'> => {
    const [rest, positions] = [0, 1].map((amplitude) => {
      const positions = new Float32Array(3 * x.length);
      for (let k = 0; k < x.length; k++) {
        const [a, c] = [amplitude * stretch.inPlane, amplitude * stretch.deflection];
        const at = new Frame(fields.bends, [x[k], y[k]]).position(stretch.thickness * z[k] - sag, [
          a * ux[k],
          a * uy[k],
          c * uz[k],
        ]);
        for (let axis = 0; axis < 3; axis++) positions[3 * k + axis] = (at[axis] - middle[axis]) / size;
      }
      return positions;
    });
    return { positions, rest };
  };

  const surface = tessellate(fields.plane, FACE_QUADS);
  const [mask, meshLines] = [singularMask(fields, surface), patchBorders(surface)];
  const faces = [0.5, -0.5].map((ratio): Shell => {
    const level = scene.levelOf({ ratio, side: 'above' });
    const displacement = DISPLACEMENTS.map((name) => surface.resample(sheetAt(fields, name, level)));
    const positions = deform(
      surface.x,
      surface.y,
      surface.x.map(() => ratio * thickness),
      displacement,
    );
    return {
      patches: surface,
      ...positions,
      mask,
      values: (shown) => surface.resample(shown.sheet(level)),
      unresolved: (shown) => unresolvedOnSurface(shown.unresolved, surface),
      rim: [],
      interfaces: [],
      meshLines,
    };
  });

  // As many points along a side as the faces have, so that the two meet without a crack.
  const wall = wallOf(fields, scene.boundary(), surface.columns, 24);
  const lines = wallLines(wall);
  const edges: Shell = {
    patches: wall,
    ...deform(wall.x, wall.y, wall.z, DISPLACEMENTS.map(wall.values)),
    mask: singularMask(fields, wall),
    values: (shown) => shown.onWall(wall),
    unresolved: (shown) => unresolvedOnWall(shown.unresolved, wall),
    rim: lines.faces,
    interfaces: fields.plies.length <= MOST_INTERFACES ? lines.interfaces : [],
    meshLines: lines.uprights,
    plies: wall.plies,
  };
  return [...faces, edges];
}
