import type { Spectrum } from '../case/case';
import type { Summary } from './solution';

export const SPECTRUM_TITLES: Record<Spectrum, string> = {
  buckling: 'Buckling factor',
  vibration: 'Frequency',
};

/** The buckling factors or the frequencies, alike. */
export function spectrumOf(
  { buckling, vibration }: Pick<Summary, Spectrum>,
  kind: Spectrum,
): { value: number; error: number | null }[] | undefined {
  return kind === 'buckling'
    ? buckling?.map(({ loadFactor, error }) => ({ value: loadFactor, error }))
    : vibration?.map(({ frequency, error }) => ({ value: frequency, error }));
}

/** What ends the part's use first, of what the case asks about, with its margin. */
export function limitOf({ verdict, strength }: Summary):
  | (Pick<NonNullable<Summary['verdict']>, 'by' | 'loadFactor' | 'error' | 'margin' | 'safetyFactor'> & {
      marginError: number | null;
    })
  | undefined {
  const limit = verdict ?? (strength && { ...strength, ...strength.first, by: 'failure' as const });
  return limit && { ...limit, marginError: limit.error === null ? null : limit.error / limit.safetyFactor };
}

/** Such as "Buckling comes first: it fails at 3.2". */
export function orderOfLimits(
  { by, next }: NonNullable<Summary['verdict']>,
  show: (factor: number) => string,
): string {
  if (!next)
    return by === 'buckling' ? 'Failure is not judged: there is no strength verdict' : 'It does not buckle';
  const other = `it ${by === 'buckling' ? 'would fail' : 'would buckle'} at ${show(next.loadFactor)}`;
  return next.isClose
    ? `Either may come first: ${other}`
    : `${by === 'buckling' ? 'Buckling' : 'Failure'} comes first: ${other}`;
}

/** Whether frequencies are all that there is to show: nothing loads the part. */
export function isStill({ vibration, extremes, loadCases }: Summary): boolean {
  return (
    !!vibration &&
    !loadCases &&
    Object.values(extremes).every(({ min, max }) => min.value === 0 && max.value === 0)
  );
}
