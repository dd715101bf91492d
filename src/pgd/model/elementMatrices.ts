import type { ElementMatrix } from '../../linalg/cholesky';
import { inHalves } from '../../linalg/halves';
import { type Address, heap, kernels } from '../../linalg/heap';
import {
  addABt,
  type HeapMatrix,
  matrixAt,
  matrixOf,
  setProduct,
  type Span,
  weighted,
} from '../../linalg/matrices';
import { combine, isZero, product, sum } from '../../linalg/vectors';
import { X, Y, Z } from '../../numerics/tensor';
import { modulus } from '../form/form';
import {
  type DiscreteChannel,
  type DiscreteForm,
  type DiscretePiece,
  hasWeight,
  moduliOf,
  type Part,
  partsOf,
  simplified,
  weightsIn,
} from './discreteForm';
import type { Discretisation } from './discretisation';
import { type Family, type Gram, type Layout, spans } from './terms';

/** Two channels of one piece, and a part of its moduli that couples them. */
interface Pair {
  a: number;
  b: number;
  piece: number;
  part: number;
}

/** For two groups of fields, row ≤ column, the pairs of channels that join them. `first` counts the pairs of earlier blocks. */
export interface Block {
  row: number;
  column: number;
  pairs: Pair[];
  first: number;
  /** Where the stack varies, an in-plane block serves the elements of one section. */
  section?: number;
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
  sectionOf?: Int32Array;
  /** Returns a function that gives the address of an element's nodes × nodes matrix for each pair of one of these blocks. */
  reader: (blocks: Block[]) => (element: number, block: Block) => Address;
}

/** The most heap words spent on keeping in-plane matrices between factorisations. Most factors have one field, and read only a diagonal block. */
const CACHE_WORDS = { all: 2 ** 21, diagonal: 2 ** 24 };

const knownCouplings = new WeakMap<Float64Array[], Float64Array>();

/** A matrix that is zero where the moduli of a part are zero at every height. */
function couplingsOf({ moduli }: Part): Float64Array {
  if (!knownCouplings.has(moduli)) {
    const distinct = [...new Set(moduli)];
    const squares = distinct.map((matrix) => product(matrix, matrix));
    knownCouplings.set(
      moduli,
      combine(
        squares,
        distinct.map(() => 1),
      ),
    );
  }
  return knownCouplings.get(moduli)!;
}

/** The blocks of those channels that pass a test. */
export function pairBlocks(
  { channels, pieces }: DiscreteForm,
  groups: Family[],
  counts: (channel: DiscreteChannel) => boolean,
): Block[] {
  const within = (group: Family, piece: DiscretePiece): number[] =>
    piece.channels.filter((k) => group.includes(channels[k].axis) && counts(channels[k]));
  let count = 0;
  return groups.flatMap((rowGroup, row) =>
    groups.slice(row).map((columnGroup, offset) => {
      const pairs: Pair[] = [];
      pieces.forEach((ofPiece, piece) => {
        const [rows, columns] = [rowGroup, columnGroup].map((group) => within(group, ofPiece));
        if (rows.length === 0) return;
        partsOf(ofPiece).forEach((ofPart, part) => {
          const any = couplingsOf(ofPart);
          for (const a of rows)
            for (const b of columns)
              if (modulus(any, channels[a].entry, channels[b].entry) !== 0) pairs.push({ a, b, piece, part });
        });
      });
      count += pairs.length;
      return { row, column: row + offset, pairs, first: count - pairs.length };
    }),
  );
}

