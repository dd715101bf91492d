// Substitution with a factor in single precision, which holds -U. The right-hand sides are taken eight at a time, so each
// unknown is a pair of vectors. Addresses in this file count bytes, except those of the exported functions.
import { entry, read, write } from './vector';

const SIDES = 8;
const UNKNOWN = 32;
/** The largest entry of the right-hand sides is scaled to this, which leaves room for the constrained unknowns. */
const LARGEST = 1e10;

function addProduct(total: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f32x4.relaxed_madd(a, b, total) : f32x4.add(total, f32x4.mul(a, b));
}

/** Writes the negatives of some words in single precision, from the entry `first` of such a list on. */
export function narrow(count: i32, from: i32, list: i32, first: i32): void {
  for (let k = 0, to = (list << 3) + (first << 2); k < count; k++, to += 4)
    store<f32>(to, <f32>-read(from + k));
}

/** Copies the unknowns of some nodes to a front's list, or back from it. */
function move(nodes: i32, count: i32, fields: i32, all: i32, local: i32, isBack: bool): void {
  for (let i = 0; i < count; i++) {
    let at = all + entry(nodes, i) * fields * UNKNOWN;
    for (let f = 0; f < fields; f++, at += UNKNOWN, local += UNKNOWN) {
      const from = isBack ? local : at;
      const to = isBack ? at : local;
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
  }
}

/** Adds Σ_l u[i step + l next] · from[l] to the unknowns i < `count` ≤ 4 at `to`. */
// prettier-ignore
function addProducts(to: i32, count: i32, u: i32, step: i32, next: i32, from: i32, depth: i32): void {
  const second = count > 1 ? step : 0, third = count > 2 ? 2 * step : 0, fourth = count > 3 ? 3 * step : 0;
  let a0 = v128.load(to), b0 = v128.load(to, 16), a1 = v128.load(to, 32), b1 = v128.load(to, 48);
  let a2 = v128.load(to, 64), b2 = v128.load(to, 80), a3 = v128.load(to, 96), b3 = v128.load(to, 112);
  for (; depth > 0; depth--, u += next, from += UNKNOWN) {
    const a = v128.load(from), b = v128.load(from, 16);
    let factor = v128.load32_splat(u);
    a0 = addProduct(a0, factor, a); b0 = addProduct(b0, factor, b);
    factor = v128.load32_splat(u + second);
    a1 = addProduct(a1, factor, a); b1 = addProduct(b1, factor, b);
    factor = v128.load32_splat(u + third);
    a2 = addProduct(a2, factor, a); b2 = addProduct(b2, factor, b);
    factor = v128.load32_splat(u + fourth);
    a3 = addProduct(a3, factor, a); b3 = addProduct(b3, factor, b);
  }
  v128.store(to, a0); v128.store(to, b0, 16);
  if (count > 1) { v128.store(to, a1, 32); v128.store(to, b1, 48); }
  if (count > 2) { v128.store(to, a2, 64); v128.store(to, b2, 80); }
  if (count > 3) { v128.store(to, a3, 96); v128.store(to, b3, 112); }
}

/** Divides an unknown by its pivot, and takes it out of the `count` unknowns that follow it in the `direction` ±1. */
// prettier-ignore
function eliminateUnknown(at: i32, diagonal: i32, step: i32, count: i32, direction: i32): void {
  const reciprocal = f32x4.neg(v128.load32_splat(diagonal));
  const a = f32x4.mul(reciprocal, v128.load(at)), b = f32x4.mul(reciprocal, v128.load(at, 16));
  for (v128.store(at, a), v128.store(at, b, 16); count > 0; count--) {
    at += direction * UNKNOWN;
    const factor = v128.load32_splat((diagonal += direction * step));
    v128.store(at, addProduct(v128.load(at), factor, a));
    v128.store(at, addProduct(v128.load(at, 16), factor, b), 16);
  }
}

// prettier-ignore
function solveEight(fronts: i32, count: i32, fields: i32, u: i32, all: i32, local: i32): void {
  for (let front = 0; front < 3 * count; front += 3) {
    const pivots = entry(fronts, front + 1) * fields, size = entry(fronts, front + 2) * fields;
    if (pivots === 0) continue;
    move(entry(fronts, front), entry(fronts, front + 2), fields, all, local, false);
    for (let j = 0; j < size; j += 4) {
      const end = min(j + 4, size);
      addProducts(local + j * UNKNOWN, end - j, u + 4 * j, 4, 4 * size, local, min(j, pivots));
      for (let k = j; k < min(end, pivots); k++) eliminateUnknown(local + k * UNKNOWN, u + 4 * k * (size + 1), 4, end - k - 1, 1);
    }
    move(entry(fronts, front), entry(fronts, front + 2), fields, all, local, true);
    u += 4 * pivots * size;
  }
  for (let front = 3 * (count - 1); front >= 0; front -= 3) {
    const pivots = entry(fronts, front + 1) * fields, size = entry(fronts, front + 2) * fields;
    if (pivots === 0) continue;
    u -= 4 * pivots * size;
    move(entry(fronts, front), entry(fronts, front + 2), fields, all, local, false);
    for (let end = pivots; end > 0; end -= 4) {
      const i = max(0, end - 4);
      addProducts(local + i * UNKNOWN, end - i, u + 4 * (i * size + end), 4 * size, 4, local + end * UNKNOWN, size - end);
      for (let k = end - 1; k >= i; k--) eliminateUnknown(local + k * UNKNOWN, u + 4 * k * (size + 1), 4 * size, k - i, -1);
    }
    move(entry(fronts, front), entry(fronts, front + 1), fields, all, local, true);
  }
}

/** As `substituteMany`, for a definite factor and any `width`. `scratch` needs 4 (unknowns + largest front + 4) words. */
// prettier-ignore
export function substituteSingle(
  fronts: i32, count: i32, fields: i32, factor: i32, vectors: i32, unknowns: i32, width: i32, scratch: i32,
): void {
  let largest = f64x2.splat(0);
  for (let k = 0; k + 1 < unknowns * width; k += 2) largest = f64x2.pmax(largest, f64x2.abs(v128.load((vectors + k) << 3)));
  const peak = max(max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)), abs(read(vectors + unknowns * width - 1)));
  if (peak < 1e-280) return;
  const all = scratch << 3, scale = LARGEST / peak, inverse = peak / LARGEST;
  for (let first = 0; first < width; first += SIDES) {
    const sides = min(SIDES, width - first);
    for (let k = 0, to = all; k < unknowns; k++, to += UNKNOWN) {
      v128.store(to, f32x4.splat(0)); v128.store(to, f32x4.splat(0), 16);
      for (let side = 0; side < sides; side++) store<f32>(to + 4 * side, <f32>(scale * read(vectors + k * width + first + side)));
    }
    solveEight(fronts, count, fields, factor << 3, all, all + unknowns * UNKNOWN);
    for (let k = 0, from = all; k < unknowns; k++, from += UNKNOWN)
      for (let side = 0; side < sides; side++) write(vectors + k * width + first + side, inverse * load<f32>(from + 4 * side));
  }
}
