import { FACTOR_SHARING } from '../../base/tuning';
import { shareOut } from '../../linalg/halves';
import { type Address, heap, kernels } from '../../linalg/heap';
import { addAtB, type HeapMatrix, matrixAt, newMatrix, setProduct } from '../../linalg/matrices';
import { sum } from '../../linalg/vectors';
import { unknownsAt } from '../model/dofMap';
import { type Model, newTerm } from '../model/model';
import { type Family, layOut, type Layout, type ModeTag, type Term } from '../model/terms';
import { type ApplyInverse, Contacts, couplingOf, onFaces } from './contacts';
import { factorPlane, factorSubdomain, type PlaneFactor, solveFactor } from './planeFactor';
import { type StackSubdomain, subdomainsOf } from './subdomains';
import { eigenfunctions, unsymmetricFunction } from './thicknessBasis';

export interface Preconditioner {
  apply: ApplyInverse;
  /** The constrained means that a solve must keep to. */
  contacts?: Contacts;
}

/** Solves with one factor on its own fields, from the rows of `residual` to those that `place` gives. */
function solveOn(
  model: Model,
  factor: PlaneFactor,
  whole: Layout,
  residual: Address,
  place: (row: number, field: number) => Address,
): { operations: number; run: () => void } {
  const rows = rowsOf(factor, whole);
  const sides = [{ from: rows.map((row) => residual + row * model.nodes.count), to: rows.map(place) }];
  return { operations: substitutionCost(model, rows.length), run: () => solveFactor(model, factor, sides) };
}

function rowsOf({ layout }: PlaneFactor, whole: Layout): number[] {
  return layout.fields.map(({ term, axis }) =>
    whole.fields.findIndex((field) => field.term === term && field.axis === axis),
  );
}

/** Reading a factor is bound by memory, so it costs as much as this many operations. */
export function substitutionCost({ analysis }: Model, fields: number): number {
  return 20 * analysis.factorSize * fields ** 2;
}

/** Solves with each factor on its own fields. */
export function byFactors(model: Model, factors: PlaneFactor[]): ApplyInverse {
  return (whole, residual, correction) =>
    shareOut(
      factors.map((factor) =>
        solveOn(model, factor, whole, residual, (row) => correction + row * model.nodes.count),
      ),
    );
}

/** One factor of all the unknown terms. */
export function byOneFactor(model: Model, factor: PlaneFactor): Preconditioner {
  const apply = byFactors(model, [factor]);
  return {
    apply,
    contacts:
      model.means.length > 0
        ? new Contacts(model, apply, factor.coupling ?? couplingOf(model, factor))
        : undefined,
  };
}

/** The eigenfunctions of one family, as combinations of its terms, and the factor that serves each. */
interface Spectrum {
  family: Family;
  /** A row for each eigenfunction. */
  weights: Float64Array;
  proxies: PlaneFactor[];
  /** The eigenfunctions that each of those factors serves. */
  served: Map<PlaneFactor, number[]>;
  functions: Float64Array[];
  subdomain?: StackSubdomain;
}

/**
 * The factors on one discretisation, which all its loadings share. It owns the top of the heap from its construction on.
 *
 * They make a preconditioner for many terms that costs little more than one for a few. The groups, whose fields bend as
 * plates do, are factorised together. Every other kind of deformation is left to the eigenfunctions of each family, which
 * are nearly uncoupled, so that each takes a factor of one field.
 */
export class Factors {
  /** Arbitrary thickness functions, with which a solve probes its residual. */
  readonly probes: PlaneFactor[];
  private groups: { terms: Term[]; factor: PlaneFactor }[] = [];
  private proxies: { stiffness: number; factor: PlaneFactor; subdomain?: StackSubdomain }[] = [];
  private readonly subdomains: (StackSubdomain | undefined)[];
  private readonly release: () => void;

