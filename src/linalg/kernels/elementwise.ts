import { multiply, multiplyTransposed } from './multiply';
import { dot, entry, read, write } from './vector';

// Each element has n nodes, n integration points, and an n × n operator B[node][point] at operators[element] + offset.
// `nodal` has a row for each function; `points` has the same rows, with n columns for each element from `first`.

/** points = nodal · B, element by element. */
// prettier-ignore
export function toPoints(
  first: i32, count: i32, n: i32, connectivity: i32, operators: i32, offset: i32,
  rows: i32, nodal: i32, nodalRow: i32, points: i32, pointsRow: i32, local: i32,
): void {
  for (let element = first; element < first + count; element++, points += n) {
    for (let i = 0; i < n; i++) {
      const from = nodal + entry(connectivity, element * n + i);
      for (let row = 0; row < rows; row++) write(local + row * n + i, read(from + row * nodalRow));
    }
    multiply(rows, n, n, 1, local, n, 1, entry(operators, element) + offset, n, points, pointsRow, false);
  }
}

/** nodal += points · Bᵀ, element by element. */
// prettier-ignore
export function fromPoints(
  first: i32, count: i32, n: i32, connectivity: i32, operators: i32, offset: i32,
  rows: i32, nodal: i32, nodalRow: i32, points: i32, pointsRow: i32, local: i32,
): void {
  for (let element = first; element < first + count; element++, points += n) {
    multiplyTransposed(rows, n, n, points, pointsRow, entry(operators, element) + offset, n, local, n, false);
    for (let i = 0; i < n; i++) {
      let to = nodal + entry(connectivity, element * n + i);
      for (let row = 0; row < rows; row++, to += nodalRow) write(to, read(to) + read(local + row * n + i));
    }
  }
}

/** totals[element] += Σ a · b over the rows and the element's points. */
export function addProducts(count: i32, n: i32, rows: i32, a: i32, b: i32, row: i32, totals: i32): void {
  for (let element = 0; element < count; element++, a += n, b += n) {
    let total = read(totals + element);
    for (let at = 0; at < rows * row; at += row) total += dot(n, a + at, b + at);
    write(totals + element, total);
  }
}
