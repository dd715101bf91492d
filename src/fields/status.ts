import type { Summary } from './solution';
import { limitOf } from './spectra';
import type { StrengthReport } from './verdict';

export const STATUSES = {
  Converged: 'The error bars meet the tolerance.',
  Approximate: 'The method did what it was asked, but some values miss the tolerance.',
  'No error bars':
    'This method, or this mesh, gives no estimate of how far its values are from 3D elasticity. The method auto does.',
  'Not converged': 'The solve stopped short of the tolerance.',
};

export type Status = keyof typeof STATUSES;

/** A table saved by 0.1.0 has no `accuracy`. */
export function statusOf({
  converged,
  accuracy,
}: Pick<Summary, 'converged'> & Partial<Pick<Summary, 'accuracy'>>): Status {
  if (!converged) return 'Not converged';
  return accuracy === 'met' ? 'Converged' : accuracy === 'missed' ? 'Approximate' : 'No error bars';
}

export type Outcome = 'holds' | 'fails' | 'may fail' | 'lacks margin' | 'may lack margin';

/** If the error bar of a load factor reaches across 1, or across the safety factor, the outcome is uncertain. */
export function outcomeOf(
  { loadFactor, error }: Pick<StrengthReport['first'], 'loadFactor' | 'error'>,
  safetyFactor = 1,
): Outcome {
  if (Math.abs(loadFactor - 1) < (error ?? 0)) return 'may fail';
  if (loadFactor < 1) return 'fails';
  if (Math.abs(loadFactor - safetyFactor) < (error ?? 0)) return 'may lack margin';
  return loadFactor < safetyFactor ? 'lacks margin' : 'holds';
}

/** The load cases from the lowest load factor up, with the governing one first. */
export function rankedCases({ loadCases = {}, governing }: Summary): [string, Summary][] {
  const rank = ([name, result]: [string, Summary]): number =>
    name === governing ? -1 : (limitOf(result)?.loadFactor ?? Number.MAX_VALUE);
  return Object.entries(loadCases).sort((a, b) => rank(a) - rank(b));
}
