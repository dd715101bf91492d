import { type Address, heap, kernels } from '../../linalg/heap';
import { type Model, newTerm } from '../model/model';
import { factorPlane, type PlaneFactor, solveFactor } from './planeFactor';
import type { Family, Layout, Term } from '../model/terms';
import { eigenfunctions } from './thicknessBasis';

/** Writes an approximate K⁻¹ residual into `correction`. Both have a row of nodal values for each field of `layout`. */
export type Precondition = (layout: Layout, residual: Address, correction: Address) => void;

/** Solves with each factor on its own fields. */
export function byFactors(model: Model, factors: PlaneFactor[]): Precondition {
  const { count } = model.nodes;
  return (whole, residual, correction) => {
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

/** The eigenfunctions of one family, as combinations of its terms, and the term whose factor serves each. */
interface Spectrum {
  family: Family;
  weights: number[];
  standIns: Term[][];
}

/**
 * A preconditioner for many terms that costs little more than one for a few. The `cores`, whose fields bend as plates do,
 * are factorised together. Every other kind of deformation is left to the eigenfunctions of each family, which are
 * nearly uncoupled, so that each takes a factor of one field.
 */
export class CoreAndEigenfunctions {
  private readonly kept = new Map<Term[], PlaneFactor>();
  private readonly standIns: { stiffness: number; terms: Term[] }[] = [];

  /** With `keep`, the factors stay on the heap. Without, each is made when needed and dropped, which suits a single use. */
  constructor(
    private readonly model: Model,
    private readonly cores: Term[][],
    private readonly keep: boolean,
  ) {}

  /** For these terms, which are orthogonal within each family and include the cores. */
  on(terms: Term[]): Precondition {
    const { model, cores } = this;
    const whole = cores[0].length === terms.length;
    const spectra = whole ? [] : model.families.map((family) => this.spectrum(family, terms));
    for (const group of this.keep ? [...cores, ...spectra.flatMap(({ standIns }) => standIns)] : []) {
      this.kept.set(group, this.factorOf(group));
    }
    return (layout, residual, correction) => {
      heap.words.fill(0, correction, correction + layout.fields.length * model.nodes.count);
      for (const core of cores)
        heap.scoped(() => byFactors(model, [this.factorOf(core)])(layout, residual, correction));
      for (const spectrum of spectra)
        heap.scoped(() => this.addSpectrum(spectrum, layout, residual, correction));
    };
  }

  factorOf(group: Term[]): PlaneFactor {
    return this.kept.get(group) ?? factorPlane(this.model, group);
  }

  private spectrum(family: Family, terms: Term[]): Spectrum {
    const own = terms.filter((term) => term.family === family);
    // The first is the constant, which a core holds.
    const functions = eigenfunctions(this.model.space, own).slice(1);
    const standIns = functions.map(({ thickness, stiffness }) => {
      const near = (other: number): boolean => Math.max(other / stiffness, stiffness / other) < SHARING;
      const known = this.standIns.find((entry) => entry.terms[0].family === family && near(entry.stiffness));
      if (known) return known.terms;
      const standIn = [newTerm(this.model, family, own[0].mode, thickness)];
      this.standIns.push({ stiffness, terms: standIn });
      return standIn;
    });
    return { family, standIns, weights: functions.flatMap(({ weights }) => weights) };
  }

  /** correction += Wᵀ K⁻¹ W residual, where W holds the eigenfunctions' weights and K⁻¹ acts on one at a time. */
  private addSpectrum(
    { family, weights, standIns }: Spectrum,
    layout: Layout,
    residual: Address,
    correction: Address,
  ): void {
    const { count } = this.model.nodes;
    const [functions, terms] = [standIns.length, layout.axes[family[0]].count];
    const mixing = heap.store(weights);
    const parts = family.map((axis) => ({
      first: layout.axes[axis].first * count,
      mixed: heap.allocate(functions * count),
    }));
    for (const { first, mixed } of parts) {
      // prettier-ignore
      kernels.multiply(functions, count, terms, 1, mixing, terms, 1, residual + first, count, mixed, count, false);
    }
    for (const standIn of new Set(standIns)) {
      heap.scoped(() => {
        const factor = this.factorOf(standIn);
        standIns.forEach((own, index) => {
          const rows = parts.map(({ mixed }) => mixed + index * count);
          if (own === standIn) solveFactor(this.model, factor, rows, rows);
        });
      });
    }
    for (const { first, mixed } of parts) {
      // prettier-ignore
      kernels.multiply(terms, count, functions, 1, mixing, 1, terms, mixed, count, correction + first, count, true);
    }
  }
}
