import { type Address, heap, kernels } from '../../linalg/heap';
import type { Elementwise, Nodewise } from '../../linalg/loadKernels';
import {
  addABt,
  addUpperABt,
  type HeapMatrix,
  matrixAt,
  mirrorUpper,
  newMatrix,
  setProduct,
  type Span,
  submatrix,
  weighted,
  zeroMatrix,
} from '../../linalg/matrices';
import { type MaybeSparse, setBlockProduct } from '../../linalg/sparse';
import { hasWeight, weightsIn } from '../model/discreteForm';
import type { Model } from '../model/model';
import { layOut, type Layout, type Term } from '../model/terms';
import { activeRows, type Batch, forEachBatch } from './batches';
import { thicknessGram } from './thicknessStrains';

/** Clears the rows of a span that come after those of `kept`. */
function clearAfter({ at, stride }: HeapMatrix, { first, count }: Span, kept: Span): void {
  if (kept.count < count) kernels.clear((count - kept.count) * stride, at + (first + kept.count) * stride);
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
  { first, count, stride, isDistorted }: Batch,
  local: HeapMatrix,
  rows: HeapMatrix,
): void {
  const isIdle = form.pieces.map((piece) => hasWeight(piece, 0, { first, count }));
  form.channels.forEach(({ axis, operator, piece, isCross }, k) => {
    const fields = layout.axes[axis];
    const [values, points] = [local.at + fields.first * stride, rows.at + layout.channels[k].first * stride];
    if (fields.count > 0 && !isIdle[piece] && (isDistorted || !isCross))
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
  activeRows(model, layout, batch).forEach((active, k) => clearAfter(strains, layout.pieces[k], active));
  return strains;
}

/** Stress resultants: gram · strains, piece by piece. Allocates the result. */
function resultants(
  model: Model,
  [test, trial]: [Layout, Layout],
  gram: MaybeSparse,
  strains: HeapMatrix,
  batch: Batch,
): HeapMatrix {
  const stresses = newMatrix(test.rows, batch.points, batch.stride);
  const [rows, columns] = [test, trial].map((layout) => activeRows(model, layout, batch));
  model.form.pieces.forEach((piece, k) => {
    clearAfter(stresses, test.pieces[k], rows[k]);
    if (rows[k].count === 0) return;
    const weightedStrains = weighted(
      submatrix(strains, columns[k]),
      weightsIn(piece, batch, model.nodes.perElement),
    );
    setBlockProduct(submatrix(stresses, rows[k]), gram, rows[k], columns[k], weightedStrains);
  });
  return stresses;
}

/**
 * Adds K · planes to `forces`: the nodal forces of the trial fields on each test field's thickness function. It goes by
 * way of the strains, so a thin plate's nearly cancelling shear terms cancel before they meet the shear stiffness.
 */
export function addInternalForces(
  model: Model,
  [test, trial]: [Layout, Layout],
  gram: MaybeSparse,
  planes: Address,
  forces: Address,
): void {
  const total = matrixAt(forces, test.fields.length, model.nodes.count);
  forEachBatch(model, [test, trial], [total], (batch, [sum]) => {
    const strains = planeStrains(model, trial, planes, batch);
    const stresses = resultants(model, [test, trial], gram, strains, batch);
    const local = { ...zeroMatrix(test.fields.length, batch.stride), columns: batch.points };
    eachChannel(kernels.fromPoints, model, test, batch, local, stresses);
    eachNode(kernels.scatterNodes, model, batch, sum.at, local);
  });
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
    forEachBatch(model, [test, test], grams, (batch, sums) => {
      const left = planeStrains(model, test, planes.get(test)!, batch);
      trials.forEach((trial, k) => {
        if (trial.rows === 0) return;
        const right = trial === test ? left : planeStrains(model, trial, planes.get(trial)!, batch);
        const [rows, columns] = [test, trial].map((layout) => activeRows(model, layout, batch));
        model.form.pieces.forEach((piece, p) => {
          const weightedStrains = weighted(
            submatrix(right, columns[p]),
            weightsIn(piece, batch, model.nodes.perElement),
          );
          (trial === test ? addUpperABt : addABt)(
            submatrix(sums[k], rows[p], columns[p]),
            submatrix(left, rows[p]),
            weightedStrains,
          );
        });
      });
    });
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
    forEachBatch(model, [layout, layout], [], (batch) => {
      const { first, count, stride } = batch;
      const whole = planeStrains(model, layout, planes, batch);
      const strains = filter ? transferred(whole, filter, batch) : whole;
      const stresses = resultants(model, [layout, layout], gram, strains, batch);
      kernels.addProducts(count, perElement, layout.rows, strains.at, stresses.at, stride, energies + first);
    });
    return heap.copy(energies, grid.elements);
  });
}

/** Strains in which each element's values are replaced by values · transfer, to have them at other points. */
export function transferred(
  strains: HeapMatrix,
  transfer: HeapMatrix,
  { count, points, stride }: Batch,
  result = newMatrix(strains.rows, points, stride),
): HeapMatrix {
  for (let k = 0; k < count; k++) {
    const [from, to] = [transfer.rows, transfer.columns].map((size) => ({ first: k * size, count: size }));
    setProduct(submatrix(result, undefined, to), submatrix(strains, undefined, from), transfer);
  }
  return result;
}
