import { type Address, heap, kernels } from '../linalg/heap';
import { dot, scaled, sum } from '../linalg/vectors';
import { lagrange } from '../numerics/lagrange';
import { gauss } from '../numerics/quadrature';
import { ThicknessSpace } from '../section/thicknessSpace';
import { INDEPENDENCE, TAIL } from './enrich';
import { addPlaneLoad } from './loads';
import { buildModel, type Model, withThicknessSpace } from './model';
import { factorPlane, solveFactor } from './planeFactor';
import { addInternalForces, type Batch, elementEnergies, planeStrains, storePlanes } from './planeStrains';
import { layOut, type Term } from './terms';
import { solveThickness } from './thicknessSolve';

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

/** `truncationGain` is that of a thickness solve on the present mesh. Without it the thickness is taken as exact. */
export function estimateMeshError(
  model: Model,
  groups: Term[][],
  energy: number,
  truncationGain?: number,
): MeshError {
  const none = new Float64Array(model.mesh.cells.length);
  if (!(energy > 0)) return { plane: none, thickness: none };
  const relative = (parts: Float64Array): Float64Array => parts.map((part) => Math.max(0, part) / energy);
  const plane = heap.scoped(() => planeError(model, groups));
  const thickness =
    truncationGain === undefined
      ? none
      : heap.scoped(() => thicknessError(model, groups.flat(), truncationGain));
  return { plane: relative(plane), thickness: relative(thickness) };
}

/**
 * The present stresses leave a residual on the elements of a higher order, and the correction that it drives is the
 * error that they can see. Each group of terms is factorised, solved and dropped in turn, so this takes little memory.
 */
function planeError(coarse: Model, groups: Term[][]): Float64Array {
  const order = checkingOrder(coarse.order, coarse.mesh.cells.length);
  const fine = buildModel(coarse.problem, { ...coarse, order }, coarse.memoryLimit);
  const { count } = fine.nodes;
  const errors = groups.map((group) =>
    group.map((term) => ({ ...term, plane: new Float64Array(term.family.length * count) })),
  );
  const layout = layOut(fine.channels, errors.flat());
  const length = layout.fields.length * count;

  for (const { term, axis, plane } of layout.fields)
    addPlaneLoad(fine.loads, axis, scaled(term.thickness, -1), plane);
  const [imbalance, correction] = [storePlanes(layout), heap.allocate(length)];
  const strains = coarseStrains(coarse, fine, groups.flat());
  addInternalForces(fine, [layout, layout], fine.gramOf(fine, layout, layout), strains, imbalance);
  for (const group of errors)
    heap.scoped(() => solveFactor(fine, factorPlane(fine, group), layout, imbalance, correction));
  layout.fields.forEach(({ plane }, k) =>
    plane.set(heap.words.subarray(correction + k * count, correction + (k + 1) * count)),
  );

  // Leaving out the coupling of the groups may overshoot or fall short; the best multiple of the correction gains this.
  const work = dot(
    heap.words.subarray(imbalance, imbalance + length),
    heap.words.subarray(correction, correction + length),
  );
  const energies = elementEnergies(fine, errors.flat());
  const best = sum(energies) > 0 ? work / sum(energies) : 0;
  return scaled(energies, best ** 2 / (1 - (coarse.order / order) ** CONVERGENCE));
}

/**
 * Returns a function that gives a solution's strains at a finer model's integration points. Interpolating the
 * displacement instead would expose the shear strain that selective integration leaves out, which is not an error.
 */
function coarseStrains(coarse: Model, fine: Model, terms: Term[]): (batch: Batch) => Address {
  const [n, points] = [coarse.nodes.perElement, fine.nodes.perElement];
  const transfer = heap.store(gaussTransfer(coarse.order, fine.order, coarse.nodes.grid.dimension));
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

/** Interpolates from one order's Gauss points to another's, for values that carry the root of their weight. */
function gaussTransfer(fromOrder: number, toOrder: number, dimension: number): number[] {
  const [from, to] = [gauss(fromOrder + 1), gauss(toOrder + 1)];
  const line = Array.from(from.weights, (weight, i) =>
    Array.from(to.points, (u, j) => lagrange(from.points, u)[i] * Math.sqrt(to.weights[j] / weight)),
  );
  if (dimension === 1) return line.flat();
  return line.flatMap((alongV) => line.flatMap((alongU) => alongV.flatMap((b) => alongU.map((a) => a * b))));
}

/** A thickness solve at a higher order. It also sees the truncation error, which is counted elsewhere. */
function thicknessError(coarse: Model, terms: Term[], truncationGain: number): Float64Array {
  const { plies, segments, order } = coarse.space;
  const space = new ThicknessSpace(plies, segments, order + (segments.length > 4 ? 1 : 2));
  const fine = withThicknessSpace(coarse, space);
  const raised = terms.map((term) => ({ ...term, thickness: space.adopt(coarse.space, term.thickness) }));
  const { corrections, gain } = solveThickness(fine, raised, raised, INDEPENDENCE);
  const beyond = gain > truncationGain ? 1 - truncationGain / gain : 0;
  return scaled(elementEnergies(fine, corrections), TAIL * beyond);
}
