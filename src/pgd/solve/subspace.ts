import { CHEAP_FACTOR } from '../../base/tuning';
import { heap } from '../../linalg/heap';
import { sum } from '../../linalg/vectors';
import { type Model, newTerm } from '../model/model';
import type { ModeTag, Term } from '../model/terms';
import { factorPlane, fitsInMemory } from './planeFactor';
import { type PlaneProgress, solvePlane } from './planeSolve';
import { byFactors, GroupsAndEigenfunctions, type Precondition } from './preconditioner';
import { unsymmetricFunction } from './thicknessBasis';

const fieldsIn = (terms: Term[]): number => sum(terms.map((term) => term.family.length));

/**
 * A growing set of terms whose in-plane functions are solved together. One factor of them all costs the cube of their
 * number, so they are solved by conjugate gradients, until the iterations have cost as much as that factor would. It
 * owns the top of the heap from its construction on.
 */
export class Subspace {
  private preconditioner?: GroupsAndEigenfunctions;
  private readonly release: () => void;
  private readonly probes: Term[];
  private readonly probeFactors: Precondition;

  constructor(
    readonly model: Model,
    /** The groups of terms that are factorised together. */
    public groups: Term[][],
    readonly terms: Term[],
  ) {
    const mode: ModeTag = { kind: 'enrichment', label: 'Residual probe' };
    this.probes = model.families.map((family, k) =>
      newTerm(model, family, mode, unsymmetricFunction(model.space, k + 1)),
    );
    this.probeFactors = byFactors(
      model,
      this.probes.map((term) => factorPlane(model, [term])),
    );
    this.release = heap.mark();
  }

  /**
   * The in-plane functions so far could miss a part of the residual altogether. Its own in-plane response to an
   * arbitrary thickness function does not.
   */
  probeResidual(): Term[] {
    for (const term of this.probes) term.plane.fill(0);
    solvePlane(this.model, this.probes, this.probeFactors, ({ gains }) => gains.length > 0, this.terms);
    return this.probes;
  }

  solve(enough: (progress: PlaneProgress) => boolean): PlaneProgress {
    const worth = this.iterationsWorthOneFactor();
    if (worth <= CHEAP_FACTOR) this.merge();
    const first = this.iterate((progress) => enough(progress) || progress.gains.length > worth);
    if (first.gains.length <= worth || enough(first)) return first;
    this.merge();
    const second = this.iterate((progress) =>
      enough({ ...progress, gains: [...first.gains, ...progress.gains] }),
    );
    return { ...second, gains: [...first.gains, ...second.gains] };
  }

  /** Solves the groups, which hold the constants, once more and exactly, so that the reactions balance the loads. */
  balance(): void {
    for (const group of this.groups) {
      const others = this.terms.filter((term) => !group.includes(term));
      const exactly = byFactors(this.model, [this.preconditioner!.factorOf(group)]);
      if (others.length > 0)
        solvePlane(
          this.model,
          group,
          exactly,
          ({ gains, remaining }) => gains.length >= 10 || remaining < 1e-10 * gains[0],
          others,
        );
    }
  }

  /** Factorises what the present terms need, and keeps it on the heap. */
  precondition(): Precondition {
    this.preconditioner ??= new GroupsAndEigenfunctions(this.model, this.groups);
    return this.preconditioner.on(this.terms);
  }

  private iterate(enough: (progress: PlaneProgress) => boolean): PlaneProgress {
    return solvePlane(this.model, this.terms, this.precondition(), enough);
  }

  private merge(): void {
    [this.groups, this.preconditioner] = [[[...this.terms]], undefined];
    this.release();
  }

  /** By counted operations, so that the answer does not depend on the machine. Reading a factor is bound by memory. */
  private iterationsWorthOneFactor(): number {
    const { analysis, nodes } = this.model;
    const fields = fieldsIn(this.terms);
    if (fieldsIn(this.groups[0]) === fields || !fitsInMemory(this.model, fields)) return Infinity;
    const points = nodes.grid.elements * nodes.perElement;
    const substitution =
      20 * analysis.factorSize * (2 * fields + sum(this.groups.map((group) => fieldsIn(group) ** 2)));
    const iteration = substitution + points * fields * (20 * nodes.perElement + 15 * fields + 300);
    const assembly = (30 * points * nodes.perElement + 50 * analysis.factorSize) * fields ** 2;
    return (analysis.operations * fields ** 3 + assembly) / iteration;
  }
}
