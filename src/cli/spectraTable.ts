import { percent } from '../base/format';
import { SPECTRA } from '../case/case';
import type { Comparison, Summary } from '../fields/solution';
import { orderOfLimits, SPECTRUM_TITLES, spectrumOf } from '../fields/spectra';
import { type Outcome, outcomeOf } from '../fields/status';
import { columns, figure, withBar } from './columns';

export const signedPercent = (fraction: number): string => (fraction > 0 ? '+' : '') + percent(fraction);

/** A table for each of buckling and vibration that has values. */
export function spectraTables(summary: Summary, plateTheory: Comparison['plateTheory']): string[] {
  return SPECTRA.flatMap((kind) => {
    const [values = [], errors] = [spectrumOf(summary, kind), plateTheory?.[kind]];
    const title = SPECTRUM_TITLES[kind] + (kind === 'vibration' ? ' (Hz)' : '');
    const rows = values.map(({ value, error }, rank) => [
      String(rank + 1),
      withBar(value, error),
      errors?.[rank] === undefined ? '' : signedPercent(errors[rank]),
    ]);
    return rows.length > 0
      ? [columns([['Shape', title, errors ? 'plate theory is off by' : ''], ...rows])]
      : [];
  });
}

const OUTCOMES: Record<Outcome, string> = {
  holds: '',
  fails: ': THE PART BUCKLES',
  'may fail': ': THE PART MAY BUCKLE',
  'lacks margin': ': THE MARGIN IS NEGATIVE',
  'may lack margin': ': THE MARGIN MAY BE NEGATIVE',
};

/** Which comes first, where buckling is asked for. */
export function firstLimit({ verdict, converged }: Summary): string {
  if (!verdict) return converged ? 'Verdict: the part does not buckle' : 'No verdict: see the warnings';
  const { by, loadFactor, error, safetyFactor, margin } = verdict;
  const outcome = OUTCOMES[outcomeOf(verdict, safetyFactor)];
  return [
    `Verdict: ${by} at ${withBar(loadFactor, error)} times the load${by === 'buckling' ? outcome : outcome.replace('BUCKLE', 'FAIL')}`,
    `  ${orderOfLimits(verdict, figure)}`,
    ...(safetyFactor === 1
      ? []
      : [
          `  Margin of safety ${withBar(margin, error && error / safetyFactor)}, with a safety factor of ${figure(safetyFactor)}`,
        ]),
  ].join('\n');
}
