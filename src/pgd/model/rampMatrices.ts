// On a ramp, many pairs of channels have the same two operators and differ only in their weights in the plane. So those
// weights are summed first, for each two fields, and the operators are multiplied once.
import { heap, kernels } from '../../linalg/heap';
import type { Address } from '../../linalg/loadKernels';
import { type HeapMatrix, matrixAt, matrixOf, setProduct, submatrix } from '../../linalg/matrices';
import { product } from '../../linalg/vectors';
import { X, Y, Z } from '../../numerics/tensor';
import { type DiscreteForm, type DiscretePiece, type Part, partsOf } from './discreteForm';
import type { Discretisation } from './discretisation';
import { type Block, pairBlocks } from './elementMatrices';
import type { Gram, Layout } from './terms';

/** The products with one left operator, for one field against a run of others. */
interface Product {
  left: number;
  /** The offsets of the right operators, on the heap. */
  offsets: Address;
  count: number;
  matrices: number;
  /** A row for each field of the run and each right operator, and a column for each of the section's weights. */
  coefficients: HeapMatrix;
  /** The index of the first of its matrices among the element's. */
  first: number;
}

/** Returns a function that adds the pieces on ramps to an element's matrix, which is laid out as `kroneckerSum` gives it. */
export function rampMatrices(
  form: DiscreteForm,
  { operators, dofs, nodes: { perElement: n } }: Discretisation,
  layout: Layout,
  gram: Gram,
): (element: number, half: number, matrix: Address) => void {
  const sections = new Set(form.pieces.flatMap(({ ramp, arm }) => (ramp ? [arm!.place.section] : [])));
  const ofSections = new Map(
    [...sections].map((section) => [section, productsIn(form, section, layout, gram, n)]),
  );
  if (sections.size === 0) return () => undefined;
  const largest = Math.max(
    ...[...ofSections.values()].flatMap(({ products }) =>
      products.map(({ coefficients }) => coefficients.rows),
    ),
  );
  const buffers = [0, 1].map(() => [heap.allocate(n * n), heap.allocate(Math.max(0, largest) * n)]);
  return (element, half, matrix) => {
    const [scratch, combined] = buffers[half];
    const ofSection = ofSections.get(dofs!.sectionOf[element]);
    if (!ofSection) return;
    const { products, weights, points } = ofSection;
    const inElement = submatrix(weights, undefined, { first: points.indexOf(element * n), count: n });
    const shape = operators.shapes[operators.shapeOf[element]];
    for (const { left, offsets, count, matrices, coefficients, first } of products) {
      setProduct(matrixAt(combined, coefficients.rows, n), coefficients, inElement);
      kernels.addWeightedProducts(
        n,
        shape,
        left * n * n,
        count,
        offsets,
        matrices,
        combined,
        scratch,
        matrix + first * n * n,
      );
    }
  };
}

/** The pairs of channels that have one left operator and join two axes. Each has the index of its right operator, and of its weight. */
interface PairGroup extends Pick<Block, 'row' | 'column'> {
  left: number;
  rights: number[];
  pairs: { pair: Block['pairs'][number]; right: number; weight: number }[];
}

/** The pairs of channels on one section, and the products of weights in the plane that they have at its points. */
interface WeightedPairs {
  groups: PairGroup[];
  weights: Float64Array[];
  points: number[];
}

const knownPairs = new WeakMap<DiscreteForm, WeightedPairs[]>();

function weightedPairsIn(form: DiscreteForm, section: number): WeightedPairs {
  const { channels, pieces } = form;
  const isHere = ({ ramp, arm }: DiscretePiece): boolean => !!ramp && arm!.place.section === section;
  const { points } = pieces.find(isHere)!.ramp!;
  const parts = pieces.map(partsOf);
  const distinct = [...new Set([...parts.flat(), ...channels].map(({ planeWeights }) => planeWeights))];
  const numberOf = ({ planeWeights }: Pick<Part, 'planeWeights'>): number => distinct.indexOf(planeWeights);
  const [ofChannels, ofParts] = [channels.map(numberOf), parts.map((list) => list.map(numberOf))];
  const onRamp = distinct.map((all) => new Float64Array(points.map((point) => all?.[point] ?? 1)));
  const [columns, weights] = [new Map<number, number>(), [] as Float64Array[]];
  const weightOf = (part: number, a: number, b: number): number => {
    const key = (part * distinct.length + Math.min(a, b)) * distinct.length + Math.max(a, b);
    if (!columns.has(key))
      columns.set(key, weights.push(product(onRamp[part], product(onRamp[a], onRamp[b]))) - 1);
    return columns.get(key)!;
  };
  const groups = pairBlocks(form, [[X], [Y], [Z]], ({ piece }) => isHere(pieces[piece])).flatMap(
    ({ row, column, pairs }) => {
      const byLeft = new Map<number, PairGroup>();
      for (const pair of pairs) {
        const { a, b, piece, part } = pair;
        const left = channels[a].operator;
        const group =
          byLeft.get(left) ?? byLeft.set(left, { row, column, left, rights: [], pairs: [] }).get(left)!;
        if (!group.rights.includes(channels[b].operator)) group.rights.push(channels[b].operator);
        const weight = weightOf(ofParts[piece][part], ofChannels[a], ofChannels[b]);
        group.pairs.push({ pair, right: group.rights.indexOf(channels[b].operator), weight });
      }
      return [...byLeft.values()];
    },
  );
  return { groups, weights, points };
}

function productsIn(
  form: DiscreteForm,
  section: number,
  { axes, channels, fields }: Layout,
  gram: Gram,
  n: number,
): { products: Product[]; weights: HeapMatrix; points: number[] } {
  const known = knownPairs.get(form) ?? knownPairs.set(form, []).get(form)!;
  const { groups, weights, points } = (known[section] ??= weightedPairsIn(form, section));
  const products = groups.flatMap(({ row, column, left, rights, pairs }) => {
    const [rows, columns] = [axes[row].count, axes[column].count];
    if (rows * columns === 0) return [];
    const offsets = heap.storeIntegers(rights.map((operator) => operator * n * n));
    const step = rights.length * weights.length;
    const all = heap.zeros(rows * columns * step);
    for (const { pair, right, weight } of pairs) {
      const { at, stride } = gram[pair.piece][pair.part];
      const from = at + channels[pair.a].first * stride + channels[pair.b].first;
      kernels.addSpread(
        rows,
        columns,
        from,
        stride,
        all + right * weights.length + weight,
        columns * step,
        step,
      );
    }
    return Array.from({ length: rows }, (_, f): Product => {
      const from = row === column ? f : 0;
      const matrices = columns - from;
      const coefficients = matrixAt(
        all + (f * columns + from) * step,
        matrices * rights.length,
        weights.length,
      );
      const first = (axes[row].first + f) * fields.length + axes[column].first + from;
      return { left, offsets, count: rights.length, matrices, coefficients, first };
    });
  });
  return { products, weights: matrixOf(weights), points };
}
