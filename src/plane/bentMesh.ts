// A bent part needs element sides at the ends of its bends, no cell that turns far, and a seam whose nodes match.
import { CaseError } from '../base/fault';
import { brief } from '../case/spelling';
import { joinsOf, periodOf } from '../geometry/bends';
import { seamEdges } from '../geometry/loops';
import { boundingBox } from '../geometry/outline';
import type { QuadMesh } from '../geometry/quadMesh';
import type { Geometry, Patch } from '../geometry/shapes';
import { longerSide } from '../geometry/vector';

export function joinsIn(geometry: Geometry): number[] {
  return geometry.bends ? joinsOf(geometry.bends, boundingBox(geometry)) : [];
}

/** Each as a patch of no width. */
export function joinLines(geometry: Geometry): Patch[] {
  return joinsIn(geometry).map((at) => ({
    x: [-Infinity, Infinity],
    y: [-Infinity, Infinity],
    [geometry.bends!.axis ? 'y' : 'x']: [at, at],
  }));
}

/** The mesh with its seam, if the profile is closed. One that does not follow the joins is refused. */
export function onBends(mesh: QuadMesh, geometry: Geometry): QuadMesh {
  const { bends } = geometry;
  if (!bends) return mesh;
  const slack = 2e-6 * longerSide(boundingBox(geometry));
  const missed = joinsIn(geometry).find((at) =>
    mesh.cells.some(({ corners }) =>
      [-1, 1].every((side) =>
        corners.some((corner) => side * (mesh.vertices[corner][bends.axis] - at) > slack),
      ),
    ),
  );
  if (missed !== undefined) {
    const remedy =
      geometry.shape === 'mesh'
        ? 'Leave mesh.size out, or draw that line in the Gmsh file.'
        : 'Move the hole or the corner that nearly touches it.';
    throw new CaseError(
      `The mesh cannot follow the end of the bend at ${'xy'[bends.axis]} = ${brief(missed)}. ${remedy}`,
      ['geometry', 'profile'],
    );
  }
  const period = periodOf(bends);
  if (!period) return mesh;
  return {
    ...mesh,
    edges: new Map([...mesh.edges].filter(([name]) => !seamEdges(geometry).includes(name))),
    seam: { axis: bends.axis, period },
  };
}
