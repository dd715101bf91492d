import { type Address, heap, kernels } from '../linalg/heap';
import { dot, scaled, sum } from '../linalg/vectors';

import { gauss } from '../numerics/quadrature';
import { transferMatrix } from '../numerics/transfer';
import { type Feature, verticesOn } from '../plane/features';

import { ThicknessSpace } from '../section/thicknessSpace';
import { WARPING } from '../pgd/methods/block';
import { type Enriched, INDEPENDENCE, TAIL } from '../pgd/methods/enrich';
import { addPlaneLoad } from '../pgd/model/loads';
import { buildModel, type Model, withThicknessSpace } from '../pgd/model/model';

import {
  addInternalForces,
  type Batch,
  elementEnergies,
  planeStrains,
  storePlanes,
} from '../pgd/solve/planeStrains';
import { CoreAndEigenfunctions } from '../pgd/solve/preconditioner';
import { layOut, type Term } from '../pgd/model/terms';
import { solveThickness } from '../pgd/solve/thicknessSolve';

/** Each element's part of the squared error, relative to a(u, u), from the in-plane mesh and from the thickness mesh. */
export interface MeshError {
  plane: Float64Array;
  thickness: Float64Array;
}

/** At a singular edge the error's energy falls as about this power of the order, so a higher order sees only a part of it. */
const CONVERGENCE = 2.8;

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
      seenPart(model, CONVERGENCE) / seenPart(model, Math.min(CONVERGENCE, 4 * feature.exponent));
    model.mesh.cells.forEach(
      ({ corners }, cell) => (error.plane[cell] *= corners.includes(vertex) ? slowness : 1),
    );
  }
}

/** A plate theory has no error `throughThickness`. */
export function estimateMeshError(model: Model, solved: Enriched, throughThickness: boolean): MeshError {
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
function planeError(coarse: Model, { terms, cores }: Enriched): Float64Array {
  const order = checkingOrder(coarse.order, coarse.mesh.cells.length);
  const fine = buildModel(coarse.problem, { ...coarse, order }, coarse.memoryLimit);
  const { count } = fine.nodes;
  const errors = terms.map((term) => ({ ...term, plane: new Float64Array(term.family.length * count) }));
  const layout = layOut(fine.channels, errors);
  const length = layout.fields.length * count;

  for (const { term, axis, plane } of layout.fields)
    addPlaneLoad(fine.loads, axis, scaled(term.thickness, -1), plane);
  const [imbalance, correction] = [storePlanes(layout), heap.allocate(length)];
  const strains = coarseStrains(coarse, fine, terms);
  addInternalForces(fine, [layout, layout], fine.gramOf(fine, layout, layout), strains, imbalance);
  // One step needs no more than a plate's fields in its cores, at a fraction of the cost.
  const needed = (core: Term[]): Term[] =>
    core.length === terms.length ? core : core.filter(({ mode }) => !mode.label.startsWith(WARPING));
  const fineCores = cores.map((core) => needed(core).map((term) => errors[terms.indexOf(term)]));
  new CoreAndEigenfunctions(fine, fineCores, false).on(errors)(layout, imbalance, correction);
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
  return scaled(energies, best ** 2 / seenPart(coarse, CONVERGENCE));
}

/**
 * Returns a function that gives a solution's strains at a finer model's integration points. Interpolating the
 * displacement instead would expose the shear strain that selective integration leaves out, which is not an error.
 */
function coarseStrains(coarse: Model, fine: Model, terms: Term[]): (batch: Batch) => Address {
  const [n, points] = [coarse.nodes.perElement, fine.nodes.perElement];
  const [from, to] = [gauss(coarse.order + 1), gauss(fine.order + 1)];
  // Strains carry the root of their point's weight.
  const reweigh = (i: number, j: number): number => Math.sqrt(to.weights[j] / from.weights[i]);
  const transfer = heap.store(transferMatrix(from.points, to.points, coarse.nodes.grid.dimension, reweigh));
  const source = { ...coarse, channels: fine.channels };
  const layout = layOut(fine.channels, terms);
  const planes = storePlanes(layout);
  return (batch) => {
    const { count, stride } = batch;
    const own = planeStrains(source, layout, planes, batch);
    const strains = heap.allocate(layout.rows * stride);
    for (let k = 0; k < count; k++) {
      kernels.multiply(
        layout.rows,
        points,
        n,
        1,
        own + k * n,
        stride,
        1,
        transfer,
        points,
        strains + k * points,
        stride,
        false,
      );
    }
    return strains;
  };
}

/** A thickness solve at a higher order. It also sees the truncation error, which is counted elsewhere. */
function thicknessError(coarse: Model, { terms, gain: truncationGain }: Enriched): Float64Array {
  const { plies, segments, order } = coarse.space;
  const space = new ThicknessSpace(plies, segments, order + (segments.length > 4 ? 1 : 2));
  const fine = withThicknessSpace(coarse, space);
  const raised = terms.map((term) => ({ ...term, thickness: space.adopt(coarse.space, term.thickness) }));
  const { corrections, gain } = solveThickness(fine, raised, raised, INDEPENDENCE);
  const beyond = gain > truncationGain ? 1 - truncationGain / gain : 0;
  return scaled(elementEnergies(fine, corrections), TAIL * beyond);
}
