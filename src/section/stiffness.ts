import type { Ply } from '../case/case';

/** Positions in a stress or strain vector, and in the rows and columns of a 6 × 6 stiffness. */
export const [XX, YY, ZZ, YZ, XZ, XY] = [0, 1, 2, 3, 4, 5];
export const IN_PLANE = [XX, YY, XY];

/** Exact at multiples of 90°, so that a cross-ply has no coupling terms at all. */
export function cosineAndSine(degrees: number): [number, number] {
  const radians = (degrees * Math.PI) / 180;
  const pair: [number, number] = [Math.cos(radians), Math.sin(radians)];
  return degrees % 90 === 0 ? [Math.round(pair[0]), Math.round(pair[1])] : pair;
}

/** The row-major T in σ_ply = T σ_plate, for ply axes turned by `degrees` from x toward y. */
export function stressRotation(degrees: number): Float64Array {
  const [c, s] = cosineAndSine(degrees);
  // prettier-ignore
  return Float64Array.of(
    c * c,  s * s, 0, 0,  0, 2 * c * s,
    s * s,  c * c, 0, 0,  0, -2 * c * s,
    0,      0,     1, 0,  0, 0,
    0,      0,     0, c, -s, 0,
    0,      0,     0, s,  c, 0,
    -c * s, c * s, 0, 0,  0, c * c - s * s,
  );
}

/** C_plate = T C_ply Tᵀ, where T takes ply stresses to plate axes. */
function rotateStiffness(stiffness: Float64Array, degrees: number): Float64Array {
  const turn = stressRotation(-degrees);
  const half = new Float64Array(36);
  const rotated = new Float64Array(36);
  for (let i = 0; i < 6; i++) {
    for (let j = 0; j < 6; j++)
      for (let k = 0; k < 6; k++) half[6 * i + j] += turn[6 * i + k] * stiffness[6 * k + j];
  }
  for (let i = 0; i < 6; i++) {
    for (let j = 0; j < 6; j++)
      for (let k = 0; k < 6; k++) rotated[6 * i + j] += half[6 * i + k] * turn[6 * j + k];
  }
  return rotated;
}

const uniform = new WeakMap<Ply, Float64Array>();

/** A ply's stiffness in plate axes at height z. It may be shared, and must not be changed. */
export function plyStiffness(ply: Ply, z: number): Float64Array {
  if (!ply.material.graded) {
    if (!uniform.has(ply)) uniform.set(ply, rotateStiffness(ply.material.stiffness(0), ply.angle));
    return uniform.get(ply)!;
  }
  const fraction = Math.min(1, Math.max(0, (z - ply.bottom) / (ply.top - ply.bottom)));
  return rotateStiffness(
    ply.material.stiffness(ply.zeta[0] + fraction * (ply.zeta[1] - ply.zeta[0])),
    ply.angle,
  );
}

/** Q_ab = C_ab - C_a3 C_3b / C_33, the stiffness where σzz = 0. Its zz row and column are zero. */
export function planeStress(stiffness: Float64Array): Float64Array {
  const reduced = Float64Array.from(stiffness);
  for (let a = 0; a < 6; a++) {
    for (let b = 0; b < 6; b++) {
      const relief = (stiffness[6 * a + ZZ] * stiffness[6 * ZZ + b]) / stiffness[6 * ZZ + ZZ];
      reduced[6 * a + b] = a === ZZ || b === ZZ ? 0 : stiffness[6 * a + b] - relief;
    }
  }
  return reduced;
}
