// A shell's material says little of its thickness direction, and a 3D analysis needs all of it.
import type { Constants } from '../../../case/elasticity';
import { brief } from '../../../case/spelling';
import { ImportError, type Warnings } from '../notes';
import type { GivenMaterial } from '../stack';
import { assume, type Entry, givenOr, type Kind } from './entry';

/** In pascals: above any core in its plane, and below any ply. */
const STIFFEST_CORE = 5e8;
const TAPE_NU23 = 0.45;
const FABRIC_NU = 0.4;
const USUAL_NU = 0.3;
/** E3 over the transverse shear modulus. Resin carries both in a fabric; a honeycomb's sheet gives 2 to 3.5. */
const [FABRIC_RATIO, HONEYCOMB_RATIO] = [2.6, 3];

export interface Elasticity {
  entries: Entry[];
  kind: Kind;
  /** E1, E2 and G12, for turning strains into stresses. */
  moduli: number[];
}

/** `elastic` is in the case's units, of which one pascal is `pascal`. `unused` names the given constants that do not suit the material. */
export function completeElasticity(
  material: GivenMaterial,
  pascal: number,
  warnings: Warnings,
): Elasticity & { unused: string[] } {
  const { C, elastic, name, place } = material;
  if (C) {
    const rows = [0, 1, 2, 3, 4, 5].map(
      (i) =>
        `[${C.slice(6 * i, 6 * i + 6)
          .map((term) => brief(term, 12))
          .join(', ')}]`,
    );
    const entries = [{ key: 'C', value: `[${rows.join(', ')}]` }];
    const [E1, E2, E3, G23, G13, G12] = [0, 1, 2, 3, 4, 5].map((k) => C[7 * k]);
    return {
      entries,
      kind: kindOf({ E1, E2, E3, G12, G13, G23 }, pascal),
      moduli: [E1, E2, G12],
      unused: [],
    };
  }
  const negative = Object.keys(elastic).find((key) => /^[EG]/.test(key) && elastic[key]! < 0);
  if (negative) throw new ImportError(`${negative} of ${name} cannot be negative.`, place);
  const unused = Object.keys(elastic).filter((key) => elastic[key] && /\d/.test(key) !== !!elastic.E1);
  if (elastic.E1) return { ...orthotropic(material, elastic, pascal, warnings), unused };
  if (elastic.E || elastic.G) return { ...isotropic(material, pascal, warnings), unused };
  throw new ImportError(`${name} needs E1, or E if it is isotropic.`, place);
}

/** Any two of E, G and nu give the third. Where all three are given, Nastran uses them even if they disagree. */
function isotropic(material: GivenMaterial, pascal: number, warnings: Warnings): Elasticity {
  const { elastic, name, place } = material;
  const implied = elastic.nu ?? (elastic.E && elastic.G ? elastic.E / (2 * elastic.G) - 1 : undefined);
  const isCore = !!elastic.E && !!elastic.G && elastic.E < STIFFEST_CORE * pascal;
  // A foam's sheet gives an E and a G that no isotropic solid has.
  const isUsable = implied !== undefined && !(isCore && (implied >= 0.5 || implied < 0));
  const nu = isUsable ? implied : USUAL_NU;
  const ratio = isUsable ? { key: 'nu', value: nu } : assume('nu', nu, 'usual for a solid');
  if (!isUsable) {
    const why =
      implied === undefined ? 'has no nu' : `would have nu = ${brief(implied, 3)}, as no isotropic core can`;
    warnings.add(`${name} ${why}, so nu is taken as ${USUAL_NU}.`, place);
  }
  const E = elastic.E || 2 * (1 + nu) * elastic.G!;
  const G = elastic.G || E / (2 * (1 + nu));
  if (Math.abs((2 * (1 + nu) * G) / E - 1) < 2e-5)
    return { entries: [{ key: 'E', value: E }, ratio], kind: 'isotropic', moduli: [E, E, G] };
  const inPlane = { E1: E, E2: E, G12: G, G13: G, G23: G, nu12: nu };
  const isHoneycomb = isCore && G > E / 2;
  const found = orthotropic(
    material,
    isHoneycomb ? inPlane : { ...inPlane, E3: E, nu13: nu, nu23: nu },
    pascal,
    warnings,
  );
  const entries = found.entries.map((entry) =>
    entry.key.startsWith('nu') && entry.value === nu ? { ...ratio, key: entry.key } : entry,
  );
  entries[0].remark = 'E, G and nu are not those of one isotropic solid, so each is kept';
  return { ...found, entries, kind: isHoneycomb ? 'honeycomb' : 'isotropic' };
}

function kindOf({ E1 = 0, E2 = 0, E3, G12 = 0, G13 = 0, G23 = 0 }: Constants, pascal: number): Kind {
  const inPlane = Math.max(E1, E2);
  if (inPlane < STIFFEST_CORE * pascal && (E3 ? E3 > 5 * inPlane : Math.max(G13, G23) > inPlane / 2))
    return 'honeycomb';
  // An E3 equal to E2 proves nothing: many decks repeat it for a fabric too.
  if (E3 && E3 < E2 / 2) return 'fabric';
  if (E1 >= 2 * E2) return 'tape';
  return E2 < 2 * E1 && G12 > inPlane / 5 && (!G13 || G13 > G12 / 2) ? 'isotropic' : 'fabric';
}

