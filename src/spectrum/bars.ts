// How far an eigenvalue may be from that of exact 3D elasticity, and which elements that comes from.
import { SHAPE_BARS } from '../base/tuning';
import { heap } from '../linalg/heap';
import { matrixAt } from '../linalg/matrices';
import { addScaled, sum } from '../linalg/vectors';
import { gauss, legendre } from '../numerics/quadrature';
import { ELASTICITY } from '../pgd/form/elasticity';
import { listed, type Shape } from '../pgd/methods/shapes';
import { discretiseForm } from '../pgd/model/discreteForm';
import type { Model } from '../pgd/model/model';
import { elementEnergies } from '../pgd/solve/planeStrains';
import { energyIn, geometricForm, type Posed, type States } from './eigenproblem';
import type { Solved } from './onMesh';

/** The parts of a value's bar, each as a part of the value. */
export interface Bar {
  shape: Shape;
  mesh: number;
  /** From the thickness functions and the iteration. */
  modes: number;
}

/** For each shape of the finer solution, those beyond the count too. */
export function barsOf(coarse: Solved, fine: Solved, order: number): Bar[] {
  const before = listed(coarse.shapes, Infinity);
  const slowness = SHAPE_BARS.gap * Math.max(1, order / SHAPE_BARS.order);
  return listed(fine.shapes, Infinity).map((shape, rank) => {
    // One that the coarse model lacks is at least as high as all that it looked at.
    const gap = Math.abs(
      (before[rank]?.value ?? Math.max(coarse.reach, shape.value)) / (fine.first[rank] ?? shape.value) - 1,
    );
    const iteration = Math.min(shape.doubt, 100 * shape.doubt ** 2);
    return {
      shape,
      mesh: Math.min(1, slowness * gap),
      modes: SHAPE_BARS.modes * shape.truncation + iteration + SHAPE_BARS.unseen,
    };
  });
}

/** The bars of the ranks, as parts of their values. A later value with a wide bar may truly be an earlier one. */
export function byRank(bars: Bar[]): number[] {
  const lowest = bars.map(({ shape, mesh, modes }) => shape.value / (1 + mesh + modes)).sort((a, b) => a - b);
  return bars.map(({ shape }, rank) => shape.value / lowest[rank] - 1);
}

/** The part by which another solution of the loads would change each shape's value, to first order. */
export function prestressErrors({ a, b }: Posed, own: States, other: States, shapes: Shape[]): number[] {
  const [fixed, otherFixed, varied] = [own.fixed, other.fixed, other.varied].map((state) =>
    geometricForm(state, a, false),
  );
  return shapes.map(({ terms, value }) => {
    const ofFixed = energyIn(otherFixed, a, terms) - energyIn(fixed, a, terms);
    const ofVaried = own.varied ? value * (energyIn(varied, a, terms) + sum(elementEnergies(b, terms))) : 0;
    return SHAPE_BARS.prestress * Math.abs(ofFixed + ofVaried);
  });
}

/** Shares the mesh errors out to the elements, as the energy in the highest degrees of their strains is. */
export function elementErrors(model: Model, bars: Bar[]): Float64Array {
  const { grid, perElement: n } = model.nodes;
  const elastic = {
    ...model,
    form: discretiseForm(ELASTICITY.slice(0, model.space.order > 2 ? 2 : 1), model),
  };
  const errors = new Float64Array(grid.elements);
  heap.scoped(() => {
    const filter = matrixAt(heap.store(highDegrees(grid.order, grid.dimension)), n, n);
    for (const { shape, mesh } of bars) {
      const energies = elementEnergies(elastic, shape.terms, filter);
      addScaled(errors, mesh / (sum(energies) || 1) / bars.length, energies);
    }
  });
  return errors;
}

/** The projection on the Legendre degrees from order - 1 up, of values at the Gauss points times the roots of their weights. */
function highDegrees(order: number, dimension: number): number[] {
  const { points, weights } = gauss(order + 1);
  const low = Array.from(points, (u, q) =>
    legendre(order, 2 * u - 1)
      .slice(0, order - 1)
      .map((value, k) => value * Math.sqrt((2 * k + 1) * weights[q])),
  );
  const line = low.map((one) => low.map((other) => sum(one.map((value, k) => value * other[k]))));
  const kept =
    dimension === 1
      ? line
      : line.flatMap((alongV) => line.map((alongU) => alongV.flatMap((b) => alongU.map((a) => a * b))));
  return kept.flatMap((row, i) => row.map((value, j) => Number(i === j) - value));
}
