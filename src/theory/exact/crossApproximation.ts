export interface RankOne {
  column: Float64Array;
  row: Float64Array;
}

/**
 * A row-major matrix as a short sum of products column · rowᵀ, by Gaussian elimination with full pivoting, which
 * overwrites it. `remainder` is the largest entry left, relative to the largest at the start.
 */
export function crossApproximation(
  matrix: Float64Array,
  width: number,
  tolerance: number,
  maxRank = Infinity,
): { terms: RankOne[]; remainder: number } {
  const terms: RankOne[] = [];
  let pivot = 0;
  for (let k = 0; k < matrix.length; k++) if (Math.abs(matrix[k]) > Math.abs(matrix[pivot])) pivot = k;
  const peak = Math.abs(matrix[pivot]);
  while (terms.length < maxRank && Math.abs(matrix[pivot]) > tolerance * peak) {
    const first = pivot - (pivot % width);
    const row = matrix.slice(first, first + width).map((value) => value / matrix[pivot]);
    const column = new Float64Array(matrix.length / width).map((_, i) => matrix[i * width + (pivot % width)]);
    terms.push({ column, row });
    let largest = -1;
    for (let i = 0, k = 0; i < column.length; i++) {
      for (let j = 0; j < width; j++, k++) {
        const size = Math.abs((matrix[k] -= column[i] * row[j]));
        if (size <= largest) continue;
        largest = size;
        pivot = k;
      }
    }
  }
  return { terms, remainder: peak > 0 ? Math.abs(matrix[pivot]) / peak : 0 };
}
