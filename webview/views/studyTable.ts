import { outcomeOf, statusOf } from '../../src/fields/status';
import type { StudyPlan } from '../../src/report/content';
import { MARGIN } from '../../src/study/lowestSeries';
import { massPlottable, type Plottable } from '../../src/study/series';
import type { StudyRow } from '../../src/study/table';
import { link } from '../ui/controls';
import { type Child, h, note, table } from '../ui/dom';
import { axisTitle, withErrorBar } from '../ui/format';
import { caveatDetail, toneOf } from './caveats';
import { settingText } from './studyLabels';
import { dagger, doubleDagger } from './summaryParts';

const MOST_ROWS = 500;

interface Column {
  heading: string;
  cell: (row: StudyRow) => Child;
}

function marginCell({ result }: StudyRow): Child {
  const { margin, caveat } = result?.lowest ?? {};
  // One more than the margin is the load factor over the safety factor.
  const outcome = margin && outcomeOf({ loadFactor: 1 + margin.value, error: margin.error });
  return [
    h('span', { class: outcome && toneOf(outcome, caveat) }, withErrorBar(margin?.value, margin?.error, 3)),
    caveatDetail(caveat),
  ];
}

/** A value names its load case where that is not the governing one. */
function valueCell(row: StudyRow, { value, bar, singular, unresolved, loadCase }: Plottable): Child {
  const name = loadCase?.(row);
  return [
    singular?.(row) && dagger(),
    unresolved?.(row) && doubleDagger(),
    withErrorBar(value(row), bar?.(row)),
    typeof name === 'string' && name !== row.result?.governing && h('div', { class: 'detail' }, name),
  ];
}

function statusDetail({ result }: StudyRow): Child {
  const isShort = result?.converged === false || result?.accuracy === 'missed';
  return isShort && h('span', { class: 'detail' }, `${statusOf(result).toLowerCase()} `);
}

/** The plotted result, and then the margin, the governing load case and the mass, where some point has them. */
function columnsOf(study: StudyPlan, rows: StudyRow[], plotted: Plottable): Column[] {
  const columnOf = (result: Plottable): Column => ({
    heading: axisTitle(result.label, result.unit),
    cell: (row) => (result.id === MARGIN.id ? marginCell(row) : valueCell(row, result)),
  });
  const beside = (result: Plottable): Column[] =>
    result.id !== plotted.id && rows.some((row) => result.value(row) !== undefined || result.caveat?.(row))
      ? [columnOf(result)]
      : [];
  const governing = ({ result }: StudyRow): Child => result?.governing;
  return [
    columnOf(plotted),
    ...beside(MARGIN),
    ...(rows.some(governing) ? [{ heading: 'Governing case', cell: governing }] : []),
    ...beside(massPlottable(study)),
  ];
}

export function pointsTable(
  study: StudyPlan,
  rows: StudyRow[],
  plotted: Plottable,
  open?: (index: number) => void,
): Child {
  const sorted = [...rows].sort((a, b) => a.index - b.index).slice(0, MOST_ROWS);
  const columns = columnsOf(study, sorted, plotted);
  const lines = sorted.map((row) => [
    open
      ? link(String(row.index + 1), 'Open the full results', () => open(row.index))
      : String(row.index + 1),
    ...study.variables.map(({ name }) => settingText(name, row.set[name], study)),
    row.failure ? h('span', { class: 'bad' }, row.failure) : [statusDetail(row), columns[0].cell(row)],
    ...columns.slice(1).map(({ cell }) => row.result && cell(row)),
  ]);
  const headings = [
    'Point',
    ...study.variables.map(({ name }) => name),
    ...columns.map(({ heading }) => heading),
  ];
  return [
    table('points', headings, lines),
    rows.length > MOST_ROWS && note(`The first ${MOST_ROWS}. The CSV has them all.`),
  ];
}
