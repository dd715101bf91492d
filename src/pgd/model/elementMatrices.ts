import { type Address, heap, kernels } from '../../linalg/heap';
import { addABt, entryOf, type HeapMatrix, matrixAt, newMatrix } from '../../linalg/matrices';
import { sum } from '../../linalg/vectors';
import { X, Y, Z } from '../../numerics/tensor';
import { modulus } from '../form/form';
import { type DiscreteChannel, type DiscreteForm, hasWeight } from './discreteForm';
import type { Discretisation } from './discretisation';
import { type Family, type Layout, spans } from './terms';

/** For two groups of fields, row ≤ column, the pairs of channels that join them. `first` counts the pairs of earlier blocks. */
interface Block {
  row: number;
  column: number;
  pairs: [number, number][];
  first: number;
}

/**
 * The stiffness is Σ P_ab ⊗ T_ab over pairs of channels. In either direction, an element's matrix is that sum with its
 * own P_ab (or T_ab), and the other factor projected on the known functions. This holds an element's own factors.
 */
export interface ElementMatrices {
  nodes: number;
  blocks: Block[];
  /** Elements of one kind have the same matrices. */
  kindOf: Int32Array;
  /** The address of an element's nodes × nodes matrix for each pair of one block. */
  of: (element: number, block: Block) => Address;
}

/** The most heap words spent on keeping in-plane matrices between factorisations. */
const CACHE_WORDS = 2 ** 24;

function pairBlocks({ channels, pieces }: DiscreteForm, groups: Family[]): Block[] {
  const areCoupled = (a: DiscreteChannel, b: DiscreteChannel): boolean =>
    a.piece === b.piece && pieces[a.piece].moduli.some((moduli) => modulus(moduli, a.entry, b.entry) !== 0);
  const within = (group: Family): number[] =>
    [...channels.keys()].filter((k) => group.includes(channels[k].axis));
  let count = 0;
  return groups.flatMap((rowGroup, row) =>
    groups.slice(row).map((columnGroup, offset) => {
      const pairs = within(rowGroup).flatMap((a) =>
        within(columnGroup)
          .filter((b) => areCoupled(channels[a], channels[b]))
          .map((b): [number, number] => [a, b]),
      );
      count += pairs.length;
      return { row, column: row + offset, pairs, first: count - pairs.length };
    }),
  );
}

/** P_ab = B_a W B_bᵀ, with a group of fields for each axis. W is the piece's weight in the plane. */
export function planeMatrices(
  form: DiscreteForm,
  { operators, nodes: { perElement: n } }: Discretisation,
): ElementMatrices {
  const { channels, pieces } = form;
  const blocks = pairBlocks(form, [[X], [Y], [Z]]);
  const pairs = sum(blocks.map((block) => block.pairs.length));
  const kinds = new Map<string, number>();
  const weights = [...new Set(pieces.flatMap(({ planeWeights }) => planeWeights ?? []))];
  const kindOf = operators.shapeOf.map((shape, element) => {
    const own = weights.map((all) => all.subarray(element * n, (element + 1) * n));
    const isEven = own.every((values) => values.every((value) => value === values[0]));
    const key = isEven ? `${shape} ${own.map((values) => values[0]).join()}` : `element ${element}`;
    return kinds.get(key) ?? kinds.set(key, kinds.size).size - 1;
  });
  // Kinds beyond the cache take turns in its last slot.
  const slots = Math.min(kinds.size, Math.ceil(CACHE_WORDS / (pairs * n * n)));
  const cache = heap.allocate(slots * pairs * n * n);
  const cached = new Int32Array(slots * pairs).fill(-1);
  const of = (element: number, block: Block): Address => {
    const first = Math.min(kindOf[element], slots - 1) * pairs + block.first;
    const operator = (channel: number): HeapMatrix =>
      matrixAt(operators.shapes[operators.shapeOf[element]] + channels[channel].operator * n * n, n, n);
    if (cached[first] !== kindOf[element]) {
      block.pairs.forEach(([a, b], k) =>
        heap.scoped(() => {
          const [piece, own] = [pieces[channels[b].piece], { first: element, count: 1 }];
          if (hasWeight(piece, 0, own))
            return void heap.words.fill(0, cache + (first + k) * n * n, cache + (first + k + 1) * n * n);
          const right = weighted(
            operator(b),
            hasWeight(piece, 1, own) ? undefined : piece.planeWeights,
            element * n,
          );
          addABt(matrixAt(cache + (first + k) * n * n, n, n), operator(a), right, false);
        }),
      );
    }
    cached[first] = kindOf[element];
    return cache + first * n * n;
  };
  return { nodes: n, blocks, kindOf, of };
}

