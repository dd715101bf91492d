import { heap, kernels } from '../linalg/heap';
import { sum } from '../linalg/vectors';
import { lagrange } from '../numerics/lagrange';
import { gauss, lobatto } from '../numerics/quadrature';
import { shapeTable } from '../plane/shapeTable';
import { ThicknessSpace } from '../section/thicknessSpace';
import { INDEPENDENCE, TAIL } from './enrich';
import { buildModel, type Model } from './model';
import { elementEnergies, planeStrains, storePlanes } from './planeStrains';
import { Subspace } from './subspace';
import { fieldsOf, layOut, type Term } from './terms';
import { solveThickness } from './thicknessSolve';

/** Each element's part of the squared error, relative to a(u, u), from the in-plane mesh and from the thickness mesh. */
export interface MeshError {
  plane: Float64Array;
  thickness: Float64Array;
}

/** The error's energy over the part that the higher order sees: 1 when smooth, and about 2.5 at a singular edge. */
const SATURATION = 1.6;

/** One order more sees little of a low order's error, and nothing of it where one element spans a symmetric solution. */
export function checkingOrder(order: number, elements: number): number {
  return order + (order === 1 || elements <= 32 ? 2 : 1);
}

/**
 * Solves again at a higher in-plane order, from the present answer, and measures the difference in strain. With
 * `truncationGain`, the gain of a thickness solve on the present mesh, it then does the same through the thickness.
 */
export function estimateMeshError(
  model: Model,
  groups: Term[][],
  energy: number,
  truncationGain?: number,
): MeshError {
  const { problem, mesh, space } = model;
  const none = new Float64Array(mesh.cells.length);
  if (!(energy > 0)) return { plane: none, thickness: none };
  const richer = truncationGain === undefined ? 0 : space.segments.length > 8 ? 1 : 2;
  const fineSpace = new ThicknessSpace(space.plies, space.segments, space.order + richer, space.constitution);
  const order = checkingOrder(model.order, mesh.cells.length);

  return heap.scoped(() => {
    const fine = buildModel(problem, { ...model, order, space: fineSpace }, model.memoryLimit);
    const raised = new Map(groups.flat().map((term) => [term, raise(term, model, fine)]));
    const terms = [...raised.values()];
    const plane = heap.scoped(() => {
      const subspace = new Subspace(fine);
      subspace.add(...groups.map((group) => group.map((term) => raised.get(term)!)));
      // The solve need only be good beside the difference being measured, which is not known until it has been.
      for (let expected = problem.solver.tolerance ** 2 * energy; ;) {
        const allowed = 0.02 * expected;
        subspace.solve(
          ({ gains, remaining }) =>
            gains.length >= 200 || Math.max(remaining, gains[gains.length - 1] / 4) < allowed,
        );
        const difference = strainDifference(model, [...raised.keys()], fine, terms);
        if (sum(difference) > 5 * allowed || !(allowed > 1e-14 * energy)) return difference;
        expected = sum(difference) / 4;
      }
    });
    const relative = (parts: Float64Array, factor: number): Float64Array =>
      parts.map((part) => (factor * Math.max(0, part)) / energy);
    if (truncationGain === undefined) return { plane: relative(plane, SATURATION), thickness: none };

    // The finer thickness solve also sees the truncation error, which is counted elsewhere.
    const { corrections, gain } = solveThickness(fine, terms, terms, INDEPENDENCE);
    const beyond = gain > truncationGain ? 1 - truncationGain / gain : 0;
    return {
      plane: relative(plane, SATURATION),
      thickness: relative(elementEnergies(fine, corrections), TAIL * beyond),
    };
  });
}

/** The same term on a model of higher order. */
function raise(term: Term, coarse: Model, fine: Model): Term {
  const { value, nodes: n, points } = shapeTable(coarse.nodes.grid, lobatto(fine.order));
  const [from, to] = [coarse.nodes.connectivity, fine.nodes.connectivity];
  const plane = new Float64Array(term.family.length * fine.nodes.count);
  fieldsOf(term).forEach((field, index) => {
    for (let element = 0; element < coarse.nodes.grid.elements; element++) {
      for (let point = 0; point < points; point++) {
        let total = 0;
        for (let k = 0; k < n; k++) total += value[point * n + k] * field.plane[from[element * n + k]];
        plane[index * fine.nodes.count + to[element * points + point]] = total;
      }
    }
  });
  return {
    ...term,
    plane,
    thickness: term.constant ? fine.space.constant() : fine.space.adopt(coarse.space, term.thickness),
  };
}

/**
 * Each element's energy in the difference of two solutions' strains, each from its own operators. Subtracting the
 * displacements instead would expose the shear strain that selective integration leaves out, which is not an error.
 */
function strainDifference(coarse: Model, coarseTerms: Term[], fine: Model, fineTerms: Term[]): Float64Array {
  return heap.scoped(() => {
    const [n, points] = [coarse.nodes.perElement, fine.nodes.perElement];
    const transfer = heap.store(gaussTransfer(coarse.order, fine.order, coarse.nodes.grid.dimension));
    const source = { ...coarse, channels: fine.channels };
    const layout = layOut(fine.channels, coarseTerms);
    const planes = storePlanes(layout);
    return elementEnergies(fine, fineTerms, (strains, batch) => {
      const own = planeStrains(source, layout, planes, batch);
      for (let k = 0; k < batch.count; k++) {
        kernels.multiply(
          layout.rows,
          points,
          n,
          -1,
          own + k * n,
          batch.stride,
          1,
          transfer,
          points,
          strains + k * points,
          batch.stride,
          true,
        );
      }
    });
  });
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
