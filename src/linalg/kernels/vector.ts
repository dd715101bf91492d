export function read(word: i32): f64 {
  return load<f64>(word << 3);
}

export function write(word: i32, value: f64): void {
  store<f64>(word << 3, value);
}

/** Entry `index` of a list of 32-bit integers. */
export function entry(list: i32, index: i32): i32 {
  return load<i32>((list << 3) + (index << 2));
}

/** total + a b, in one instruction where the engine has it. */
export function addProduct(total: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_madd(a, b, total) : f64x2.add(total, f64x2.mul(a, b));
}

export function clear(count: i32, x: i32): void {
  const zero = f64x2.splat(0);
  let to = x << 3;
  for (; count >= 4; count -= 4, to += 32) {
    v128.store(to, zero);
    v128.store(to, zero, 16);
  }
  for (; count > 0; count--, to += 8) store<f64>(to, 0);
}

/** z = x y, entry by entry. */
export function multiplyEntries(count: i32, x: i32, y: i32, z: i32): void {
  for (; count >= 2; count -= 2, x += 2, y += 2, z += 2)
    v128.store(z << 3, f64x2.mul(v128.load(x << 3), v128.load(y << 3)));
  if (count > 0) write(z, read(x) * read(y));
}

/** z += x y, entry by entry. */
export function addEntryProducts(count: i32, x: i32, y: i32, z: i32): void {
  for (; count >= 2; count -= 2, x += 2, y += 2, z += 2)
    v128.store(z << 3, addProduct(v128.load(z << 3), v128.load(x << 3), v128.load(y << 3)));
  if (count > 0) write(z, read(z) + read(x) * read(y));
}

/** y += alpha x */
export function addScaled(count: i32, alpha: f64, x: i32, y: i32): void {
  const factor = f64x2.splat(alpha);
  let from = x << 3;
  let to = y << 3;
  for (; count >= 4; count -= 4, from += 32, to += 32) {
    v128.store(to, addProduct(v128.load(to), factor, v128.load(from)));
    v128.store(to, addProduct(v128.load(to, 16), factor, v128.load(from, 16)), 16);
  }
  for (; count > 0; count--, from += 8, to += 8) store<f64>(to, load<f64>(to) + alpha * load<f64>(from));
}

export function dot(count: i32, x: i32, y: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  let left = x << 3;
  let right = y << 3;
  for (; count >= 4; count -= 4, left += 32, right += 32) {
    low = addProduct(low, v128.load(left), v128.load(right));
    high = addProduct(high, v128.load(left, 16), v128.load(right, 16));
  }
  low = f64x2.add(low, high);
  let sum = f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
  for (; count > 0; count--, left += 8, right += 8) sum += load<f64>(left) * load<f64>(right);
  return sum;
}

export function copyStrided(count: i32, from: i32, fromStep: i32, to: i32, toStep: i32): void {
  for (let k = 0; k < count; k++) write(to + k * toStep, read(from + k * fromStep));
}

/** Adds a matrix to one whose columns are `toColumn` words apart. */
// prettier-ignore
export function addSpread(rows: i32, columns: i32, from: i32, fromRow: i32, to: i32, toRow: i32, toColumn: i32): void {
  for (let row = 0; row < rows; row++, from += fromRow, to += toRow)
    for (let k = 0; k < columns; k++) write(to + k * toColumn, read(to + k * toColumn) + read(from + k));
}

/** The offset of the first greatest of sign · x in a matrix, if that is above `floor`; otherwise -1. */
export function greatestAbove(rows: i32, count: i32, x: i32, stride: i32, sign: f64, floor: f64): i32 {
  let found = -1;
  for (let row = 0; row < rows; row++) {
    const k = greatestInRow(count, x + row * stride, sign, floor);
    if (k < 0) continue;
    found = row * stride + k;
    floor = sign * read(x + found);
  }
  return found;
}

function greatestInRow(count: i32, x: i32, sign: f64, floor: f64): i32 {
  // Most runs have none, which a pass without branches shows.
  const signs = f64x2.splat(sign);
  const floors = f64x2.splat(floor);
  let above = f64x2.gt(f64x2.mul(signs, v128.load64_splat((x + count - 1) << 3)), floors);
  for (let at = x << 3, end = (x + count - 1) << 3; at < end; at += 16)
    above = v128.or(above, f64x2.gt(f64x2.mul(signs, v128.load(at)), floors));
  if (!v128.any_true(above)) return -1;
  let found = -1;
  for (let k = 0; k < count; k++) {
    const value = sign * read(x + k);
    if (!(value > floor)) continue;
    floor = value;
    found = k;
  }
  return found;
}

/** Reads some words in order, which brings them into the cache faster than a product's strides do. `sink` is overwritten. */
export function fetch(from: i32, count: i32, sink: i32): void {
  let bits: i64 = 0;
  for (let k = 0; k < count; k += 8) bits |= load<i64>((from + k) << 3);
  store<i64>(sink << 3, bits);
}
