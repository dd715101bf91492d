// A stack's materials as the case will hold them: in its units, and with what a 3D analysis needs.
import type { UnitSystem } from '../../../case/case';
import type { Constants } from '../../../case/elasticity';
import { constantsOf, creditOf } from '../../../case/library/material';
import { brief, listed } from '../../../case/spelling';
import { inCaseUnits, unitLabels, UNITS } from '../../../case/units';
import type { Warnings } from '../notes';
import type { Bond, GivenMaterial, GivenStack } from '../stack';
import { densities } from './density';
import { completeElasticity } from './elasticity';
import { assume, type Entry, givenOr, type Kind } from './entry';
import { completeStrength } from './strength';

export interface CaseMaterial {
  entries: Entry[];
  strength: Entry[];
  remark?: string;
}

/** In pascals: the stiffest modulus of any real stack lies between these. */
const [SOFTEST_STACK, STIFFEST_STACK] = [1.5e9, 1.1e12];
const OTHER_STRESSES = ['MPa', 'Pa', 'psi', 'GPa', 'kPa', 'Msi'];

/** `stress` is the file's unit of stress, in pascals. */
export function caseMaterials(
  stack: GivenStack,
  units: UnitSystem,
  stress: number,
  warnings: Warnings,
): Map<GivenMaterial, CaseMaterial> {
  const pascal = inCaseUnits(UNITS.get('Pa')!, units);
  const scale = Number((stress * pascal).toPrecision(12));
  const given = [...new Set(stack.plies.map(({ material }) => material))];
  const densityOf = densities(stack, given, units, scale, warnings);
  const stiffest = warnOfUnits(given, stress, warnings) * scale;

  const complete = (original: GivenMaterial): CaseMaterial => {
    const material = scaled(original, scale);
    if (!material.C && Object.keys(material.elastic).length === 0) return unknown(material, warnings);
    const elasticity = completeElasticity(material, pascal, warnings);
    const expansions = expansion(material, elasticity.kind);
    warnOfUnusedConstants(
      material,
      [...elasticity.unused, ...unusedKeys(material.expansion, expansions)],
      'Give the constants of an isotropic material or those of a ply, but not a mixture',
      warnings,
    );
    const entries = [...elasticity.entries, ...densityOf(original), ...expansions];
    if (material.yield && Math.abs(material.yield) < elasticity.moduli[0])
      entries.push({ key: 'yield', value: Math.abs(material.yield) });
    const bond = weakestBond([stack.bond, material.bond], scale, stiffest);
    const strength = completeStrength(material, elasticity, bond, unitLabels(units).stress, warnings);
    warnOfUnusedBond(material, bond, strength, warnings);
    return { entries, strength };
  };
  return new Map(given.map((material) => [material, complete(material)]));
}

/** In the case's units. A strength above the stack's stiffest modulus asks not to be checked. */
function weakestBond(bonds: (Bond | undefined)[], scale: number, stiffest: number): Bond {
  const weakest = (field: keyof Bond): [string, number] => [
    field,
    Math.min(...bonds.map((bond) => Math.abs(bond?.[field] || Infinity) * scale)),
  ];
  return Object.fromEntries([weakest('SB'), weakest('NB')].filter(([, value]) => value < stiffest));
}

function warnOfUnusedBond(
  { name, place }: GivenMaterial,
  bond: Bond,
  strength: Entry[],
  warnings: Warnings,
): void {
  for (const [field, value] of Object.entries(bond)) {
    if (strength.some((entry) => entry.value === value)) continue;
    const reason =
      strength.length > 0
        ? 'whose own strength is lower and is used instead'
        : 'which lacks the other strengths that go with it';
    warnings.add(`The bond strength ${field} = ${brief(value)} is left out of ${name}, ${reason}.`, place);
  }
}

function unusedKeys(given: Constants = {}, entries: Entry[] = []): string[] {
  return Object.keys(given).filter((key) => given[key] && !entries.some((entry) => entry.key === key));
}

