import { addScaled, dot, entry, read, write } from './vector';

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
 * Solves Uᵀ U x = b in place, with vector[node · fields + field]. `fronts` lists, in elimination order, each front's
 * (address of its node list, pivot nodes, nodes); their rows of U follow one another from `factor`.
 */
export function substitute(fronts: i32, count: i32, fields: i32, factor: i32, vector: i32, local: i32): void {
  for (let front = 0; front < 3 * count; front += 3) {
    const pivots = entry(fronts, front + 1) * fields;
    const size = entry(fronts, front + 2) * fields;
    if (pivots === 0) continue;
    gather(entry(fronts, front), entry(fronts, front + 2), fields, vector, local);
    for (let k = 0; k < pivots; k++, factor += size) {
      const value = read(local + k) * read(factor + k);
      write(local + k, value);
      addScaled(size - k - 1, -value, factor + k + 1, local + k + 1);
    }
    scatter(entry(fronts, front), entry(fronts, front + 2), fields, vector, local);
  }
  for (let front = 3 * (count - 1); front >= 0; front -= 3) {
    const pivots = entry(fronts, front + 1) * fields;
    const size = entry(fronts, front + 2) * fields;
    if (pivots === 0) continue;
    gather(entry(fronts, front), entry(fronts, front + 2), fields, vector, local);
    for (let k = pivots - 1; k >= 0; k--) {
      factor -= size;
      write(
        local + k,
        (read(local + k) - dot(size - k - 1, factor + k + 1, local + k + 1)) * read(factor + k),
      );
    }
    scatter(entry(fronts, front), entry(fronts, front + 1), fields, vector, local);
  }
}
