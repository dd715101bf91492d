// Between nodal values and the strain rows of a batch.
import { heap, kernels } from '../../linalg/heap';
import type { Address, Nodewise } from '../../linalg/loadKernels';
import { type HeapMatrix, matrixAt, newMatrix, submatrix, zeroMatrix } from '../../linalg/matrices';
import { activeRows, type Batch, type Formed } from './batches';
import type { DiscreteChannel } from './discreteForm';
import type { Layout } from './terms';

/** Runs a kernel between nodal values and the same at each node of a batch's elements. Both have a row for each field. */
function eachNode(kernel: Nodewise, model: Formed, batch: Batch, nodal: Address, local: HeapMatrix): void {
  const { perElement, count } = model.nodes;
  // prettier-ignore
  kernel(batch.first * perElement, batch.count * perElement, model.operators.connectivity, local.rows, nodal, count, local.at, local.stride);
}

/** Calls `visit` for each channel that has rows in some matrices, one for each piece, with the address of those rows. */
function eachChannel(
  { form }: Formed,
  layout: Layout,
  matrices: HeapMatrix[],
  visit: (channel: DiscreteChannel, rows: HeapMatrix) => void,
): void {
  form.channels.forEach((channel, k) => {
    const [rows, matrix] = [layout.channels[k], matrices[channel.piece]];
    if (rows.count > 0 && rows.first < matrix.rows) visit(channel, submatrix(matrix, rows));
  });
}

/** Multiplies a channel's rows by its weights in the plane, if it has any. */
export function weighRows(
  { storedWeights }: DiscreteChannel,
  { at, rows, columns, stride }: HeapMatrix,
  firstPoint: number,
): void {
  if (storedWeights !== undefined)
    kernels.scaleColumns(rows, columns, at, storedWeights + firstPoint, at, stride);
}

/** Runs a kernel between a channel's rows and the values of its fields at each node of a batch's elements. */
function applyOperator(
  kernel: typeof kernels.toPoints,
  { nodes: { perElement: n }, operators }: Formed,
  layout: Layout,
  { first, count }: Batch,
  { axis, operator }: DiscreteChannel,
  local: HeapMatrix,
  rows: HeapMatrix,
): void {
  const values = local.at + layout.axes[axis].first * local.stride;
  kernel(first, count, n, operators.table, operator * n * n, rows.rows, values, rows.at, local.stride);
}

/** Channels with one key differ in the plane by their weights alone, so their operator is applied once. */
function keyOf({ axis, operator }: DiscreteChannel): number {
  return 3 * operator + axis;
}

/** The in-plane side of each piece's active strain rows, B v, over a batch. Allocates the result. */
export function planeStrains(model: Formed, layout: Layout, planes: Address, batch: Batch): HeapMatrix[] {
  const { first, points, stride } = batch;
  const n = model.nodes.perElement;
  const strains = activeRows(model, layout, batch).map((rows) =>
    rows > 0 ? newMatrix(rows, points, stride) : matrixAt(0, 0, points, stride),
  );
  heap.scoped(() => {
    const local = newMatrix(layout.fields.length, points, stride);
    eachNode(kernels.gatherNodes, model, batch, planes, local);
    const known: HeapMatrix[] = [];
    eachChannel(model, layout, strains, (channel, rows) => {
      const [same, { storedWeights }] = [known[keyOf(channel)], channel];
      if (same && storedWeights !== undefined)
        return kernels.scaleColumns(rows.rows, points, same.at, storedWeights + first * n, rows.at, stride);
      applyOperator(kernels.toPoints, model, layout, batch, channel, local, rows);
      weighRows(channel, rows, first * n);
      if (storedWeights === undefined) known[keyOf(channel)] = rows;
    });
  });
  return strains;
}

/** Its transpose: adds Bᵀ times some stress rows, which it changes, to nodal forces with a row for each field. */
export function addNodalForces(
  model: Formed,
  layout: Layout,
  stresses: HeapMatrix[],
  batch: Batch,
  forces: Address,
): void {
  const { first, points, stride } = batch;
  const n = model.nodes.perElement;
  const local = { ...zeroMatrix(layout.fields.length, stride), columns: points };
  const sums = new Map<number, { channel: DiscreteChannel; rows: HeapMatrix }>();
  eachChannel(model, layout, stresses, (channel, rows) => {
    weighRows(channel, rows, first * n);
    const same = sums.get(keyOf(channel));
    if (same) kernels.addScaled((rows.rows - 1) * stride + points, 1, rows.at, same.rows.at);
    else sums.set(keyOf(channel), { channel, rows });
  });
  for (const { channel, rows } of sums.values())
    applyOperator(kernels.fromPoints, model, layout, batch, channel, local, rows);
  eachNode(kernels.scatterNodes, model, batch, forces, local);
}
