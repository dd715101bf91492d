import { heap, kernels } from './heap';
import {
  addABt,
  copiedRows,
  type HeapMatrix,
  mirrorUpper,
  newMatrix,
  setProduct,
  zeroMatrix,
} from './matrices';

/**
 * The solutions of A x = λ B x for symmetric matrices, lowest first, with xᵀ B x = 1. B is positive definite, and is
 * destroyed. The matrices have up to a few hundred rows, where `ml-matrix` takes ten times as long.
 */
export function denseEigenpairs(a: HeapMatrix, b: HeapMatrix): { value: number; vector: Float64Array }[] {
  const { rows: n } = a;
  return heap.scoped(() => {
    const vectors = zeroMatrix(n, n);
    for (let k = 0; k < n; k++) heap.words[vectors.at + k * (n + 1)] = 1;
    kernels.solveCholesky(n, b.at, vectors.at);
    const standard = newMatrix(n, n);
    addABt(standard, setProduct(newMatrix(n, n), vectors, a), vectors, false);
    mirrorUpper(standard);
    const values = heap.allocate(n);
    kernels.symmetricEigen(n, standard.at, vectors.at, values, heap.allocate(2 * n));
    return copiedRows(vectors)
      .map((vector, k) => ({ value: heap.words[values + k], vector }))
      .sort((one, other) => one.value - other.value);
  });
}
