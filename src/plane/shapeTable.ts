import { lagrange, lagrangeSlopes } from '../numerics/lagrange';
import { gauss, legendre, lobatto, type Rule } from '../numerics/quadrature';
import type { PlaneGrid } from '../results/solution';

/** An element's shape functions at the points of a tensor rule, each as [point · nodes + node]. */
export interface ShapeTable {
  points: number;
  nodes: number;
  weights: Float64Array;
  value: Float64Array;
  slopeU: Float64Array;
  slopeV: Float64Array;
  /** The values with the highest Legendre degree along u, or along v, taken out. */
  reducedU: Float64Array;
  reducedV: Float64Array;
}

type Shape = Pick<PlaneGrid, 'dimension' | 'order'>;

const tables = new WeakMap<Rule, Map<number, ShapeTable>>();

/** The table for the same rule along u and v. */
export function shapeTable(shape: Shape, rule: Rule): ShapeTable {
  const known = tables.get(rule) ?? new Map<number, ShapeTable>();
  const key = 2 * shape.order + shape.dimension;
  if (!known.has(key)) tables.set(rule, known.set(key, tabulate(shape, rule, rule)));
  return known.get(key)!;
}

export function tabulate({ dimension, order }: Shape, ruleU: Rule, ruleV: Rule): ShapeTable {
  const alongU = alongOneAxis(order, ruleU);
  const alongV =
    dimension === 1 ? [{ weight: 1, value: [1], slope: [0], reduced: [1] }] : alongOneAxis(order, ruleV);
  const [points, nodes] = [alongU.length * alongV.length, (order + 1) ** dimension];
  const product = (ofU: Factor, ofV: Factor): Float64Array => {
    const values = new Float64Array(points * nodes);
    let k = 0;
    for (const v of alongV) {
      for (const u of alongU) for (const b of v[ofV]) for (const a of u[ofU]) values[k++] = a * b;
    }
    return values;
  };
  return {
    points,
    nodes,
    weights: Float64Array.from(alongV.flatMap((v) => alongU.map((u) => u.weight * v.weight))),
    value: product('value', 'value'),
    slopeU: product('slope', 'value'),
    slopeV: product('value', 'slope'),
    reducedU: product('reduced', 'value'),
    reducedV: product('value', 'reduced'),
  };
}

type Factor = 'value' | 'slope' | 'reduced';

function alongOneAxis(order: number, rule: Rule): ({ weight: number } & Record<Factor, Iterable<number>>)[] {
  const nodes = lobatto(order).points;
  const highest = (u: number): number => legendre(order, 2 * u - 1)[order];
  // The part of each Lagrange polynomial along P_order: (2 order + 1) ∫ L P_order.
  const part = new Float64Array(order + 1);
  const exact = gauss(order + 1);
  exact.points.forEach((u, q) => {
    lagrange(nodes, u).forEach(
      (value, i) => (part[i] += (2 * order + 1) * exact.weights[q] * value * highest(u)),
    );
  });
  return Array.from(rule.points, (u, q) => ({
    weight: rule.weights[q],
    value: lagrange(nodes, u),
    slope: lagrangeSlopes(nodes, u),
    reduced: lagrange(nodes, u).map((value, i) => value - part[i] * highest(u)),
  }));
}

/** Writes [x, y, x_u, y_u, x_v, y_v] at one point of a table into `map`, and returns the Jacobian. A strip has y = v. */
export function mapPoint(
  grid: PlaneGrid,
  element: number,
  table: ShapeTable,
  point: number,
  map: Float64Array,
): number {
  const { nodes, value, slopeU, slopeV } = table;
  const first = element * nodes;
  map.fill(0);
  for (let k = 0, at = point * nodes; k < nodes; k++, at++) {
    // Offsets from the first node keep the digits of a thin element far from the origin.
    const x = grid.x[first + k] - grid.x[first];
    const y = grid.y[first + k] - grid.y[first];
    map[0] += value[at] * x;
    map[1] += value[at] * y;
    map[2] += slopeU[at] * x;
    map[3] += slopeU[at] * y;
    map[4] += slopeV[at] * x;
    map[5] += slopeV[at] * y;
  }
  map[0] += grid.x[first];
  map[1] += grid.y[first];
  if (grid.dimension === 1) map[5] = 1;
  return map[2] * map[5] - map[4] * map[3];
}
