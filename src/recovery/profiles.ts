import type { ThicknessGrid } from '../fields/solution';
import { newVector } from '../linalg/vectors';
import { lagrange } from '../numerics/lagrange';
import { gauss, lobatto } from '../numerics/quadrature';
import type { OfHeight } from '../pgd/form/form';
import type { ThicknessPoint, ThicknessSpace } from '../section/thicknessSpace';

/** Functions of z on a result's thickness grid, where they may jump between segments. */
export class Profiles {
  readonly grid: ThicknessGrid;
  readonly points: ThicknessPoint[];
  /** ∫ of each Lagrange polynomial from 0 to each point. */
  private readonly partialIntegrals: Float64Array[];

  constructor(private readonly space: ThicknessSpace) {
    // σzz comes from two integrations of a polynomial of the space's order, times the stiffness.
    const order = Math.max(space.order + 2, space.plies.some((ply) => ply.material.graded) ? 10 : 0);

    this.points = space.pointsOf(lobatto(order));
    const ply = Int32Array.from(space.segments, (segment) => segment.ply);
    this.grid = { order, ply, z: this.of((_, z) => z) };
    const rule = gauss(order);
    this.partialIntegrals = Array.from(lobatto(order).points, (end) => {
      const integrals = new Float64Array(order + 1);
      rule.points.forEach((s, q) =>
        lagrange(lobatto(order).points, end * s).forEach(
          (value, k) => (integrals[k] += end * rule.weights[q] * value),
        ),
      );
      return integrals;
    });
  }

  ones(): Float64Array {
    return new Float64Array(this.grid.z.length).fill(1);
  }

  /** For each height, the profile that is 1 there and 0 elsewhere. */
  units(): Float64Array[] {
    return this.points.map((_, q) => newVector(this.points.length).fill(1, q, q + 1));
  }

  /** A function of the thickness space, or its derivative. */
  sample(coefficients: Float64Array, derivative = false): Float64Array {
    return this.space.sample(coefficients, derivative, this.points);
  }

  of(value: OfHeight<number>): Float64Array {
    const values = new Float64Array(this.points.length);
    this.points.forEach(({ ply, z }, k) => (values[k] = value(ply, z)));
    return values;
  }

  /** ∫ from the bottom face to each height. */
  antiderivative(values: Float64Array): Float64Array {
    const { z, order } = this.grid;
    const result = newVector(z.length);
    for (let first = 0; first < z.length; first += order + 1) {
      const [below, height] = [first > 0 ? result[first - 1] : 0, z[first + order] - z[first]];
      for (let k = 0; k <= order; k++) {
        const weights = this.partialIntegrals[k];
        let integral = 0;
        for (let l = 0; l <= order; l++) integral += weights[l] * values[first + l];
        result[first + k] = below + height * integral;
      }
    }
    return result;
  }

  mean(values: Float64Array): number {
    return this.antiderivative(values)[values.length - 1] / this.space.thickness;
  }
}
