import { multiply, multiplyTransposed } from './multiply';
import {
  addEntryProducts,
  addProduct,
  clear,
  dot,
  entry,
  fetch,
  multiplyEntries,
  read,
  write,
} from './vector';

// Each element has n nodes, n integration points, and an n × n operator B[node][point] at operators[element] + offset.
// `nodal` has a row for each function. `local` and `points` have the same rows, with n columns for each element from `first`.

/** local = nodal, at the nodes of the entries of `connectivity` from `first` on. */
// prettier-ignore
export function gatherNodes(
  first: i32, count: i32, connectivity: i32, rows: i32, nodal: i32, nodalRow: i32, local: i32, stride: i32,
): void {
  for (let row = 0; row < rows; row++, nodal += nodalRow, local += stride)
    for (let k = 0; k < count; k++) write(local + k, read(nodal + entry(connectivity, first + k)));
}

/** nodal += local, at the same nodes. */
// prettier-ignore
export function scatterNodes(
  first: i32, count: i32, connectivity: i32, rows: i32, nodal: i32, nodalRow: i32, local: i32, stride: i32,
): void {
  for (let row = 0; row < rows; row++, nodal += nodalRow, local += stride) {
    for (let k = 0; k < count; k++) {
      const to = nodal + entry(connectivity, first + k);
      write(to, read(to) + read(local + k));
    }
  }
}

/** points = local · B, element by element. */
// prettier-ignore
export function toPoints(
  first: i32, count: i32, n: i32, operators: i32, offset: i32, rows: i32, local: i32, points: i32, stride: i32,
): void {
  for (let element = first; element < first + count; element++, local += n, points += n) {
    const operator = entry(operators, element) + offset;
    fetch(operator, n * n, points);
    multiply(rows, n, n, 1, local, stride, 1, operator, n, points, stride, false);
  }
}

/** local += points · Bᵀ, element by element. */
// prettier-ignore
export function fromPoints(
  first: i32, count: i32, n: i32, operators: i32, offset: i32, rows: i32, local: i32, points: i32, stride: i32,
): void {
  for (let element = first; element < first + count; element++, local += n, points += n)
    multiplyTransposed(rows, n, n, points, stride, entry(operators, element) + offset, n, local, stride, true);
}

/** totals[element] += Σ a · b over the rows and the element's points. */
export function addProducts(count: i32, n: i32, rows: i32, a: i32, b: i32, row: i32, totals: i32): void {
  for (let element = 0; element < count; element++, a += n, b += n) {
    let total = read(totals + element);
    for (let at = 0; at < rows * row; at += row) total += dot(n, a + at, b + at);
    write(totals + element, total);
  }
}

/** to = from, with each of its `columns` times a weight. */
// prettier-ignore
export function scaleColumns(rows: i32, columns: i32, from: i32, weights: i32, to: i32, stride: i32): void {
  for (let row = 0; row < rows; row++, from += stride, to += stride) multiplyEntries(columns, from, weights, to);
}

/**
 * For each of some n × n matrices from `to` on: to += A (Σ_k B_k diag(w_k))ᵀ. A and the `count` matrices B_k are operators of
 * one element, at `shape` plus their offsets. The n weights of matrix g and operator k are at weights + (g · count + k) · n.
 */
// prettier-ignore
export function addWeightedProducts(
  n: i32, shape: i32, left: i32, count: i32, offsets: i32, matrices: i32, weights: i32, scratch: i32, to: i32,
): void {
  for (let g = 0; g < matrices; g++, to += n * n) {
    clear(n * n, scratch);
    for (let k = 0; k < count; k++) {
      const w = weights + (g * count + k) * n;
      for (let row = 0, from = shape + entry(offsets, k); row < n * n; row += n) addEntryProducts(n, from + row, w, scratch + row);
    }
    multiplyTransposed(n, n, n, shape + left, n, scratch, n, to, n, true);
  }
}

/**
 * σ = weight · M ε at some heights, which have six rows each. The 6 × 6 matrix M has a row for each entry, and like the
 * strains it has a column for each point. Their number is rounded up to an even one.
 */
// prettier-ignore
export function applyModuli(heights: i32, points: i32, moduli: i32, weights: i32, strains: i32, stresses: i32, stride: i32): void {
  const row = stride << 3;
  for (let q = 0; q < heights; q++, strains += 6 * stride, stresses += 6 * stride) {
    const weight = f64x2.splat(read(weights + q));
    for (let k = 0; k < points; k += 2) {
      const from = (strains + k) << 3;
      const e0 = v128.load(from), e1 = v128.load(from + row), e2 = v128.load(from + 2 * row);
      const e3 = v128.load(from + 3 * row), e4 = v128.load(from + 4 * row), e5 = v128.load(from + 5 * row);
      for (let a = 0, m = (moduli + k) << 3; a < 6; a++, m += 6 * row) {
        const normal = addProduct(addProduct(f64x2.mul(v128.load(m), e0), v128.load(m + row), e1), v128.load(m + 2 * row), e2);
        const shear = addProduct(addProduct(f64x2.mul(v128.load(m + 3 * row), e3), v128.load(m + 4 * row), e4), v128.load(m + 5 * row), e5);
        v128.store(((stresses + k) << 3) + a * row, f64x2.mul(weight, f64x2.add(normal, shear)));
      }
    }
  }
}
