import { type Bends, curvatureAt } from '../geometry/bends';
import type { Point } from '../geometry/quadMesh';
import { type Address, heap, kernels } from '../linalg/heap';
import { product } from '../linalg/vectors';
import { lagrangeDerivatives } from '../numerics/lagrange';
import { lobatto } from '../numerics/quadrature';
import { onGrid, type PlaneNodes } from '../plane/nodes';
import { mapPoint, shapeTable } from '../plane/shapeTable';

/** Up to this order, an element runs out of derivatives, and has to take them from the averaged values. */
const LOW_ORDER = 3;

/** The nodes, numbered apart for each curvature. */
function partedAtJoins(
  { mesh, connectivity, perElement, count }: PlaneNodes,
  bends: Bends,
): { connectivity: Int32Array; count: number } {
  const curvatures = mesh.cells.map(({ map }) => curvatureAt(bends, map(0.5, 0.5)));
  const distinct = [...new Set(curvatures)];
  return {
    connectivity: connectivity.map(
      (node, k) => node + count * distinct.indexOf(curvatures[Math.floor(k / perElement)]),
    ),
    count: count * distinct.length,
  };
}

/** Derivatives and averages of functions on a mesh's grid. Its tables live on the heap. */
export class GridCalculus {
  /** ∂u/∂x and ∂v/∂x, then the same by y, at each point. */
  private readonly inverse: Address[];
  /** Each point's part in the average at its node: larger elements are the less noisy. */
  private readonly shares: Address;
  private readonly derivatives: Address;
  private readonly connectivity: Address;
  private readonly count: number;
  private readonly supports = new Map<Float64Array, GridCalculus>();

  /** No average reaches across a join of the `bends`, where the derivatives jump. With `points`, which make up whole elements, its functions have values at those points of the grid alone. */
  constructor(
    readonly nodes: PlaneNodes,
    private readonly bends?: Bends,
    readonly points?: Int32Array,
  ) {
    const { grid, perElement } = nodes;
    const parted = bends ? partedAtJoins(nodes, bends) : nodes;
    const connectivity = points?.map((point) => parted.connectivity[point]) ?? parted.connectivity;
    this.count = parted.count;
    const { length } = connectivity;
    const rule = lobatto(grid.order);
    const table = shapeTable(grid, rule);
    const inverse = Array.from({ length: 4 }, () => new Float64Array(length));
    const areas = new Float64Array(length);
    const nodal = new Float64Array(this.count);
    const map = new Float64Array(6);
    for (let k = 0; k < length; k++) {
      const jacobian = mapPoint(
        grid,
        Math.floor((points?.[k] ?? k) / perElement),
        table,
        k % perElement,
        map,
      );
      // A corner that is flat has no inverse map; its neighbours give the value there.
      const scale =
        jacobian > 1e-6 * Math.hypot(map[2], map[3]) * Math.hypot(map[4], map[5]) ? 1 / jacobian : 0;
      inverse[0][k] = scale * map[5];
      inverse[1][k] = -scale * map[3];
      inverse[2][k] = -scale * map[4];
      inverse[3][k] = scale * map[2];
      nodal[connectivity[k]] += areas[k] = scale === 0 ? Number.MIN_VALUE : jacobian;
    }
    this.inverse = inverse.map((values) => heap.store(values));
    this.shares = heap.store(areas.map((area, k) => area / nodal[connectivity[k]]));
    this.derivatives = heap.storeRows(Array.from(rule.points, (u) => lagrangeDerivatives(rule.points, u)));
    this.connectivity = heap.storeIntegers(connectivity);
  }

  /**
   * The calculus on the elements where `weights` are not all zero. They must be continuous, so that they vanish where
   * an average lacks its other side. A low order differentiates the averages, and so needs the whole grid.
   */
  where(weights: Float64Array): GridCalculus {
    const { grid, perElement: n } = this.nodes;
    if (grid.order <= LOW_ORDER) return this;
    if (!this.supports.has(weights)) {
      const counts = Array.from({ length: grid.elements }, (_, element) =>
        weights.subarray(element * n, (element + 1) * n).some(Boolean),
      );
      const points = Int32Array.from(weights.keys()).filter((point) => counts[Math.floor(point / n)]);
      this.supports.set(weights, new GridCalculus(this.nodes, this.bends, points));
    }
    return this.supports.get(weights)!;
  }

  fromNodes(nodal: Float64Array): PlaneFunction {
    return new PlaneFunction(this, onGrid(this.nodes.connectivity, nodal), true);
  }

  /** The function 1, whose derivatives are nothing at all. */
  uniform(): PlaneFunction {
    return Object.assign(this.fromNodes(new Float64Array(this.nodes.count).fill(1)), { isUniform: true });
  }

  /** A function that may jump between elements, as a patch load does. */
  fromGrid(values: Float64Array): PlaneFunction {
    return new PlaneFunction(this, values, false);
  }

