import { addScaled, product } from '../linalg/vectors';
import { IN_PLANE, ZZ } from '../numerics/tensor';
import type { Profiles } from '../recovery/profiles';
import { SeparatedSum } from '../recovery/separatedSum';
import { poissonRatio } from '../section/stiffness';

/** The εzz that leaves σzz = 0 under plate theory's in-plane strains and an initial strain e: -Σ (C_3a / C_33) (ε_a + e_a) - e_zz. */
export function poissonStrain(
  profiles: Profiles,
  strains: Map<number, SeparatedSum>,
  initial: SeparatedSum[],
): SeparatedSum {
  return [...IN_PLANE, ZZ].reduce((total, a) => {
    const ratio = profiles.of((ply, z) => -poissonRatio(ply, z, a));
    const strain = new SeparatedSum()
      .addField(initial[a])
      .addField(a === ZZ ? new SeparatedSum() : strains.get(a)!);
    return total.addField(strain.mapProfiles((profile) => product(profile, ratio)));
  }, new SeparatedSum());
}

/** The part of uz that an εzz implies, with zero mean. */
export function thicknessChange(profiles: Profiles, strain: SeparatedSum): SeparatedSum {
  return strain.mapProfiles((profile) => {
    const change = profiles.antiderivative(profile);
    return addScaled(change, -profiles.mean(change), profiles.ones());
  });
}
