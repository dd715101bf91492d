import { cosineAndSine } from '../numerics/tensor';

type Moduli = Record<'Ex' | 'Ey' | 'Gxy' | 'nuxy' | 'nuyx', number>;

/** A stack by laminate theory. Each list is in the order xx, yy, xy, with engineering shear, about the mid-plane. */
export interface Laminate {
  thickness: number;
  A: number[][];
  B: number[][];
  D: number[][];
  /** The inverse of [A B; B D]. */
  flexibility: number[][];
  /** The moduli of the solid plate that stretches, or bends, as much. An unsymmetric stack is left free to warp. */
  membrane: Moduli;
  flexural: Moduli;
  /** What a unit of temperature, or of moisture, does to the free laminate. */
  alpha?: { strain: number[]; curvature: number[] };
  beta?: { strain: number[]; curvature: number[] };
  massPerArea?: number;
}

/** Young's modulus along a direction, and the shear modulus between it and the one across it. */
export function moduliAlong(
  { flexibility, thickness }: Laminate,
  kind: 'membrane' | 'flexural',
  degrees: number,
): { E: number; G: number } {
  const [c, s] = cosineAndSine(degrees);
  const [first, size] = kind === 'membrane' ? [0, thickness] : [3, thickness ** 3 / 12];
  const under = (load: number[]): number =>
    1 /
    (size *
      load.reduce(
        (total, a, i) => load.reduce((sum, b, j) => sum + a * b * flexibility[first + i][first + j], total),
        0,
      ));
  return { E: under([c * c, s * s, c * s]), G: under([-2 * c * s, 2 * c * s, c * c - s * s]) };
}
