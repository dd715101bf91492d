import type { PlaneGrid } from '../fields/solution';
import type { Point } from '../geometry/quadMesh';
import { addScaled, newVector, scaled } from '../linalg/vectors';
import { lagrange, lagrangeDerivatives } from '../numerics/lagrange';
import { gauss, legendre, lobatto, type Rule } from '../numerics/quadrature';

/** An element's shape functions at some points, each as [point · nodes + node]. */
export interface ShapeValues {
  points: number;
  nodes: number;
  value: Float64Array;
  derivativeU: Float64Array;
  derivativeV: Float64Array;
  /** The values with the highest Legendre degree along u, or along v, taken out. */
  reducedU: Float64Array;
  reducedV: Float64Array;
}

/** Those at the points of a tensor rule. */
export interface ShapeTable extends ShapeValues {
  weights: Float64Array;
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

function tabulateShapes(shape: Shape, ruleU: Rule, ruleV: Rule): ShapeTable {
  const isLine = shape.dimension === 1;
  const alongU = alongOneAxis(shape.order, ruleU.points);
  const alongV = isLine ? [ACROSS_LINE] : alongOneAxis(shape.order, ruleV.points);
  return {
    ...productsOf(alongV.flatMap((v) => alongU.map((u) => [u, v]))),
    weights: Float64Array.from(
      alongV.flatMap((_, j) => [...scaled(ruleU.weights, isLine ? 1 : ruleV.weights[j])]),
    ),
    factors: [alongU, alongV].map((along) => ({
      value: new Float64Array(along.flatMap(({ value }) => [...value])),
      derivative: new Float64Array(along.flatMap(({ derivative }) => [...derivative])),
    })),
  };
}

/** At any places on the unit square. */
export function shapeValuesAt({ dimension, order }: Shape, places: Point[]): ShapeValues {
  const distinct = Float64Array.from(new Set(places.flat()));
  const factors = new Map(alongOneAxis(order, distinct).map((along, k) => [distinct[k], along]));
  return productsOf(
    places.map(([u, v]) => [factors.get(u)!, dimension === 1 ? ACROSS_LINE : factors.get(v)!]),
  );
}

/** The shape functions along one axis, at one point. */
type Factors = Record<'value' | 'derivative' | 'reduced', Float64Array>;

const ACROSS_LINE: Factors = {
  value: Float64Array.of(1),
  derivative: Float64Array.of(0),
  reduced: Float64Array.of(1),
};

/** From the factors along u and along v at each point. */
function productsOf(points: Factors[][]): ShapeValues {
  const nodes = points[0][0].value.length * points[0][1].value.length;
  const product = (ofU: keyof Factors, ofV: keyof Factors): Float64Array => {
    const values = new Float64Array(points.length * nodes);
    for (let point = 0, k = 0; point < points.length; point++) {
      const [alongU, alongV] = [points[point][0][ofU], points[point][1][ofV]];
      for (let j = 0; j < alongV.length; j++)
        for (let i = 0; i < alongU.length; i++) values[k++] = alongU[i] * alongV[j];
    }
    return values;
  };
  return {
    points: points.length,
    nodes,
    value: product('value', 'value'),
    derivativeU: product('derivative', 'value'),
    derivativeV: product('value', 'derivative'),
    reducedU: product('reduced', 'value'),
    reducedV: product('value', 'reduced'),
  };
}

function alongOneAxis(order: number, points: Float64Array): Factors[] {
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
  return Array.from(points, (u) => {
    const value = newVector(order + 1);
    const derivative = lagrangeDerivatives(nodes, u, newVector(order + 1), value);
    return { value, derivative, reduced: addScaled(scaled(part, -highest(u)), 1, value) };
  });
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