  constructor(
    private readonly model: Model,
    hasProbes = true,
  ) {
    const mode: ModeTag = { kind: 'enrichment', label: 'Residual probe' };
    this.probes = (hasProbes ? model.families : []).map((family, k) =>
      factorPlane(model, [newTerm(model, family, mode, unsymmetricFunction(model.space, k + 1))]),
    );
    this.subdomains = model.dofs ? subdomainsOf(model) : [undefined];
    this.release = heap.mark();
  }

  /** For some terms, which include the groups. */
  preconditioner(groups: Term[][], terms: Term[]): Preconditioner {
    const { model } = this;
    const factors = this.of(groups);
    const spectra =
      groups[0].length === terms.length
        ? []
        : model.families.map((family) =>
            this.subdomains.map((subdomain) => this.spectrum(family, terms, subdomain)),
          );
    const { count } = model.nodes;
    const ofSpectra: ApplyInverse = (layout, residual, correction) =>
      heap.scoped(() => {
        const exact = factors.map(({ layout: ofFactor }) => heap.allocate(ofFactor.fields.length * count));
        shareOut([
          ...factors.map((factor, k) =>
            solveOn(model, factor, layout, residual, (_, f) => exact[k] + f * count),
          ),
          ...spectra.map((ofFamily) => this.solveOnSpectra(ofFamily, layout, residual, correction)),
        ]);
        factors.forEach((factor, k) =>
          rowsOf(factor, layout).forEach((row, f) =>
            kernels.addScaled(count, 1, exact[k] + f * count, correction + row * count),
          ),
        );
      });
    const apply = spectra.length > 0 ? ofSpectra : byFactors(model, factors);
    return {
      apply,
      contacts:
        model.means.length > 0
          ? new Contacts(model, apply, this.coupling(factors[0], spectra.flat()))
          : undefined,
    };
  }

  /** C M⁻¹ Cᵀ. A case with contacts has one group. */
  private coupling(group: PlaneFactor, spectra: Spectrum[]): Float64Array {
    const { model } = this;
    const total = group.coupling!.slice();
    for (const { proxies, functions } of spectra) {
      proxies.forEach((proxy, e) => {
        const [bare, faces] = [
          (proxy.coupling ??= couplingOf(model, proxy, true)),
          onFaces(model, functions[e]),
        ];
        const heights = model.means.map(({ contact }) => faces.get(contact)!);
        bare.forEach(
          (value, k) =>
            (total[k] += value * heights[k % heights.length] * heights[Math.floor(k / heights.length)]),
        );
      });
    }
    return total;
  }

  /** Groups with other thickness functions than the last take the place of all that was factorised. */
  of(groups: Term[][]): PlaneFactor[] {
    const isSame = (a: Term, b?: Term): boolean =>
      a.family === b?.family && a.thickness.every((value, k) => value === b.thickness[k]);
    const isKnown = groups.every(
      (group, k) =>
        group.length === this.groups[k]?.terms.length &&
        group.every((term, i) => isSame(term, this.groups[k].terms[i])),
    );
    if (!isKnown) this.replace(groups, (terms) => factorPlane(this.model, terms));
    return groups.map((terms, k) => ({ ...this.groups[k].factor, layout: layOut(this.model.form, terms) }));
  }

  /** Drops all that was factorised, and gives the groups these factors, which may be of another stiffness. */
  replace(groups: Term[][], factorOf: (terms: Term[]) => PlaneFactor): PlaneFactor[] {
    this.release();
    [this.proxies, this.groups] = [[], []];
    this.groups = groups.map((terms) => {
      const factor = factorOf(terms);
      return { terms, factor: { ...factor, coupling: couplingOf(this.model, factor) } };
    });
    return this.groups.map(({ factor }) => factor);
  }

