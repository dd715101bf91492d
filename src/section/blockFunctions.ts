import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { dot, EUCLIDEAN, orthogonalise } from '../linalg/vectors';
import { XX, XZ, YY, YZ, ZZ } from '../numerics/tensor';
import { flexibility } from './laminate';
import { poissonRatio } from './stiffness';
import type { ThicknessSpace } from './thicknessSpace';
import { sublaminates } from './traits';

/** A profile this small beside the Poisson ratios themselves carries 1e-12 of their energy. */
const NEGLIGIBLE = 1e-6;

/**
 * The Poisson correctors of a stack: those for bending, largest first, then those for stretching.
 * Where σzz = 0, ∂z uz = -Σ (C_3a / C_33)(e_a - z κ_a) over the
 * in-plane `strains` a, so they are the antiderivatives of a basis of span{z C_3a / C_33} for bending, and of what
 * span{C_3a / C_33} adds to it for stretching. The SVD is weighted by C_33, the stiffness that a miss would meet.
 * Those that can hold at most the part `leftOut` of the energy of any plate strain are left out.
 */
export function poissonCorrectors(
  space: ThicknessSpace,
  strains: number[],
  needs: { bending: boolean; stretching: boolean; leftOut?: number },
): Float64Array[] {
  const roots = space.weights.map((weight, q) => Math.sqrt(weight * space.stiffness[q][6 * ZZ + ZZ]));
  const least = Math.max(
    NEGLIGIBLE ** 2 * dot(roots, roots),
    needs.leftOut ? needs.leftOut * leastStiffness(space) : 0,
  );
  const found: Float64Array[] = [];
  const extend = (lever: (z: number) => number): Float64Array[] => {
    const profiles = strains.map((a) =>
      Float64Array.from(space.points, ({ ply, z }, q) => roots[q] * lever(z) * poissonRatio(ply, z, a)),
    );
    for (const profile of profiles) orthogonalise(profile, found, EUCLIDEAN);
    const svd = new SingularValueDecomposition(new Matrix(profiles).transpose(), { autoTranspose: true });
    const count = svd.diagonal.filter((size) => size ** 2 > least).length;
    const added = Array.from({ length: count }, (_, k) =>
      Float64Array.from(svd.leftSingularVectors.getColumn(k)),
    );
    found.push(...added);
    return added.map((profile) => space.antiderivative(profile.map((value, q) => value / roots[q])));
  };
  return [
    ...(needs.bending ? extend((z) => (4 * z) / space.thickness) : []),
    ...(needs.stretching ? extend(() => 1) : []),
  ];
}

/** Per width, of any one strain, or of any one curvature times a quarter of the thickness. */
function leastStiffness({ plies, thickness }: ThicknessSpace): number {
  const compliance = flexibility(plies);
  return (
    1 / Math.max(...[0, 1, 2, 3, 4, 5].map((k) => compliance[7 * k] * (k < 3 ? 1 : (thickness / 4) ** 2)))
  );
}

/** The shear stress that balances cylindrical bending along an axis: τ = -∫ C_aa (z - neutral axis), as a function. */
function bendingShear(space: ThicknessSpace, axis: number): Float64Array {
  const a = axis === 0 ? XX : YY;
  const modulus = space.z.map((_, q) => space.stiffness[q][6 * a + a]);
  const weighted = modulus.map((value, q) => value * space.weights[q]);
  const neutral = dot(weighted, space.z) / dot(modulus, space.weights);
  return space.antiderivative(modulus.map((value, q) => value * (neutral - space.z[q])));
}

/** The warping of a section in shear: its derivative is the shear stress of bending over the local shear modulus. */
export function shearWarping(space: ThicknessSpace, axis: number): Float64Array {
  const a = axis === 0 ? XZ : YZ;
  const stress = space.sample(bendingShear(space, axis), false);
  return space.antiderivative(stress.map((value, q) => value / space.stiffness[q][6 * a + a]));
}

/** For each skin and core, a derivative that is 1 inside it and 0 elsewhere. */
export function sublaminateDerivatives(
  space: ThicknessSpace,
): { derivatives: Float64Array; soft: boolean }[] {
  return sublaminates(space.plies).map(({ bottom, top, soft }) => ({
    derivatives: space.z.map((z) => Number(z > bottom && z < top)),
    soft,
  }));
}
