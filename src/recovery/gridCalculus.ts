import { justInside } from '../fields/locate';
import { type Bends, curvatureAt } from '../geometry/bends';
import type { Point } from '../geometry/quadMesh';
import { type Address, heap, kernels } from '../linalg/heap';
import type { Span } from '../linalg/matrices';
import { isZero } from '../linalg/vectors';
import { lagrangeDerivatives } from '../numerics/lagrange';
import { lobatto } from '../numerics/quadrature';
import type { PlaneNodes } from '../plane/nodes';
import { MAP_SIZE, mapElement, shapeTable } from '../plane/shapeTable';
import { PlaneFunction } from './planeFunction';

type GridNodes = Pick<PlaneNodes, 'mesh' | 'grid' | 'connectivity' | 'perElement' | 'count'>;

/** The nodes, numbered apart for each curvature and each section. */
function partedAtJoins(
  { mesh, connectivity, perElement, count }: GridNodes,
  bends?: Bends,
): { connectivity: Int32Array; count: number } {
  const kinds = mesh.cells.map(
    ({ map, section }) => `${bends && curvatureAt(bends, map(0.5, 0.5))} ${section}`,
  );
  const parted = new Int32Array(connectivity.length);
  let numbered = 0;
  for (const kind of new Set(kinds)) {
    const numbers = new Int32Array(count).fill(-1);
    for (let element = kinds.indexOf(kind); element >= 0; element = kinds.indexOf(kind, element + 1)) {
      for (let k = element * perElement; k < (element + 1) * perElement; k++) {
        if (numbers[connectivity[k]] < 0) numbers[connectivity[k]] = numbered++;
        parted[k] = numbers[connectivity[k]];
      }
    }
  }
  return { connectivity: parted, count: numbered };
}

/** Runs of the grid's points, which make up whole elements. */
export type Runs = Span[];

/** Derivatives and averages of functions on a mesh's grid. Its tables live on the heap. */
export class GridCalculus {
  /** ∂u/∂x and ∂v/∂x, then the same by y, at each point. */
  private readonly inverse: Address[];
  /** Each point's part in the average at its node: larger elements are the less noisy. */
  private readonly shares: Address;
  private readonly derivatives: Address;
  private readonly connectivity: Address;
  private readonly count: number;
  private readonly supports = new Map<Float64Array, Runs>();
  private readonly smooth = new Map<Float64Array, PlaneFunction>();
  readonly whole: Runs;

  /** No average reaches across a join of the `bends`, or a border between sections, where the derivatives jump. */
  constructor(
    readonly nodes: GridNodes,
    bends?: Bends,
  ) {
    const { grid } = nodes;
    const parted = bends || nodes.mesh.cells[0].section !== undefined ? partedAtJoins(nodes, bends) : nodes;
    const { connectivity } = parted;
    this.whole = [{ first: 0, count: connectivity.length }];
    this.count = parted.count;
    const { length } = connectivity;
    const rule = lobatto(grid.order);
    const table = shapeTable(grid, rule);
    const inverse = Array.from({ length: 4 }, () => new Float64Array(length));
    const areas = new Float64Array(length);
    const nodal = new Float64Array(this.count);
    for (let element = 0, k = 0; element < grid.elements; element++) {
      const maps = mapElement(grid, element, table);
      for (let at = 0; at < maps.length; at += MAP_SIZE, k++) {
        // prettier-ignore
        const xu = maps[at + 2], yu = maps[at + 3], xv = maps[at + 4], yv = maps[at + 5], jacobian = maps[at + 6];
        // A corner that is flat has no inverse map; its neighbours give the value there.
        const scale =
          jacobian > 1e-6 * Math.sqrt((xu * xu + yu * yu) * (xv * xv + yv * yv)) ? 1 / jacobian : 0;
        inverse[0][k] = scale * yv;
        inverse[1][k] = -scale * yu;
        inverse[2][k] = -scale * xv;
        inverse[3][k] = scale * xu;
        nodal[connectivity[k]] += areas[k] = scale === 0 ? Number.MIN_VALUE : jacobian;
      }
    }
    this.inverse = inverse.map((values) => heap.store(values));
    this.shares = heap.store(areas.map((area, k) => area / nodal[connectivity[k]]));
    this.derivatives = heap.storeRows(Array.from(rule.points, (u) => lagrangeDerivatives(rule.points, u)));
    this.connectivity = heap.storeIntegers(connectivity);
  }

