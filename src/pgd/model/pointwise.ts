// On a ramp the stiffness varies in the plane and has many channels, so the Gram matrices of the thickness functions would
// be large. There the strains are formed at each height instead. A table has a row for each height and each of its six entries.

import { heap, kernels } from '../../linalg/heap';
import type { Address } from '../../linalg/loadKernels';
import {
  addABt,
  addAtB,
  addProduct,
  type HeapMatrix,
  matrixAt,
  matrixOf,
  newMatrix,
  rowOf,
  setProduct,
  type Span,
  submatrix,
  zeroMatrix,
} from '../../linalg/matrices';
import { addScaled, isZero, newVector, scaled, sum } from '../../linalg/vectors';
import { activeRows, type Batch, batches, forEachBatch, type Formed, rowsInSection } from './batches';
import { type DiscreteChannel, type DiscretePiece, partsOf, sampleChannel } from './discreteForm';
import type { LoadTerm } from './loads';
import { addNodalForces, planeStrains } from './strainRows';
import { type Layout, layOut, type ModeTag } from './terms';

/** The thickness side of one channel's strain rows, at the heights from the first to the last at which it is not zero. */
interface ChannelSamples {
  entry: number;
  rows: Span;
  heights: Span;
  samples: HeapMatrix;
}

/** The same for every thickness basis function, with a row for each. */
interface BasisSamples extends Pick<DiscreteChannel, 'derivative' | 'loss' | 'mean'> {
  heights: Span;
  values: Float64Array;
}

const knownBases = new WeakMap<DiscretePiece, BasisSamples[]>();

/** The elastic piece of one arm on a ramp. Its matrices live on the heap. */
export class PointwisePiece {
  readonly tableRows: number;
  private readonly piece: DiscretePiece;
  /** The distinct moduli, with a row for each part and a column for each modulus, and the runs of heights that have them. */
  private readonly layers: { runs: Span[]; moduli: HeapMatrix }[];
  private readonly partWeights: HeapMatrix;
  private readonly heightWeights: Address;

  constructor(
    private readonly model: Formed,
    private readonly index: number,
  ) {
    const { points } = (this.piece = model.form.pieces[index]);
    const parts = partsOf(this.piece);
    this.tableRows = 6 * points.length;
    this.heightWeights = heap.store(points.map(({ weight }) => weight));
    this.partWeights = matrixOf(parts.map((part) => part.planeWeights!));
    const runs = new Map<Float64Array, Span[]>();
    this.piece.moduli.forEach((moduli, q, all) => {
      if (moduli === all[q - 1]) runs.get(moduli)!.at(-1)!.count++;
      else runs.set(moduli, [...(runs.get(moduli) ?? []), { first: q, count: 1 }]);
    });
    this.layers = Array.from(runs.values(), (spans) => {
      const rows = parts.map(({ moduli }) => moduli[spans[0].first]);
      const used = rows.slice(0, rows.findLastIndex((row, k) => k === 0 || !isZero(row)) + 1);
      return { runs: spans, moduli: matrixOf(used) };
    });
  }

  /** The thickness side of a layout's strain rows. */
  samplesOf({ fields, axes, channels }: Layout): ChannelSamples[] {
    const { form } = this.model;
    const functions = axes.map(({ first, count }) =>
      matrixOf(fields.slice(first, first + count).map(({ term }) => term.thickness)),
    );
    const known = axes.map(() => new Map<BasisSamples, HeapMatrix>());
    return this.piece.channels.flatMap((k) => {
      const { axis, entry } = form.channels[k];
      if (axes[axis].count === 0) return [];
      const basis = this.basisOf(k);
      if (!known[axis].has(basis)) {
        const samples = newMatrix(axes[axis].count, basis.heights.count);
        heap.scoped(() => setProduct(samples, functions[axis], this.stored(basis)));
        known[axis].set(basis, samples);
      }
      return { entry, rows: channels[k], heights: basis.heights, samples: known[axis].get(basis)! };
    });
  }

  /** Channels with the same thickness side share it. */
  private basisOf(index: number): BasisSamples {
    const [{ form, space }, { piece }] = [this.model, this];
    const channel = form.channels[index];
    const known = knownBases.get(piece) ?? knownBases.set(piece, []).get(piece)!;
    const { derivative, loss, mean } = channel;
    const same = known.find(
      (other) => other.derivative === derivative && other.loss === loss && other.mean === mean,
    );
    if (same) return same;
    const rows = Array.from({ length: space.size }, (_, k) =>
      sampleChannel(space, piece, channel, newVector(space.size).fill(1, k, k + 1)),
    );
    const heights = nonZeroSpan(rows);
    const values = new Float64Array(rows.length * heights.count);
    rows.forEach((row, k) =>
      values.set(row.subarray(heights.first, heights.first + heights.count), k * heights.count),
    );
    known.push({ derivative, loss, mean, heights, values });
    return known[known.length - 1];
  }

  private stored({ heights, values }: BasisSamples): HeapMatrix {
    return matrixAt(heap.store(values), this.model.space.size, heights.count);
  }

  /** A table of zeros for the strains of a batch. */
  newTable({ points, stride }: Batch): HeapMatrix {
    return { ...zeroMatrix(this.tableRows, stride), columns: points };
  }

  /** Adds the strains that some strain rows give to a table. */
  addStrains(table: HeapMatrix, channels: ChannelSamples[], strains: HeapMatrix): HeapMatrix {
    for (const channel of channels)
      if (channel.rows.first < strains.rows && channel.heights.count > 0)
        addAtB(rowsOfEntry(table, channel), channel.samples, submatrix(strains, channel.rows));
    return table;
  }

