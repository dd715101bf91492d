import type { Summary } from '../fields/solution';
import type { Verdict } from '../fields/verdict';

/** Undefined unless buckling is asked for and assessed, and it or failure has a load factor. */
export function verdictOf(
  { strength, buckling, unassessedBuckling }: Pick<Summary, 'strength' | 'buckling' | 'unassessedBuckling'>,
  safetyFactor = 1,
): Verdict | undefined {
  if (unassessedBuckling) return undefined;
  const limits = [
    ...(buckling?.slice(0, 1) ?? []).map((lowest) => ({ ...lowest, by: 'buckling' as const })),
    ...(buckling && strength ? [{ ...strength.first, by: 'failure' as const }] : []),
  ];
  const [first, next] = limits.sort((a, b) => a.loadFactor - b.loadFactor);
  if (!first) return undefined;
  const { by, loadFactor, error } = first;
  const isClose = next && next.loadFactor - loadFactor < (next.error ?? 0) + (error ?? 0);
  return {
    by,
    loadFactor,
    error,
    margin: loadFactor / safetyFactor - 1,
    safetyFactor,
    next: next && { loadFactor: next.loadFactor, isClose },
  };
}