/** A matrix whose columns are the Gauss points from `first` on, times a weight at each, if there is one. */
export function weighted(
  matrix: HeapMatrix,
  planeWeights: Float64Array | undefined,
  first: number,
): HeapMatrix {
  if (!planeWeights) return matrix;
  const result = newMatrix(matrix.rows, matrix.columns, matrix.stride);
  const { words } = heap;
  for (let row = 0, at = 0; row < matrix.rows; row++, at += matrix.stride)
    for (let k = 0; k < matrix.columns; k++)
      words[result.at + at + k] = words[matrix.at + at + k] * planeWeights[first + k];
  return result;
}

/** T_ab = ∫ M_ab φ φ, with each channel's derivative and weight, and a group of fields for each family. */
export function thicknessMatrices(form: DiscreteForm, { families, space }: Discretisation): ElementMatrices {
  const { channels, pieces } = form;
  const blocks = pairBlocks(form, families);
  const pairs = blocks.flatMap((block) => block.pairs.map((pair) => pair.map((k) => channels[k])));
  const n = space.perSegment;
  const all = heap.zeros(space.segments.length * pairs.length * n * n);
  const { words } = heap;
  pairs.forEach(([a, b], k) => {
    const { points, moduli } = pieces[a.piece];
    points.forEach(({ segment, weight, basis }, q) => {
      const scale =
        (weight * modulus(moduli[q], a.entry, b.entry) * (a.weights?.[q] ?? 1) * (b.weights?.[q] ?? 1)) /
        space.heightOf(segment) ** (Number(a.derivative) + Number(b.derivative));
      const left = a.derivative ? basis.derivatives : basis.values;
      const right = b.derivative ? basis.derivatives : basis.values;
      for (let i = 0, to = all + (segment * pairs.length + k) * n * n; i < n && scale !== 0; i++)
        for (let j = 0; j < n; j++) words[to++] += scale * left[i] * right[j];
    });
  });
  const kindOf = Int32Array.from(space.segments.keys());
  return {
    nodes: n,
    blocks,
    kindOf,
    of: (segment, { first }) => all + (segment * pairs.length + first) * n * n,
  };
}

/**
 * Returns a function that forms an element's K[f][g][i][j] = Σ_ab gram[(a, f)][(b, g)] · matrix_ab[i][j] for f ≤ g,
 * always at the same address. `counts` are the fields in each group; f and g count within their groups.
 */
export function kroneckerSum(
  matrices: ElementMatrices,
  counts: number[],
  { channels }: Pick<Layout, 'channels'>,
  gram: HeapMatrix,
): (element: number) => Address {
  const groups = spans(counts);
  const fields = sum(counts);
  const size = matrices.nodes ** 2;
  const total = heap.allocate(fields ** 2 * size);
  const products: { rows: number; depth: number; coefficients: Address; block: Block; to: Address }[] = [];
  for (const block of matrices.blocks) {
    const { row, column, pairs } = block;
    for (let f = 0; f < counts[row]; f++) {
      const from = row === column ? f : 0;
      const rows = counts[column] - from;
      const coefficients = heap.allocate(rows * pairs.length);
      for (let g = from, at = coefficients; g < counts[column]; g++) {
        for (const [a, b] of pairs)
          heap.words[at++] = entryOf(gram, channels[a].first + f, channels[b].first + g);
      }
      const to = total + ((groups[row].first + f) * fields + groups[column].first + from) * size;
      if (rows > 0) products.push({ rows, depth: pairs.length, coefficients, block, to });
    }
  }
  return (element) => {
    for (const { rows, depth, coefficients, block, to } of products) {
      const own = depth > 0 ? matrices.of(element, block) : 0;
      kernels.multiply(rows, size, depth, 1, coefficients, depth, 1, own, size, to, size, false);
    }
    return total;
  };
}
