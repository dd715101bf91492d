import { type Address, heap, kernels } from './heap';

/** A row-major matrix on the heap, whose rows are `stride` words apart. */
export interface HeapMatrix {
  at: Address;
  rows: number;
  columns: number;
  stride: number;
}

/** A run of rows or columns. */
export interface Span {
  first: number;
  count: number;
}

export function matrixAt(at: Address, rows: number, columns: number, stride = columns): HeapMatrix {
  return { at, rows, columns, stride };
}

export function newMatrix(rows: number, columns: number, stride = columns): HeapMatrix {
  return matrixAt(heap.allocate(rows * stride), rows, columns, stride);
}

export function zeroMatrix(rows: number, columns: number): HeapMatrix {
  return matrixAt(heap.zeros(rows * columns), rows, columns);
}

export function submatrix(of: HeapMatrix, rows?: Span, columns?: Span): HeapMatrix {
  const at = of.at + (rows?.first ?? 0) * of.stride + (columns?.first ?? 0);
  return matrixAt(at, rows?.count ?? of.rows, columns?.count ?? of.columns, of.stride);
}

/** A view, which writes through. */
export function rowOf({ at, columns, stride }: HeapMatrix, row: number): Float64Array {
  return heap.words.subarray(at + row * stride, at + row * stride + columns);
}

/** Copies of the rows of a matrix that has no gaps. They share one buffer, and outlive the matrix. */
export function copiedRows({ at, rows, columns }: HeapMatrix): Float64Array[] {
  const all = heap.copy(at, rows * columns);
  return Array.from({ length: rows }, (_, row) => all.subarray(row * columns, (row + 1) * columns));
}

export function entryOf({ at, stride }: HeapMatrix, row: number, column: number): number {
  return heap.words[at + row * stride + column];
}

/** Allocates a matrix with these rows. */
export function matrixOf(rows: Float64Array[]): HeapMatrix {
  return matrixAt(heap.storeRows(rows), rows.length, rows[0]?.length ?? 0);
}

/** C = A B */
export function setProduct(c: HeapMatrix, a: HeapMatrix, b: HeapMatrix): HeapMatrix {
  kernels.multiply(c.rows, c.columns, b.rows, 1, a.at, a.stride, 1, b.at, b.stride, c.at, c.stride, false);
  return c;
}

/** C += A B */
export function addProduct(c: HeapMatrix, a: HeapMatrix, b: HeapMatrix): void {
  kernels.multiply(c.rows, c.columns, b.rows, 1, a.at, a.stride, 1, b.at, b.stride, c.at, c.stride, true);
}

/** C -= A B */
export function subtractProduct(c: HeapMatrix, a: HeapMatrix, b: HeapMatrix): void {
  kernels.multiply(c.rows, c.columns, b.rows, -1, a.at, a.stride, 1, b.at, b.stride, c.at, c.stride, true);
}

/** C += Aᵀ B, or C = Aᵀ B unless `add`. */
export function addAtB(c: HeapMatrix, a: HeapMatrix, b: HeapMatrix, add = true): void {
  kernels.multiply(c.rows, c.columns, b.rows, 1, a.at, 1, a.stride, b.at, b.stride, c.at, c.stride, add);
}

/** C += A Bᵀ, or C = A Bᵀ unless `add`. */
export function addABt(c: HeapMatrix, a: HeapMatrix, b: HeapMatrix, add = true): void {
  kernels.multiplyTransposed(
    c.rows,
    c.columns,
    a.columns,
    a.at,
    a.stride,
    b.at,
    b.stride,
    c.at,
    c.stride,
    add,
  );
}

const BAND = 8;

/** C += A Bᵀ on and above the diagonal, for a product that is symmetric. Some entries below it change too. */
export function addUpperABt(c: HeapMatrix, a: HeapMatrix, b: HeapMatrix): void {
  for (let first = 0; first < c.rows; first += BAND) {
    const [rows, columns] = [Math.min(BAND, c.rows - first), c.rows - first].map((count) => ({
      first,
      count,
    }));
    addABt(submatrix(c, rows, columns), submatrix(a, rows), submatrix(b, columns));
  }
}

export function mirrorUpper({ at, rows, stride }: HeapMatrix): void {
  const { words } = heap;
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < i; j++) words[at + i * stride + j] = words[at + j * stride + i];
}

/** A matrix with each column times a weight, if there are any. Allocates the result. */
export function weighted(matrix: HeapMatrix, weights: Address | undefined): HeapMatrix {
  if (weights === undefined) return matrix;
  const { at, rows, columns, stride } = matrix;
  const result = newMatrix(rows, columns, stride);
  kernels.scaleColumns(rows, columns, at, weights, result.at, stride);
  return result;
}
