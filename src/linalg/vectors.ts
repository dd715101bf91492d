/** In words. */
const [SHORT, SLAB] = [512, 4096];
let [slab, used] = [new ArrayBuffer(0), SLAB];

/** Zeros. A buffer of its own costs a short vector more than all its arithmetic, so short ones share theirs: never transfer it. */
export function newVector(length: number): Float64Array {
  if (length > SHORT) return new Float64Array(length);
  if (used + length > SLAB) [slab, used] = [new ArrayBuffer(8 * SLAB), 0];
  return new Float64Array(slab, 8 * ((used += length) - length), length);
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target += factor · source */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
  return target;
}

export function scaled(source: Float64Array, factor: number): Float64Array {
  return addScaled(newVector(source.length), factor, source);
}

/** Σ weights[k] · vectors[k] */
export function combine(vectors: Float64Array[], weights: ArrayLike<number>): Float64Array {
  const sum = newVector(vectors[0].length);
  vectors.forEach((vector, k) => weights[k] !== 0 && addScaled(sum, weights[k], vector));
  return sum;
}

/** The entry of the largest magnitude, with its sign. */
export function peak(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > Math.abs(largest)) largest = values[i];
  return largest;
}

export function isZero(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function product(a: Float64Array, b: Float64Array): Float64Array {
  const result = newVector(a.length);
  for (let k = 0; k < a.length; k++) result[k] = a[k] * b[k];
  return result;
}

export interface InnerProductSpace<Vector> {
  dot: (known: Vector, vector: Vector) => number;
  addScaled: (target: Vector, factor: number, source: Vector) => unknown;
}

/**
 * Gram-Schmidt: takes out of `vector` its parts along an orthonormal basis, and returns them. The second pass restores
 * the orthogonality that cancellation costs the first.
 */
export function orthogonalise<Vector>(
  vector: Vector,
  basis: Vector[],
  space: InnerProductSpace<Vector>,
): Float64Array {
  const parts = new Float64Array(basis.length);
  for (let pass = 0; pass < 2; pass++) {
    basis.forEach((known, k) => {
      const part = space.dot(known, vector);
      space.addScaled(vector, -part, known);
      parts[k] += part;
    });
  }
  return parts;
}

export const EUCLIDEAN: InnerProductSpace<Float64Array> = { dot, addScaled };
