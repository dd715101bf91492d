import type { Ply } from '../case/case';
import { gauss, legendre } from '../numerics/quadrature';
import { plyStiffness } from './stiffness';

/** An element through the thickness, inside one ply. */
export interface Segment {
  ply: number;
  bottom: number;
  top: number;
}

/** Turns a ply's 3D stiffness into the one that a theory uses. */
export type Constitution = (stiffness: Float64Array) => Float64Array;

/**
 * Continuous piecewise polynomials in z. The basis is the constant, a hat at each vertex but the lowest, and in each
 * segment the integrals of Legendre polynomials. With the constant exact, the stiffness across the thickness, which is
 * (L/t)⁴ times that in bending, puts no round-off on the deflection.
 */
export class ThicknessSpace {
  /** The hat at the lowest vertex has an index, and its coefficient stays zero. */
  static readonly UNUSED = 1;

  readonly size: number;
  readonly thickness: number;
  /** A segment's basis functions: the constant, its two hats, its bubbles. */
  readonly perSegment: number;
  readonly connectivity: Int32Array;
  readonly pointsPerSegment: number;
  /** Height, weight and 6 × 6 stiffness at every integration point. */
  readonly z: Float64Array;
  readonly weights: Float64Array;
  readonly stiffness: Float64Array[] = [];
  /** Each local function at a segment's integration points; slopes are per unit of the segment's own coordinate. */
  readonly basis: { values: Float64Array; slopes: Float64Array }[];

  constructor(
    readonly plies: Ply[],
    readonly segments: Segment[],
    readonly order: number,
    readonly constitution: Constitution = (stiffness) => stiffness,
  ) {
    const count = segments.length;
    this.size = 2 + count * order;
    this.thickness = segments[count - 1].top - segments[0].bottom;
    this.perSegment = order + 2;
    this.connectivity = new Int32Array(count * this.perSegment);
    const rule = gauss(order + (plies.some((ply) => ply.material.graded) ? 8 : 1));
    this.pointsPerSegment = rule.points.length;
    this.basis = Array.from(rule.points, (s) => localBasis(order, s));
    this.z = new Float64Array(count * this.pointsPerSegment);
    this.weights = new Float64Array(this.z.length);
    segments.forEach(({ ply, bottom, top }, segment) => {
      const bubbles = Array.from({ length: order - 1 }, (_, k) => 2 + count + segment * (order - 1) + k);
      this.connectivity.set([0, 1 + segment, 2 + segment, ...bubbles], segment * this.perSegment);
      rule.points.forEach((s, q) => {
        const point = segment * this.pointsPerSegment + q;
        this.z[point] = bottom + s * (top - bottom);
        this.weights[point] = rule.weights[q] * (top - bottom);
        const same = q > 0 && !plies[ply].material.graded;
        this.stiffness.push(
          same ? this.stiffness[point - 1] : constitution(plyStiffness(plies[ply], this.z[point])),
        );
      });
    });
  }

  constant(): Float64Array {
    const coefficients = new Float64Array(this.size);
    coefficients[0] = 1;
    return coefficients;
  }

  /** The function z. */
  linear(): Float64Array {
    const coefficients = new Float64Array(this.size);
    coefficients[0] = this.segments[0].bottom;
    this.segments.forEach(({ top }, segment) => (coefficients[2 + segment] = top - coefficients[0]));
    return coefficients;
  }

  /** The function that is zero on the bottom face and has these slopes at the integration points, or the nearest. */
  primitive(slopes: ArrayLike<number>): Float64Array {
    const coefficients = new Float64Array(this.size);
    this.segments.forEach((_, segment) => {
      coefficients[2 + segment] = coefficients[1 + segment];
      this.basis.forEach((local, q) => {
        const point = segment * this.pointsPerSegment + q;
        for (let k = 2; k < this.perSegment; k++) {
          // Local function k has the slope P_(k-2), whose mean square is 1 / (2k - 3).
          const amount = (2 * k - 3) * this.weights[point] * slopes[point] * local.slopes[k];
          coefficients[this.connectivity[segment * this.perSegment + k]] += amount;
        }
      });
    });
    return coefficients;
  }

  /** A function's values, or its slopes, at every integration point. */
  sample(coefficients: Float64Array, slope: boolean): Float64Array {
    const samples = new Float64Array(this.z.length);
    for (let segment = 0, point = 0; segment < this.segments.length; segment++) {
      for (const local of this.basis) samples[point++] = this.evaluate(coefficients, segment, local, slope);
    }
    return samples;
  }

  evaluate(coefficients: Float64Array, segment: number, local: LocalBasis, slope: boolean): number {
    const functions = slope ? local.slopes : local.values;
    let sum = 0;
    for (let k = 0; k < this.perSegment; k++) {
      sum += functions[k] * coefficients[this.connectivity[segment * this.perSegment + k]];
    }
    return slope ? sum / (this.segments[segment].top - this.segments[segment].bottom) : sum;
  }

  /** ∫ φ f, or ∫ φ' f, for each basis function φ, from f at the integration points; added to `integrals`. */
  integrate(
    samples: ArrayLike<number>,
    slope: boolean,
    integrals: Float64Array = new Float64Array(this.size),
  ): Float64Array {
    for (let segment = 0, point = 0; segment < this.segments.length; segment++) {
      const scale = slope ? 1 / (this.segments[segment].top - this.segments[segment].bottom) : 1;
      for (const local of this.basis) {
        const functions = slope ? local.slopes : local.values;
        const amount = scale * this.weights[point] * samples[point++];
        for (let k = 0; k < this.perSegment; k++) {
          integrals[this.connectivity[segment * this.perSegment + k]] += amount * functions[k];
        }
      }
    }
    return integrals;
  }

  /** Each basis function's value on a face. */
  onFace(face: 'top' | 'bottom'): Float64Array {
    const values = this.constant();
    if (face === 'top') values[1 + this.segments.length] = 1;
    return values;
  }

  mean(coefficients: Float64Array): number {
    const values = this.sample(coefficients, false);
    return values.reduce((sum, value, point) => sum + value * this.weights[point], 0) / this.thickness;
  }

  /** A function of another space on the same stack: exact where that space lies within this one. */
  adopt(other: ThicknessSpace, coefficients: Float64Array): Float64Array {
    let segment = 0;
    const slopes = this.z.map((z) => {
      while (other.segments[segment].top < z) segment++;
      const { bottom, top } = other.segments[segment];
      return other.evaluate(
        coefficients,
        segment,
        localBasis(other.order, (z - bottom) / (top - bottom)),
        true,
      );
    });
    const adopted = this.primitive(slopes);
    adopted[0] = coefficients[0];
    return adopted;
  }
}

export interface LocalBasis {
  values: Float64Array;
  slopes: Float64Array;
}

/** A segment's basis at the fraction s of its height. ∫ P_k = (P_(k+1) - P_(k-1)) / (2 (2k + 1)) on [0, 1]. */
export function localBasis(order: number, s: number): LocalBasis {
  const p = legendre(order, 2 * s - 1);
  const [values, slopes] = [new Float64Array(order + 2), new Float64Array(order + 2)];
  values.set([1, 1 - s, s]);
  slopes.set([0, -1, 1]);
  for (let k = 1; k < order; k++) {
    values[k + 2] = (p[k + 1] - p[k - 1]) / (2 * (2 * k + 1));
    slopes[k + 2] = p[k];
  }
  return { values, slopes };
}
