import { type Address, type Elementwise, heap, kernels, type Nodewise } from '../../linalg/heap';
import {
  addABt,
  addUpperABt,
  mirrorUpper,
  type HeapMatrix,
  newMatrix,
  setProduct,
  submatrix,
  zeroMatrix,
} from '../../linalg/matrices';
import { type DiscretePiece, hasWeight } from '../model/discreteForm';
import { weighted } from '../model/elementMatrices';
import type { Model } from '../model/model';
import { layOut, type Layout, type Term } from '../model/terms';
import { thicknessGram } from './thicknessStrains';

/** Elements are taken in batches of about this many integration points, which stay in cache. */
const BATCH_POINTS = 400;

/** A run of elements. A matrix over it has a column for each of their integration points, and rows `stride` apart. */
export interface Batch {
  first: number;
  count: number;
  points: number;
  stride: number;
}

export function batches({ nodes }: Model): Batch[] {
  const size = Math.ceil(BATCH_POINTS / nodes.perElement);
  const list: Batch[] = [];
  for (let first = 0; first < nodes.grid.elements; first += size) {
    const count = Math.min(size, nodes.grid.elements - first);
    list.push({ first, count, points: count * nodes.perElement, stride: size * nodes.perElement + 2 });
  }
  return list;
}

function weightsIn(piece: DiscretePiece, batch: Batch): Float64Array | undefined {
  return hasWeight(piece, 1, batch) ? undefined : piece.planeWeights;
}

function clear({ at, rows, stride }: HeapMatrix): void {
  heap.words.fill(0, at, at + rows * stride);
}

export function storePlanes(layout: Layout): Address {
  return heap.storeRows(layout.fields.map((field) => field.plane));
}

/** Runs a kernel between nodal values and the same at each node of a batch's elements. Both have a row for each field. */
function eachNode(kernel: Nodewise, model: Model, batch: Batch, nodal: Address, local: HeapMatrix): void {
  const { perElement, count } = model.nodes;
  // prettier-ignore
  kernel(batch.first * perElement, batch.count * perElement, model.operators.connectivity, local.rows, nodal, count, local.at, local.stride);
}

/** Runs a kernel between values at each node of a batch's elements, a row for each field, and its strain rows. */
function eachChannel(
  kernel: Elementwise,
  { nodes: { perElement: n }, operators, form }: Model,
  layout: Layout,
  { first, count, stride }: Batch,
  local: HeapMatrix,
  rows: HeapMatrix,
): void {
  const isIdle = form.pieces.map((piece) => hasWeight(piece, 0, { first, count }));
  form.channels.forEach(({ axis, operator, piece }, k) => {
    const fields = layout.axes[axis];
    const [values, points] = [local.at + fields.first * stride, rows.at + layout.channels[k].first * stride];
    if (fields.count > 0 && !isIdle[piece])
      kernel(first, count, n, operators.table, operator * n * n, fields.count, values, points, stride);
  });
}

/** The in-plane side of a layout's strain rows, B v, over a batch. Allocates the result. */
export function planeStrains(model: Model, layout: Layout, planes: Address, batch: Batch): HeapMatrix {
  const strains = newMatrix(layout.rows, batch.points, batch.stride);
  heap.scoped(() => {
    const local = newMatrix(layout.fields.length, batch.points, batch.stride);
    eachNode(kernels.gatherNodes, model, batch, planes, local);
    eachChannel(kernels.toPoints, model, layout, batch, local, strains);
  });
  model.form.pieces.forEach(
    (piece, k) => hasWeight(piece, 0, batch) && clear(submatrix(strains, layout.pieces[k])),
  );
  return strains;
}

/** Stress resultants: gram · strains, piece by piece. Allocates the result. */
function resultants(
  { form, nodes }: Model,
  [test, trial]: [Layout, Layout],
  gram: HeapMatrix,
  strains: HeapMatrix,
  batch: Batch,
): HeapMatrix {
  const stresses = newMatrix(test.rows, batch.points, batch.stride);
  form.pieces.forEach((piece, k) => {
    if (hasWeight(piece, 0, batch)) return clear(submatrix(stresses, test.pieces[k]));
    const own = weighted(
      submatrix(strains, trial.pieces[k]),
      weightsIn(piece, batch),
      batch.first * nodes.perElement,
    );
    setProduct(submatrix(stresses, test.pieces[k]), submatrix(gram, test.pieces[k], trial.pieces[k]), own);
  });
  return stresses;
}

