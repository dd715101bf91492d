// Many values of a separated field at once, as products of matrices.
import { tiltColumn } from '../fields/arms';
import type { Level, Share } from '../fields/sample';
import type { Fields, Quantity, SeparatedField } from '../fields/solution';
import type { Point } from '../geometry/quadMesh';
import { inHalves } from '../linalg/halves';
import { heap, kernels } from '../linalg/heap';
import {
  addABt,
  type HeapMatrix,
  matrixAt,
  newMatrix,
  rowOf,
  setProduct,
  type Span,
  submatrix,
} from '../linalg/matrices';
import { sum } from '../linalg/vectors';
import { isAbsent } from './evaluateAll';

/** Points of the plane grid, in rising order, or weighted sums over the points of some elements. */
export type Places = number[] | { shares: Share[] }[];

/** This many places are taken at a time. */
const RUN = 200;

/**
 * Evaluates some quantities at some levels, on a run of places at a time. `visit` gets a table for each
 * quantity, with a row for each level and a column for each place from `first` on.
 * While it reads one run's tables, a second thread may fill the next's.
 */
export function tabulate(
  fields: Fields,
  quantities: readonly (Quantity | SeparatedField)[],
  levels: Level[],
  places: Places,
  visit: (tables: HeapMatrix[], first: number) => void,
): void {
  if (places.length === 0) return;
  const width = Math.min(places.length, RUN);
  const stacks = quantities.map((quantity) =>
    stackOf(typeof quantity === 'string' ? fields.quantities[quantity] : quantity),
  );
  const isUsed = new Uint8Array(fields.planes.length);
  for (const { rows } of stacks) for (let k = 0; k < rows.length; k++) isUsed[rows[k]] = 1;
  heap.scoped(() => {
    const profiles = stacks.map((stack) => atLevels(stack, levels));
    const buffers = [0, 1].map(() => ({
      planes: heap.allocate(isUsed.length * width),
      tables: stacks.map(() => heap.allocate(levels.length * width)),
    }));
    let waiting: (() => void) | undefined;
    for (let first = 0; first < places.length; first += width) {
      const run = places.slice(first, first + width);
      const buffer = buffers[(first / width) % 2];
      const planes = matrixAt(buffer.planes, isUsed.length, run.length);
      const tables = buffer.tables.map((at) => matrixAt(at, levels.length, run.length));
      const isPresent = isOfGrid(run)
        ? gather(fields.planes, isUsed, run, planes)
        : sumUp(fields.planes, isUsed, run, planes);
      const stretches = stacks.map(({ rows }) => stretchesOf(rows, isPresent));
      const fill = (): void =>
        tables.forEach(({ at, rows, columns }, q) => {
          kernels.clear(rows * columns, at);
          for (const { first: k, count } of stretches[q])
            // prettier-ignore
            kernels.multiply(
              rows, columns, count, 1, profiles[q].at + k, profiles[q].stride, 1,
              planes.at + stacks[q].rows[k] * columns, columns, at, columns, true,
            );
        });
      const operations = 2 * levels.length * run.length * sum(stretches.flat().map(({ count }) => count));
      const before = waiting;
      inHalves(before ? operations : 0, (half) => (half === 1 ? fill() : before?.()));
      waiting = () => visit(tables, first);
    }
    waiting?.();
  });
}

function isOfGrid(places: Places): places is number[] {
  return typeof places[0] === 'number';
}

/** The planes of a field in rising order, and their profiles as the columns of a matrix. */
interface Stack {
  rows: Int32Array;
  heights: Float64Array;
}

const stacks = new WeakMap<SeparatedField, Stack>();

function stackOf(field: SeparatedField): Stack {
  if (stacks.has(field)) return stacks.get(field)!;
  const { planeIndex, profiles } = field;
  const order = [...planeIndex.keys()].sort((a, b) => planeIndex[a] - planeIndex[b]);
  const stack = {
    rows: new Int32Array(order.length),
    heights: new Float64Array(order.length * (profiles[0]?.length ?? 0)),
  };
  for (let k = 0; k < order.length; k++) {
    stack.rows[k] = planeIndex[order[k]];
    setColumn(stack.heights, k, order.length, profiles[order[k]]);
  }
  stacks.set(field, stack);
  return stack;
}

function setColumn(matrix: Float64Array, column: number, stride: number, values: Float64Array): void {
  for (let k = 0; k < values.length; k++) matrix[column + k * stride] = values[k];
}

