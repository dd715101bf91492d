// A x = λ B x by a block Davidson method. With H = A - shift · B positive definite, the lowest λ above the shift are the
// largest μ = 1 / (λ - shift) of B x = μ H x. The factor of H only points the way, so its round-off costs no accuracy.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { type Address, heap, kernels } from './heap';
import {
  addABt,
  entryOf,
  type HeapMatrix,
  matrixAt,
  newMatrix,
  rowOf,
  setProduct,
  submatrix,
  subtractProduct,
  zeroMatrix,
} from './matrices';

export interface Pencil {
  length: number;
  shift: number;
  /** y += A x, and y += B x. */
  addA: (x: Address, y: Address) => void;
  addB: (x: Address, y: Address) => void;
  /** Replaces each row r by about H⁻¹ r. */
  invert: (rows: HeapMatrix) => void;
}

export interface Eigenpair {
  /** Never below the true one of its rank. Infinity if there is none above the shift. */
  value: number;
  /** Scaled to x · H x = 1. */
  vector: Float64Array;
  /** Some true value lies within this of it. */
  doubt: number;
}

/** The basis holds up to this many blocks, and a restart keeps two. */
const BLOCKS = 5;
/** A new direction of which the basis leaves less than this is round-off. */
const DEPENDENT = 1e-7;

/** The heap bytes that a block of this size takes. */
export function eigenpairBytes(length: number, size: number): number {
  return 8 * length * size * (3 * BLOCKS + 5);
}

/** As many pairs as `start` has vectors, lowest first, after `steps` steps or once each `isSettled`. */
export function lowestPairs(
  pencil: Pencil,
  start: Float64Array[],
  isSettled: (pair: Omit<Eigenpair, 'vector'>, rank: number) => boolean,
  steps: number,
): Eigenpair[] {
  const { length, shift } = pencil;
  return heap.scoped(() => {
    const basis = new Basis(pencil, BLOCKS * start.length);
    const [residuals, directions] = [0, 1].map(() => zeroMatrix(start.length, length));
    start.forEach((vector, k) =>
      heap.scoped(() => pencil.addB(heap.store(vector), directions.at + k * length)),
    );
    pencil.invert(directions);
    basis.extend(directions);
    for (let step = 1; ; step++) {
      const { values, weights } = basis.ritz();
      const size = Math.min(start.length, values.length);
      const first = { first: 0, count: size };
      const [r, z] = [residuals, directions].map((rows) => submatrix(rows, first));
      basis.combine(r, weights, 'b');
      basis.combine(z, weights, 'h');
      for (let k = 0; k < size; k++)
        kernels.addScaled(length, -values[k], z.at + k * length, r.at + k * length);
      heap.words.copyWithin(z.at, r.at, r.at + size * length);
      pencil.invert(z);
      const pairs = values.slice(0, size).map((mu, k) => {
        const miss = Math.sqrt(Math.abs(kernels.dot(length, r.at + k * length, z.at + k * length)));
        return mu > 0
          ? { value: shift + 1 / mu, doubt: miss / mu ** 2 }
          : { value: Infinity, doubt: Infinity };
      });
      const open = [...pairs.keys()].filter((k) => !isSettled(pairs[k], k));
      if (open.length > 0 && step < steps) {
        // Those beyond the first that is open go on too: the block converges as fast as its last member allows.
        const active = [...pairs.keys()].filter((k) => open.includes(k) || k > open[open.length - 1]);
        active.forEach((k, row) => rowOf(z, row).set(rowOf(z, k)));
        if (basis.isFull(active.length)) basis.keep(weights.slice(0, 2 * size));
        if (basis.extend(submatrix(z, { first: 0, count: active.length })) > 0) continue;
      }
      basis.combine(r, basis.ritz().weights, 'x');
      return pairs.map((pair, k) => ({ ...pair, vector: rowOf(r, k).slice() }));
    }
  });
}

/** Vectors x that are orthonormal in H, with H x and B x. */
class Basis {
  private readonly rows: Record<'x' | 'h' | 'b', HeapMatrix>;
  private size = 0;

