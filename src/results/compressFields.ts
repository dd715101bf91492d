// A local solve has a product for each thickness function, and far fewer describe its stresses as well.
import { gridPoints, viewsOf, withArms } from '../fields/arms';
import { type Fields, type SeparatedField, type Stacked, type Stress, STRESSES } from '../fields/solution';
import { denseEigenpairs } from '../linalg/denseEigen';
import { heap } from '../linalg/heap';
import { matrixOf } from '../linalg/matrices';
import { gramMatrixOf, projected } from '../recovery/heightGram';

/** What is dropped, relative to the root mean square of a stress at each height. It is far below the error of a map. */
const DROPPED = 3e-4;
/** A height counts as having at least this part of the largest stress, so that round-off is not kept. */
const LEAST_SCALE = 1e-4;
/** With more heights than this, the eigenproblems would take longer than the local solve. */
const MOST_HEIGHTS = 700;

/** The same stresses in fewer products, by a truncated singular value decomposition of each. The displacements are not kept. */
export function compressedStresses(fields: Fields): Fields {
  if (viewsOf(fields).some(({ thickness }) => thickness.z.length > MOST_HEIGHTS)) return fields;
  const planes: Float64Array[] = [];
  // Sections lie in different elements, so they share the planes.
  const counts = new Map<number | undefined, number>();
  const compressed = withArms(fields, (view) => {
    const points = gridPoints(view);
    return compressedStack(view, (plane) => {
      const index = counts.get(view.place?.section) ?? 0;
      counts.set(view.place?.section, index + 1);
      planes[index] ??= view.place ? new Float64Array(plane.length) : plane;
      for (const point of view.place ? points : []) planes[index][point] = plane[point];
      return index;
    });
  });
  return planes.length < fields.planes.length ? { ...compressed, planes } : fields;
}

/** `store` keeps a plane, and gives its index. */
function compressedStack(fields: Fields, store: (plane: Float64Array) => number): Partial<Stacked> {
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
      ].map(store),
      profiles: [
        ...directions.map((direction) => direction.map((part, i) => part * scales[i])),
        ...given[k].profiles,
      ],
    };
  });
  const asItIs = ([name, { planeIndex, profiles }]: [string, SeparatedField]): [string, SeparatedField] => [
    name,
    { planeIndex: planeIndex.map((index) => store(fields.planes[index])), profiles },
  ];
  const freeStrains =
    fields.freeStrains &&
    (Object.fromEntries(Object.entries(fields.freeStrains).map(asItIs)) as Record<Stress, SeparatedField>);
  return { quantities, freeStrains };
}

/** The left singular vectors that matter, of T with each row divided by its scale. */
function leadingDirections(gram: Float64Array[], scales: number[]): Float64Array[] {
  return heap.scoped(() => {
    const scaled = gram.map((row, i) => row.map((entry, j) => entry / (scales[i] * scales[j])));
    const identity = gram.map((row, i) => new Float64Array(row.length).fill(1, i, i + 1));
    return denseEigenpairs(matrixOf(scaled), matrixOf(identity))
      .filter(({ value }) => value > gram.length * DROPPED ** 2)
      .map(({ vector }) => vector);
  });
}
