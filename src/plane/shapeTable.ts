import type { PlaneGrid } from '../fields/solution';
import { newVector } from '../linalg/vectors';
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
  /** The factors of the values and the derivatives along u, and along v, each as [point · (order + 1) + node]. */
  factors: { value: Float64Array; derivative: Float64Array }[];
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
    factors: [alongU, alongV].map((along) => ({
      value: new Float64Array(along.flatMap(({ value }) => [...value])),
      derivative: new Float64Array(along.flatMap(({ derivative }) => [...derivative])),
    })),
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

/** The words that `mapElement` has for each point. */
export const MAP_SIZE = 7;

/** [x, y, x_u, y_u, x_v, y_v, Jacobian] at each point of a table, one point after another. A strip has y = v. */
export function mapElement(
  { x: xs, y: ys, order }: PlaneGrid,
  element: number,
  table: ShapeTable,
): Float64Array {
  const { nodes, points, factors } = table;
  const first = element * nodes;
  const across = order + 1;
  const rows = nodes / across;
  const columns = factors[0].value.length / across;
  const maps = newVector(MAP_SIZE * points);
  const { value, derivative } = factors[0];
  const { value: valueV, derivative: derivativeV } = factors[1];
  for (let j = 0; j < rows; j++) {
    for (let column = 0; column < columns; column++) {
      // prettier-ignore
      let x = 0, y = 0, xu = 0, yu = 0;
      for (let k = first + j * across, at = column * across; at < (column + 1) * across; k++, at++) {
        // Offsets from the first node keep the digits of a thin element far from the origin.
        const dx = xs[k] - xs[first];
        const dy = ys[k] - ys[first];
        x += value[at] * dx;
        y += value[at] * dy;
        xu += derivative[at] * dx;
        yu += derivative[at] * dy;
      }
      for (let at = j, to = MAP_SIZE * column; to < maps.length; at += rows, to += MAP_SIZE * columns) {
        maps[to] += valueV[at] * x;
        maps[to + 1] += valueV[at] * y;
        maps[to + 2] += valueV[at] * xu;
        maps[to + 3] += valueV[at] * yu;
        maps[to + 4] += derivativeV[at] * x;
        maps[to + 5] += derivativeV[at] * y;
      }
    }
  }
  for (let at = 0; at < maps.length; at += MAP_SIZE) {
    maps[at] += xs[first];
    maps[at + 1] += ys[first];
    if (rows === 1) maps[at + 5] = 1;
    maps[at + 6] = maps[at + 2] * maps[at + 5] - maps[at + 4] * maps[at + 3];
  }
  return maps;
}
