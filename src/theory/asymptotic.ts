import { addScaled } from '../linalg/vectors';
import { IN_PLANE, ZZ } from '../numerics/tensor';
import { product, Profiles } from '../recovery/profiles';
import { SeparatedSum } from '../recovery/separatedSum';
import { ThicknessSpace } from '../section/thicknessSpace';

/** The part of uz that leaves σzz = 0 under plate theory's in-plane strains: ∂z uz = -Σ (C_3a / C_33) ε_a, with zero mean. */
export function poissonCorrection(
  { plies, segments, order }: ThicknessSpace,
  strains: SeparatedSum[],
): SeparatedSum {
  const profiles = new Profiles(new ThicknessSpace(plies, segments, order));
  const across = profiles.modulus(ZZ, ZZ);
  const correction = new SeparatedSum();
  for (const a of IN_PLANE) {
    const ratio = profiles.modulus(ZZ, a).map((value, k) => -value / across[k]);
    correction.addField(
      strains[a].mapProfiles((strain) => {
        const swelling = profiles.primitive(product(strain, ratio));
        return addScaled(swelling, -profiles.mean(swelling), profiles.ones());
      }),
    );
  }
  return correction;
}
