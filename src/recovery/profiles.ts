import { lagrange } from '../numerics/lagrange';
import { gauss, lobatto } from '../numerics/quadrature';
import { plyStiffness } from '../section/stiffness';
import { type LocalBasis, localBasis, type ThicknessSpace } from '../section/thicknessSpace';
import type { ThicknessGrid } from '../fields/solution';

/** Functions of z on a result's thickness grid, where they may jump between segments. */
export class Profiles {
  readonly grid: ThicknessGrid;
  private readonly stiffness: Float64Array[] = [];
  private readonly basis: LocalBasis[];
  /** ∫ of each Lagrange polynomial from 0 to each point. */
  private readonly partialIntegrals: Float64Array[];

  constructor(private readonly space: ThicknessSpace) {
    // σzz comes from two integrations of a polynomial of the space's order, times the stiffness.
    const order = Math.max(space.order + 2, space.plies.some((ply) => ply.material.graded) ? 10 : 0);
    const { points } = lobatto(order);
    const z: number[] = [];
    for (const { ply, bottom, top } of space.segments) {
      points.forEach((s, k) => {
        z.push(k === order ? top : bottom + s * (top - bottom));
        const same = k > 0 && !space.plies[ply].material.graded;
        this.stiffness.push(
          same
            ? this.stiffness[z.length - 2]
            : space.constitution(plyStiffness(space.plies[ply], z[z.length - 1])),
        );
      });
    }
    this.grid = { order, ply: Int32Array.from(space.segments, ({ ply }) => ply), z: Float64Array.from(z) };
    this.basis = Array.from(points, (s) => localBasis(space.order, s));
    const rule = gauss(order);
    this.partialIntegrals = Array.from(points, (end) => {
      const integrals = new Float64Array(order + 1);
      rule.points.forEach((s, q) =>
        lagrange(points, end * s).forEach((value, k) => (integrals[k] += end * rule.weights[q] * value)),
      );
      return integrals;
    });
  }

  ones(): Float64Array {
    return new Float64Array(this.grid.z.length).fill(1);
  }

  /** A function of the thickness space, or its slope. */
  sample(coefficients: Float64Array, slope = false): Float64Array {
    const values = new Float64Array(this.grid.z.length);
    for (let segment = 0, k = 0; k < values.length; segment++) {
      for (const local of this.basis) values[k++] = this.space.evaluate(coefficients, segment, local, slope);
    }
    return values;
  }

  /** C_ab in the theory that was solved. */
  modulus(a: number, b: number): Float64Array {
    const values = new Float64Array(this.grid.z.length);
    for (let k = 0; k < values.length; k++) values[k] = this.stiffness[k][6 * a + b];
    return values;
  }

  /** ∫ from the bottom face to each height. */
  primitive(values: Float64Array): Float64Array {
    const { z, order } = this.grid;
    const result = new Float64Array(z.length);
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
    return this.primitive(values)[values.length - 1] / this.space.thickness;
  }
}

export function product(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let k = 0; k < a.length; k++) result[k] = a[k] * b[k];
  return result;
}