  /** The same on a grid that has only some points, which are those of one flat section. */
  within(points: number[]): GridCalculus {
    const { mesh, grid, connectivity, perElement, count } = this.nodes;
    const cells = points.flatMap((point) =>
      point % perElement === 0 ? [mesh.cells[point / perElement]] : [],
    );
    const [x, y] = [grid.x, grid.y].map((values) => new Float64Array(points.map((point) => values[point])));
    return new GridCalculus({
      mesh: { ...mesh, cells },
      grid: { ...grid, elements: cells.length, x, y },
      connectivity: new Int32Array(points.map((point) => connectivity[point])),
      perElement,
      count,
    });
  }

  /** The elements where `weights` are not all zero. */
  where(weights: Float64Array): Runs {
    if (!this.supports.has(weights)) {
      const n = this.nodes.perElement;
      const region: Runs = [];
      for (let first = 0; first < weights.length; first += n) {
        if (isZero(weights.subarray(first, first + n))) continue;
        const last = region.at(-1);
        if (last && last.first + last.count === first) last.count += n;
        else region.push({ first, count: n });
      }
      this.supports.set(weights, region);
    }
    return this.supports.get(weights)!;
  }

  fromNodes(nodal: Float64Array): PlaneFunction {
    return new PlaneFunction({ nodal }, true);
  }

  /** The function 1, whose derivatives are nothing at all. */
  uniform(): PlaneFunction {
    return Object.assign(this.fromNodes(new Float64Array(this.nodes.count).fill(1)), { isUniform: true });
  }

  /** A function that may jump between elements, as a patch load does. */
  fromGrid(values: Float64Array): PlaneFunction {
    return new PlaneFunction({ values }, false);
  }

  /** A function that should be continuous, and is so only roughly. One array gives one function. */
  fromSmooth(values: Float64Array): PlaneFunction {
    if (!this.smooth.has(values)) this.smooth.set(values, new PlaneFunction({ values }, true));
    return this.smooth.get(values)!;
  }

  /** A function on the heap that should be continuous, and is so only roughly, as a derivative is. */
  fromElements(at: Address): PlaneFunction {
    return new PlaneFunction({ at }, true);
  }

  /** A function at the grid's points. `inside` is a little way into the point's own element, for one that may jump. */
  sample(value: (at: Point, inside: Point, element: number) => number): Float64Array {
    const {
      grid: { x, y },
      perElement,
    } = this.nodes;
    return x.map((_, k) => value([x[k], y[k]], justInside(this.nodes.grid, k), Math.floor(k / perElement)));
  }

  /** Each of these allocates a function on the whole grid, and computes it in `region` alone. */
  differentiate(values: Address, axis: number, region = this.whole): Address {
    const across = this.nodes.grid.order + 1;
    const rows = this.nodes.perElement / across;
    const [byU, byV] = this.inverse.slice(2 * axis);
    const result = heap.allocate(this.nodes.connectivity.length);
    for (const { first, count } of region)
      // prettier-ignore
      kernels.differentiate(count, across, rows, this.derivatives, byU + first, byV + first, values + first, result + first);
    return result;
  }

  /** It is wrong on the region's border, where the elements on the other side are absent. */
  average(
    values: Address,
    region = this.whole,
    result = heap.allocate(this.nodes.connectivity.length),
  ): Address {
    heap.scoped(() => {
      const nodal = heap.zeros(this.count);
      for (const { first, count } of region)
        kernels.addShares(first, count, this.connectivity, this.shares, values, nodal);
      for (const { first, count } of region)
        kernels.gatherNodes(first, count, this.connectivity, 1, nodal, 0, result + first, 0);
    });
    return result;
  }
}
