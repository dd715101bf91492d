import { pointsPerElement } from '../fields/locate';
import type { PlaneGrid } from '../fields/solution';
import type { QuadMesh } from '../geometry/quadMesh';
import { weldsOf } from '../geometry/seam';
import { lobatto } from '../numerics/quadrature';

/** Side 0 is v = 0, 1 is u = 1, 2 is v = 1 and 3 is u = 0. A strip's element has sides 1 and 3. */
export interface ElementSide {
  element: number;
  side: number;
}

/** The Gauss-Lobatto nodes of a mesh at one order. */
export interface PlaneNodes {
  mesh: QuadMesh;
  grid: PlaneGrid;
  count: number;
  perElement: number;
  /** The node at each point of `grid`. */
  connectivity: Int32Array;
  x: Float64Array;
  y: Float64Array;
  /** The element across each of the four sides, or -1. */
  neighbours: Int32Array;
  edges: Map<string, ElementSide[]>;
}

/** The corners at the start and end of each side, in the direction of rising u or v. */
// prettier-ignore
export const SIDE_CORNERS = [[0, 1], [1, 2], [3, 2], [0, 3]];

/** The (u, v) at fraction s along a side. */
export function alongSide(side: number, s: number): [number, number] {
  return side % 2 === 0 ? [s, side / 2] : [side === 1 ? 1 : 0, s];
}

/** An element's points along one side, in the direction of rising u or v. */
export function sidePoints(
  { dimension, order }: Pick<PlaneGrid, 'dimension' | 'order'>,
  side: number,
): number[] {
  if (dimension === 1) return [side === 1 ? order : 0];
  const first = [0, order, order * (order + 1), 0][side];
  return Array.from({ length: order + 1 }, (_, k) => first + k * (side % 2 === 0 ? 1 : order + 1));
}

export function numberNodes(mesh: QuadMesh, order: number): PlaneNodes {
  const dimension = mesh.cells[0].corners.length === 2 ? 1 : 2;
  const shape = { dimension, order } as const;
  const perElement = pointsPerElement(shape);
  const connectivity = new Int32Array(mesh.cells.length * perElement).fill(-1);
  const neighbours = new Int32Array(4 * mesh.cells.length).fill(-1);
  const vertexNodes = new Int32Array(mesh.vertices.length).fill(-1);
  const sides = new Map<number, ElementSide & { firstNode: number }>();
  const sideKey = (a: number, b: number): number => Math.min(a, b) * mesh.vertices.length + Math.max(a, b);
  const onSides = [0, 1, 2, 3].map((side) => sidePoints(shape, side));
  let count = 0;

  const welds = weldsOf(mesh);
  mesh.cells.forEach((cell, element) => {
    const corners = cell.corners.map((corner) => welds[corner]);
    const first = element * perElement;
    for (const side of dimension === 1 ? [3, 1] : [0, 1, 2, 3]) {
      const start = corners[SIDE_CORNERS[side][0]];
      const end = dimension === 1 ? start : corners[SIDE_CORNERS[side][1]];
      const points = onSides[side];
      if (vertexNodes[start] < 0) vertexNodes[start] = count++;
      if (vertexNodes[end] < 0) vertexNodes[end] = count++;
      connectivity[first + points[0]] = vertexNodes[start];
      connectivity[first + points[points.length - 1]] = vertexNodes[end];
      let shared = sides.get(sideKey(start, end));
      if (shared) {
        neighbours[4 * element + side] = shared.element;
        neighbours[4 * shared.element + shared.side] = element;
      } else {
        sides.set(sideKey(start, end), (shared = { element, side, firstNode: count }));
        count += Math.max(0, points.length - 2);
      }
      for (let k = 1; k < points.length - 1; k++) {
        connectivity[first + points[k]] = shared.firstNode + (start < end ? k - 1 : order - 1 - k);
      }
    }
    for (let k = first; k < first + perElement; k++) if (connectivity[k] < 0) connectivity[k] = count++;
  });

  const { points } = lobatto(order);
  const [x, y] = [new Float64Array(count), new Float64Array(count)];
  mesh.cells.forEach(({ map }, element) => {
    for (let k = 0; k < perElement; k++) {
      const point = map(points[k % (order + 1)], points[Math.floor(k / (order + 1))]);
      x[connectivity[element * perElement + k]] = point[0];
      y[connectivity[element * perElement + k]] = point[1];
    }
  });
  const edges = new Map<string, ElementSide[]>();
  for (const [name, list] of mesh.edges)
    edges.set(
      name,
      list.map(([a, b]) => sides.get(sideKey(welds[a], welds[b]))!),
    );
  const grid = {
    dimension: shape.dimension,
    order,
    elements: mesh.cells.length,
    x: onGrid(connectivity, x),
    y: onGrid(connectivity, y),
  };
  // A node on a seam has a place at each end.
  const { axis = 0, period } = mesh.seam ?? {};
  const along = axis ? grid.y : grid.x;
  mesh.cells.forEach(({ map }, element) => {
    for (
      let k = element * perElement, middle = period ? map(0.5, 0.5)[axis] : 0;
      period && k < (element + 1) * perElement;
      k++
    )
      if (Math.abs(along[k] - middle) > period / 2) along[k] = middle > period / 2 ? period : 0;
  });
  return { mesh, grid, count, perElement, connectivity, x, y, neighbours, edges };
}

