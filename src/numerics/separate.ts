import { dot, EUCLIDEAN, orthogonalise, scaled } from '../linalg/vectors';

/** One product of a table's low-rank form: table[row][column] = Σ byRow[row] · byColumn[column]. */
export interface Product {
  byRow: Float64Array;
  byColumn: Float64Array;
}

/** Writes a table as few products, to ten digits, by Gram-Schmidt on one row at a time. */
export function separate(rows: number, rowValues: (row: number) => Float64Array): Product[] {
  const products: Product[] = [];
  let largest = 0;
  for (let row = 0; row < rows; row++) {
    const rest = rowValues(row);
    largest = Math.max(largest, dot(rest, rest));
    const basis = products.map(({ byColumn }) => byColumn);
    orthogonalise(rest, basis, EUCLIDEAN).forEach((part, k) => (products[k].byRow[row] = part));
    const size = Math.sqrt(dot(rest, rest));
    if (size <= 1e-10 * Math.sqrt(largest)) continue;
    products.push({ byRow: new Float64Array(rows), byColumn: scaled(rest, 1 / size) });
    products[products.length - 1].byRow[row] = size;
  }
  return products;
}
