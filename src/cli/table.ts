import type { Case } from '../case/case';
import { unitLabels } from '../case/units';
import { percent, plusMinus } from '../base/format';
import {
  type Comparison,
  DISPLACEMENTS,
  type Extreme,
  QUANTITIES,
  STRESSES,
  type Summary,
} from '../fields/solution';
import { outcomeOf, statusOf } from '../fields/status';
import type { StrengthReport } from '../fields/verdict';
import { printable } from './common';

/** Values below this part of the largest of their kind are round-off, and print as 0. */
const NOISE = 1e-9;

const OUTCOMES = { holds: '', fails: ': THE PART FAILS', 'may fail': ': THE PART MAY FAIL' };

function figure(value: number, scale = 0): string {
  if (Math.abs(value) <= NOISE * scale) return '0';
  const rounded = Number(value.toPrecision(5));
  return Math.abs(rounded) >= 1e6 || Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

/** A value that is round-off beside the largest of its kind prints as 0, with no bar. */
function withBar(value: number, bar: number | null, scale = 0): string {
  return bar === null || Math.max(bar, Math.abs(value)) <= NOISE * scale
    ? figure(value, scale)
    : plusMinus(value, bar);
}

/** The first column is set to the left and the rest to the right. */
function columns(rows: string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = rows[0].map((_, column) => width(column));
  const line = (row: string[]): string =>
    row.map((cell, k) => (k === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[k]))).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

/** A solve's results, for a person at a terminal. */
export function summaryTable(
  problem: Case,
  summary: Summary,
  plateTheory?: Comparison['plateTheory'],
): string {
  const strip = problem.geometry.shape === 'strip';
  const labels = unitLabels(summary.units);
  const perWidth = strip ? `/${labels.length}` : '';
  const largest = (names: readonly (keyof Summary['extremes'])[]): number =>
    Math.max(
      ...names.flatMap((name) => [summary.extremes[name].max.value, -summary.extremes[name].min.value]),
    );
  const quantities = QUANTITIES.map((name) => {
    const moves = name.startsWith('u');
    return {
      name,
      label: `${name} (${moves ? labels.length : labels.stress})`,
      scale: largest(moves ? DISPLACEMENTS : STRESSES),
    };
  });
  const place = ({ x, y, z }: { x: number; y: number; z: number }): string =>
    `(${(strip ? [x, z] : [x, y, z]).map((value) => figure(Number(value.toPrecision(4)), problem.thickness)).join(', ')})`;
  const extreme = (found: Omit<Extreme, 'singular'> & { singular?: boolean }, scale: number): string[] => [
    figure(found.value, scale) + (found.singular ? '*' : ' '),
    `${place(found)} ply ${found.ply}`,
  ];

  const probes = Object.entries(summary.probes);
  const probeRows = [
    ['Probe', ...probes.map(([name, { singular }]) => printable(name) + (singular ? '*' : ''))],
    [strip ? 'at (x, z)' : 'at (x, y, z)', ...probes.map(([, probe]) => place(probe))],
    ['ply', ...probes.map(([, { ply }]) => String(ply))],
    ...quantities.map(({ name, label, scale }) => [
      label,
      ...probes.map(([, probe]) => withBar(probe[name], probe.error[name], scale)),
    ]),
    ...(summary.method === 'block'
      ? [['uz, no corrector', ...probes.map(([, probe]) => figure(probe.uzWithoutCorrector ?? 0))]]
      : []),
  ];
  const extremeRows = [
    ['Extremes', 'least ', 'where', 'greatest ', 'where'],
    ...quantities.flatMap(({ name, label, scale }) => {
      const ends = [summary.extremes[name].min, summary.extremes[name].max];
      const singular = ends.flatMap((end) => (end.away ? extreme(end, scale) : ['', '']));
      return [
        [label, ...ends.flatMap((end) => extreme(end.away ?? end, scale))],
        ...(ends.some(({ away }) => away) ? [['  singular', ...singular]] : []),
      ];
    }),
  ];
  const forces = [
    ...Object.entries(summary.reactions),
    ['all reactions', summary.balance.reaction],
    ['all loads', summary.balance.load],
  ] as [string, number[]][];
  const forceScale = 1e3 * Math.max(...forces.flatMap(([, force]) => force.map(Math.abs)));
  const reactionRows = [
    [`Reactions (${labels.force}${perWidth})`, 'x', 'y', 'z'],
    ...forces.map(([edge, force]) => [printable(edge), ...force.map((value) => figure(value, forceScale))]),
  ];
  const stack = `Stack: ${problem.plies.length} ${problem.plies.length === 1 ? 'ply' : 'plies'}, ${figure(problem.thickness)} ${labels.length} thick`;
  const away = quantities
    .flatMap(({ name }) => Object.values(summary.extremes[name]))
    .find((end) => end.away)?.away;
  const singular = [...probeRows, ...extremeRows].flat().some((cell) => cell.endsWith('*'));
  return [
    [printable(summary.title), stack, ...headline(summary, `${labels.energy}${perWidth}`, plateTheory)]
      .filter(Boolean)
      .join('\n'),
    probes.length > 0 && columns(probeRows),
    columns(extremeRows) +
      (singular ? '\n* On a singular edge or point: the value grows as the mesh is refined.' : '') +
      (away
        ? `\n  The line above it has the peak at least ${figure(away.distance)} ${labels.length} from there.`
        : ''),
    columns(reactionRows),
    summary.strength && verdict(summary.strength, place, labels.length),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function headline(summary: Summary, energyUnit: string, plateTheory: Comparison['plateTheory']): string[] {
  const { converged, method, modes, mesh, error, seconds, tolerance } = summary;
  const size =
    method === 'exact'
      ? `${modes} harmonic(s)`
      : `${modes} mode(s) on ${mesh.elements} elements of order ${mesh.order}`;
  const estimates = Object.entries(error).flatMap(([kind, value]) =>
    value === null ? [] : [`${kind} ${value < 1e-6 ? 'below 0.0001 %' : percent(value)}`],
  );
  const signed = (fraction: number): string => (fraction > 0 ? '+' : '') + percent(fraction);
  return [
    `${converged ? statusOf(summary) : 'NOT CONVERGED'}: ${method}, ${size}, in ${seconds.toFixed(2)} s`,
    estimates.length > 0
      ? `Estimated error in the energy norm: ${estimates.join(', ')} (tolerance ${percent(tolerance)})`
      : '',
    `Strain energy: ${figure(summary.strainEnergy)} ${energyUnit}`,
    plateTheory
      ? `Classical plate theory is off by ${signed(plateTheory.deflectionError)} in peak deflection and ${signed(plateTheory.energyError)} in energy`
      : '',
  ];
}

function verdict(
  { first, averagingDistance }: StrengthReport,
  place: (at: StrengthReport['first']) => string,
  length: string,
): string {
  const where =
    first.criterion === 'delamination'
      ? `between plies ${first.ply} and ${first.ply + 1}`
      : `in ply ${first.ply}`;
  return [
    `First failure at ${withBar(first.loadFactor, first.error)} times the load${OUTCOMES[outcomeOf(first)]}`,
    `  by ${first.criterion}${first.mode ? ` (${first.mode})` : ''}, ${where} at ${place(first)}`,
    first.averaged
      ? `  beside a singular place, with stresses averaged over ${figure(averagingDistance)} ${length}`
      : `  at a point; beside singular places, stresses were averaged over ${figure(averagingDistance)} ${length}`,
  ].join('\n');
}