  /** A function that should be continuous, and is so only roughly, as a derivative is. */
  fromElements(values: Float64Array): PlaneFunction {
    return new PlaneFunction(this, { of: new PlaneFunction(this, values, false) }, true);
  }

  /** A function at the grid's points. `inside` is a little way into the point's own element, for one that may jump. */
  sample(value: (at: Point, inside: Point, element: number) => number): Float64Array {
    const {
      grid: { x, y },
      perElement,
    } = this.nodes;
    return x.map((_, k) => {
      const first = k - (k % perElement);
      const inward = (values: Float64Array): number =>
        values[k] + 1e-6 * (values[first] + values[first + perElement - 1] - 2 * values[k]);
      return value([x[k], y[k]], [inward(x), inward(y)], first / perElement);
    });
  }

  differentiate(values: Float64Array, axis: number): Float64Array {
    const across = this.nodes.grid.order + 1;
    const rows = this.nodes.perElement / across;
    const [byU, byV] = this.inverse.slice(2 * axis);
    return heap.scoped(() => {
      const result = heap.allocate(values.length);
      kernels.differentiate(
        values.length,
        across,
        rows,
        this.derivatives,
        byU,
        byV,
        heap.store(values),
        result,
      );
      return heap.copy(result, values.length);
    });
  }

  /** In place. */
  average(values: Float64Array): Float64Array {
    heap.scoped(() => {
      const stored = heap.store(values);
      kernels.average(values.length, this.connectivity, this.shares, stored, heap.zeros(this.count));
      values.set(heap.words.subarray(stored, stored + values.length));
    });
    return values;
  }
}

/** An in-plane function on the grid, or one of its derivatives. Nothing is computed until its values are asked for. */
export class PlaneFunction {
  isUniform = false;
  private readonly derivatives: (PlaneFunction | undefined)[] = [];
  private own?: Float64Array;
  private averaged?: Float64Array;
  private readonly restricted = new Map<GridCalculus, PlaneFunction>();
  private readonly weighted = new Map<Float64Array, PlaneFunction>();

  /** `smooth` says that the true function is continuous, so that its values may be averaged between elements. */
  constructor(
    private readonly calculus: GridCalculus,
    private readonly source: Float64Array | { of: PlaneFunction; axis?: number },
    private readonly smooth: boolean,
  ) {}

  derivative(axis: number): PlaneFunction {
    // ∂x ∂y is kept as ∂y ∂x, so that each mixed derivative exists once.
    if (axis === 0 && 'of' in this.source && this.source.axis === 1)
      return this.source.of.derivative(0).derivative(1);
    return (this.derivatives[axis] ??= new PlaneFunction(this.calculus, { of: this, axis }, this.smooth));
  }

  times(weights: Float64Array): PlaneFunction {
    if (!this.weighted.has(weights))
      this.weighted.set(weights, this.calculus.fromGrid(product(this.values(), weights)));
    return this.weighted.get(weights)!;
  }

  /** The same for continuous weights. It computes nothing in the elements where they vanish. */
  blended(weights: Float64Array): PlaneFunction {
    const part = this.calculus.where(weights);
    const { points } = part;
    if (!points || this.averaged || !('of' in this.source)) return this.times(weights);
    if (!this.weighted.has(weights)) {
      const [own, values] = [this.on(part).fresh(), new Float64Array(weights.length)];
      for (let k = 0; k < own.length; k++) values[points[k]] = own[k] * weights[points[k]];
      this.weighted.set(weights, this.calculus.fromGrid(values));
    }
    return this.weighted.get(weights)!;
  }

  values(): Float64Array {
    return 'of' in this.source ? (this.averaged ??= this.fresh()) : this.source;
  }

  private on(part: GridCalculus): PlaneFunction {
    const { source } = this;
    if ('of' in source && source.axis !== undefined) return source.of.on(part).derivative(source.axis);
    if (!this.restricted.has(part)) {
      const own =
        'of' in source
          ? { of: source.of.on(part) }
          : Float64Array.from(part.points!, (point) => source[point]);
      this.restricted.set(part, new PlaneFunction(part, own, this.smooth));
    }
    return this.restricted.get(part)!;
  }

  /** The values in a new array, keeping nothing: most derivatives are wanted only once. */
  private fresh(): Float64Array {
    const values = this.own?.slice() ?? this.derive();
    return this.smooth && 'of' in this.source ? this.calculus.average(values) : values;
  }

  private derive(): Float64Array {
    if (!('of' in this.source)) return this.source.slice();
    const { of, axis } = this.source;
    if (axis === undefined) return of.values().slice();
    const fromAverage = this.calculus.nodes.grid.order <= LOW_ORDER || !('of' in of.source);
    return this.calculus.differentiate(fromAverage ? of.values() : (of.own ??= of.derive()), axis);
  }
}
