import { type ElementGraph, improveCut, weightOf } from './improveCut';
import { sum } from './vectors';

/** A binary tree of element sets. A leaf lists its elements. */
export type Dissection = { elements: number[] } | { halves: [Dissection, Dissection] };

/** Neither half of a cut takes less than this part of the weight. Two threads take the halves of the first cut, so it is more even. */
const BALANCE = { first: 0.42, others: 0.3 };
/** Smaller sets are not worth improving. */
const IMPROVE_FROM = 48;

/** Halves a chain of elements until the pieces have at most `leafSize`. */
export function dissectChain(count: number, leafSize: number, first = 0): Dissection {
  if (count <= leafSize) return { elements: Array.from({ length: count }, (_, i) => first + i) };
  const half = leafSize * Math.ceil(count / leafSize / 2);
  return {
    halves: [dissectChain(half, leafSize, first), dissectChain(count - half, leafSize, first + half)],
  };
}

/**
 * Nested dissection of a plane mesh: each set of elements is cut across the fewest sides. Straight cuts in four
 * directions, and round ones, are swept through the centres, and the best is then improved by moving single elements.
 */
export function dissectMesh(
  neighbours: Int32Array,
  x: Float64Array,
  y: Float64Array,
  leafSize: number,
  weights: Float64Array = x.map(() => 1),
): Dissection {
  const graph: ElementGraph = { neighbours, part: new Int32Array(x.length), weights };
  const middle = [x, y].map((values) => sum(values) / values.length);
  const radii = x.map((value, i) => Math.hypot(value - middle[0], y[i] - middle[1]));
  const keys = [x, y, x.map((value, i) => value + y[i]), x.map((value, i) => value - y[i]), radii];
  const sorted = keys.map((key) => Array.from(key.keys()).sort((a, b) => key[a] - key[b]));
  let parts = 0;

  const split = (orders: number[][]): Dissection => {
    if (orders[0].length <= leafSize) return { elements: orders[0] };
    const balance = parts === 0 ? BALANCE.first : BALANCE.others;
    const [low, high] = [++parts, ++parts];
    const cuts = orders.map((order) => bestSweptCut(graph, order, low, high, balance));
    const best = cuts.reduce((a, b) => (b.cost < a.cost ? b : a));
    best.order.forEach((element, i) => (graph.part[element] = i < best.count ? low : high));
    if (best.order.length >= IMPROVE_FROM) improveCut(graph, best.order, low, high, balance);
    const halves = [low, high].map((part) =>
      orders.map((order) => order.filter((e) => graph.part[e] === part)),
    );
    return { halves: [split(halves[0]), split(halves[1])] };
  };
  return split(sorted);
}

/** The prefix of `order` with the least (sides cut) / (product of the halves' weights). */
function bestSweptCut(
  graph: ElementGraph,
  order: number[],
  low: number,
  high: number,
  balance: number,
): { order: number[]; count: number; cost: number } {
  const { neighbours, part, weights } = graph;
  const total = weightOf(graph, order);
  for (const element of order) part[element] = high;
  const best = { order, count: order.length >> 1, cost: Infinity };
  let cut = 0;
  for (let count = 1, weight = 0; (weight += weights[order[count - 1]]) <= (1 - balance) * total; count++) {
    const element = order[count - 1];
    part[element] = low;
    for (let side = 4 * element; side < 4 * element + 4; side++) {
      const other = neighbours[side] < 0 ? -1 : part[neighbours[side]];
      cut += other === high ? 1 : other === low ? -1 : 0;
    }
    const cost = cut / (weight * (total - weight));
    if (weight >= balance * total && cost < best.cost) [best.count, best.cost] = [count, cost];
  }
  return best;
}

/** The dissection of those elements that pass a test, if any do. */
export function pruned(tree: Dissection, isKept: (element: number) => boolean): Dissection | undefined {
  if ('elements' in tree)
    return tree.elements.some(isKept) ? { elements: tree.elements.filter(isKept) } : undefined;
  const [first, second] = tree.halves.map((half) => pruned(half, isKept));
  return first && second ? { halves: [first, second] } : (first ?? second);
}
