// Finds the lowest positive values of an in-plane eigenproblem, and proves by inertia that none is missed.
import { EIGEN_ROUNDS, EIGEN_STEPS } from '../../base/tuning';
import { type Eigenpair, eigenpairBytes, lowestPairs } from '../../linalg/eigenpairs';
import { factorBytes } from '../../linalg/cholesky';
import { heap } from '../../linalg/heap';
import { TooLargeError } from '../model/memory';
import type { PlanePencil, ShiftedPencil } from './planePencil';

/** Not even the smallest shift leaves A - shift · B positive definite: the state is unstable before λ acts. */
export class UnstableError extends Error {}

export interface Search {
  /** The relative error that the value of each rank may keep. The block has two more vectors. */
  tolerances: number[];
  /** Values above this are of no interest. */
  limit: number;
  /** Vectors that are near the lowest ones, if any are known. */
  start: Float64Array[];
}

const SPARE_VECTORS = 2;
/** Below this part of its first guess, a shift counts as zero. */
const VANISHING_SHIFT = 1e-6;

/** Keeps one factor, whose shift is below the lowest value. It owns the top of the heap. */
export class PlaneEigensolver {
  private readonly release = heap.mark();
  private current?: ShiftedPencil;
  private seed = 1;
  /** The lowest value is below this. */
  private ceiling = Infinity;

  /** `shift` is a guess at a little below the lowest value. */
  constructor(
    readonly pencil: PlanePencil,
    public shift: number,
  ) {}

  get shifted(): ShiftedPencil {
    const guess = this.shift;
    for (let step = 0.7; !this.current; step = Math.max(0.05, step ** 3)) {
      if (this.tryShift(this.shift)) break;
      this.shift *= step;
      if (!(this.shift > VANISHING_SHIFT * guess)) throw new UnstableError();
    }
    return this.current!;
  }

  /** How many values lie below one. */
  countBelow(value: number): number {
    this.current = undefined;
    this.release();
    return heap.scoped(() => this.pencil.shifted(value).below);
  }

  /** The pairs, lowest first, with the spare ones. `isComplete` if all that were wanted below the limit have settled. */
  solve({ tolerances, limit, start }: Search): { pairs: Eigenpair[]; isComplete: boolean } {
    const size = tolerances.length + SPARE_VECTORS;
    this.checkMemory(size);
    let [vectors, wanted, isCounted] = [start.slice(0, size - 1), tolerances.length, limit === Infinity];
    const isSettled = ({ value, doubt }: Omit<Eigenpair, 'vector'>, rank: number): boolean =>
      rank >= wanted || (value < Infinity && doubt <= tolerances[rank] * value);
    for (let round = 1; ; round++) {
      const block = Array.from({ length: size }, (_, k) => vectors[k] ?? this.arbitraryVector());
      const pairs = lowestPairs(this.shifted, block, isSettled, EIGEN_STEPS * Math.min(round, 4));
      if (!isCounted && !(pairs[wanted - 1]?.value < limit) && !pairs.every(isSettled))
        [wanted, isCounted] = [Math.min(wanted, this.countBelow(limit)), true];
      const isComplete = pairs.every(isSettled);
      if (isComplete || round === EIGEN_ROUNDS) return { pairs, isComplete };
      vectors = pairs.map(({ vector }) => vector);
      this.approach(pairs, limit);
    }
  }

  /** Moves the shift toward the lowest value, if that is far from it beside the gaps between the values. */
  private approach(pairs: Eigenpair[], limit: number): void {
    const { value, doubt } = pairs[0];
    const margin = Math.max(
      doubt,
      1e-3 * value,
      0.05 * (Math.min(pairs[pairs.length - 1].value, 4 * value) - value),
    );
    this.ceiling = Math.min(this.ceiling, value, limit);
    if (value < limit && value - this.shift < 3 * margin && value < 2 * this.shift) return;
    const hope = value - margin;
    for (let isFirst = true; ; isFirst = false) {
      const isHopeful = isFirst && hope > this.shift && hope < this.ceiling;
      const holds = this.tryShift(isHopeful ? hope : Math.sqrt(this.shift * this.ceiling));
      if (this.ceiling < (holds ? 1.3 : 1.002) * this.shift) return;
    }
  }

  private tryShift(shift: number): boolean {
    this.release();
    const shifted = this.pencil.shifted(shift);
    if (shifted.below > 0) [this.current, this.ceiling] = [undefined, shift];
    else [this.current, this.shift] = [shifted, shift];
    return !!this.current;
  }

  /** The same on every run. */
  private arbitraryVector(): Float64Array {
    return new Float64Array(this.pencil.length).map(
      () => (this.seed = (48_271 * this.seed) % 2_147_483_647) / 2 ** 30 - 1,
    );
  }

  private checkMemory(size: number): void {
    const { length, layout, problem } = this.pencil;
    const factor = this.current ? 0 : factorBytes(problem.a.analysis, layout.fields.length);
    const bytes = heap.bytesInUse + factor + eigenpairBytes(length, size);
    if (bytes > problem.a.memoryLimit)
      throw new TooLargeError(
        length,
        bytes,
        problem.a.memoryLimit,
        'Ask for fewer values, or loosen solver.tolerance.',
      );
  }
}
