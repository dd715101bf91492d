import type { Dissection } from './dissect';
import { type Address, heap } from './heap';

/** A dense step of the factorisation. Sizes count nodes, so that they hold for any number of fields a node. */
export interface Front {
  pivots: number;
  size: number;
  /** The places of its rows in the factor and of its update in the workspace, in squared fields. */
  rowsAt: number;
  updateAt: number;
  children: { front: Front; runs: Address; runCount: number }[];
  elements: { element: number; places: Address }[];
}

/** The symbolic factorisation of a mesh. Its tables live on the heap. */
export interface Analysis {
  nodeCount: number;
  nodesPerElement: number;
  fronts: Front[];
  /** If its nodes are single unknowns, since the mesh's nodes differ in their fields: how many fields an element's matrix has. */
  elementFields?: number;
  /** The list of fronts that the `substitute` kernel reads. */
  table: Address;
  largestFront: number;
  /** The most that one front has of the factor. */
  largestRows: number;
  /** Words of the factor and of the workspace, per squared field, and operations per cubed field. */
  factorSize: number;
  workspaceSize: number;
  operations: number;
}

/** The fields that are unknowns at each node, out of `fields`. */
export interface Unknowns {
  fields: number;
  at: (node: number) => number[];
}

/**
 * A node is eliminated at the lowest set of the dissection that holds all its elements, so element interiors are
 * condensed at the leaves. Nodes marked in `leftOut` have no unknowns. With `unknowns`, the fronts count those.
 */
export function analyse(
  tree: Dissection,
  connectivity: Int32Array,
  nodesPerElement: number,
  leftOut: Uint8Array,
  unknowns?: Unknowns,
): Analysis {
  const nodesOf = (element: number): Int32Array =>
    connectivity.subarray(element * nodesPerElement, (element + 1) * nodesPerElement);
  const steps = eliminationSteps(tree, nodesOf, connectivity, leftOut);
  const fields = unknowns?.fields ?? 1;
  const nodeCount = leftOut.length * fields;
  const expanded = (nodes: number[]): number[] => {
    if (!unknowns) return nodes;
    const all: number[] = [];
    for (let i = 0; i < nodes.length; i++)
      for (let k = 0, at = unknowns.at(nodes[i]); k < at.length; k++) all.push(nodes[i] * fields + at[k]);
    return all;
  };
  const placesOf = (element: number): Int32Array => {
    const nodes = nodesOf(element);
    const places = new Int32Array(nodes.length * fields);
    for (let i = 0, k = 0; i < nodes.length; i++)
      for (let field = 0; field < fields; field++) places[k++] = place[nodes[i] * fields + field];
    return places;
  };

  const rank = new Int32Array(leftOut.length);
  let ranked = 0;
  for (const step of steps) for (const node of step.pivots) rank[node] = ranked++;

  // A front's update is needed only until its parent is done, so alternate depths use the two ends of one workspace.
  const used = [0, 0];
  let [factorSize, workspaceSize] = [0, 0];
  const place = new Int32Array(nodeCount).fill(-1);
  const table: number[] = [];
  const fronts: Front[] = [];
  for (const step of steps) {
    step.rest.sort((a, b) => rank[a] - rank[b]);
    [step.pivots, step.rest] = [expanded(step.pivots), expanded(step.rest)];
    const nodes = step.pivots.concat(step.rest);
    nodes.forEach((node, index) => (place[node] = index));
    table.push(heap.storeIntegers(nodes), step.pivots.length, nodes.length);
    const end = step.depth & 1;
    used[end] += step.rest.length ** 2;
    workspaceSize = Math.max(workspaceSize, used[0] + used[1]);
    for (const child of step.children) used[1 - end] -= steps[child].rest.length ** 2;
    fronts.push({
      pivots: step.pivots.length,
      size: nodes.length,
      rowsAt: (factorSize += step.pivots.length * nodes.length) - step.pivots.length * nodes.length,
      updateAt: end === 0 ? used[0] - step.rest.length ** 2 : -used[1],
      children: step.children.map((child) => {
        const runs = unbrokenRuns(steps[child].rest, place);
        return { front: fronts[child], runs: heap.storeIntegers(runs), runCount: runs.length / 3 };
      }),
      elements: step.elements
        .filter((element) => nodesOf(element).some((node) => !leftOut[node]))
        .map((element) => ({
          element,
          places: heap.storeIntegers(placesOf(element)),
        })),
    });
  }
  for (const front of fronts) if (front.updateAt < 0) front.updateAt += workspaceSize;

  return {
    nodeCount,
    nodesPerElement,
    elementFields: unknowns?.fields,
    fronts,
    table: heap.storeIntegers(table),
    largestFront: fronts.reduce((largest, { size }) => Math.max(largest, size), 0),
    largestRows: fronts.reduce((largest, { pivots, size }) => Math.max(largest, pivots * size), 0),
    factorSize,
    workspaceSize,
    operations: fronts.reduce((sum, { pivots, size }) => sum + (size ** 3 - (size - pivots) ** 3) / 3, 0),
  };
}

interface Step {
  depth: number;
  pivots: number[];
  rest: number[];
  children: number[];
  elements: number[];
}

/** The sets of the dissection, children first, each with the nodes that it completes and those it passes up. */
function eliminationSteps(
  tree: Dissection,
  nodesOf: (element: number) => Int32Array,
  connectivity: Int32Array,
  leftOut: Uint8Array,
): Step[] {
  const users = new Int32Array(leftOut.length);
  for (const node of connectivity) users[node]++;
  const seen = new Int32Array(leftOut.length);
  const steps: Step[] = [];

  /** Returns, for each node passed up, how many of its elements are in the set. */
  const visit = (set: Dissection, depth: number): number[] => {
    const step: Step = {
      depth,
      pivots: [],
      rest: [],
      children: [],
      elements: 'elements' in set ? set.elements : [],
    };
    const nodes: number[] = [];
    const meet = (node: number, count: number): void => {
      if (seen[node] === 0) nodes.push(node);
      seen[node] += count;
    };
    if ('halves' in set) {
      const counts = set.halves.map((half) => {
        const passed = visit(half, depth + 1);
        step.children.push(steps.length - 1);
        return passed;
      });
      step.children.forEach((child, k) => steps[child].rest.forEach((node, i) => meet(node, counts[k][i])));
    }
    for (const element of step.elements)
      for (const node of nodesOf(element)) if (!leftOut[node]) meet(node, 1);
    for (const node of nodes) (seen[node] === users[node] ? step.pivots : step.rest).push(node);
    const passed = step.rest.map((node) => seen[node]);
    for (const node of nodes) seen[node] = 0;
    steps.push(step);
    return passed;
  };
  visit(tree, 0);
  return steps;
}

/** (first index, its place, count) for each run of nodes whose places follow one another. */
function unbrokenRuns(nodes: number[], place: Int32Array): number[] {
  const runs: number[] = [];
  nodes.forEach((node, index) => {
    if (index > 0 && place[node] === place[nodes[index - 1]] + 1) runs[runs.length - 1]++;
    else runs.push(index, place[node], 1);
  });
  return runs;
}
