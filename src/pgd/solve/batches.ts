// The elements are taken a few at a time, so that their strains stay in cache.
import { inHalves, isWorthHalving } from '../../linalg/halves';
import { heap, kernels } from '../../linalg/heap';
import { type HeapMatrix, newMatrix, type Span } from '../../linalg/matrices';
import { sum } from '../../linalg/vectors';
import { hasWeight } from '../model/discreteForm';
import type { Model } from '../model/model';
import type { Layout } from '../model/terms';

const BATCH_POINTS = 300;
const BATCH_WORDS = 2 ** 16;

/** A run of elements. A matrix over it has a column for each of their integration points, and rows `stride` apart. */
export interface Batch extends Span {
  points: number;
  stride: number;
  /** Whether any of them is no rectangle. */
  isDistorted: boolean;
}

function batches({ nodes: { perElement, grid }, operators }: Model, rows: number): Batch[] {
  const size = Math.ceil(Math.min(BATCH_POINTS, BATCH_WORDS / rows) / perElement);
  // An odd multiple of eight keeps the rows from sharing lines of the cache.
  const stride = 8 * (Math.ceil((size * perElement) / 8) | 1);
  const list: Batch[] = [];
  for (let first = 0; first < grid.elements; first += size) {
    const count = Math.min(size, grid.elements - first);
    const isDistorted = operators.isDistorted.subarray(first, first + count).includes(1);
    list.push({ first, count, points: count * perElement, stride, isDistorted });
  }
  return list;
}

/** For each piece, the first of its strain rows, beyond which the rest are zero in a batch. */
export function activeRows({ form }: Model, layout: Layout, batch: Batch): Span[] {
  const active = layout.pieces.map(({ first }) => ({ first, count: 0 }));
  form.channels.forEach(({ piece, isCross }, k) => {
    if (batch.isDistorted || !isCross) active[piece].count += layout.channels[k].count;
  });
  form.pieces.forEach((piece, k) => hasWeight(piece, 0, batch) && (active[k].count = 0));
  return active;
}

/**
 * Calls `visit` on each batch, for work between two layouts, in two halves at once. It adds to `totals` by way of `sums`,
 * and may use only kernels.
 */
export function forEachBatch(
  model: Model,
  layouts: [Layout, Layout],
  totals: HeapMatrix[],
  visit: (batch: Batch, sums: HeapMatrix[]) => void,
): void {
  const all = batches(model, Math.max(1, layouts[0].rows, layouts[1].rows));
  let operations = 0;
  const done = all.map((batch) => {
    const [rows, columns] = layouts.map((layout) => activeRows(model, layout, batch));
    const products = rows.map(
      ({ count }, k) => count * columns[k].count + model.nodes.perElement * (count + columns[k].count),
    );
    return (operations += 2 * batch.points * sum(products));
  });
  const middle = isWorthHalving(operations) ? done.findIndex((total) => total > operations / 2) : 0;
  heap.scoped(() => {
    const apart = middle > 0 ? totals.map(({ rows, columns }) => newMatrix(rows, columns)) : [];
    inHalves(middle > 0 ? operations : 0, (half) => {
      if (half === 1) for (const { at, rows, columns } of apart) kernels.clear(rows * columns, at);
      for (const batch of half === 1 ? all.slice(0, middle) : all.slice(middle))
        heap.scoped(() => visit(batch, half === 1 ? apart : totals));
    });
    apart.forEach(({ at, rows, columns }, k) => kernels.addScaled(rows * columns, 1, at, totals[k].at));
  });
}
