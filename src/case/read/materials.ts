import type { Material, Strengths } from '../case';
import { type Constants, type Elasticity, isotropic, monoclinic, orthotropic } from '../elasticity';
import type { Value } from '../expression/compile';
import { CaseError } from '../../base/fault';
import type { Field } from '../schema/field';
import { reportMissing } from '../schema/missing';
import { brief } from '../spelling';
import { complete, readList } from './geometry';
import type { Scope } from './scope';

const ZETA_SAMPLES = 100;
const FRACTURE_PLANE = (53 * Math.PI) / 180;

/** By name. A material at fault is there too, as undefined. */
export function readMaterials(scope: Scope): Map<string, Material | undefined> {
  const fields = scope.root.get('materials')?.entries ?? [];
  return new Map(fields.map((field) => [field.name, readMaterial(field, scope)]));
}

function elasticFields(material: Field): Field[] {
  return material.entries.filter(({ name }) => name !== 'strength' && name !== 'yield');
}

function readMaterial(field: Field, scope: Scope): Material | undefined {
  const strength = readStrength(field.get('strength'), field.get('E') !== undefined, scope);
  const yieldStress = scope.number(field.get('yield'));
  const fields = elasticFields(field);
  const values = field.get('C')
    ? readList(field.get('C'), (row) => readList(row, (term) => scope.value(term)))?.flat()
    : complete(fields.map((constant) => scope.value(constant)));
  if (!hasItsConstants(field) || !values) return undefined;

  const elasticity = (zeta: number): Elasticity =>
    elasticityAt(
      fields.map(({ name }) => name),
      values,
      zeta,
    );
  const graded = values.some(({ variables }) => variables.length > 0);
  const where = (zeta: number): string => (graded ? `At zeta = ${brief(zeta, 3)}: ` : '');
  const stiffness = (zeta: number): Float64Array => {
    const found = elasticity(zeta);
    if ('fault' in found) throw new CaseError(where(zeta) + found.fault, [...field.path, found.key]);
    return found.stiffness;
  };
  try {
    const atBottom = stiffness(0);
    for (let k = 1; graded && k <= ZETA_SAMPLES; k++) stiffness(k / ZETA_SAMPLES);
    const material: Material = { name: field.name, graded, stiffness: graded ? stiffness : () => atBottom };
    if (strength) material.strength = strength;
    if (yieldStress) material.yield = yieldStress;
    return material;
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    return scope.root.nearest(error.path).error(error.message);
  }
}

function hasItsConstants(field: Field): boolean {
  const { form } = field;
  if (!form || field.hasStrayKey || !form.required.every((key) => field.get(key))) return false;
  const ownKeys = [...form.required, ...form.optional!];
  if (field.entries.some(({ name }) => !ownKeys.includes(name))) return false;
  if (!field.get('E1')) return true;
  const lacks = (...keys: string[]): boolean => keys.every((key) => !field.get(key));
  if (lacks('nu12', 'nu21')) reportMissing(field, ['nu12']);
  if (lacks('nu23', 'nu32', 'G23')) {
    reportMissing(
      field,
      ['nu23'],
      `${field.name} needs nu23 or G23, which a 3D analysis cannot do without. For a unidirectional ply nu23 is about 0.4 to 0.5.`,
    );
  }
  return !lacks('nu12', 'nu21') && !lacks('nu23', 'nu32', 'G23');
}

function elasticityAt(names: string[], values: Value[], zeta: number): Elasticity {
  const numbers = values.map((value) => value.at(0, 0, 0, zeta));
  for (const [i, number] of numbers.entries()) {
    const key = names[0] === 'C' ? 'C' : names[i];
    if (!Number.isFinite(number)) return { key, fault: `${key} is not a finite number.` };
    if (/^[EG]/.test(key) && number <= 0)
      return { key, fault: `${key} must be positive, but it is ${brief(number)}.` };
  }
  if (names[0] === 'C') return monoclinic(numbers);
  const constants: Constants = Object.fromEntries(names.map((name, i) => [name, numbers[i]]));
  return constants.E ? isotropic(constants.E, constants.nu!) : orthotropic(constants);
}

/** What is left out is that of a transversely isotropic ply. */
function readStrength(field: Field | undefined, isIsotropic: boolean, scope: Scope): Strengths | undefined {
  const given: Constants = Object.fromEntries(
    field?.entries.map((one) => [one.name, scope.number(one)]) ?? [],
  );
  const { Xt, Xc, Yt, Yc, S12 } = given;
  if (!Xt || !Xc || !Yt || !Yc || !S12) return undefined;
  const {
    Zt = Yt,
    Zc = Yc,
    S13 = S12,
    S23 = isIsotropic ? S12 : Yc / (2 * Math.tan(FRACTURE_PLANE)),
  } = given;
  return { Xt, Xc, Yt, Yc, Zt, Zc, S12, S13, S23 };
}