  constructor(
    private readonly pencil: Pencil,
    private readonly capacity: number,
  ) {
    const [x, h, b] = [0, 1, 2].map(() => newMatrix(capacity, pencil.length));
    this.rows = { x, h, b };
  }

  isFull(added: number): boolean {
    return this.size + added > this.capacity;
  }

  /** Adds what is new in some directions, which it overwrites. Returns how many. */
  extend(directions: HeapMatrix): number {
    const { pencil, rows, size: before } = this;
    const { length } = pencil;
    const removed = this.orthogonalise(directions, 0);
    for (let k = 0; k < directions.rows; k++) {
      const direction = submatrix(directions, { first: k, count: 1 });
      removed[k] += this.orthogonalise(direction, before)[0];
      const [x, h, b] = [rows.x, rows.h, rows.b].map(({ at }) => at + this.size * length);
      for (const at of [x, h, b]) heap.words.fill(0, at, at + length);
      pencil.addA(direction.at, h);
      pencil.addB(direction.at, b);
      kernels.addScaled(length, -pencil.shift, b, h);
      const energy = kernels.dot(length, direction.at, h);
      if (!(energy > DEPENDENT ** 2 * removed[k] && energy < Infinity)) continue;
      const scale = 1 / Math.sqrt(energy);
      kernels.addScaled(length, scale, direction.at, x);
      const { words } = heap;
      for (let i = 0; i < length; i++) {
        words[h + i] *= scale;
        words[b + i] *= scale;
      }
      this.size++;
    }
    return this.size - before;
  }

  /** The μ that the basis gives, largest first, and the weights of its vectors in each x. */
  ritz(): { values: number[]; weights: number[][] } {
    const { size } = this;
    if (size === 0) return { values: [], weights: [] };
    const small = heap.scoped(() => {
      const gram = zeroMatrix(size, size);
      addABt(gram, this.part('x'), this.part('b'));
      return Matrix.from1DArray(size, size, heap.copy(gram.at, size * size));
    });
    const scale = small.norm() || 1;
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
      Matrix.add(small, small.transpose()).div(2 * scale),
      { assumeSymmetric: true },
    );
    const order = [...realEigenvalues.keys()].reverse();
    return {
      values: order.map((k) => scale * realEigenvalues[k]),
      weights: order.map((k) => eigenvectorMatrix.getColumn(k)),
    };
  }

  /** Each row of `into` becomes the combination with the weights of its rank. */
  combine(into: HeapMatrix, weights: number[][], of: keyof Basis['rows']): void {
    heap.scoped(() =>
      setProduct(
        into,
        matrixAt(heap.store(weights.slice(0, into.rows).flat()), into.rows, this.size),
        this.part(of),
      ),
    );
  }

  /** Shrinks to some orthonormal combinations. */
  keep(weights: number[][]): void {
    heap.scoped(() => {
      const kept = newMatrix(weights.length, this.pencil.length);
      for (const name of ['x', 'h', 'b'] as const) {
        this.combine(kept, weights, name);
        heap.words.copyWithin(this.rows[name].at, kept.at, kept.at + kept.rows * kept.stride);
      }
    });
    this.size = weights.length;
  }

  private part(name: keyof Basis['rows'], first = 0): HeapMatrix {
    return submatrix(this.rows[name], { first, count: this.size - first });
  }

  /** Takes the vectors from `first` on out of each row, twice over, and returns the energy that each has lost. */
  private orthogonalise(directions: HeapMatrix, first: number): number[] {
    const removed = new Array<number>(directions.rows).fill(0);
    const [x, h] = [this.part('x', first), this.part('h', first)];
    for (let pass = 0; pass < 2 && x.rows > 0; pass++) {
      heap.scoped(() => {
        const parts = zeroMatrix(directions.rows, x.rows);
        addABt(parts, directions, h);
        subtractProduct(directions, parts, x);
        for (let k = 0; k < parts.rows; k++)
          for (let j = 0; j < x.rows; j++) removed[k] += entryOf(parts, k, j) ** 2;
      });
    }
    return removed;
  }
}
