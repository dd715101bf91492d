import { type Address, heap, kernels } from '../../linalg/heap';
import { X, Y, Z } from '../../numerics/tensor';
import type { PlaneOperators } from '../../plane/operators';
import type { ThicknessSpace } from '../../section/thicknessSpace';
import { type Channel, type Family, spans } from './terms';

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
  /** The address of an element's nodes × nodes matrix for each pair of one block. */
  of: (element: number, block: Block) => Address;
}

/** The most heap words spent on keeping in-plane matrices between factorisations. */
const CACHE_WORDS = 2 ** 24;

function pairBlocks(channels: Channel[], groups: Family[]): Block[] {
  const within = (group: Family): number[] =>
    [...channels.keys()].filter((k) => group.includes(channels[k].axis));
  let count = 0;
  return groups.flatMap((rowGroup, row) =>
    groups.slice(row).map((columnGroup, offset) => {
      const pairs = within(rowGroup).flatMap((a) =>
        within(columnGroup)
          .filter((b) => channels[a].shear === channels[b].shear)
          .map((b): [number, number] => [a, b]),
      );
      count += pairs.length;
      return { row, column: row + offset, pairs, first: count - pairs.length };
    }),
  );
}

/** P_ab = B_a B_bᵀ, with a group of fields for each axis. */
export function planeMatrices(
  channels: Channel[],
  { shapes, shapeOf }: PlaneOperators,
  nodes: number,
): ElementMatrices {
  const blocks = pairBlocks(channels, [[X], [Y], [Z]]);
  const pairs = blocks.flatMap((block) => block.pairs);
  const size = nodes ** 2;
  // Shapes beyond the cache take turns in its last slot.
  const slots = Math.min(shapes.length, Math.ceil(CACHE_WORDS / (pairs.length * size)));
  const cache = heap.allocate(slots * pairs.length * size);
  const held = new Int32Array(slots * pairs.length).fill(-1);
  const of = (element: number, block: Block): Address => {
    const shape = shapeOf[element];
    const first = Math.min(shape, slots - 1) * pairs.length + block.first;
    const address = cache + first * size;
    if (held[first] === shape) return address;
    held[first] = shape;
    block.pairs.forEach(([a, b], k) => {
      const [left, right] = [
        shapes[shape] + channels[a].operator * size,
        shapes[shape] + channels[b].operator * size,
      ];
      kernels.multiplyTransposed(
        nodes,
        nodes,
        nodes,
        left,
        nodes,
        right,
        nodes,
        address + k * size,
        nodes,
        false,
      );
    });
    return address;
  };
  return { nodes, blocks, of };
}

/** T_ab = ∫ C_ab φ φ, with a slope where the channel has one, and a group of fields for each family. */
export function thicknessMatrices(
  channels: Channel[],
  families: Family[],
  space: ThicknessSpace,
): ElementMatrices {
  const blocks = pairBlocks(channels, families);
  const pairs = blocks.flatMap((block) => block.pairs);
  const { perSegment: nodes, pointsPerSegment: points } = space;
  const size = nodes ** 2;
  // φ_i φ_j at each point, for the four ways to take slopes.
  const products = [0, 1, 2, 3].map((slopes) =>
    heap.storeRows(
      space.basis.map((local) => {
        const [left, right] = [
          slopes & 1 ? local.slopes : local.values,
          slopes & 2 ? local.slopes : local.values,
        ];
        return new Float64Array(size).map((_, k) => left[Math.floor(k / nodes)] * right[k % nodes]);
      }),
    ),
  );
  const weights = heap.allocate(points);
  const all = heap.allocate(space.segments.length * pairs.length * size);
  space.segments.forEach(({ bottom, top }, segment) => {
    pairs.forEach(([first, second], k) => {
      const [a, b] = [channels[first], channels[second]];
      for (let q = 0, point = segment * points; q < points; q++, point++) {
        heap.words[weights + q] = space.weights[point] * space.stiffness[point][6 * a.strain + b.strain];
      }
      const scale = (a.slope ? 1 / (top - bottom) : 1) * (b.slope ? 1 / (top - bottom) : 1);
      const product = products[Number(a.slope) + 2 * Number(b.slope)];
      const to = all + (segment * pairs.length + k) * size;
      kernels.multiply(1, size, points, scale, weights, 0, 1, product, size, to, size, false);
    });
  });
  return { nodes, blocks, of: (segment, { first }) => all + (segment * pairs.length + first) * size };
}

/**
 * Returns a function that forms an element's K[f][g][i][j] = Σ_ab coefficient(a, f, b, g) · matrix_ab[i][j] for f ≤ g,
 * always at the same address. `counts` are the fields in each group; f and g count within their groups.
 */
export function kroneckerSum(
  matrices: ElementMatrices,
  counts: number[],
  coefficient: (a: number, f: number, b: number, g: number) => number,
): (element: number) => Address {
  const groups = spans(counts);
  const fields = counts.reduce((total, count) => total + count);
  const size = matrices.nodes ** 2;
  const sum = heap.allocate(fields ** 2 * size);
  const products: { rows: number; depth: number; coefficients: Address; block: Block; to: Address }[] = [];
  for (const block of matrices.blocks) {
    const { row, column, pairs } = block;
    for (let f = 0; f < counts[row]; f++) {
      const from = row === column ? f : 0;
      const rows = counts[column] - from;
      const coefficients = heap.allocate(rows * pairs.length);
      for (let g = from, at = coefficients; g < counts[column]; g++) {
        for (const [a, b] of pairs) heap.words[at++] = coefficient(a, f, b, g);
      }
      const to = sum + ((groups[row].first + f) * fields + groups[column].first + from) * size;
      if (rows > 0) products.push({ rows, depth: pairs.length, coefficients, block, to });
    }
  }
  return (element) => {
    for (const { rows, depth, coefficients, block, to } of products) {
      const own = depth > 0 ? matrices.of(element, block) : 0;
      kernels.multiply(rows, size, depth, 1, coefficients, depth, 1, own, size, to, size, false);
    }
    return sum;
  };
}