/** P_ab = B_a W B_bᵀ, with a group of fields for each axis. W is the piece's weight in the plane. The pieces on ramps are left to `rampMatrices`. */
export function planeMatrices(
  form: DiscreteForm,
  { operators, dofs, nodes: { perElement: n } }: Discretisation,
  isCached = true,
): ElementMatrices {
  const { channels, pieces } = form;
  const sectionOf = dofs?.sectionOf;
  const sections = sectionOf ? [...new Set(sectionOf)] : [undefined];
  const blocks = sections.flatMap((section) =>
    pairBlocks(
      form,
      [[X], [Y], [Z]],
      ({ piece }) => !pieces[piece].ramp && pieces[piece].arm?.place.section === section,
    ).map((block): Block => ({ ...block, section })),
  );
  const pairs = Math.max(...blocks.map((block) => block.first + block.pairs.length));
  const isOnRamp = (element: number): boolean => pieces.some((piece) => piece.ramp?.indicator[element * n]);

  const kinds = new Map<string, number>();
  const weighing = [...pieces, ...channels.filter(({ mean }) => mean)];
  const weights = [...new Set(weighing.flatMap(({ planeWeights }) => planeWeights ?? []))];
  const kindOf = operators.shapeOf.map((shape, element) => {
    const elementWeights = weights.map((all) => all.subarray(element * n, (element + 1) * n));
    const isEven = elementWeights.every((values) => values.every((value) => value === values[0]));
    const key =
      isEven && !isOnRamp(element)
        ? `${shape} ${elementWeights.map((values) => values[0]).join()}`
        : `element ${element}`;
    return kinds.get(key) ?? kinds.set(key, kinds.size).size - 1;
  });
  const examples = new Int32Array(kinds.size);
  kindOf.forEach((kind, element) => (examples[kind] = element));
  const onDiagonal = blocks.filter(({ row, column }) => row === column);
  const kept = kinds.size * pairs * n * n <= CACHE_WORDS.all ? blocks : onDiagonal;
  const keptWords =
    Math.max(
      ...sections.map((section) =>
        sum(kept.map((block) => (block.section === section ? block.pairs.length : 0))),
      ),
    ) *
    n *
    n;
  const slots = !isCached ? 0 : Math.min(kinds.size, Math.floor(CACHE_WORDS.diagonal / keptWords));
  const cachedKinds = new Map(sections.map((section) => [section, [] as number[]]));
  const rankOf = examples
    .slice(0, slots)
    .map((element, kind) => cachedKinds.get(sectionOf?.[element])!.push(kind) - 1);
  const caches = new Map(
    kept.map((block) => [
      block,
      heap.allocate(cachedKinds.get(block.section)!.length * block.pairs.length * n * n),
    ]),
  );
  const cached = new Set<Block>();
  const write = (element: number, block: Block, to: Address): void => {
    const shape = operators.shapes[operators.shapeOf[element]];
    const operator = (channel: number): HeapMatrix => {
      const { operator: index, storedWeights } = channels[channel];
      return weighted(matrixAt(shape + index * n * n, n, n), storedWeights && storedWeights + element * n);
    };
    const span = { first: element, count: 1 };
    block.pairs.forEach(({ a, b }, k) => {
      const piece = pieces[channels[b].piece];
      const isAbsent = !operators.isDistorted[element] && (channels[a].isCross || channels[b].isCross);
      if (isAbsent || hasWeight(piece, 0, span)) return kernels.clear(n * n, to + k * n * n);
      heap.scoped(() => {
        const right = weighted(operator(b), weightsIn(piece, span, n));
        addABt(matrixAt(to + k * n * n, n, n), operator(a), right, false);
      });
    });
  };
  const reader: ElementMatrices['reader'] = (wanted) => {
    const placeOf = (kind: number, block: Block): Address =>
      caches.get(block)! + rankOf[kind] * block.pairs.length * n * n;
    const missing = wanted.filter((block) => caches.has(block) && !cached.has(block));
    inHalves(
      2 * sum(missing.map((block) => cachedKinds.get(block.section)!.length * block.pairs.length)) * n ** 3,
      (half) => {
        for (let kind = half; kind < slots; kind += 2)
          for (const block of missing)
            if (block.section === sectionOf?.[examples[kind]])
              write(examples[kind], block, placeOf(kind, block));
      },
    );
    for (const block of missing) cached.add(block);
    // Matrices that do not fit in the cache share one buffer of the reader.
    const spare = heap.allocate(pairs * n * n);
    const inSpare = new Map<number, number>();
    return (element, block) => {
      const kind = kindOf[element];
      if (kind < slots && caches.has(block)) return placeOf(kind, block);
      if (sectionOf && [...inSpare.values()].some((other) => sectionOf[examples[other]] !== block.section))
        inSpare.clear();
      if (inSpare.get(block.first) !== kind) write(element, block, spare + block.first * n * n);
      inSpare.set(block.first, kind);
      return spare + block.first * n * n;
    };
  };
  return { nodes: n, blocks, kindOf, sectionOf, reader };
}

/** They belong to a form of their own, which is simpler on a ramp. */
export type ThicknessMatrices = ElementMatrices & { form: DiscreteForm };

