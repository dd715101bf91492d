// The part of a preconditioner that takes the thickness functions of one family in combinations which are nearly uncoupled.
import { type Address, heap, kernels } from '../../linalg/heap';
import { addAtB, type HeapMatrix, matrixAt, newMatrix, setProduct } from '../../linalg/matrices';
import { sum } from '../../linalg/vectors';
import type { Model } from '../model/model';
import type { Family, Layout } from '../model/terms';
import { type PlaneFactor, solveFactor, substitutionCost } from './planeFactor';
import type { StackSubdomain } from './subdomains';

/** The eigenfunctions of one family, as combinations of its terms, and the factor that serves each. */
export interface Spectrum {
  family: Family;
  /** A row for each eigenfunction. */
  weights: Float64Array;
  proxies: PlaneFactor[];
  /** The eigenfunctions that each of those factors serves. */
  served: Map<PlaneFactor, number[]>;
  functions: Float64Array[];
  subdomain?: StackSubdomain;
}

export function servedBy(proxies: PlaneFactor[]): Spectrum['served'] {
  const served: Spectrum['served'] = new Map();
  proxies.forEach((proxy, index) => served.get(proxy)?.push(index) ?? served.set(proxy, [index]));
  return served;
}

/** A family's correction is Σ Wᵀ K⁻¹ W residual, where W holds the eigenfunctions' weights and K⁻¹ acts on one at a time. */
export function solveOnSpectra(
  model: Model,
  spectra: Spectrum[],
  layout: Layout,
  residual: Address,
  correction: Address,
): { operations: number; run: () => void } {
  const { count } = model.nodes;
  const [{ family }] = spectra;
  const terms = layout.axes[family[0]].count;
  const mixings = spectra.map(({ weights, proxies }) => matrixAt(heap.store(weights), proxies.length, terms));
  const partOf = (vector: Address, axis: number): HeapMatrix =>
    matrixAt(vector + layout.axes[axis].first * count, terms, count);
  const isSum = !!model.dofs;
  const solve = ({ served, subdomain }: Spectrum, mixing: HeapMatrix): void => {
    const nodes = subdomain?.nodes;
    const parts = family.map((axis) => nodes?.columnsOf(partOf(residual, axis)) ?? partOf(residual, axis));
    const mixed = parts.map((part) => setProduct(newMatrix(mixing.rows, part.columns), mixing, part));
    served.forEach((indices, proxy) => {
      const sides = indices.map((index) => {
        const rows = mixed.map(({ at, stride }) => at + index * stride);
        return { from: rows, to: rows };
      });
      solveFactor(model, proxy, sides);
    });
    family.forEach((axis, k) => {
      addAtB(nodes ? parts[k] : partOf(correction, axis), mixing, mixed[k], !nodes && isSum);
      nodes?.addColumns(partOf(correction, axis), parts[k]);
    });
  };
  const run = (): void => {
    for (const axis of isSum ? family : []) kernels.clear(terms * count, partOf(correction, axis).at);
    spectra.forEach((spectrum, k) => heap.scoped(() => solve(spectrum, mixings[k])));
  };
  const costs = spectra.map(
    ({ served, proxies, subdomain }) =>
      (served.size + proxies.length / 2) * substitutionCost(subdomain?.model ?? model, family.length),
  );
  return { operations: sum(costs), run };
}
