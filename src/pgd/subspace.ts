import { type Address, heap } from '../linalg/heap';
import { sum } from '../linalg/vectors';
import type { Model } from './model';
import { factorPlane, fitsInMemory, type PlaneFactor } from './planeFactor';
import { type PlaneProgress, solvePlane } from './planeSolve';
import type { Term } from './terms';

/** One factor of all the terms is taken at once when it costs no more than this many iterations. */
const CHEAP = 8;

/**
 * A growing set of terms whose in-plane functions are solved together. A factor of them all costs the cube of their
 * number, so each group keeps a factor of its own and conjugate gradients supply the coupling, unless the iterations
 * would cost more than the one factor. It owns the top of the heap from its construction on.
 */
export class Subspace {
  groups: Term[][] = [];
  private factors: PlaneFactor[] = [];
  private readonly base: Address = heap.top;

  constructor(readonly model: Model) {}

  get terms(): Term[] {
    return this.groups.flat();
  }

  add(...groups: Term[][]): void {
    this.groups.push(...groups.filter((group) => group.length > 0));
  }

  solve(enough: (progress: PlaneProgress) => boolean): PlaneProgress {
    const worth = this.iterationsWorthOneFactor();
    if (worth <= CHEAP) this.merge();
    const first = this.iterate((progress) => enough(progress) || progress.gains.length > worth);
    if (first.gains.length <= worth || enough(first)) return first;
    this.merge();
    const second = this.iterate((progress) =>
      enough({ ...progress, gains: [...first.gains, ...progress.gains] }),
    );
    return { ...second, gains: [...first.gains, ...second.gains] };
  }

  /** Solves the groups that hold the constants once more, exactly, so that the reactions balance the loads. */
  balance(): void {
    if (this.groups.length === 1) return;
    for (const [index, group] of this.groups.entries()) {
      if (!group.some((term) => term.constant)) continue;
      const others = this.groups.filter((other) => other !== group).flat();
      solvePlane(this.model, [this.factors[index]], ({ gains }) => gains.length > 0, others);
    }
  }

  private iterate(enough: (progress: PlaneProgress) => boolean): PlaneProgress {
    for (const group of this.groups.slice(this.factors.length))
      this.factors.push(factorPlane(this.model, group));
    return solvePlane(this.model, this.factors, enough);
  }

  private merge(): void {
    [this.groups, this.factors, heap.top] = [[this.terms], [], this.base];
  }

  /** By counted operations, so that the answer does not depend on the machine. Reading a factor is bound by memory. */
  private iterationsWorthOneFactor(): number {
    const { analysis, nodes } = this.model;
    const counts = this.groups.map((group) => sum(group.map((term) => term.family.length)));
    const fields = sum(counts);
    if (counts.length === 1 || !fitsInMemory(this.model, fields)) return Infinity;
    const points = nodes.grid.elements * nodes.perElement;
    const substitution = 20 * analysis.factorSize * sum(counts.map((count) => count ** 2));
    const iteration = substitution + points * fields * (20 * nodes.perElement + 15 * fields + 300);
    const assembly = 30 * points * nodes.perElement * fields ** 2;
    return (analysis.operations * fields ** 3 + assembly) / iteration;
  }
}
