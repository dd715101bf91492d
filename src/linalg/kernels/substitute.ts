import { multiply } from './multiply';
import { addScaled, dot, entry, fetch, read, write } from './vector';

const CACHED_WORDS = 40000;

function gather(nodes: i32, count: i32, fields: i32, vector: i32, local: i32): void {
  for (let i = 0; i < count; i++) {
    const from = vector + entry(nodes, i) * fields;
    for (let f = 0; f < fields; f++) write(local + i * fields + f, read(from + f));
  }
}

function scatter(nodes: i32, count: i32, fields: i32, vector: i32, local: i32): void {
  for (let i = 0; i < count; i++) {
    const to = vector + entry(nodes, i) * fields;
    for (let f = 0; f < fields; f++) write(to + f, read(local + i * fields + f));
  }
}

/**
 * Solves Uᵀ S U x = b in place, with vector[node · fields + field]. `fronts` lists, in elimination order, each front's
 * (address of its node list, pivot nodes, nodes); their rows of U follow one another from `factor`.
 */
// prettier-ignore
export function substitute(
  fronts: i32, count: i32, fields: i32, factor: i32, vector: i32, local: i32,
): void {
  let first = 0;
  for (let front = 0; front < 3 * count; front += 3) {
    const pivots = entry(fronts, front + 1) * fields;
    const size = entry(fronts, front + 2) * fields;
    if (pivots === 0) continue;
    let row = factor + first;
    first += pivots * size;
    gather(entry(fronts, front), entry(fronts, front + 2), fields, vector, local);
    for (let k = 0; k < pivots; k++, row += size) {
      const value = read(local + k) * read(row + k);
      write(local + k, read(row + k) < 0 ? -value : value);
      addScaled(size - k - 1, -value, row + k + 1, local + k + 1);
    }
    scatter(entry(fronts, front), entry(fronts, front + 2), fields, vector, local);
  }
  for (let front = 3 * (count - 1); front >= 0; front -= 3) {
    const pivots = entry(fronts, front + 1) * fields;
    const size = entry(fronts, front + 2) * fields;
    if (pivots === 0) continue;
    first -= pivots * size;
    const rows = factor + first;
    // Memory is read faster forwards.
    if (pivots * size < CACHED_WORDS) fetch(rows, pivots * size, local);
    gather(entry(fronts, front), entry(fronts, front + 2), fields, vector, local);
    for (let k = pivots - 1; k >= 0; k--) {
      const diagonal = rows + k * (size + 1);
      write(local + k, (read(local + k) - dot(size - k - 1, diagonal + 1, local + k + 1)) * read(diagonal));
    }
    scatter(entry(fronts, front), entry(fronts, front + 1), fields, vector, local);
  }
}

/** Rows of U are taken this many at a time. */
const PANEL = 4;

/** to = scale · (to - Σ U_l from_l) over `count` rows of `width` values, whose entries of U are `step` apart. */
function reduceRow(to: i32, scale: f64, u: i32, step: i32, from: i32, count: i32, width: i32): void {
  for (let c = 0; c < width; c += 2) {
    let total = v128.load((to + c) << 3);
    for (let l = 0; l < count; l++) {
      const part = f64x2.mul(v128.load64_splat((u + l * step) << 3), v128.load((from + l * width + c) << 3));
      total = f64x2.sub(total, part);
    }
    v128.store((to + c) << 3, f64x2.mul(f64x2.splat(scale), total));
  }
}

/** The same for an even number `width` of right-hand sides, with vectors[(node · fields + field) · width + side]. */
// prettier-ignore
export function substituteMany(
  fronts: i32, count: i32, fields: i32, whole: i32, vectors: i32, local: i32, width: i32,
): void {
  let first = 0;
  for (let front = 0; front < 3 * count; front += 3) {
    const pivots = entry(fronts, front + 1) * fields;
    const size = entry(fronts, front + 2) * fields;
    if (pivots === 0) continue;
    const factor = whole + first;
    fetch(factor, pivots * size, local);
    gather(entry(fronts, front), entry(fronts, front + 2), fields * width, vectors, local);
    for (let k = 0; k < pivots; k += PANEL) {
      const rows = min(PANEL, pivots - k);
      multiply(rows, width, k, -1, factor + k, 1, size, local, width, local + k * width, width, true);
      for (let i = k; i < k + rows; i++)
        reduceRow(local + i * width, read(factor + i * size + i), factor + k * size + i, size, local + k * width, i - k, width);
    }
    multiply(size - pivots, width, pivots, -1, factor + pivots, 1, size, local, width, local + pivots * width, width, true);
    for (let k = 0; k < pivots; k++)
      if (read(factor + k * size + k) < 0) addScaled(width, -2, local + k * width, local + k * width);
    first += pivots * size;
    scatter(entry(fronts, front), entry(fronts, front + 2), fields * width, vectors, local);
  }
  for (let front = 3 * (count - 1); front >= 0; front -= 3) {
    const pivots = entry(fronts, front + 1) * fields;
    const size = entry(fronts, front + 2) * fields;
    if (pivots === 0) continue;
    first -= pivots * size;
    const factor = whole + first;
    fetch(factor, pivots * size, local);
    gather(entry(fronts, front), entry(fronts, front + 2), fields * width, vectors, local);
    for (let end = pivots; end > 0; end -= PANEL) {
      const k = max(0, end - PANEL);
      multiply(end - k, width, size - end, -1, factor + k * size + end, size, 1, local + end * width, width, local + k * width, width, true);
      for (let i = end - 1; i >= k; i--)
        reduceRow(local + i * width, read(factor + i * size + i), factor + i * size + i + 1, 1, local + (i + 1) * width, end - i - 1, width);
    }
    scatter(entry(fronts, front), entry(fronts, front + 1), fields * width, vectors, local);
  }
}