  private spectrum(family: Family, terms: Term[], subdomain?: StackSubdomain): Spectrum {
    const { dofs, space } = this.model;
    const familyTerms = terms.filter((term) => term.family === family);
    const unknowns = subdomain ? unknownsAt(dofs!, space, subdomain.meeting, familyTerms) : familyTerms;
    // The first is the constant, which a group holds.
    const functions = eigenfunctions(this.model, unknowns, subdomain?.forms, subdomain?.ties).slice(
      subdomain?.pieces(family) ?? 1,
    );
    const ranks = familyTerms.map((term) => unknowns.indexOf(term));
    // With this scaling, a plate's entries do not depend on its units, so single precision is safe. On one stack the block alone may be exact, so it keeps double precision.
    const isRough =
      this.model.nodes.grid.dimension === 2 &&
      (!!subdomain || terms.some(({ mode }) => mode.kind === 'enrichment' || mode.kind === 'layerwise'));
    const kind = isRough ? 'single' : 'definite';
    const proxies = functions.map(({ thickness, stiffness }) => {
      const near = (other: number): boolean =>
        Math.max(other / stiffness, stiffness / other) < FACTOR_SHARING;
      const known = this.proxies.find(
        (entry) =>
          entry.factor.layout.fields[0].term.family === family &&
          entry.subdomain === subdomain &&
          near(entry.stiffness),
      );
      if (known) return known.factor;
      const proxy = [newTerm(this.model, family, familyTerms[0].mode, thickness)];
      const factor = subdomain
        ? factorSubdomain(subdomain, proxy, kind)
        : factorPlane(this.model, proxy, undefined, kind);
      this.proxies.push({ stiffness, factor, subdomain });
      return factor;
    });
    const mixing = new Float64Array(functions.length * ranks.length);
    functions.forEach(({ weights }, row) => {
      for (let k = 0; k < ranks.length; k++)
        if (ranks[k] >= 0) mixing[row * ranks.length + k] = weights[ranks[k]];
    });
    const served = new Map<PlaneFactor, number[]>();
    proxies.forEach((proxy, index) => served.get(proxy)?.push(index) ?? served.set(proxy, [index]));
    return {
      family,
      proxies,
      served,
      functions: functions.map(({ thickness }) => thickness),
      weights: mixing,
      subdomain,
    };
  }

  /** A family's correction is Σ Wᵀ K⁻¹ W residual, where W holds the eigenfunctions' weights and K⁻¹ acts on one at a time. */
  private solveOnSpectra(
    spectra: Spectrum[],
    layout: Layout,
    residual: Address,
    correction: Address,
  ): { operations: number; run: () => void } {
    const { count } = this.model.nodes;
    const [{ family }] = spectra;
    const terms = layout.axes[family[0]].count;
    const mixings = spectra.map(({ weights, proxies }) =>
      matrixAt(heap.store(weights), proxies.length, terms),
    );
    const partOf = (vector: Address, axis: number): HeapMatrix =>
      matrixAt(vector + layout.axes[axis].first * count, terms, count);
    const solve = ({ served, subdomain }: Spectrum, mixing: HeapMatrix): void => {
      const nodes = subdomain?.nodes;
      const parts = family.map((axis) => nodes?.columnsOf(partOf(residual, axis)) ?? partOf(residual, axis));
      const mixed = parts.map((part) => setProduct(newMatrix(mixing.rows, part.columns), mixing, part));
      served.forEach((indices, proxy) => {
        const sides = indices.map((index) => {
          const rows = mixed.map(({ at, stride }) => at + index * stride);
          return { from: rows, to: rows };
        });
        solveFactor(this.model, proxy, sides);
      });
      family.forEach((axis, k) => {
        addAtB(nodes ? parts[k] : partOf(correction, axis), mixing, mixed[k], false);
        nodes?.addColumns(partOf(correction, axis), parts[k]);
      });
    };
    const run = (): void => {
      for (const axis of this.model.dofs ? family : [])
        kernels.clear(terms * count, partOf(correction, axis).at);
      spectra.forEach((spectrum, k) => heap.scoped(() => solve(spectrum, mixings[k])));
    };
    const costs = spectra.map(
      ({ served, subdomain }) =>
        (served.size + terms / 2) * substitutionCost(subdomain?.model ?? this.model, family.length),
    );
    return { operations: sum(costs), run };
  }
}
