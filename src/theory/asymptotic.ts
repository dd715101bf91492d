import { addScaled, product } from '../linalg/vectors';
import { IN_PLANE } from '../numerics/tensor';
import type { Profiles } from '../recovery/profiles';
import { SeparatedSum } from '../recovery/separatedSum';
import { poissonRatio } from '../section/stiffness';

/** The εzz that leaves σzz = 0 under plate theory's in-plane strains: -Σ (C_3a / C_33) ε_a. */
export function poissonStrain(profiles: Profiles, strains: Map<number, SeparatedSum>): SeparatedSum {
  return IN_PLANE.reduce((total, a) => {
    const ratio = profiles.of((ply, z) => -poissonRatio(ply, z, a));
    return total.addField(strains.get(a)!.mapProfiles((strain) => product(strain, ratio)));
  }, new SeparatedSum());
}

/** The part of uz that an εzz implies, with zero mean. */
export function thicknessChange(profiles: Profiles, strain: SeparatedSum): SeparatedSum {
  return strain.mapProfiles((profile) => {
    const change = profiles.antiderivative(profile);
    return addScaled(change, -profiles.mean(change), profiles.ones());
  });
}
