import { type Address, type Elementwise, heap, kernels } from '../../linalg/heap';
import type { Model } from '../model/model';
import { layOut, type Layout, type Term } from '../model/terms';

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

export function storePlanes(layout: Layout): Address {
  return heap.storeRows(layout.fields.map((field) => field.plane));
}

/** Runs a kernel between nodal values, a row for each field, and a batch's strain rows. */
function eachChannel(
  kernel: Elementwise,
  model: Model,
  layout: Layout,
  batch: Batch,
  nodal: Address,
  rows: Address,
): void {
  const { perElement: n, count: nodeCount } = model.nodes;
  const { connectivity, table } = model.operators;
  const top = heap.top;
  const local = heap.allocate(n * layout.fields.length);
  model.channels.forEach(({ axis, operator }, k) => {
    const { first, count } = layout.axes[axis];
    if (count === 0) return;
    const [values, points] = [nodal + first * nodeCount, rows + layout.channels[k].first * batch.stride];
    // prettier-ignore
    kernel(batch.first, batch.count, n, connectivity, table, operator * n * n, count, values, nodeCount, points, batch.stride, local);
  });
  heap.top = top;
}

/** The in-plane side of a layout's strain rows, B v, over a batch. Allocates the result. */
export function planeStrains(model: Model, layout: Layout, planes: Address, batch: Batch): Address {
  const strains = heap.allocate(layout.rows * batch.stride);
  eachChannel(kernels.toPoints, model, layout, batch, planes, strains);
  return strains;
}

/** Stress resultants: gram · strains. Allocates the result. */
function resultants(
  test: Layout,
  trial: Layout,
  gram: Address,
  strains: Address,
  { points, stride }: Batch,
): Address {
  const stresses = heap.allocate(test.rows * stride);
  test.halves.forEach((rows, half) => {
    const { first, count } = trial.halves[half];
    const [block, to] = [gram + rows.first * trial.rows + first, stresses + rows.first * stride];
    kernels.multiply(
      rows.count,
      points,
      count,
      1,
      block,
      trial.rows,
      1,
      strains + first * stride,
      stride,
      to,
      stride,
      false,
    );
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
  gram: Address,
  planes: Address | ((batch: Batch) => Address),
  forces: Address,
): void {
  for (const batch of batches(model)) {
    heap.scoped(() => {
      const strains = typeof planes === 'number' ? planeStrains(model, trial, planes, batch) : planes(batch);
      const stresses = resultants(test, trial, gram, strains, batch);
      eachChannel(kernels.fromPoints, model, test, batch, forces, stresses);
    });
  }
}

/** The nodal forces of a displacement on each thickness function of `tests`, in the order of their layout's fields. */
export function internalForces(model: Model, tests: Layout, displacement: Term[]): Float64Array[] {
  const { count } = model.nodes;
  return heap.scoped(() => {
    const trial = layOut(model.channels, displacement);
    const forces = heap.zeros(tests.fields.length * count);
    addInternalForces(model, [tests, trial], model.gramOf(model, tests, trial), storePlanes(trial), forces);
    return tests.fields.map((_, k) => heap.copy(forces + k * count, count));
  });
}

/** G[(a, f)][(b, g)] = ∫ (B_a v_f)(B_b v_g) dA, within each half: test.rows × trial.rows, on the heap. */
export function planeGrams(model: Model, test: Layout, trials: Layout[]): Address[] {
  const grams = trials.map((trial) => heap.zeros(test.rows * trial.rows));
  heap.scoped(() => {
    const planes = new Map([test, ...trials].map((layout) => [layout, storePlanes(layout)]));
    for (const batch of batches(model)) {
      heap.scoped(() => {
        const { points, stride } = batch;
        const left = planeStrains(model, test, planes.get(test)!, batch);
        trials.forEach((trial, k) => {
          const right = trial === test ? left : planeStrains(model, trial, planes.get(trial)!, batch);
          test.halves.forEach((rows, half) => {
            const { first, count } = trial.halves[half];
            const [a, b] = [left + rows.first * stride, right + first * stride];
            const to = grams[k] + rows.first * trial.rows + first;
            kernels.multiplyTransposed(rows.count, count, points, a, stride, b, stride, to, trial.rows, true);
          });
        });
      });
    }
  });
  return grams;
}

/** Each element's part of a(u, u), twice the strain energy. */
export function elementEnergies(model: Model, terms: Term[]): Float64Array {
  const { perElement, grid } = model.nodes;
  return heap.scoped(() => {
    const layout = layOut(model.channels, terms);
    const [gram, planes] = [model.gramOf(model, layout, layout), storePlanes(layout)];
    const energies = heap.zeros(grid.elements);
    for (const batch of batches(model)) {
      heap.scoped(() => {
        const { first, count, stride } = batch;
        const strains = planeStrains(model, layout, planes, batch);
        const stresses = resultants(layout, layout, gram, strains, batch);
        kernels.addProducts(count, perElement, layout.rows, strains, stresses, stride, energies + first);
      });
    }
    return heap.copy(energies, grid.elements);
  });
}
