// The elements are taken a few at a time, so that their strains stay in cache.
import type { Section } from '../../case/sections';
import { inHalves, isWorthHalving } from '../../linalg/halves';
import { heap, kernels } from '../../linalg/heap';
import { type HeapMatrix, newMatrix, type Span } from '../../linalg/matrices';
import { sum } from '../../linalg/vectors';
import { hasWeight, isPointwise } from '../model/discreteForm';
import type { Layout } from '../model/terms';
import type { DiscreteForm } from './discreteForm';
import type { Discretisation } from './discretisation';

const BATCH_POINTS = 300;
const BATCH_WORDS = 2 ** 16;

/** A run of elements. A matrix over it has a column for each of their integration points, and rows `stride` apart. */
export interface Batch extends Span {
  points: number;
  stride: number;
  /** Whether any of them is no rectangle. */
  isDistorted: boolean;
}

/** A form on a discretisation. */
export type Formed = Discretisation & { form: DiscreteForm };

/** A batch lies in one section. If they are `paired`, each section has an even number of batches of about one size. */
export function batches(
  { nodes: { perElement, grid }, operators, dofs }: Discretisation,
  rows: number,
  isPaired = false,
): Batch[] {
  const size = Math.ceil(Math.min(BATCH_POINTS, BATCH_WORDS / rows) / perElement);
  // An odd multiple of eight keeps the rows from sharing lines of the cache.
  const stride = 8 * (Math.ceil((size * perElement) / 8) | 1);
  const list: Batch[] = [];
  for (let first = 0, end = 0; first < grid.elements;) {
    while (end < grid.elements && dofs?.sectionOf[end] === dofs?.sectionOf[first]) end++;
    const step = isPaired ? 2 : 1;
    for (let left = step * Math.ceil((end - first) / (step * size)); first < end; left--) {
      const count = Math.ceil((end - first) / left);
      const isDistorted = operators.isDistorted.subarray(first, first + count).includes(1);
      list.push({ first, count, points: count * perElement, stride, isDistorted });
      first += count;
    }
  }
  return list;
}

/** For each piece, how many of its strain rows may be other than zero in a batch. They are the first. */
export function activeRows({ form: { pieces, channels } }: Formed, layout: Layout, batch: Batch): number[] {
  return pieces.map((piece) =>
    hasWeight(piece, 0, batch)
      ? 0
      : sum(
          piece.channels.map((k) =>
            batch.isDistorted || !channels[k].isCross ? layout.channels[k].count : 0,
          ),
        ),
  );
}

/** The most strain rows that an element of one section has. */
export function rowsInSection({ pieces }: DiscreteForm, layout: Layout): number {
  const rows = new Map<Section | undefined, number>();
  pieces.forEach(
    ({ arm, ramp }, k) => !ramp && rows.set(arm?.section, (rows.get(arm?.section) ?? 0) + layout.pieces[k]),
  );
  return Math.max(1, ...rows.values(), ...layout.pieces.map((count) => count / 4));
}

/**
 * Calls `visit` on each batch, for work between two layouts, in two halves at once. It adds to `totals` by way of `sums`,
 * and may use only kernels. With a `piece`, it leaves out the batches that do not have that piece.
 */
export function forEachBatch(
  model: Formed,
  layouts: [Layout, Layout],
  totals: HeapMatrix[],
  visit: (batch: Batch, sums: HeapMatrix[]) => void,
  piece?: number,
): void {
  const most = Math.max(...layouts.map((layout) => rowsInSection(model.form, layout)));
  const wanted = (isPaired: boolean): Batch[] =>
    batches(model, most, isPaired).filter(
      (batch) => piece === undefined || !hasWeight(model.form.pieces[piece], 0, batch),
    );
  const whole = wanted(false);
  const operations = sum(whole.map((batch) => operationsIn(model, layouts, batch)));
  // Neighbours cost alike, whatever the work is. So the halves take the batches in turns.
  const isHalved = isWorthHalving(operations);
  const all = isHalved ? wanted(true) : whole;
  const halves = isHalved ? [1, 0].map((turn) => all.filter((_, k) => k % 2 === turn)) : [all, []];
  heap.scoped(() => {
    const apart = isHalved ? totals.map(({ rows, columns }) => newMatrix(rows, columns)) : [];
    inHalves(isHalved ? operations : 0, (half) => {
      if (half === 1) for (const { at, rows, columns } of apart) kernels.clear(rows * columns, at);
      for (const batch of halves[half]) heap.scoped(() => visit(batch, half === 1 ? apart : totals));
    });
    apart.forEach(({ at, rows, columns }, k) => kernels.addScaled(rows * columns, 1, at, totals[k].at));
  });
}

function operationsIn(model: Formed, layouts: Layout[], batch: Batch): number {
  const [rows, columns] = layouts.map((layout) => activeRows(model, layout, batch));
  const products = rows.map((count, k) => {
    const across = isPointwise(model.form, k)
      ? model.form.pieces[k].points.length * (count + columns[k])
      : count * columns[k];
    return across + model.nodes.perElement * (count + columns[k]);
  });
  return 2 * batch.points * sum(products);
}