  /** Its transpose, which writes the resultants of a table of stresses. */
  setResultants(resultants: HeapMatrix, channels: ChannelSamples[], stresses: HeapMatrix): void {
    kernels.clear(resultants.rows * resultants.stride, resultants.at);
    for (const channel of channels)
      if (channel.rows.first < resultants.rows && channel.heights.count > 0)
        addProduct(submatrix(resultants, channel.rows), channel.samples, rowsOfEntry(stresses, channel));
  }

  /** The stresses of a table of strains, times the weights of their heights. Allocates the result. */
  stresses(strains: HeapMatrix, { first, points, stride }: Batch): HeapMatrix {
    const [stresses, atPoints] = [this.tableRows, 36].map((rows) => newMatrix(rows, points, stride));
    const weights = submatrix(this.partWeights, undefined, {
      first: first * this.model.nodes.perElement,
      count: points,
    });
    for (const { runs, moduli } of this.layers) {
      addAtB(atPoints, moduli, submatrix(weights, { first: 0, count: moduli.rows }), false);
      for (const heights of runs) {
        const offset = 6 * heights.first * stride;
        // prettier-ignore
        kernels.applyModuli(heights.count, points, atPoints.at, this.heightWeights + heights.first, strains.at + offset, stresses.at + offset, stride);
      }
    }
    return stresses;
  }

  /** Takes the work of a displacement's stresses, on each test field's in-plane function and each thickness basis function, from `residuals`. */
  subtractWork(test: Layout, trial: Layout, residuals: Float64Array[]): void {
    const { model, index, piece } = this;
    const { form, space } = model;
    const { length } = piece.points;
    const [samples, work] = [this.samplesOf(trial), zeroMatrix(test.pieces[index], length)];
    const [testPlanes, trialPlanes] = [test, trial].map(({ fields }) =>
      heap.storeRows(fields.map(({ plane }) => plane)),
    );
    const addWork = (batch: Batch, [total]: HeapMatrix[]): void => {
      const strains = this.addStrains(
        this.newTable(batch),
        samples,
        planeStrains(model, trial, trialPlanes, batch)[index],
      );
      const [stresses, rows] = [
        this.stresses(strains, batch),
        planeStrains(model, test, testPlanes, batch)[index],
      ];
      for (const k of piece.channels.filter((channel) => test.channels[channel].first < rows.rows)) {
        const ofEntry = rowsOfEntry(stresses, {
          entry: form.channels[k].entry,
          heights: { first: 0, count: length },
        });
        addABt(submatrix(total, test.channels[k]), submatrix(rows, test.channels[k]), ofEntry);
      }
    };
    forEachBatch(model, [test, trial], [work], addWork, index);
    const total = zeroMatrix(test.fields.length, space.size);
    for (const k of piece.channels) {
      const basis = this.basisOf(k);
      const ofAxis = submatrix(total, test.axes[form.channels[k].axis]);
      heap.scoped(() => addABt(ofAxis, submatrix(work, test.channels[k], basis.heights), this.stored(basis)));
    }
    residuals.forEach((residual, f) => addScaled(residual, -1, rowOf(total, f)));
  }

  /** The load -∫ ε(v) · M e, and ∫ e · M e, of the strains e that `fill` writes for each batch. They are times the root of each point's area. */
  loadOf(fill: (table: HeapMatrix, batch: Batch) => void): { terms: LoadTerm[]; energy: number } {
    const { model, index } = this;
    const { space, nodes, axes, form } = model;
    const mode: ModeTag = { kind: 'layerwise', label: 'Test function' };
    const basis = space.functionsUpTo().map((k) => new Float64Array(space.size).fill(1, k, k + 1));
    const plane = new Float64Array(0);
    const tests = layOut(
      form,
      axes.flatMap((axis) =>
        basis.map((thickness) => ({ family: [axis], plane, thickness, constant: false, mode })),
      ),
    );
    return heap.scoped(() => {
      const [back, forces, energy] = [
        this.samplesOf(tests),
        heap.zeros(tests.fields.length * nodes.count),
        heap.zeros(nodes.grid.elements),
      ];
      for (const batch of batches(model, rowsInSection(form, tests))) {
        const active = activeRows(model, tests, batch).map((rows, piece) => (piece === index ? rows : 0));
        if (active[index] === 0) continue;
        heap.scoped(() => {
          const strains = this.newTable(batch);
          fill(strains, batch);
          const stresses = this.stresses(strains, batch);
          kernels.addProducts(
            batch.count,
            nodes.perElement,
            this.tableRows,
            strains.at,
            stresses.at,
            batch.stride,
            energy + batch.first,
          );
          const rows = active.map((count) => newMatrix(count, batch.points, batch.stride));
          this.setResultants(rows[index], back, stresses);
          addNodalForces(model, tests, rows, batch, forces);
        });
      }
      const terms = tests.fields.map(({ axis, term }, f) => ({
        axis,
        plane: heap.copy(forces + f * nodes.count, nodes.count),
        thickness: scaled(term.thickness, -1),
      }));
      return { terms, energy: sum(heap.copy(energy, nodes.grid.elements)) };
    });
  }
}

function rowsOfEntry(
  { at, columns, stride }: HeapMatrix,
  { entry, heights }: Pick<ChannelSamples, 'entry' | 'heights'>,
): HeapMatrix {
  return matrixAt(at + (6 * heights.first + entry) * stride, heights.count, columns, 6 * stride);
}

/** The columns from the first to the last in which some row is not zero. */
function nonZeroSpan(rows: Float64Array[]): Span {
  let [first, end] = [rows[0].length, 0];
  for (const row of rows) {
    for (let q = 0; q < first; q++) if (row[q] !== 0) first = q;
    for (let q = row.length; q > end; q--) if (row[q - 1] !== 0) end = q;
  }
  return end > 0 ? { first, count: end - first } : { first: 0, count: 0 };
}
