import { SPECTRA } from '../case/case';
import type { Comparison, Summary } from '../fields/solution';
import { SPECTRUM_TITLES, spectrumOf } from '../fields/spectra';
import { columns, signedPercent, withErrorBar } from './columns';

/** A table for each of buckling and vibration that has values. */
export function spectraTables(summary: Summary, plateTheory: Comparison['plateTheory']): string[] {
  return SPECTRA.flatMap((kind) => {
    const [values = [], errors] = [spectrumOf(summary, kind), plateTheory?.[kind]];
    const title = SPECTRUM_TITLES[kind] + (kind === 'vibration' ? ' (Hz)' : '');
    const rows = values.map(({ value, error }, rank) => [
      String(rank + 1),
      withErrorBar(value, error),
      errors?.[rank] === undefined ? '' : signedPercent(errors[rank]),
    ]);
    return rows.length > 0
      ? [columns([['Mode', title, errors ? 'plate theory is off by' : ''], ...rows])]
      : [];
  });
}