/** Nodal values, repeated for each element that holds the node. */
export function onGrid(connectivity: Int32Array, nodal: Float64Array): Float64Array {
  const values = new Float64Array(connectivity.length);
  for (let k = 0; k < values.length; k++) values[k] = nodal[connectivity[k]];
  return values;
}

/** The greatest distance of a node from the first. */
export function extentOf({ x, y }: PlaneNodes): number {
  let far = 0;
  for (let k = 0; k < x.length; k++) far = Math.max(far, (x[k] - x[0]) ** 2 + (y[k] - y[0]) ** 2);
  return Math.sqrt(far);
}

/** A mesh of some elements of a part names these edges, since it cannot tell them apart by itself. No user's name starts with a space. */
export const SUBMESH_EDGES = { holes: ' holes', outer: ' outer', boundary: ' boundary', cut: ' cut' };

/** The sides of a plate's outer loop, or of all the others. */
export function rimSides(
  { mesh, neighbours, grid, edges }: PlaneNodes,
  rim: 'holes' | 'outer',
): ElementSide[] {
  if (edges.has(SUBMESH_EDGES[rim])) return edges.get(SUBMESH_EDGES[rim])!;
  const all = [...neighbours.keys()]
    .filter((k) => grid.dimension === 2 && neighbours[k] < 0)
    .map((k) => ({ element: k >> 2, side: k & 3 }));
  const endsOf = ({ element, side }: ElementSide): number[] =>
    SIDE_CORNERS[side].map((corner) => mesh.cells[element].corners[corner]);
  const joined = new Map<number, number[]>();
  for (const ends of all.map(endsOf))
    for (const end of ends) joined.set(end, [...(joined.get(end) ?? []), ...ends]);
  const outer = new Set(
    [...joined.keys()].sort((a, b) => mesh.vertices[a][0] - mesh.vertices[b][0]).slice(0, 1),
  );
  for (const vertex of outer) for (const next of joined.get(vertex)!) outer.add(next);
  return all.filter((side) => outer.has(endsOf(side)[0]) === (rim === 'outer'));
}

/** The nodes along some sides. */
export function nodesOn({ grid, connectivity, perElement }: PlaneNodes, sides: ElementSide[] = []): number[] {
  return sides.flatMap(({ element, side }) =>
    sidePoints(grid, side).map((point) => connectivity[element * perElement + point]),
  );
}
