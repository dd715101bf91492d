// The energy norm is a mean, and hardly sees a small hole. This looks at each cell on its own.
import { GRADING, SLENDER_CELL, TRUNCATION_TAIL } from '../base/tuning';
import type { Case } from '../case/case';
import { singularityNear } from '../fields/singularities';
import { type Point, sideLengths } from '../geometry/quadMesh';
import { peak, sum } from '../linalg/vectors';
import type { Expansion } from '../pgd/methods/enrich';
import type { Model } from '../pgd/model/model';
import { elementEnergies } from '../pgd/solve/planeStrains';
import { spanOf } from '../plane/baseMesh';
import { verticesOn } from '../plane/features';
import { areaPoints } from '../plane/integrate';
import { singularitiesOf } from '../plane/singularities';
import type { MeshError } from './meshError';
import { HIGHEST_ORDER, HIGHEST_THICKNESS_ORDER, type Plan } from './plan';

/** Each cell's error in stress beside the part's largest stress: the root of a ratio of energies per area. */
export interface LocalError {
  plane: Float64Array;
  thickness: Float64Array;
  truncation: Float64Array;
  /** The largest of the three together, and where it is. */
  worst: number;
  at: Point;
}

/** The most that a cell may be off by. */
export function localTolerance({ solver }: Case): number {
  return Math.max(2 * solver.tolerance, 0.005);
}

/** Cells at a singularity, or within a thickness of one, never converge, and count as having no error. */
export function estimateLocalError(
  model: Model,
  plan: Plan,
  solved: Expansion,
  parts: MeshError,
): LocalError {
  const { mesh, nodes, problem } = model;
  const areas = new Float64Array(mesh.cells.length);
  for (const { element, weight } of areaPoints(nodes.grid, undefined, 'uniform')) areas[element] += weight;
  const singular = plan.features.filter(({ cause }) => cause);
  const places = singularitiesOf(problem, singular, nodes);
  const touched = new Set(
    singular.flatMap((feature) => [...verticesOn(feature, mesh, spanOf(problem.geometry))]),
  );
  const watched = mesh.cells.map(
    ({ corners, map }) =>
      !corners.some((vertex) => touched.has(vertex)) &&
      !singularityNear(places, map(0.5, 0.5), problem.thickness),
  );
  const densities = (energies: Float64Array): Float64Array =>
    energies.map((energy, cell) => (watched[cell] ? Math.max(0, energy) / areas[cell] : 0));
  const greatest = Math.max(
    peak(densities(elementEnergies(model, solved.terms))),
    solved.energy / sum(areas),
  );
  const relative = (energies: Float64Array, scale: number): Float64Array =>
    densities(energies).map((density) => (greatest > 0 ? Math.sqrt((scale * density) / greatest) : 0));

  const plane = relative(parts.plane, solved.energy);
  const thickness = relative(parts.thickness, solved.energy);
  const truncation = relative(elementEnergies(model, solved.corrections), TRUNCATION_TAIL);
  const totals = plane.map((error, cell) => Math.hypot(error, thickness[cell], truncation[cell]));
  const worst = peak(totals);
  return {
    plane,
    thickness,
    truncation,
    worst,
    at: mesh.cells[Math.max(0, totals.indexOf(worst))].map(0.5, 0.5),
  };
}

/** The solution is smooth in these cells, so a higher order pays. There is no plan if the case leaves nothing open. */
export function refineLocally(
  { problem, mesh, order, space }: Model,
  plan: Plan,
  { truncation, exhausted }: Expansion,
  local: LocalError,
): Plan | undefined {
  const allowed = localTolerance(problem) / Math.sqrt(3);
  const same: Plan = { ...plan, order, thicknessOrder: space.order };
  const next: Plan = { ...same, finest: [...plan.finest] };
  const excess = (errors: Float64Array): number => peak(errors) / allowed;

  if (excess(local.truncation) > 1 && !exhausted)
    next.truncation = Math.min(plan.truncation, truncation) / (2 * excess(local.truncation));
  if (excess(local.thickness) > 1 && problem.mesh.thicknessOrder === undefined)
    next.thicknessOrder = Math.min(HIGHEST_THICKNESS_ORDER, space.order + 2);
  if (excess(local.plane) > 1 && problem.mesh.order === undefined)
    next.order = Math.min(HIGHEST_ORDER, order + (excess(local.plane) > 4 ? 2 : 1));
  for (const [index, feature] of problem.mesh.boundaryLayer ? [] : plan.features.entries()) {
    if (!('edge' in feature)) continue;
    const vertices = verticesOn(feature, mesh, spanOf(problem.geometry));
    mesh.cells.forEach((cell, k) => {
      if (local.plane[k] <= 2 * allowed || !cell.corners.some((vertex) => vertices.has(vertex))) return;
      const sides = sideLengths(mesh, cell);
      if (Math.max(...sides) < SLENDER_CELL * Math.min(...sides))
        next.finest[index] = Math.min(next.finest[index], Math.min(...sides) / GRADING);
    });
  }
  const choices = ({ finest, order, thicknessOrder, truncation }: Plan): string =>
    [finest, order, thicknessOrder, truncation].join();
  return choices(next) === choices(same) ? undefined : next;
}
