import type { Allowables } from '../case';
import type { Constants } from '../elasticity';
import type { Field } from '../schema/field';
import type { Scope } from './scope';

const FRACTURE_PLANE = (53 * Math.PI) / 180;
/** A limit above this is a percentage without its sign. */
const LARGEST_STRAIN = 0.2;

/** The strengths that a material is checked against. */
export function readAllowables(material: Field, scope: Scope): Allowables {
  const field = material.get('strength');
  const given: Constants = Object.fromEntries(
    field?.entries.map((one) => [one.name, scope.number(one)]) ?? [],
  );
  const yieldStress = scope.number(material.get('yield'));
  if (field && given.Xt && material.get('core'))
    field.error(
      'A core is checked through its thickness alone. Give compression and shear (or shearL and shearW), and tension if it is known.',
    );
  for (const limit of field?.entries.filter(
    ({ name }) => name.startsWith('e') && given[name]! > LARGEST_STRAIN,
  ) ?? [])
    limit.error(
      `${limit.name} is a strain, and ${limit.text} is too large for one. For a percentage write ${limit.text} %.`,
    );
  return {
    ...ofPly(given, material.get('E') !== undefined),
    ...ofCore(given),
    ...(yieldStress && { yield: yieldStress }),
  };
}

/** What is left out is that of a transversely isotropic ply. */
function ofPly(given: Constants, isIsotropic: boolean): Allowables {
  const { Xt, Xc, Yt, Yc, S12 } = given;
  if (!Xt || !Xc || !Yt || !Yc || !S12) return {};
  const {
    Zt = Yt,
    Zc = Yc,
    S13 = S12,
    S23 = isIsotropic ? S12 : Yc / (2 * Math.tan(FRACTURE_PLANE)),
  } = given;
  const strains = Object.entries(given).flatMap(([name, limit]) =>
    name.startsWith('e') ? [[name.slice(1), limit]] : [],
  );
  return {
    strength: { Xt, Xc, Yt, Yc, Zt, Zc, S12, S13, S23 },
    ...(strains.length > 0 && { strains: Object.fromEntries(strains) }),
  };
}

function ofCore({ compression, tension, shear, shearL = shear, shearW = shear }: Constants): Allowables {
  return compression && shearL && shearW ? { core: { compression, tension, shearL, shearW } } : {};
}
