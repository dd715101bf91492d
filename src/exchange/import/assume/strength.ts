import type { Constants } from '../../../case/elasticity';
import { brief, listed } from '../../../case/spelling';
import type { Warnings } from '../notes';
import type { Bond, GivenMaterial } from '../stack';
import type { Elasticity } from './elasticity';
import { assume, type Entry, givenOr } from './entry';

const IN_PLANE = ['Xt', 'Xc', 'Yt', 'Yc', 'S12'];
/** Which of E1, E2 and G12 goes with each. */
const MODULUS_OF = [0, 0, 1, 1, 2];
/** Of a fabric's S12. Resin and its bond carry all three, so they keep in step; the fibres' Yt says nothing of them. */
const [FABRIC_PEEL, FABRIC_SHEAR] = [0.5, 0.7];

function magnitudes(limits: Constants = {}): Constants {
  return Object.fromEntries(
    Object.entries(limits).flatMap(([key, value]) => (value ? [[key, Math.abs(value)]] : [])),
  );
}

/** The keys under `strength`, or none if the material cannot be checked. `bond` has the strengths between its plies. */
export function completeStrength(
  { name, place, ...material }: GivenMaterial,
  { kind, moduli }: Elasticity,
  bond: Bond,
  stressUnit: string,
  warnings: Warnings,
): Entry[] {
  const [stresses, strains] = [magnitudes(material.strength), magnitudes(material.strainLimits)];
  const given: Constants = { ...stresses };
  IN_PLANE.forEach((key, k) => (given[key] ??= strains[key] && strains[key] * moduli[MODULUS_OF[k]]));
  // 1e23, or any other limit that no strain below 100 % reaches, means "do not check".
  const isReal = (key: string): boolean => given[key]! < Math.max(...moduli) && !(strains[key]! >= 1);
  const real = Object.keys(given).filter(isReal);
  const missing = IN_PLANE.filter((key) => !given[key]);
  if (real.length === 0) return [];
  if (missing.length > 0 || kind === 'honeycomb') {
    const why =
      kind === 'honeycomb'
        ? 'A core takes compression, shearL and shearW instead'
        : `It lacks ${listed(missing, 'and')}`;
    const values = listed(
      real.map((key) => `${key} = ${brief(given[key]!)}`),
      'and',
    );
    warnings.add(
      `${name} is not checked, and ${values} ${real.length > 1 ? 'are' : 'is'} left out. ${why}.`,
      place,
    );
    return [];
  }
  const unjudged = IN_PLANE.filter((key) => !isReal(key));
  if (unjudged.length > 0)
    warnings.add(
      `The file asks that ${listed(unjudged, 'and')} of ${name} not be checked, and the case keeps that.`,
      place,
    );

  const { Yt, Yc, S12 } = given as Record<string, number>;
  // A ply fails at the lower of its own strength and that of its bond. So a bond replaces an estimate only where it is
  // weaker than what the file gives for the material: a strong adhesive does not strengthen a core.
  const bonded = (entry: Entry, field: keyof Bond, inPlaneStrength: number): Entry =>
    bond[field]! <= (given[entry.key] ?? inPlaneStrength)
      ? { key: entry.key, value: bond[field], remark: `the bond strength, ${field}` }
      : entry;
  const tension = (value: number, reason: string): Entry =>
    bonded(givenOr('Zt', given.Zt, value, reason), 'NB', Yt);
  const shear = (key: string, value: number, reason: string): Entry =>
    bonded(givenOr(key, given[key], value, reason), 'SB', S12);
  const across =
    kind === 'fabric'
      ? [
          tension(FABRIC_PEEL * S12, `${FABRIC_PEEL} S12, since no fibre runs through a fabric`),
          givenOr('Zc', given.Zc, Yc, 'Yc'),
          ...['S13', 'S23'].map((key) => shear(key, FABRIC_SHEAR * S12, `${FABRIC_SHEAR} S12`)),
        ]
      : [
          tension(Yt, 'Yt'),
          givenOr('Zc', given.Zc, Yc, 'Yc'),
          shear('S13', S12, 'S12'),
          kind === 'tape'
            ? shear('S23', Yc / (2 * Math.tan((53 * Math.PI) / 180)), 'Yc / (2 tan 53°)')
            : shear('S23', S12, 'S12'),
        ];
  if (kind === 'fabric' && across[0].assumed)
    warnings.add(
      `${name} has no strength through its thickness. Zt is taken as ${brief(across[0].value as number)}: put in a tested value before you trust a margin on delamination.`,
      place,
    );
  const inPlane = IN_PLANE.map((key) =>
    stresses[key]
      ? { key, value: stresses[key] }
      : assume(key, given[key]!, 'the strain limit times the modulus'),
  );
  const limits = IN_PLANE.filter((key) => strains[key] && isReal(key)).map((key) => ({
    key: `e${key}`,
    value: strains[key],
  }));
  const entries = [...inPlane, ...across].map((entry: Entry) =>
    (entry.value as number) < Math.max(...moduli)
      ? entry
      : {
          ...entry,
          value: `${brief(entry.value as number)} ${stressUnit}`,
          remark: 'so high that it is not checked',
        },
  );
  return [...entries, ...limits];
}
