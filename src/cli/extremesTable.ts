import type { Case } from '../case/case';
import { unitLabels } from '../case/units';
import { type Extreme, QUANTITIES, type Summary } from '../fields/solution';
import { noiseFloor } from '../fields/units';
import { columns, figure, placeOf } from './columns';
import { labelOf } from './probesTable';

export function extremesTable(problem: Case, summary: Summary): string {
  const cells = (peak: Omit<Extreme, 'singular'> & { singular?: boolean }, floor: number): string[] => [
    figure(peak.value, floor) + (peak.singular ? '*' : peak.unresolved ? '~' : ' '),
    `${placeOf(problem, peak)} ply ${peak.ply}`,
  ];
  const rows = QUANTITIES.flatMap((name) => {
    const [ends, floor] = [
      [summary.extremes[name].min, summary.extremes[name].max],
      noiseFloor(name, summary),
    ];
    const singular = ends.flatMap((end) => (end.away ? cells(end, floor) : ['', '']));
    return [
      [labelOf(name, summary), ...ends.flatMap((end) => cells(end.away ?? end, floor))],
      ...(ends.some(({ away }) => away) ? [['  singular', ...singular]] : []),
    ];
  });
  const away = QUANTITIES.flatMap((name) => Object.values(summary.extremes[name])).find(
    (end) => end.away,
  )?.away;
  const hasMark = (mark: string): boolean => rows.flat().some((cell) => cell.endsWith(mark));
  return [
    columns([['Extremes', 'least ', 'where', 'greatest ', 'where'], ...rows]),
    hasMark('*') && '* On a singular edge or point: the value grows as the mesh is refined.',
    away &&
      `  The line above it has the peak at least ${figure(away.distance)} ${unitLabels(summary.units).length} from there.`,
    hasMark('~') &&
      '~ In a boundary layer that is not resolved: the value is only rough. A probe resolves it.',
  ]
    .filter(Boolean)
    .join('\n');
}
