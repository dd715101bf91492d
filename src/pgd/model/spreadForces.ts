import { Matrix, solve } from 'ml-matrix';
import { FORCE_FELT, FORCE_FOOTPRINT } from '../../base/tuning';
import type { Case, Distribution, Load, LoadVector } from '../../case/case';
import { createLocator } from '../../fields/locate';
import { shortestSide } from '../../geometry/quadMesh';
import type { Box } from '../../geometry/shapes';
import { loadPoints } from '../../plane/integrate';
import type { PlaneNodes } from '../../plane/nodes';
import type { ActingLoad } from './actingLoads';

/**
 * A concentrated force has infinite energy in a solid, and on fine cells that rings through the stresses well away from
 * it. There each force becomes a smooth traction with the same resultant and line of action.
 */
export function spreadForces(problem: Case, loads: ActingLoad[], nodes: PlaneNodes): ActingLoad[] {
  const solid = ['auto', 'block', 'greedy', 'direct'].includes(problem.solver.method);
  if (!solid || !loads.some((load) => load.kind === 'force')) return loads;
  const locate = createLocator(nodes.grid);
  return loads.map((load) => {
    const found = load.kind === 'force' && locate(...load.at);
    const felt =
      found && shortestSide(nodes.mesh, nodes.mesh.cells[found.element]) < FORCE_FELT * problem.thickness;
    return felt ? asTraction(load, nodes, FORCE_FOOTPRINT * problem.thickness) : load;
  });
}

function asTraction(
  { at, face, force, path }: Load & { kind: 'force' },
  { grid }: PlaneNodes,
  radius: number,
): ActingLoad {
  const patch: Box = { x: [at[0] - radius, at[0] + radius], y: [at[1] - radius, at[1] + radius] };
  const linear = (x: number, y: number): number[] =>
    [1, (x - at[0]) / radius, (y - at[1]) / radius].slice(0, grid.dimension + 1);
  const bump = (x: number, y: number): number =>
    linear(x, y)
      .slice(1)
      .reduce((value, offset) => value * (1 - offset ** 2) ** 2, 1);

  // An edge may cut the bump, so it is tilted until ∫ = 1 and its first moments vanish.
  const moments = Matrix.zeros(grid.dimension + 1, grid.dimension + 1);
  for (const { x, y, weight } of loadPoints(grid, patch, { at: bump }).points) {
    moments.add(
      Matrix.columnVector(linear(x, y))
        .mmul(Matrix.rowVector(linear(x, y)))
        .mul(weight * bump(x, y)),
    );
  }
  const tilt = solve(moments, Matrix.columnVector(linear(...at))).to1DArray();
  const shape = (x: number, y: number): number =>
    bump(x, y) * linear(x, y).reduce((total, value, k) => total + value * tilt[k], 0);
  const along = (size: number): Distribution | undefined =>
    size === 0
      ? undefined
      : { at: (x, y) => size * shape(x, y), variesInPlane: true, variesWithZ: false, path };
  return { kind: 'traction', face, patch, vector: force.map(along) as LoadVector, path };
}
