import { type Address, heap, kernels } from '../linalg/heap';
import { type Model, newTerm } from './model';
import { factorPlane, type PlaneFactor, solveFactor } from './planeFactor';
import type { Family, Layout, Term } from './terms';
import { eigenfunctions } from './thicknessBasis';

/** Writes an approximate K⁻¹ residual into `correction`. Both have a row of nodal values for each field of `layout`. */
export type Precondition = (layout: Layout, residual: Address, correction: Address) => void;

/** The sum of the factors' solves, each on its own fields. */
export function byFactors(model: Model, factors: PlaneFactor[]): Precondition {
  const { count } = model.nodes;
  return (whole, residual, correction) => {
    heap.words.fill(0, correction, correction + whole.fields.length * count);
    for (const factor of factors) {
      const rows = factor.layout.fields.map(
        ({ term, axis }) =>
          count * whole.fields.findIndex((field) => field.term === term && field.axis === axis),
      );
      solveFactor(
        model,
        factor,
        rows.map((row) => residual + row),
        rows.map((row) => correction + row),
      );
    }
  };
}

/** Eigenfunctions whose stiffnesses are within this ratio share a factor. */
const SHARING = 2.5;

/**
 * A preconditioner for many terms that costs little more than one for a few. The `cores`, whose fields bend as plates do,
 * are factorised together. Every other kind of deformation is left to the eigenfunctions of each family, which are
 * nearly uncoupled, so that each takes a factor of one field. Its factors stay on the heap.
 */
export class CoreAndEigenfunctions {
  readonly coreFactors: PlaneFactor[];
  private readonly shared: { family: Family; stiffness: number; factor: PlaneFactor }[] = [];

  constructor(
    private readonly model: Model,
    readonly cores: Term[][],
  ) {
    this.coreFactors = cores.map((core) => factorPlane(model, core));
  }

  /** For these terms, which are orthogonal within each family and include the cores. */
  on(terms: Term[]): Precondition {
    const { model } = this;
    const { count } = model.nodes;
    const solveCores = byFactors(model, this.coreFactors);
    if (this.cores.length === 1 && this.cores[0].length === terms.length) return solveCores;
    const families = model.families.map((family) => {
      const own = terms.filter((term) => term.family === family);
      // The first is the constant, which a core holds.
      const functions = eigenfunctions(model.space, own).slice(1);
      const factors = functions.map(({ thickness, stiffness }) =>
        this.factorFor(family, thickness, stiffness),
      );
      return { family, size: own.length, factors, weights: functions.flatMap(({ weights }) => weights) };
    });

    return (layout, residual, correction) => {
      solveCores(layout, residual, correction);
      for (const { family, size, factors, weights } of families) {
        heap.scoped(() => {
          const mixing = heap.store(weights);
          const mixed = family.map(() => heap.allocate(factors.length * count));
          const rowsOf = (axis: number): number => layout.axes[axis].first * count;
          family.forEach((axis, k) => {
            kernels.multiply(
              factors.length,
              count,
              size,
              1,
              mixing,
              size,
              1,
              residual + rowsOf(axis),
              count,
              mixed[k],
              count,
              false,
            );
          });
          factors.forEach((factor, index) => {
            const rows = mixed.map((first) => first + index * count);
            solveFactor(model, factor, rows, rows);
          });
          family.forEach((axis, k) => {
            kernels.multiply(
              size,
              count,
              factors.length,
              1,
              mixing,
              1,
              size,
              mixed[k],
              count,
              correction + rowsOf(axis),
              count,
              true,
            );
          });
        });
      }
    };
  }

  private factorFor(family: Family, thickness: Float64Array, stiffness: number): PlaneFactor {
    const near = (other: number): boolean => Math.max(other / stiffness, stiffness / other) < SHARING;
    const known = this.shared.find((entry) => entry.family === family && near(entry.stiffness));
    if (known) return known.factor;
    const factor = factorPlane(this.model, [
      newTerm(this.model, family, { kind: 'enrichment', label: '' }, thickness),
    ]);
    this.shared.push({ family, stiffness, factor });
    return factor;
  }
}
