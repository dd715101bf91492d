import type { PlaneGrid } from '../fields/solution';
import { lagrange, lagrangeDerivatives } from '../numerics/lagrange';
import { gauss, legendre, lobatto, type Rule } from '../numerics/quadrature';

/** An element's shape functions at the points of a tensor rule, each as [point · nodes + node]. */
export interface ShapeTable {
  points: number;
  nodes: number;
  weights: Float64Array;
  value: Float64Array;
  derivativeU: Float64Array;
  derivativeV: Float64Array;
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
  if (!known.has(key)) tables.set(rule, known.set(key, tabulateShapes(shape, rule, rule)));
  return known.get(key)!;
}

/** The table for a rule whose points have all moved straight across to one side. */
export function sideTable(shape: Shape, rule: Rule, side: number): ShapeTable {
  const moved = { ...rule, points: rule.points.map(() => Number(side === 1 || side === 2)) };
  return side % 2 === 1 ? tabulateShapes(shape, moved, rule) : tabulateShapes(shape, rule, moved);
}

function tabulateShapes({ dimension, order }: Shape, ruleU: Rule, ruleV: Rule): ShapeTable {
  const alongU = alongOneAxis(order, ruleU);
  const alongV =
    dimension === 1 ? [{ weight: 1, value: [1], derivative: [0], reduced: [1] }] : alongOneAxis(order, ruleV);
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
    derivativeU: product('derivative', 'value'),
    derivativeV: product('value', 'derivative'),
    reducedU: product('reduced', 'value'),
    reducedV: product('value', 'reduced'),
  };
}

type Factor = 'value' | 'derivative' | 'reduced';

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
    derivative: lagrangeDerivatives(nodes, u),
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
  const { nodes, value, derivativeU, derivativeV } = table;
  const first = element * nodes;
  const { x: xs, y: ys } = grid;
  // prettier-ignore
  let x = 0, y = 0, xu = 0, yu = 0, xv = 0, yv = 0;
  for (let k = 1, at = point * nodes + 1; k < nodes; k++, at++) {
    // Offsets from the first node keep the digits of a thin element far from the origin.
    const dx = xs[first + k] - xs[first];
    const dy = ys[first + k] - ys[first];
    x += value[at] * dx;
    y += value[at] * dy;
    xu += derivativeU[at] * dx;
    yu += derivativeU[at] * dy;
    xv += derivativeV[at] * dx;
    yv += derivativeV[at] * dy;
  }
  map[0] = xs[first] + x;
  map[1] = ys[first] + y;
  map[2] = xu;
  map[3] = yu;
  map[4] = xv;
  map[5] = grid.dimension === 1 ? 1 : yv;
  return xu * map[5] - xv * yu;
}
