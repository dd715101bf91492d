import { NARROW_CELL } from '../base/tuning';
import { singularityNear } from '../fields/singularities';
import type { Singularity } from '../fields/solution';
import { shortestSide } from '../geometry/quadMesh';
import type { Model } from '../pgd/model/model';

/**
 * The elements whose transverse stresses are better read from Hooke's law than from equilibrium: those that are narrow
 * beside the thickness, and where the solution is rough, as a graded mesh or a singularity shows.
 */
export function narrowCells({ mesh, problem }: Model, singularities: Singularity[]): Uint8Array {
  const { solver, thickness } = problem;
  const widths = mesh.cells.map((cell) => shortestSide(mesh, cell));
  const widest = widths.reduce((a, b) => Math.max(a, b));
  const limit =
    thickness *
    NARROW_CELL[solver.method === 'auto' || solver.method === 'direct' ? 'converged' : 'fewModes'];
  const rough = (cell: number): boolean =>
    widths[cell] < 0.7 * widest ||
    singularityNear(singularities, mesh.cells[cell].map(0.5, 0.5), limit) !== undefined;
  return Uint8Array.from(widths, (width, cell) => Number(width < limit && rough(cell)));
}
