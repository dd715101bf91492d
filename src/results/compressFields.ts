// A local solve has a product for each thickness function, and far fewer describe its stresses as well.
import { type Fields, type SeparatedField, type Stress, STRESSES } from '../fields/solution';
import { denseEigenpairs } from '../linalg/denseEigen';
import { heap } from '../linalg/heap';
import { type HeapMatrix, matrixAt } from '../linalg/matrices';
import { gramMatrixOf, projected } from '../recovery/heightGram';

/** What is dropped, relative to the root mean square of a stress at each height. It is far below the error of a map. */
const DROPPED = 3e-4;
/** A height counts as having at least this part of the largest stress, so that round-off is not kept. */
const LEAST_SCALE = 1e-4;
/** With more heights than this, the eigenproblems would take longer than the local solve. */
const MOST_HEIGHTS = 700;

/** The same stresses in fewer products, by a truncated singular value decomposition of each. The displacements are not kept. */
export function compressedStresses(fields: Fields): Fields {
  const heights = fields.thickness.z.length;
  if (heights > MOST_HEIGHTS) return fields;
  // The tractions on the faces are given, so their products stay as they are.
  const [given, rest] = [true, false].map((isGiven) =>
    STRESSES.map((name): SeparatedField => {
      const { planeIndex, profiles } = fields.quantities[name];
      const isKept = (_: unknown, k: number): boolean =>
        isGiven === (name.endsWith('z') && (profiles[k][0] !== 0 || profiles[k].at(-1) !== 0));
      return { planeIndex: planeIndex.filter(isKept), profiles: profiles.filter(isKept) };
    }),
  );
  const grams = rest.map((field) => gramMatrixOf(fields, field));
  const sizes = grams.map((gram) => gram.map((row, k) => Math.sqrt(row[k])));
  const least = LEAST_SCALE * Math.max(...sizes.flat());
  const planes: Float64Array[] = [];
  const none: SeparatedField = { planeIndex: [], profiles: [] };
  const quantities = { ...fields.quantities, ux: none, uy: none, uz: none };
  STRESSES.forEach((name, k) => {
    const scales = sizes[k].map((size) => Math.max(size, least));
    const directions = least > 0 ? leadingDirections(grams[k], scales) : [];
    const weights = directions.map((direction) => direction.map((part, i) => part / scales[i]));
    quantities[name] = {
      planeIndex: [
        ...projected(fields, rest[k], weights),
        ...given[k].planeIndex.map((index) => fields.planes[index]),
      ].map((plane) => planes.push(plane) - 1),
      profiles: [
        ...directions.map((direction) => direction.map((part, i) => part * scales[i])),
        ...given[k].profiles,
      ],
    };
  });
  const asItIs = ([name, { planeIndex, profiles }]: [string, SeparatedField]): [string, SeparatedField] => [
    name,
    { planeIndex: planeIndex.map((index) => planes.push(fields.planes[index]) - 1), profiles },
  ];
  const freeStrains =
    fields.freeStrains &&
    (Object.fromEntries(Object.entries(fields.freeStrains).map(asItIs)) as Record<Stress, SeparatedField>);
  return planes.length < fields.planes.length ? { ...fields, planes, quantities, freeStrains } : fields;
}

const stored = (rows: Float64Array[]): HeapMatrix =>
  matrixAt(heap.storeRows(rows), rows.length, rows[0]?.length ?? 0);

/** The left singular vectors that matter, of T with each row divided by its scale. */
function leadingDirections(gram: Float64Array[], scales: number[]): Float64Array[] {
  return heap.scoped(() => {
    const scaled = gram.map((row, i) => row.map((entry, j) => entry / (scales[i] * scales[j])));
    const identity = gram.map((row, i) => new Float64Array(row.length).fill(1, i, i + 1));
    return denseEigenpairs(stored(scaled), stored(identity))
      .filter(({ value }) => value > gram.length * DROPPED ** 2)
      .map(({ vector }) => vector);
  });
}
