export interface ElementGraph {
  /** Four for each element; -1 on the boundary. */
  neighbours: Int32Array;
  /** The set that each element is in. */
  part: Int32Array;
  /** What each element costs, beside the others. */
  weights: Float64Array;
}

export function weightOf({ weights }: ElementGraph, elements: number[]): number {
  return elements.reduce((total, element) => total + weights[element], 0);
}

const PASSES = 6;

/**
 * Fiduccia-Mattheyses passes over the cut between sets `low` and `high`: move the element that shortens the cut most,
 * or lengthens it least, each at most once, and keep the best cut seen.
 */
export function improveCut(
  graph: ElementGraph,
  elements: number[],
  low: number,
  high: number,
  balance: number,
): void {
  const { neighbours, part, weights } = graph;
  const total = weightOf(graph, elements);
  const opposite = (element: number): number => low + high - part[element];
  const countBeside = (element: number, wanted: number): number => {
    let count = 0;
    for (let side = 4 * element; side < 4 * element + 4; side++) {
      if (neighbours[side] >= 0 && part[neighbours[side]] === wanted) count++;
    }
    return count;
  };
  const gainOf = (element: number): number =>
    countBeside(element, opposite(element)) - countBeside(element, part[element]);
  const patience = 4 * Math.sqrt(elements.length);

  for (let pass = 0; pass < PASSES; pass++) {
    // Gains run from -4 to 4. An entry whose gain has since changed is dropped when it comes up.
    const buckets: number[][] = Array.from({ length: 9 }, () => []);
    let [cut, lowWeight] = [0, 0];
    for (const element of elements) {
      const across = countBeside(element, opposite(element));
      if (across > 0) buckets[4 + gainOf(element)].push(element);
      if (part[element] === low) [cut, lowWeight] = [cut + across, lowWeight + weights[element]];
    }
    const cost = (): number => cut / (lowWeight * (total - lowWeight));
    const moved = new Set<number>();
    let [bestCost, bestMoves] = [cost(), 0];
    while (moved.size < bestMoves + patience) {
      const bucket = buckets.findLastIndex((entries) => entries.length > 0);
      if (bucket < 0) break;
      const element = buckets[bucket].pop()!;
      const nextLow = lowWeight + (part[element] === low ? -1 : 1) * weights[element];
      const balanced = Math.min(nextLow, total - nextLow) >= balance * total;
      if (!balanced || moved.has(element) || gainOf(element) !== bucket - 4) continue;
      [cut, lowWeight] = [cut - (bucket - 4), nextLow];
      part[element] = opposite(element);
      moved.add(element);
      for (const other of neighbours.subarray(4 * element, 4 * element + 4)) {
        if (other >= 0 && (part[other] === low || part[other] === high))
          buckets[4 + gainOf(other)].push(other);
      }
      if (cost() < bestCost) [bestCost, bestMoves] = [cost(), moved.size];
    }
    for (const element of [...moved].slice(bestMoves)) part[element] = opposite(element);
    if (bestMoves === 0) return;
  }
}