function warnOfUnusedConstants(
  { name, place }: GivenMaterial,
  keys: string[],
  reason: string,
  warnings: Warnings,
): void {
  if (keys.length > 0) warnings.add(`Left out of ${name}: ${listed(keys, 'and')}. ${reason}.`, place);
}

function scaled(material: GivenMaterial, scale: number): GivenMaterial {
  const times = (values: Constants = {}): Constants =>
    Object.fromEntries(
      Object.entries(values).flatMap(([key, value]) =>
        value === undefined ? [] : [[key, key.startsWith('nu') ? value : value * scale]],
      ),
    );
  return {
    ...material,
    elastic: times(material.elastic),
    strength: times(material.strength),
    C: material.C?.map((term) => term * scale),
    yield: material.yield && material.yield * scale,
  };
}

/** Gives the stiffest modulus, in the file's unit. */
function warnOfUnits(materials: GivenMaterial[], stress: number, warnings: Warnings): number {
  const modulusOf = ({ C, elastic: { E, E1, E2, G } }: GivenMaterial): number =>
    Math.max(C?.[0] ?? 0, E ?? 0, E1 ?? 0, E2 ?? 0, G ?? 0);
  const stiffest = materials.reduce((a, b) => (modulusOf(b) > modulusOf(a) ? b : a));
  const modulus = modulusOf(stiffest);
  const isReal = (unit: number): boolean =>
    modulus * unit >= SOFTEST_STACK && modulus * unit <= STIFFEST_STACK;
  if (modulus === 0 || isReal(stress)) return modulus;
  const likely = OTHER_STRESSES.filter((symbol) => isReal(UNITS.get(symbol)!.size));
  const hint =
    likely.length > 0
      ? ` If it is in ${likely.join(' or ')}, import again with that unit (--units or --stress).`
      : '';
  warnings.add(
    `The stack's stiffest modulus, ${brief(modulus)} in ${stiffest.name}, is read as ${brief((modulus * stress) / 1e9, 3)} GPa.${hint}`,
    stiffest.place,
  );
  return modulus;
}

/** A table may only name its materials. */
function unknown(material: GivenMaterial, warnings: Warnings): CaseMaterial {
  const { name, place, library, strength, expansion, density, knownDensity } = material;
  const others = unusedKeys({ ...strength, ...expansion, density: knownDensity ?? density });
  warnOfUnusedConstants(material, others, 'The table must also give its elastic constants', warnings);
  if (library) {
    warnings.add(`${name} takes its constants from the library: ${creditOf(library)}.`, place);
    return { ...constantsOf(library), remark: creditOf(library) };
  }
  warnings.add(`The table has no constants for ${name}. Fill them in before you solve.`, place);
  return {
    entries: ['E1', 'E2', 'G12', 'nu12', 'nu23'].map((key) => ({ key })),
    strength: [],
    remark: 'fill in its constants',
  };
}

/** Programs write zeros for a material whose expansion nobody entered, so zeros alone are no data. */
function expansion({ expansion: given = {} }: GivenMaterial, kind: Kind): Entry[] {
  const { alpha, alpha1, alpha2, alpha3 } = given;
  if (alpha) return [{ key: 'alpha', value: alpha }];
  if (!alpha1 && !alpha2) return [];
  const inPlane = [
    givenOr('alpha1', alpha1, 0, 'a blank is zero'),
    givenOr('alpha2', alpha2, 0, 'a blank is zero'),
  ];
  if (alpha3) return [...inPlane, { key: 'alpha3', value: alpha3 }];
  const third =
    kind === 'fabric'
      ? assume('alpha3', '50 ppm/K', 'usual for a fabric, whose resin expands through the thickness')
      : assume('alpha3', alpha2 ?? 0, 'alpha2');
  return [...inPlane, third];
}
