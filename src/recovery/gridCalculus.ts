import { type Address, heap, kernels } from '../linalg/heap';
import { lagrangeSlopes } from '../numerics/lagrange';
import { lobatto } from '../numerics/quadrature';
import { onGrid, type PlaneNodes } from '../plane/nodes';
import { mapPoint, shapeTable } from '../plane/shapeTable';
import { PlaneFunction } from './planeFunction';

/** Derivatives and averages of functions on a mesh's grid. Its tables live on the heap. */
export class GridCalculus {
  /** ∂u/∂x and ∂v/∂x, then the same by y, at each point. */
  private readonly inverse: Address[];
  /** Each point's part in the average at its node: larger elements are the less noisy. */
  private readonly shares: Address;
  private readonly slopes: Address;
  private readonly connectivity: Address;

  constructor(readonly nodes: PlaneNodes) {
    const { grid, perElement, connectivity } = nodes;
    const { length } = connectivity;
    const rule = lobatto(grid.order);
    const table = shapeTable(grid, rule);
    const inverse = Array.from({ length: 4 }, () => new Float64Array(length));
    const areas = new Float64Array(length);
    const nodal = new Float64Array(nodes.count);
    const map = new Float64Array(6);
    for (let k = 0; k < length; k++) {
      const jacobian = mapPoint(grid, Math.floor(k / perElement), table, k % perElement, map);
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
    this.slopes = heap.storeRows(Array.from(rule.points, (u) => lagrangeSlopes(rule.points, u)));
    this.connectivity = heap.storeIntegers(connectivity);
  }

  fromNodes(nodal: Float64Array): PlaneFunction {
    return new PlaneFunction(this, onGrid(this.nodes.connectivity, nodal), true);
  }

  /** A function that may jump between elements, as a patch load does. */
  fromGrid(values: Float64Array): PlaneFunction {
    return new PlaneFunction(this, values, false);
  }

  differentiate(values: Float64Array, axis: number): Float64Array {
    const across = this.nodes.grid.order + 1;
    const rows = this.nodes.perElement / across;
    const [byU, byV] = this.inverse.slice(2 * axis);
    return heap.scoped(() => {
      const result = heap.allocate(values.length);
      kernels.differentiate(values.length, across, rows, this.slopes, byU, byV, heap.store(values), result);
      return heap.copy(result, values.length);
    });
  }

  /** In place. */
  average(values: Float64Array): Float64Array {
    heap.scoped(() => {
      const stored = heap.store(values);
      kernels.average(values.length, this.connectivity, this.shares, stored, heap.zeros(this.nodes.count));
      values.set(heap.words.subarray(stored, stored + values.length));
    });
    return values;
  }
}
