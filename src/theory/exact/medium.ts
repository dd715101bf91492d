// One harmonic is ux = U cos px sin qy, uy = V sin px cos qy, uz = W sin px sin qy on a rectangle, and
// ux = U cos px, uy = V cos px, uz = W sin px on a strip. The tractions σxz, σyz, σzz = X, Y, Z vary likewise.
import { IN_PLANE, XZ, YZ, ZZ } from '../../numerics/tensor';
import { planeStress } from '../../section/stiffness';
import type { Matrix, Vector } from './matrix3';

export interface Wave {
  p: number;
  q: number;
  /** The in-plane strains xx, yy, xy from U, and from V. */
  strains: [Vector, Vector];
}

export function rectangleWave(p: number, q: number): Wave {
  // prettier-ignore
  return { p, q, strains: [[-p, 0, q], [0, -q, p]] };
}

export function stripWave(p: number): Wave {
  // prettier-ignore
  return { p, q: 0, strains: [[-p, 0, 0], [0, 0, -p]] };
}

/** Hooke's law, solved for the in-plane stresses and the transverse strains. */
export interface Medium {
  /** The in-plane stresses from the in-plane strains at σzz = 0. */
  reduced: Matrix;
  /** The in-plane stresses from σzz: C_a3 / C_33. */
  poisson: Vector;
  /** The transverse compliances S55, S45, S44 and 1 / C33. */
  compliance: number[];
}

export function mediumOf(stiffness: Float64Array): Medium {
  const entry = (row: number, column: number): number => stiffness[6 * row + column];
  const reduced = planeStress(stiffness);
  const shear = entry(XZ, XZ) * entry(YZ, YZ) - entry(XZ, YZ) ** 2;
  return {
    reduced: IN_PLANE.flatMap((row) => IN_PLANE.map((column) => reduced[6 * row + column])),
    poisson: IN_PLANE.map((row) => entry(row, ZZ) / entry(ZZ, ZZ)),
    compliance: [entry(YZ, YZ) / shear, -entry(XZ, YZ) / shear, entry(XZ, XZ) / shear, 1 / entry(ZZ, ZZ)],
  };
}

/** The medium at the fraction t of the way from one to another, or beyond. */
export function blend(from: Medium, to: Medium, t: number): Medium {
  const mix = (key: keyof Medium): number[] => from[key].map((value, k) => value + t * (to[key][k] - value));
  return { reduced: mix('reduced'), poisson: mix('poisson'), compliance: mix('compliance') };
}

/** The amplitude of the in-plane stress xx (0), yy (1) or xy (2), from those of ux, uy and σzz. */
export function inPlaneStress(
  medium: Medium,
  { strains }: Wave,
  component: number,
  u: number,
  v: number,
  z: number,
): number {
  let stress = medium.poisson[component] * z;
  for (let k = 0; k < 3; k++)
    stress += medium.reduced[3 * component + k] * (strains[0][k] * u + strains[1][k] * v);
  return stress;
}
