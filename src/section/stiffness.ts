import type { Ply } from '../case/case';
import { stressRotation, ZZ } from '../numerics/tensor';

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

/** C_3a / C_33: where σzz = 0, εzz is minus the sum of these times the in-plane strains. */
export function poissonRatio(ply: Ply, z: number, a: number): number {
  const stiffness = plyStiffness(ply, z);
  return stiffness[6 * ZZ + a] / stiffness[7 * ZZ];
}
