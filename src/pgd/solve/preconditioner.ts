import { FACTOR_SHARING } from '../../base/tuning';
import { shareOut } from '../../linalg/halves';
import { type Address, heap, kernels } from '../../linalg/heap';
import { unknownsAt } from '../model/dofMap';
import { type Model, newTerm } from '../model/model';
import { type Family, layOut, type Layout, type ModeTag, type Term } from '../model/terms';
import { type ApplyInverse, Contacts, couplingOf, onFaces } from './contacts';
import { factorPlane, factorSubdomain, type PlaneFactor, solveFactor, substitutionCost } from './planeFactor';
import { servedBy, solveOnSpectra, type Spectrum } from './spectrum';
import { type StackSubdomain, subdomainsOf } from './subdomains';
import { eigenfunctions, multipleIn, unsymmetricFunction } from './thicknessBasis';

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
  private wedges = new Map<string, PlaneFactor>();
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
        : model.families.map((family) => [
            ...this.ofWedges(family, terms, groups.flat()),
            ...this.subdomains.map((subdomain) => this.spectrum(family, terms, subdomain)),
          ]);
    const { count } = model.nodes;
    const ofSpectra: ApplyInverse = (layout, residual, correction) =>
      heap.scoped(() => {
        const exact = factors.map(({ layout: ofFactor }) => heap.allocate(ofFactor.fields.length * count));
        shareOut([
          ...factors.map((factor, k) =>
            solveOn(model, factor, layout, residual, (_, f) => exact[k] + f * count),
          ),
          ...spectra.map((ofFamily) => solveOnSpectra(model, ofFamily, layout, residual, correction)),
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
    [this.proxies, this.groups, this.wedges] = [[], [], new Map()];
    this.groups = groups.map((terms) => {
      const factor = factorOf(terms);
      return { terms, factor: { ...factor, coupling: couplingOf(this.model, factor) } };
    });
    return this.groups.map(({ factor }) => factor);
  }

  /** The eigenfunctions leave out the strain of a wedge. Unless a group has that, it is a spectrum of its own. */
  private ofWedges(family: Family, terms: Term[], grouped: Term[]): Spectrum[] {
    const { model } = this;
    const familyTerms = terms.filter((term) => term.family === family);
    const wedges = familyTerms.filter((term) => term.inWedge && !grouped.includes(term));
    if (wedges.length === 0) return [];
    const functions = wedges.map(({ inWedge }) => inWedge!);
    const proxies = wedges.map(({ mode, inWedge }) => {
      const key = `${mode.label} ${family.join()}`;
      if (!this.wedges.has(key))
        this.wedges.set(key, factorPlane(model, [newTerm(model, family, mode, inWedge)]));
      return this.wedges.get(key)!;
    });
    // Each is a sum of the block's functions, which are orthogonal.
    const weights = functions.flatMap((r) =>
      familyTerms.map((term) => (term.mode.kind === 'block' ? multipleIn(model, term, r) : 0)),
    );
    return [{ family, functions, proxies, served: servedBy(proxies), weights: Float64Array.from(weights) }];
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
    return {
      family,
      proxies,
      served: servedBy(proxies),
      functions: functions.map(({ thickness }) => thickness),
      weights: mixing,
      subdomain,
    };
  }
}
