// The adaptive loop, for statics and for eigenproblems.
import { MOST_LEVELS } from '../base/tuning';
import { TooLargeError } from '../pgd/model/memory';
import { type Context, StoppedError } from './context';
import type { Limitation } from './limits';

/** A solution on one level of refinement. */
export interface Refined<Step> {
  /** The largest ratio of an error bar to its target. It is infinite until there is a coarser level to compare with. */
  excess: number;
  /** What the next level is made from, or what keeps it from being of use. */
  next: () => Step | Limitation;
  /** What kept an error bar above its target, if one is. */
  limitation?: Limitation;
}

/**
 * Solves level after level, each with the one before it to compare with, until every error bar meets its target.
 * The finest solution is the answer.
 */
export function refine<Step extends object, Level extends Refined<Step>>(
  first: Step,
  solveLevel: (step: Step, coarser?: Level) => Level,
  { shouldStop }: Context,
): Level {
  const excesses: number[] = [];
  let finest: Level | undefined;
  try {
    for (let step = first; ;) {
      const level: Level = solveLevel(step, finest);
      finest = level;
      if (level.excess <= 1) return level;
      excesses.push(level.excess);
      const isStalled = level.excess > excesses.at(-4)!;
      const next = isStalled ? 'stalled' : excesses.length === MOST_LEVELS ? 'levels' : level.next();
      if (typeof next === 'string') return { ...level, limitation: next };
      if (shouldStop?.()) throw new StoppedError();
      step = next;
    }
  } catch (failure) {
    if (!finest) throw failure;
    return { ...finest, limitation: limitationOf(failure) };
  }
}

/** The limitation that an exception reports. Any other exception is thrown again. */
export function limitationOf(failure: unknown): Limitation {
  if (failure instanceof StoppedError) return 'stopped';
  if (failure instanceof TooLargeError) return 'memory';
  throw failure;
}