/**
 * Adds K · planes to `forces`: the nodal forces of the trial fields on each test field's thickness function. It goes by
 * way of the strains, so a thin plate's nearly cancelling shear terms cancel before they meet the shear stiffness.
 * `planes` are nodal values, or a function that gives their strains.
 */
export function addInternalForces(
  model: Model,
  [test, trial]: [Layout, Layout],
  gram: HeapMatrix,
  planes: Address | ((batch: Batch) => HeapMatrix),
  forces: Address,
): void {
  for (const batch of batches(model)) {
    heap.scoped(() => {
      const strains = typeof planes === 'number' ? planeStrains(model, trial, planes, batch) : planes(batch);
      const stresses = resultants(model, [test, trial], gram, strains, batch);
      const local = { ...zeroMatrix(test.fields.length, batch.stride), columns: batch.points };
      eachChannel(kernels.fromPoints, model, test, batch, local, stresses);
      eachNode(kernels.scatterNodes, model, batch, forces, local);
    });
  }
}

/** The nodal forces of a displacement on each thickness function of `tests`, in the order of their layout's fields. */
export function internalForces(model: Model, tests: Layout, displacement: Term[]): Float64Array[] {
  const { count } = model.nodes;
  return heap.scoped(() => {
    const trial = layOut(model.form, displacement);
    const forces = heap.zeros(tests.fields.length * count);
    addInternalForces(model, [tests, trial], thicknessGram(model, tests, trial), storePlanes(trial), forces);
    return tests.fields.map((_, k) => heap.copy(forces + k * count, count));
  });
}

/** G[(a, f)][(b, g)] = ∫ (B_a v_f)(B_b v_g) dA, within each piece, for each trial layout. */
export function planeGrams(model: Model, test: Layout, trials: Layout[]): HeapMatrix[] {
  const grams = trials.map((trial) => zeroMatrix(test.rows, trial.rows));
  heap.scoped(() => {
    const planes = new Map([test, ...trials].map((layout) => [layout, storePlanes(layout)]));
    for (const batch of batches(model)) {
      heap.scoped(() => {
        const left = planeStrains(model, test, planes.get(test)!, batch);
        trials.forEach((trial, k) => {
          const right = trial === test ? left : planeStrains(model, trial, planes.get(trial)!, batch);
          model.form.pieces.forEach((piece, p) => {
            if (hasWeight(piece, 0, batch)) return;
            const own = weighted(
              submatrix(right, trial.pieces[p]),
              weightsIn(piece, batch),
              batch.first * model.nodes.perElement,
            );
            (trial === test ? addUpperABt : addABt)(
              submatrix(grams[k], test.pieces[p], trial.pieces[p]),
              submatrix(left, test.pieces[p]),
              own,
            );
          });
        });
      });
    }
  });
  trials.forEach((trial, k) => trial === test && mirrorUpper(grams[k]));
  return grams;
}

/** Each element's part of a(u, u), twice the strain energy. With `filter`, it is that of the strains at its points times this. */
export function elementEnergies(model: Model, terms: Term[], filter?: HeapMatrix): Float64Array {
  const { perElement, grid } = model.nodes;
  return heap.scoped(() => {
    const layout = layOut(model.form, terms);
    const [gram, planes] = [thicknessGram(model, layout, layout), storePlanes(layout)];
    const energies = heap.zeros(grid.elements);
    for (const batch of batches(model)) {
      heap.scoped(() => {
        const { first, count, stride } = batch;
        const whole = planeStrains(model, layout, planes, batch);
        const strains = filter ? transferred(whole, filter, batch) : whole;
        const stresses = resultants(model, [layout, layout], gram, strains, batch);
        kernels.addProducts(
          count,
          perElement,
          layout.rows,
          strains.at,
          stresses.at,
          stride,
          energies + first,
        );
      });
    }
    return heap.copy(energies, grid.elements);
  });
}

/** Strains in which each element's values are replaced by values · transfer, to have them at other points. */
export function transferred(
  strains: HeapMatrix,
  transfer: HeapMatrix,
  { count, points, stride }: Batch,
): HeapMatrix {
  const result = newMatrix(strains.rows, points, stride);
  for (let k = 0; k < count; k++) {
    const [from, to] = [transfer.rows, transfer.columns].map((size) => ({ first: k * size, count: size }));
    setProduct(submatrix(result, undefined, to), submatrix(strains, undefined, from), transfer);
  }
  return result;
}