function orthotropic(
  { name, place }: GivenMaterial,
  given: Constants,
  pascal: number,
  warnings: Warnings,
): Elasticity {
  const kind = kindOf(given, pascal);
  const { E1 = 0, nu12 } = given;
  const lacking = ['E2', 'G12'].find((key) => !given[key]) ?? (nu12 === undefined ? 'nu12' : undefined);
  if (lacking && kind !== 'honeycomb')
    throw new ImportError(`${name} needs ${lacking}, which is blank or zero.`, place);
  // A blank or a zero tells a shell to be rigid in shear, and so does a modulus beyond E1.
  const shear = (key: string): number | undefined => {
    if (kind === 'honeycomb' || given.E3 || !(given[key]! > Math.max(E1, given.E2!)))
      return given[key] || undefined;
    warnings.add(
      `${key} of ${name} is above its other moduli, and is taken to represent "rigid". A real value is assumed.`,
      place,
    );
    return undefined;
  };
  const known: Constants = { ...given, E3: given.E3 || undefined, G13: shear('G13'), G23: shear('G23') };
  const guesses = GUESSES[kind](known as Lamina);
  const entries = ['E1', 'E2', 'E3', 'G12', 'G13', 'G23', 'nu12', 'nu13', 'nu23'].map((key) => {
    const given = known[key];
    return givenOr(key, key.startsWith('nu') ? given : given || undefined, ...(guesses[key] ?? [NaN, '']));
  });
  const valueOf = (key: string): number => entries.find((entry) => entry.key === key)!.value as number;
  if (!known.E3 && kind === 'isotropic' && E1 > STIFFEST_CORE * pascal)
    warnings.add(
      `${name} is taken to be the same through its thickness as in its plane. A mat, or a laminate given as one ply, is far softer and weaker there.`,
      place,
    );
  if (!known.E3 && (kind === 'fabric' || kind === 'honeycomb'))
    warnings.add(
      `${name} looks like a ${kind}, whose E3 is far from its E2. E3 is taken as ${brief(valueOf('E3'))}: put in the value from its data sheet.`,
      place,
    );
  return { entries, kind, moduli: ['E1', 'E2', 'G12'].map(valueOf) };
}

type Lamina = Record<'E1' | 'E2' | 'G12' | 'nu12', number> & Constants;
type Guesses = Partial<Record<string, [value: number, reason: string]>>;

const GUESSES: Record<Kind, (given: Lamina) => Guesses> = {
  tape({ E2, G12, G23, nu12, nu23 = TAPE_NU23 }) {
    // Many decks repeat G12 for G23, which gives no real nu23.
    const implied = G23 ? E2 / (2 * G23) - 1 : NaN;
    return {
      E3: [E2, 'E2, as in a tape'],
      G13: [G12, 'G12, as in a tape'],
      G23: [E2 / (2 * (1 + nu23)), 'E2 / (2 (1 + nu23))'],
      nu13: [nu12, 'nu12, as in a tape'],
      nu23:
        implied > 0.25 && implied < 0.65 ? [implied, 'E2 / (2 G23) - 1'] : [TAPE_NU23, 'usual for a tape'],
    };
  },
  isotropic: ({ E2, G12, nu12 }) => ({
    E3: [E2, 'E2, since it is nearly isotropic'],
    G13: [G12, 'G12'],
    G23: [G12, 'G12'],
    nu13: [Math.min(nu12, FABRIC_NU), 'about nu12'],
    nu23: [Math.min(nu12, FABRIC_NU), 'about nu12'],
  }),
  fabric({ E1, E2, G12, G13, G23 }) {
    const shear = Math.min(G13 ?? G12, G23 ?? G13 ?? G12);
    return {
      E3: [
        Math.min(E1, E2, FABRIC_RATIO * shear),
        `${FABRIC_RATIO} times the transverse shear modulus, as in a fabric`,
      ],
      G13: [shear, G23 ? 'like G23' : 'G12'],
      G23: [shear, G13 ? 'G13' : 'G12'],
      nu13: [FABRIC_NU, 'usual for a fabric'],
      nu23: [FABRIC_NU, 'usual for a fabric'],
    };
  },
  honeycomb({ E1, G13 = 0, G23 = 0, E3 = 0 }) {
    const shear = Math.max(G13, G23) || E3 / HONEYCOMB_RATIO;
    const none: [number, string] = [0, 'a honeycomb has no Poisson effect through its thickness'];
    return {
      E2: [E1, 'E1'],
      E3: [HONEYCOMB_RATIO * shear, `${HONEYCOMB_RATIO} times the ribbon's shear modulus, as in a honeycomb`],
      G12: [E1 / 2, 'as small as E1'],
      G13: [shear, 'the same each way'],
      G23: [shear, 'the same each way'],
      nu12: [0, 'of no effect'],
      nu13: none,
      nu23: none,
    };
  },
};