/** T_ab = ∫ M_ab φ φ, with each channel's derivative and weight, and a group of fields for each family. It leaves out the `loss` of a channel, which is not local. */
export function thicknessMatrices(
  whole: DiscreteForm,
  { families, space }: Discretisation,
): ThicknessMatrices {
  const form = simplified(whole);
  const { channels, pieces } = form;
  const blocks = pairBlocks(form, families, ({ weights }) => !weights || !isZero(weights));
  const pairs = blocks.flatMap((block) => block.pairs);
  const n = space.perSegment;
  const all = heap.zeros(space.segments.length * pairs.length * n * n);
  pieces.forEach((piece, index) => {
    const { points, arm } = piece;
    const parts = partsOf(piece);
    const segments = [...new Set(points.map(({ segment }) => segment))];
    const count = points.length / segments.length;
    // Every segment has the same rule, so the products of its basis functions differ only by powers of its height.
    const heights = new Float64Array(
      points.map(({ segment }) => 1 / space.heightOf(arm?.segments[segment] ?? segment)),
    );
    heap.scoped(() => {
      const products = [0, 1, 2, 3].map((kind) =>
        matrixOf(
          points
            .slice(0, count)
            .map(({ basis: { values, derivatives } }) =>
              outerProduct(kind & 2 ? derivatives : values, kind & 1 ? derivatives : values),
            ),
        ),
      );
      const scales = heap.allocate(points.length);
      const runs = unbroken(segments.map((segment) => arm?.segments[segment] ?? segment));
      pairs.forEach((pair, k) => {
        if (pair.piece !== index) return;
        const [a, b] = [channels[pair.a], channels[pair.b]];
        let scale = moduliOf(piece, parts[pair.part], a.entry, b.entry, true);
        for (const { weights, derivative } of [a, b]) {
          if (weights) scale = product(scale, weights);
          if (derivative) scale = product(scale, heights);
        }
        heap.words.set(scale, scales);
        let from = scales;
        for (const run of runs) {
          setProduct(
            matrixAt(all + (run.first * pairs.length + k) * n * n, run.count, n * n, pairs.length * n * n),
            matrixAt(from, run.count, count),
            products[2 * Number(a.derivative) + Number(b.derivative)],
          );
          from += run.count * count;
        }
      });
    });
  });
  const kindOf = Int32Array.from(space.segments.keys());
  return {
    form,
    nodes: n,
    blocks,
    kindOf,
    reader:
      () =>
      (segment, { first }) =>
        all + (segment * pairs.length + first) * n * n,
  };
}

function outerProduct(left: Float64Array, right: Float64Array): Float64Array {
  return new Float64Array(left.length ** 2).map(
    (_, k) => left[Math.floor(k / left.length)] * right[k % left.length],
  );
}

/** The runs in a rising list of indices. */
function unbroken(indices: number[]): Span[] {
  const runs: Span[] = [];
  indices.forEach((index, k) => {
    if (index === indices[k - 1] + 1) runs[runs.length - 1].count++;
    else runs.push({ first: index, count: 1 });
  });
  return runs;
}

/** The matrix [f][g][pair] of gram[(a, f)][(b, g)]. Allocates it. */
function coefficientsOf(
  pairs: Pair[],
  rows: number,
  columns: number,
  { channels }: Pick<Layout, 'channels'>,
  gram: Gram,
): Address {
  const coefficients = heap.zeros(rows * columns * pairs.length);
  pairs.forEach(({ a, b, piece, part }, k) => {
    const { at, stride } = gram[piece][part];
    const from = at + channels[a].first * stride + channels[b].first;
    kernels.addSpread(rows, columns, from, stride, coefficients + k, columns * pairs.length, pairs.length);
  });
  return coefficients;
}

/**
 * Returns a function that forms an element's K[f][g][i][j] = Σ_ab gram[(a, f)][(b, g)] · matrix_ab[i][j] for f ≤ g,
 * always at one address for each half. `counts` are the fields in each group; f and g count within their groups.
 */
export function kroneckerSum(
  matrices: ElementMatrices,
  counts: number[],
  { channels }: Pick<Layout, 'channels'>,
  gram: Gram,
): ElementMatrix {
  const groups = spans(counts);
  const fields = sum(counts);
  const size = matrices.nodes ** 2;
  const totals = [0, 1].map(() => heap.allocate(fields ** 2 * size));
  const products: { rows: number; depth: number; coefficients: Address; block: Block; to: number }[] = [];
  for (const block of matrices.blocks) {
    const { row, column, pairs } = block;
    if (counts[row] * counts[column] === 0) continue;
    const depth = pairs.length;
    const all = coefficientsOf(pairs, counts[row], counts[column], { channels }, gram);
    for (let f = 0; f < counts[row]; f++) {
      const from = row === column ? f : 0;
      const to = ((groups[row].first + f) * fields + groups[column].first + from) * size;
      const coefficients = all + (f * counts[column] + from) * depth;
      products.push({ rows: counts[column] - from, depth, coefficients, block, to });
    }
  }
  const readers = totals.map(() => matrices.reader([...new Set(products.map(({ block }) => block))]));
  return (element, half) => {
    for (const { rows, depth, coefficients, block, to } of products) {
      if (block.section !== matrices.sectionOf?.[element]) continue;
      const stored = depth > 0 ? readers[half](element, block) : 0;
      kernels.multiply(
        rows,
        size,
        depth,
        1,
        coefficients,
        depth,
        1,
        stored,
        size,
        totals[half] + to,
        size,
        false,
      );
    }
    return totals[half];
  };
}
