import { CHEAP_FACTOR } from '../../base/tuning';
import { isZero, sum } from '../../linalg/vectors';
import { withContactLoads } from '../model/contactLoads';
import type { Model } from '../model/model';
import type { Term } from '../model/terms';
import { fitsInMemory, substitutionCost } from './planeFactor';
import { type PlaneProgress, setResponse, solvePlane } from './planeSolve';
import { byFactors, byOneFactor, type Factors, type Preconditioner } from './preconditioner';

const fieldsIn = (terms: Term[]): number => sum(terms.map((term) => term.family.length));

/**
 * A growing set of terms whose in-plane functions are solved together. One factor of them all costs the cube of their
 * number, so they are solved by conjugate gradients, until the iterations have cost as much as that factor would.
 */
export class Subspace {
  /** The reactions of the constrained means in the last solve. */
  contactForces?: Float64Array;

  constructor(
    public model: Model,
    private readonly factors: Factors,
    /** The groups of terms that are factorised together. */
    public groups: Term[][],
    readonly terms: Term[],
  ) {}

  get loaded(): Model {
    return withContactLoads(this.model, this.contactForces);
  }

  /**
   * The in-plane functions so far could miss a part of the residual altogether. Its own in-plane response to an
   * arbitrary thickness function does not.
   */
  probeResidual(): Term[] {
    const probes = this.factors.probes.map(({ layout }) => layout.fields[0].term);
    setResponse(this.loaded, probes, byFactors(this.model, this.factors.probes), this.terms);
    return probes;
  }

  solve(enough: (progress: PlaneProgress) => boolean): PlaneProgress {
    const worth = this.iterationsWorthOneFactor();
    if (worth <= CHEAP_FACTOR) this.merge();
    // At rest, a prescribed displacement strains the elements at its supports far more than the answer does. The groups alone mend that.
    const isAtRest = this.terms.every(({ plane }) => isZero(plane));
    const start = isAtRest && this.model.loadCase.loading.prescribed ? this.balance() : [];
    const first = this.iterate(start, (progress) => enough(progress) || progress.gains.length > worth);
    if (first.gains.length <= worth || enough(first)) return first;
    this.merge();
    return this.iterate(first.gains, enough);
  }

  /** Solves the groups that hold the constants exactly, so that the reactions balance the loads. Returns the gains of its steps. */
  balance(): number[] {
    return this.factors.of(this.groups).flatMap((factor, k) => {
      const others = this.terms.filter((term) => !this.groups[k].includes(term));
      if (others.length === 0 || !this.groups[k].some((term) => term.constant)) return [];
      const enough = ({ gains, remaining }: PlaneProgress): boolean =>
        gains.length >= 10 || remaining < 1e-10 * gains[0];
      const solved = solvePlane(this.model, this.groups[k], byOneFactor(this.model, factor), enough, others);
      this.contactForces = solved.contactForces;
      return solved.gains;
    });
  }

  /** Ends the solve. False if that has changed the state so far that its error must be estimated again. */
  finish(): boolean {
    this.balance();
    return true;
  }

  /** Factorises what the present terms need, and keeps it on the heap. */
  preconditioner(): Preconditioner {
    return this.factors.preconditioner(this.groups, this.terms);
  }

  /** The steps follow some `earlier` ones of the same solve. */
  private iterate(earlier: number[], enough: (progress: PlaneProgress) => boolean): PlaneProgress {
    const whole = (now: PlaneProgress): PlaneProgress => ({ ...now, gains: [...earlier, ...now.gains] });
    const progress = solvePlane(this.model, this.terms, this.preconditioner(), (now) => enough(whole(now)));
    this.contactForces = progress.contactForces;
    return whole(progress);
  }

  private merge(): void {
    this.groups = [[...this.terms]];
  }

  /** By counted operations, so that the answer does not depend on the machine. */
  private iterationsWorthOneFactor(): number {
    const { analysis, nodes } = this.model;
    const fields = fieldsIn(this.terms);
    if (fieldsIn(this.groups[0]) === fields || !fitsInMemory(this.model, fields)) return Infinity;
    const points = nodes.grid.elements * nodes.perElement;
    const substitution =
      2 * fields * substitutionCost(this.model, 1) +
      sum(this.groups.map((group) => substitutionCost(this.model, fieldsIn(group))));
    const iteration = substitution + points * fields * (20 * nodes.perElement + 15 * fields + 300);
    const assembly = (30 * points * nodes.perElement + 50 * analysis.factorSize) * fields ** 2;
    return (analysis.operations * fields ** 3 + assembly) / iteration;
  }
}
