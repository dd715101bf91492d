import type { Study } from '../case/case';
import { QUANTITIES } from '../fields/solution';
import { csvLine } from '../files/csvLine';
import { deflectionOf, spectrumColumns } from './series';
import type { StudyRow } from './table';

type Cell = string | number | boolean | null | undefined;

export interface Column {
  name: string;
  /** Where the value stands in a row as `pgd study --json` prints it. Empty if it sums up several. */
  path: string[];
  value: (row: StudyRow) => Cell;
}

export const WARNING_SEPARATOR = ' | ';

function column(name: string, ...path: string[]): Column {
  const value = (row: StudyRow): Cell =>
    path.reduce<unknown>((node, key) => (node as Record<string, unknown> | undefined)?.[key], row) as Cell;
  return { name, path, value };
}

function singularExtremes({ result }: StudyRow): string {
  return QUANTITIES.flatMap((quantity) =>
    (['min', 'max'] as const).flatMap((end) =>
      result?.extremes[quantity][end].singular ? `${end}(${quantity})` : [],
    ),
  ).join(' ');
}

/** They depend on the study alone, so that every shard and every resumed run has the same. */
export function resultColumns(study: Study): Column[] {
  const againstReference = [
    column('relativeError.deflection', 'relativeError', 'deflection'),
    column('relativeError.strainEnergy', 'relativeError', 'strainEnergy'),
    {
      ...column(
        'reference.deflection',
        'reference',
        ...(study.probes.length > 0 ? ['probes', study.probes[0], 'uz'] : ['deflection']),
      ),
      value: ({ reference }: StudyRow) => reference && deflectionOf(reference, study),
    },
    column('reference.strainEnergy', 'reference', 'strainEnergy'),
    column('reference.converged', 'reference', 'converged'),
  ];
  return [
    column('converged', 'result', 'converged'),
    column('strainEnergy', 'result', 'strainEnergy'),
    ...study.probes.flatMap((probe) =>
      QUANTITIES.map((quantity) => column(`${probe}.${quantity}`, 'result', 'probes', probe, quantity)),
    ),
    ...(study.reference ? againstReference : []),
    ...QUANTITIES.flatMap((quantity) =>
      ['min', 'max'].map((end) =>
        column(`${end}(${quantity})`, 'result', 'extremes', quantity, end, 'value'),
      ),
    ),
    { name: 'singular', path: [], value: singularExtremes },
    column('loadFactor', 'result', 'strength', 'first', 'loadFactor'),
    column('modes', 'result', 'modes'),
    column('error.truncation', 'result', 'error', 'truncation'),
    column('error.mesh', 'result', 'error', 'mesh'),
    column('seconds', 'result', 'seconds'),
    column('units', 'result', 'units'),
    {
      ...column('warnings', 'result', 'warnings'),
      value: ({ result }) => result?.warnings.join(WARNING_SEPARATOR),
    },
    column('failure', 'failure'),
    // Later versions add their columns here, so that the earlier ones keep their places.
    column('accuracy', 'result', 'accuracy'),
    ...study.probes.flatMap((probe) =>
      QUANTITIES.map((quantity) =>
        column(`${probe}.error.${quantity}`, 'result', 'probes', probe, 'error', quantity),
      ),
    ),
    column('loadFactor.error', 'result', 'strength', 'first', 'error'),
    column('averagingDistance', 'result', 'strength', 'averagingDistance'),
    ...(study.bent
      ? [
          column('bend.change', 'result', 'bends', '0', 'change'),
          column('bend.error', 'result', 'bends', '0', 'error'),
        ]
      : []),
    ...spectrumColumns(study).flatMap(({ kind, rank, key }) => [
      column(`${kind}.${rank + 1}`, 'result', kind, String(rank), key),
      column(`${kind}.${rank + 1}.error`, 'result', kind, String(rank), 'error'),
      ...(study.reference && rank === 0 ? [column(`relativeError.${kind}`, 'relativeError', kind)] : []),
    ]),
  ];
}

/** With `stamped`, a last column names the version of the case that each row belongs to. */
export function headerLine(study: Study, stamped: boolean): string {
  const results = [...resultColumns(study).map(({ name }) => name), ...(stamped ? ['case'] : [])];
  const variables = study.variables.map(({ name }) =>
    name === 'point' || results.includes(name) ? `set.${name}` : name,
  );
  return csvLine(['point', ...variables, ...results]);
}

/** Always one line, so that a run cut short leaves at most one row incomplete. */
export function rowLine(study: Study, row: StudyRow, stamp?: string): string {
  const cells = [
    row.index + 1,
    ...study.variables.map(({ name }) => row.set[name]),
    ...resultColumns(study).map(({ value }) => value(row)),
    ...(stamp ? [stamp] : []),
  ];
  return csvLine(
    cells.map((cell) => (typeof cell === 'number' ? cell : String(cell ?? '').replace(/[\r\n]+/g, ' '))),
  );
}

export function studyCsv(study: Study, rows: StudyRow[]): string {
  const sorted = [...rows].sort((a, b) => a.index - b.index);
  return [headerLine(study, false), ...sorted.map((row) => rowLine(study, row))]
    .map((line) => `${line}\n`)
    .join('');
}
