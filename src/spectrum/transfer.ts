// A function on one mesh as values at the Gauss points of another.
import { createLocator, pointsPerElement, shapeValues } from '../fields/locate';
import { interpolate } from '../fields/sample';
import type { PlaneGrid } from '../fields/solution';
import { newVector } from '../linalg/vectors';
import { addLagrangeProducts } from '../numerics/lagrange';
import { gauss } from '../numerics/quadrature';
import { areaPoints } from '../plane/integrate';

/** An element this many times as long as the one under it has too few points to integrate over that one. */
const MUCH_LONGER = 3;

function diagonalsOf({ x, y, elements }: PlaneGrid): number[] {
  const n = x.length / elements;
  return Array.from({ length: elements }, (_, k) =>
    Math.hypot(x[n * k + n - 1] - x[n * k], y[n * k + n - 1] - y[n * k]),
  );
}

/**
 * Samples alone would miss or overrate a boundary layer that is thinner than the elements of `to`. So what they leave
 * out is integrated at the points of `from`, and projected on the element's polynomials.
 */
export function transfer(from: PlaneGrid, to: PlaneGrid): (plane: Float64Array) => Float64Array {
  const [inFrom, inTo] = [from, to].map(createLocator);
  const [fromLengths, toLengths] = [from, to].map(diagonalsOf);
  const targets = areaPoints(to);
  const samples = targets.map(({ x, y }) => {
    const at = inFrom(x, y);
    return at && { element: at.element, weights: shapeValues(from, at.u, at.v) };
  });
  const { points } = gauss(to.order + 1);
  const sources = areaPoints(from).flatMap((point) => {
    const at = inTo(point.x, point.y);
    if (!at || fromLengths[point.element] > MUCH_LONGER * toLengths[at.element]) return [];
    const shares = addLagrangeProducts(points, at.u, at.v, 1, newVector(pointsPerElement(to)));
    const shapeValuesAt = point.shapes.subarray(point.offset, point.offset + pointsPerElement(from));
    return [{ point, shapeValuesAt, under: at.element, shares }];
  });
  return (plane) => {
    const sampled = Float64Array.from(samples, (at) => (at ? interpolate(plane, at.element, at.weights) : 0));
    const values = sampled.slice();
    for (const { point, shapeValuesAt, under, shares } of sources) {
      const left = interpolate(plane, point.element, shapeValuesAt) - interpolate(sampled, under, shares);
      for (let k = 0, q = under * shares.length; k < shares.length; k++, q++)
        values[q] += (left * shares[k] * point.weight) / targets[q].weight;
    }
    return values;
  };
}
