/** The Lagrange polynomials of `nodes`, at u. */
export function lagrange(nodes: Float64Array, u: number): Float64Array {
  const values = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    let value = 1;
    for (let j = 0; j < nodes.length; j++) if (j !== i) value *= (u - nodes[j]) / (nodes[i] - nodes[j]);
    values[i] = value;
  }
  return values;
}

/** Their derivatives at u. */
export function lagrangeSlopes(nodes: Float64Array, u: number): Float64Array {
  const slopes = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    let value = 1;
    let slope = 0;
    for (let j = 0; j < nodes.length; j++) {
      if (j === i) continue;
      const gap = nodes[i] - nodes[j];
      slope = (slope * (u - nodes[j]) + value) / gap;
      value *= (u - nodes[j]) / gap;
    }
    slopes[i] = slope;
  }
  return slopes;
}
