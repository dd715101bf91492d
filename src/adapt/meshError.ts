import { ORDER_CONVERGENCE, TRUNCATION_TAIL } from '../base/tuning';
import { heap } from '../linalg/heap';
import { type HeapMatrix, matrixAt } from '../linalg/matrices';
import { dot, scaled, sum } from '../linalg/vectors';
import { gauss } from '../numerics/quadrature';
import { transferMatrix } from '../numerics/transfer';
import { type Expansion, INDEPENDENCE } from '../pgd/methods/enrich';
import { discretise } from '../pgd/model/discretisation';
import { addPlaneLoad } from '../pgd/model/loads';
import { buildModel, type Model } from '../pgd/model/model';
import { layOut, type Term } from '../pgd/model/terms';
import {
  addInternalForces,
  type Batch,
  elementEnergies,
  planeStrains,
  storePlanes,
  transferred,
} from '../pgd/solve/planeStrains';
import { GroupsAndEigenfunctions } from '../pgd/solve/preconditioner';
import { solveThickness } from '../pgd/solve/thicknessSolve';
import { thicknessGram } from '../pgd/solve/thicknessStrains';
import { type Feature, verticesOn } from '../plane/features';
import { ThicknessSpace } from '../section/thicknessSpace';

/** Each element's part of the squared error, relative to a(u, u), from the in-plane mesh and from the thickness mesh. */
export interface MeshError {
  plane: Float64Array;
  thickness: Float64Array;
}

/** One order more sees little of a low order's error, and nothing of it where one element spans a symmetric solution. */
export function checkingOrder(order: number, elements: number): number {
  return order + (order === 1 || elements <= 8 ? 2 : 1);
}

function seenPart({ order, mesh }: Model, convergence: number): number {
  return 1 - (order / checkingOrder(order, mesh.cells.length)) ** convergence;
}

/** Raises the estimate at corners that converge more slowly than the rest. */
export function weighCorners(features: Feature[], model: Model, error: MeshError): void {
  for (const feature of features) {
    if (feature.exponent === undefined) continue;
    const [vertex] = verticesOn(feature, model.mesh, 0);
    const slowness =
      seenPart(model, ORDER_CONVERGENCE) / seenPart(model, Math.min(ORDER_CONVERGENCE, 4 * feature.exponent));
    model.mesh.cells.forEach(
      ({ corners }, cell) => (error.plane[cell] *= corners.includes(vertex) ? slowness : 1),
    );
  }
}

/** A plate theory has no error `throughThickness`. */
export function estimateMeshError(model: Model, solved: Expansion, throughThickness: boolean): MeshError {
  const none = new Float64Array(model.mesh.cells.length);
  if (!(solved.energy > 0)) return { plane: none, thickness: none };
  const relative = (parts: Float64Array): Float64Array =>
    parts.map((part) => Math.max(0, part) / solved.energy);
  const plane = heap.scoped(() => planeError(model, solved));
  const thickness = throughThickness ? heap.scoped(() => thicknessError(model, solved)) : none;
  return { plane: relative(plane), thickness: relative(thickness) };
}

/**
 * The present stresses leave a residual on the elements of a higher order. The correction that it drives, taken as
 * one preconditioned step, is the error that they can see.
 */
function planeError(coarse: Model, { terms, groups }: Expansion): Float64Array {
  const order = checkingOrder(coarse.order, coarse.mesh.cells.length);
  const fine = buildModel(
    coarse.problem,
    discretise(coarse.problem, { ...coarse, order }),
    coarse.form.source,
    coarse.memoryLimit,
  );
  const { count } = fine.nodes;
  const errors = terms.map((term) => ({ ...term, plane: new Float64Array(term.family.length * count) }));
  const layout = layOut(fine.form, errors);
  const length = layout.fields.length * count;

  for (const { term, axis, plane } of layout.fields)
    addPlaneLoad(fine.loadCase.terms, axis, scaled(term.thickness, -1), plane);
  const [imbalance, correction] = [storePlanes(layout), heap.allocate(length)];
  const strains = coarseStrains(coarse, fine, terms);
  addInternalForces(fine, [layout, layout], thicknessGram(fine, layout, layout), strains, imbalance);
  // One step needs no more than a plate's fields in its groups, at a fraction of the cost.
  const needed = (group: Term[]): Term[] =>
    group.length === terms.length ? group : group.filter(({ mode }) => mode.role !== 'warping');
  const fineGroups = groups.map((group) => needed(group).map((term) => errors[terms.indexOf(term)]));
  new GroupsAndEigenfunctions(fine, fineGroups, false).on(errors)(layout, imbalance, correction);
  layout.fields.forEach(({ plane }, k) =>
    plane.set(heap.words.subarray(correction + k * count, correction + (k + 1) * count)),
  );

  // The step may overshoot or fall short; the best multiple of the correction gains this.
  const work = dot(
    heap.words.subarray(imbalance, imbalance + length),
    heap.words.subarray(correction, correction + length),
  );
  const energies = elementEnergies(fine, errors);
  const best = sum(energies) > 0 ? work / sum(energies) : 0;
  return scaled(energies, best ** 2 / seenPart(coarse, ORDER_CONVERGENCE));
}

/**
 * Returns a function that gives a solution's strains at a finer model's integration points. Interpolating the
 * displacement instead would expose the shear strain that selective integration leaves out, which is not an error.
 */
function coarseStrains(coarse: Model, fine: Model, terms: Term[]): (batch: Batch) => HeapMatrix {
  const [n, points] = [coarse.nodes.perElement, fine.nodes.perElement];
  const [from, to] = [gauss(coarse.order + 1), gauss(fine.order + 1)];
  // Strains carry the root of their point's weight.
  const reweigh = (i: number, j: number): number => Math.sqrt(to.weights[j] / from.weights[i]);
  const transfer = matrixAt(
    heap.store(transferMatrix(from.points, to.points, coarse.nodes.grid.dimension, reweigh)),
    n,
    points,
  );
  const layout = layOut(fine.form, terms);
  const planes = storePlanes(layout);
  return (batch) =>
    transferred(planeStrains({ ...coarse, form: fine.form }, layout, planes, batch), transfer, batch);
}

/** A thickness solve at a higher order. It also sees the truncation error, which is counted elsewhere. */
function thicknessError(coarse: Model, { terms, gain: truncationGain }: Expansion): Float64Array {
  const { plies, segments, order } = coarse.space;
  const space = new ThicknessSpace(plies, segments, order + (segments.length > 4 ? 1 : 2));
  const fine = buildModel(coarse.problem, { ...coarse, space }, coarse.form.source, coarse.memoryLimit);
  const raised = terms.map((term) => ({ ...term, thickness: space.adopt(coarse.space, term.thickness) }));
  const { corrections, gain } = solveThickness(fine, raised, raised, INDEPENDENCE);
  const beyond = gain > truncationGain ? 1 - truncationGain / gain : 0;
  return scaled(elementEnergies(fine, corrections), TRUNCATION_TAIL * beyond);
}
