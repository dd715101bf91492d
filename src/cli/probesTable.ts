import type { Case } from '../case/case';
import { type Probed, type ProbeResult, QUANTITIES, RESULTANTS, type Summary } from '../fields/solution';
import { noiseFloor, unitOfQuantity } from '../fields/units';
import { columns, figure, placeOf, withErrorBar } from './columns';
import { printable } from './common';

/** The full table adds these, unless they are zero. The JSON has the rest. */
const DERIVED_ROWS = ['mises', 'exx', 'eyy', 'gxy', ...RESULTANTS] as const;

export function labelOf(name: Probed, { units }: Summary): string {
  return `${name} (${unitOfQuantity(name, units)})`.replace(' ()', '');
}

export function probesTable(problem: Case, summary: Summary, isFull: boolean): string {
  const probes = Object.entries(summary.probes);
  if (probes.length === 0) return '';
  // The error bars of a solve that misses its tolerance may hide a large value.
  const isZeroAt = (probe: ProbeResult, name: Probed): boolean =>
    Math.abs(probe[name]) <=
    Math.max(noiseFloor(name, summary), (!isFull && summary.accuracy === 'met' && probe.error[name]) || 0);
  const isZero = (name: Probed): boolean => probes.every(([, probe]) => isZeroAt(probe, name));
  const names = isFull
    ? [...QUANTITIES, ...DERIVED_ROWS.filter((name) => !isZero(name))]
    : QUANTITIES.filter((name) => !isZero(name));
  const zeros = isFull ? [] : QUANTITIES.filter(isZero);
  const table = columns([
    ['Probe', ...probes.map(([name, { singular }]) => printable(name) + (singular ? '*' : ''))],
    [
      problem.geometry.shape === 'strip' ? 'at (x, z)' : 'at (x, y, z)',
      ...probes.map(
        ([, probe]) => placeOf(problem, probe) + (problem.plies.length > 1 ? ` ply ${probe.ply}` : ''),
      ),
    ],
    ...names.map((name) => [
      labelOf(name, summary),
      ...probes.map(([, probe]) => withErrorBar(probe[name], probe.error[name], noiseFloor(name, summary))),
    ]),
    ...(summary.method === 'block'
      ? [['uz, no corrector', ...probes.map(([, probe]) => figure(probe.uzWithoutCorrector ?? 0))]]
      : []),
  ]);
  return [
    table,
    zeros.length > 0 &&
      `Zero${summary.accuracy === 'met' ? ', within their error bars' : ''}: ${zeros.join(', ')}`,
    probes.some(([, { singular }]) => singular) &&
      '* On a singular edge or point, where the stresses depend on the mesh.',
  ]
    .filter(Boolean)
    .join('\n');
}
