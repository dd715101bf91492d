import { lagrangeSlopes } from '../numerics/lagrange';
import { lobatto } from '../numerics/quadrature';
import { onGrid, type PlaneNodes } from '../plane/nodes';
import { mapPoint, shapeTable } from '../plane/shapeTable';

/** An in-plane function on the grid, or one of its derivatives. Nothing is computed until its values are asked for. */
export class PlaneFunction {
  private readonly derivatives: (PlaneFunction | undefined)[] = [];
  private own?: Float64Array;
  private averaged?: Float64Array;
  private masked?: { elements: Uint8Array; plane: PlaneFunction };

  /** `smooth` says that the true function is continuous, so that its values may be averaged between elements. */
  constructor(
    private readonly calculus: GridCalculus,
    private readonly source: Float64Array | { of: PlaneFunction; axis: number },
    private readonly smooth: boolean,
  ) {}

  derivative(axis: number): PlaneFunction {
    // ∂x ∂y is kept as ∂y ∂x, so that each mixed derivative exists once.
    if (axis === 0 && 'of' in this.source && this.source.axis === 1)
      return this.source.of.derivative(0).derivative(1);
    return (this.derivatives[axis] ??= new PlaneFunction(this.calculus, { of: this, axis }, this.smooth));
  }

  /** The same function in the marked elements, and zero in the rest. */
  within(elements: Uint8Array): PlaneFunction {
    if (this.masked?.elements !== elements) {
      const values = this.averaged?.slice() ?? this.fresh();
      const count = values.length / elements.length;
      elements.forEach((marked, element) => marked || values.fill(0, element * count, (element + 1) * count));
      this.masked = { elements, plane: this.calculus.fromGrid(values) };
    }
    return this.masked.plane;
  }

  values(): Float64Array {
    return 'of' in this.source ? (this.averaged ??= this.fresh()) : this.source;
  }

  /** The values in a new array, keeping nothing: most derivatives are wanted only once. */
  private fresh(): Float64Array {
    const values = this.own?.slice() ?? this.derive();
    return this.smooth && 'of' in this.source ? this.calculus.average(values) : values;
  }

  /** A low order runs out of derivatives within an element, and has to take them from the averaged values. */
  private derive(): Float64Array {
    if (!('of' in this.source)) return this.source.slice();
    const { of, axis } = this.source;
    const fromAverage = this.calculus.nodes.grid.order <= 3 || !('of' in of.source);
    return this.calculus.differentiate(fromAverage ? of.values() : (of.own ??= of.derive()), axis);
  }
}

/** Derivatives and averages of functions on a mesh's grid. */
export class GridCalculus {
  /** ∂u/∂x and ∂v/∂x, then the same by y, at each point. */
  private readonly inverse: [Float64Array, Float64Array][];
  /** Each point's part in the average at its node: larger elements are the less noisy. */
  private readonly shares: Float64Array;
  private readonly slopes: Float64Array;
  private readonly nodal: Float64Array;

  constructor(readonly nodes: PlaneNodes) {
    const { grid, perElement, connectivity } = nodes;
    const rule = lobatto(grid.order);
    const table = shapeTable(grid, rule);
    const blank = (): Float64Array => new Float64Array(connectivity.length);
    this.inverse = [0, 1].map(() => [blank(), blank()]);
    this.shares = blank();
    this.nodal = new Float64Array(nodes.count);
    this.slopes = Float64Array.from(
      Array.from(rule.points).flatMap((u) => [...lagrangeSlopes(rule.points, u)]),
    );
    const map = new Float64Array(6);
    for (let k = 0; k < connectivity.length; k++) {
      const jacobian = mapPoint(grid, Math.floor(k / perElement), table, k % perElement, map);
      // A corner that is flat has no inverse map; its neighbours give the value there.
      const scale =
        jacobian > 1e-6 * Math.hypot(map[2], map[3]) * Math.hypot(map[4], map[5]) ? 1 / jacobian : 0;
      this.inverse[0][0][k] = scale * map[5];
      this.inverse[0][1][k] = -scale * map[3];
      this.inverse[1][0][k] = -scale * map[4];
      this.inverse[1][1][k] = scale * map[2];
      this.nodal[connectivity[k]] += this.shares[k] = scale === 0 ? Number.MIN_VALUE : jacobian;
    }
    for (let k = 0; k < connectivity.length; k++) this.shares[k] /= this.nodal[connectivity[k]];
  }

  fromNodes(nodal: Float64Array): PlaneFunction {
    return new PlaneFunction(this, onGrid(this.nodes.connectivity, nodal), true);
  }

  /** A function that may jump between elements, as a patch load does. */
  fromGrid(values: Float64Array): PlaneFunction {
    return new PlaneFunction(this, values, false);
  }

  differentiate(values: Float64Array, axis: number): Float64Array {
    const { grid, perElement } = this.nodes;
    const [byU, byV] = this.inverse[axis];
    const { slopes } = this;
    const count = grid.order + 1;
    const result = new Float64Array(values.length);
    for (let first = 0; first < values.length; first += perElement) {
      for (let row = first, j = 0; row < first + perElement; row += count, j++) {
        for (let i = 0; i < count; i++) {
          let alongU = 0;
          let alongV = 0;
          if (byU[row + i] !== 0)
            for (let l = 0; l < count; l++) alongU += slopes[i * count + l] * values[row + l];
          if (byV[row + i] !== 0 && grid.dimension === 2) {
            for (let l = 0; l < count; l++) alongV += slopes[j * count + l] * values[first + l * count + i];
          }
          result[row + i] = byU[row + i] * alongU + byV[row + i] * alongV;
        }
      }
    }
    return result;
  }

  /** In place. */
  average(values: Float64Array): Float64Array {
    const { connectivity } = this.nodes;
    const { nodal, shares } = this;
    nodal.fill(0);
    for (let k = 0; k < values.length; k++) nodal[connectivity[k]] += shares[k] * values[k];
    for (let k = 0; k < values.length; k++) values[k] = nodal[connectivity[k]];
    return values;
  }
}
