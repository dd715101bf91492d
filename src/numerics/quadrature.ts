/** Points and weights on [0, 1]. */
export interface Rule {
  points: Float64Array;
  weights: Float64Array;
}

/** P_0(s) … P_degree(s), by Bonnet's recurrence. */
export function legendre(degree: number, s: number): Float64Array {
  const values = new Float64Array(degree + 1).fill(1);
  if (degree > 0) values[1] = s;
  for (let n = 2; n <= degree; n++)
    values[n] = ((2 * n - 1) * s * values[n - 1] - (n - 1) * values[n - 2]) / n;
  return values;
}

const NEWTON_STEPS = 20;
const gaussRules: Rule[] = [];
const lobattoRules: Rule[] = [];

/** The Gauss-Legendre rule with `count` points. */
export function gauss(count: number): Rule {
  return (gaussRules[count] ??= buildRule(count, (i) => {
    let s = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let derivative = 1;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const p = legendre(count, s);
      derivative = (count * (s * p[count] - p[count - 1])) / (s * s - 1);
      s -= p[count] / derivative;
    }
    return [s, 2 / ((1 - s * s) * derivative * derivative)];
  }));
}

/** The order + 1 Gauss-Lobatto points, which are the nodes of every element and grid. */
export function lobatto(order: number): Rule {
  return (lobattoRules[order] ??= buildRule(order + 1, (i) => {
    let s = -Math.cos((Math.PI * i) / order);
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const p = legendre(order, s);
      s -= (s * p[order] - p[order - 1]) / ((order + 1) * p[order]);
    }
    return [s, 2 / (order * (order + 1) * legendre(order, s)[order] ** 2)];
  }));
}

function buildRule(count: number, onSymmetricInterval: (index: number) => [number, number]): Rule {
  const pairs = Array.from({ length: count }, (_, i) => onSymmetricInterval(i));
  return {
    points: Float64Array.from(pairs, ([s]) => (s + 1) / 2),
    weights: Float64Array.from(pairs, ([, weight]) => weight / 2),
  };
}