/** The profiles' values, with a row for each level. Allocates the result. */
function atLevels({ rows: { length }, heights }: Stack, levels: Level[]): HeapMatrix {
  const values = newMatrix(levels.length, length);
  const size = levels[0].weights.length;
  heap.scoped(() => {
    const [inSegment, weights] = [newMatrix(size, length), newMatrix(1, size)];
    levels.forEach((level, row) => {
      if (level.segment !== levels[row - 1]?.segment)
        heap.words.set(
          heights.subarray(level.segment * size * length, (level.segment + 1) * size * length),
          inSegment.at,
        );
      heap.words.set(level.weights, weights.at);
      setProduct(matrixAt(values.at + row * length, 1, length), weights, inSegment);
    });
  });
  return values;
}

/** Copies the planes at some points, and tells which it has copied. Each way of recovering a stress has planes of its own, which are zero where the other is used. */
function gather(
  planes: Float64Array[],
  isUsed: Uint8Array,
  points: number[],
  { at }: HeapMatrix,
): Uint8Array {
  const { words } = heap;
  const { length } = points;
  const isPresent = new Uint8Array(planes.length);
  for (let row = 0; row < planes.length; row++) {
    const plane = planes[row];
    if (isUsed[row] === 0 || isAbsent(plane, points[0], points[length - 1] + 1 - points[0])) continue;
    isPresent[row] = 1;
    for (let k = 0, to = at + row * length; k < length; k++) words[to + k] = plane[points[k]];
  }
  return isPresent;
}

/** The values of all the planes in one element, with a row for each. Those outside the stretches are zero there. */
interface ElementValues {
  stretches: Span[];
  values: Float64Array;
}

/** A search comes back to the same few elements, and reading one from many planes misses the cache at each. */
const KEPT_ELEMENTS = 64;
const keptElements = new WeakMap<Float64Array[], Map<number, ElementValues | undefined>>();

/** Copies the planes in one element, and tells which it has copied. An element is kept from its second visit on. */
function gatherElement(planes: Float64Array[], isUsed: Uint8Array, element: number, to: HeapMatrix): Span[] {
  const kept = keptElements.get(planes) ?? keptElements.set(planes, new Map()).get(planes)!;
  const known = kept.get(element);
  if (known) {
    heap.words.set(known.values, to.at);
    return known.stretches;
  }
  const isAgain = kept.has(element);
  const points = Array.from({ length: to.columns }, (_, k) => element * to.columns + k);
  const isPresent = gather(planes, isAgain ? isUsed.map(() => 1) : isUsed, points, to);
  const stretches = stretchesOf(
    new Int32Array(planes.length).map((_, row) => row),
    isPresent,
  );
  if (!isAgain && kept.size === KEPT_ELEMENTS) kept.delete(kept.keys().next().value!);
  kept.set(element, isAgain ? { stretches, values: heap.copy(to.at, to.rows * to.columns) } : undefined);
  return stretches;
}

/** As `gather`, for weighted sums, element by element. */
function sumUp(
  planes: Float64Array[],
  isUsed: Uint8Array,
  places: { shares: Share[] }[],
  sums: HeapMatrix,
): Uint8Array {
  const byElement = new Map<number, { weights: Float64Array; first: number }[]>();
  places.forEach(({ shares }, first) => {
    for (const { element, weights } of shares)
      (byElement.get(element) ?? byElement.set(element, []).get(element)!).push({ weights, first });
  });
  kernels.clear(sums.rows * sums.columns, sums.at);
  const { length } = places[0].shares[0].weights;
  const isPresent = new Uint8Array(planes.length);
  heap.scoped(() => {
    const [inElement, stored] = [newMatrix(planes.length, length), newMatrix(1, length)];
    for (const [element, shares] of byElement) {
      const stretches = gatherElement(planes, isUsed, element, inElement);
      for (const { first, count } of stretches) isPresent.fill(1, first, first + count);
      for (const { weights, first } of shares) {
        heap.words.set(weights, stored.at);
        for (const rows of stretches)
          addABt(submatrix(sums, rows, { first, count: 1 }), submatrix(inElement, rows), stored);
      }
    }
  });
  return isPresent;
}

/** The stretches of `rows` that are present and follow one another. */
function stretchesOf(rows: Int32Array, isPresent: Uint8Array): Span[] {
  const stretches: Span[] = [];
  for (let k = 0; k < rows.length; k++) {
    if (isPresent[rows[k]] === 0) continue;
    if (k > 0 && rows[k] === rows[k - 1] + 1 && isPresent[rows[k - 1]] === 1)
      stretches[stretches.length - 1].count++;
    else stretches.push({ first: k, count: 1 });
  }
  return stretches;
}

/** Turns tables of the six stresses, or of several such sets, from the part's axes to the tilted axes of a ramp's plies at some points. */
export function tiltStresses(fields: Fields, levels: Level[], tables: HeapMatrix[], points: Point[]): void {
  const rows = levels.map((_, row) => tables.map((table) => rowOf(table, row)));
  points.forEach((point, k) => tiltColumn(fields, point, levels, rows, k));
}
