import { FACTOR_SHARING } from '../../base/tuning';
import { type Address, heap } from '../../linalg/heap';
import { addAtB, type HeapMatrix, matrixAt, newMatrix, setProduct } from '../../linalg/matrices';
import { type Model, newTerm } from '../model/model';
import type { Family, Layout, Term } from '../model/terms';
import { factorPlane, type PlaneFactor, solveFactor } from './planeFactor';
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
      solveFactor(model, factor, [
        { from: rows.map((row) => residual + row), to: rows.map((row) => correction + row) },
      ]);
    }
  };
}

/** The eigenfunctions of one family, as combinations of its terms, and the term whose factor serves each. */
interface Spectrum {
  family: Family;
  weights: number[];
  proxies: Term[][];
}

/**
 * A preconditioner for many terms that costs little more than one for a few. The `groups`, whose fields bend as plates do,
 * are factorised together. Every other kind of deformation is left to the eigenfunctions of each family, which are
 * nearly uncoupled, so that each takes a factor of one field.
 */
export class GroupsAndEigenfunctions {
  private readonly kept = new Map<Term[], PlaneFactor>();
  private readonly proxies: { stiffness: number; terms: Term[] }[] = [];

  /** Its factors stay on the heap. */
  constructor(
    private readonly model: Model,
    private readonly groups: Term[][],
  ) {}

  /** For these terms, which are orthogonal within each family and include the groups. */
  on(terms: Term[]): Precondition {
    const { model, groups } = this;
    const whole = groups[0].length === terms.length;
    const spectra = whole ? [] : model.families.map((family) => this.spectrum(family, terms));
    for (const group of [...groups, ...spectra.flatMap(({ proxies }) => proxies)]) {
      this.kept.set(group, this.factorOf(group));
    }
    return (layout, residual, correction) => {
      heap.words.fill(0, correction, correction + layout.fields.length * model.nodes.count);
      for (const group of groups)
        heap.scoped(() => byFactors(model, [this.factorOf(group)])(layout, residual, correction));
      for (const spectrum of spectra)
        heap.scoped(() => this.addSpectrum(spectrum, layout, residual, correction));
    };
  }

  factorOf(group: Term[]): PlaneFactor {
    return this.kept.get(group) ?? factorPlane(this.model, group);
  }

  private spectrum(family: Family, terms: Term[]): Spectrum {
    const own = terms.filter((term) => term.family === family);
    // The first is the constant, which a group holds.
    const functions = eigenfunctions(this.model, own).slice(1);
    const proxies = functions.map(({ thickness, stiffness }) => {
      const near = (other: number): boolean =>
        Math.max(other / stiffness, stiffness / other) < FACTOR_SHARING;
      const known = this.proxies.find((entry) => entry.terms[0].family === family && near(entry.stiffness));
      if (known) return known.terms;
      const proxy = [newTerm(this.model, family, own[0].mode, thickness)];
      this.proxies.push({ stiffness, terms: proxy });
      return proxy;
    });
    return { family, proxies, weights: functions.flatMap(({ weights }) => weights) };
  }

  /** correction += Wᵀ K⁻¹ W residual, where W holds the eigenfunctions' weights and K⁻¹ acts on one at a time. */
  private addSpectrum(
    { family, weights, proxies }: Spectrum,
    layout: Layout,
    residual: Address,
    correction: Address,
  ): void {
    const { count } = this.model.nodes;
    const terms = layout.axes[family[0]].count;
    const mixing = matrixAt(heap.store(weights), proxies.length, terms);
    const partOf = (vector: Address, axis: number): HeapMatrix =>
      matrixAt(vector + layout.axes[axis].first * count, terms, count);
    const mixed = family.map((axis) =>
      setProduct(newMatrix(proxies.length, count), mixing, partOf(residual, axis)),
    );
    for (const proxy of new Set(proxies)) {
      const sides = proxies.flatMap((own, index) => {
        const rows = mixed.map(({ at }) => at + index * count);
        return own === proxy ? [{ from: rows, to: rows }] : [];
      });
      heap.scoped(() => solveFactor(this.model, this.factorOf(proxy), sides));
    }
    family.forEach((axis, k) => addAtB(partOf(correction, axis), mixing, mixed[k]));
  }
}
