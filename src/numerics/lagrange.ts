/** The Lagrange polynomials of `nodes`, at u. */
export function lagrange(
  nodes: Float64Array,
  u: number,
  values = new Float64Array(nodes.length),
): Float64Array {
  for (let i = 0; i < nodes.length; i++) {
    // prettier-ignore
    let value = 1, atNode = 1;
    for (let j = 0; j < nodes.length; j++) {
      if (j === i) continue;
      value *= u - nodes[j];
      atNode *= nodes[i] - nodes[j];
    }
    values[i] = value / atNode;
  }
  return values;
}

/** Their derivatives at u. It also writes their `values`, if it is given any. */
export function lagrangeDerivatives(
  nodes: Float64Array,
  u: number,
  derivatives: Float64Array = new Float64Array(nodes.length),
  values?: Float64Array,
): Float64Array {
  for (let i = 0; i < nodes.length; i++) {
    // prettier-ignore
    let value = 1, derivative = 0, atNode = 1;
    for (let j = 0; j < nodes.length; j++) {
      if (j === i) continue;
      derivative = derivative * (u - nodes[j]) + value;
      value *= u - nodes[j];
      atNode *= nodes[i] - nodes[j];
    }
    derivatives[i] = derivative / atNode;
    if (values) values[i] = value / atNode;
  }
  return derivatives;
}

const [ALONG_U, ALONG_V] = [new Float64Array(32), new Float64Array(32)];

/** Adds `amount` times the products of those along u and along v to `total`, with u running fastest. On a line, `total` has one row. */
export function addLagrangeProducts(
  nodes: Float64Array,
  u: number,
  v: number,
  amount: number,
  total: Float64Array,
): Float64Array {
  lagrange(nodes, u, ALONG_U);
  if (total.length > nodes.length) lagrange(nodes, v, ALONG_V);
  else ALONG_V[0] = 1;
  for (let j = 0, k = 0; k < total.length; j++)
    for (let i = 0; i < nodes.length; i++) total[k++] += amount * ALONG_U[i] * ALONG_V[j];
  return total;
}
