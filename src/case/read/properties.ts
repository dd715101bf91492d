// A material's density and expansion, and the loads that need them.
import { type Climate, isClimate, type Load, type Material, type Ply } from '../case';
import type { Value } from '../expression/compile';
import { fits } from '../expression/dimension';
import type { Field } from '../schema/field';
import { reportMissing } from '../schema/missing';
import { brief } from '../spelling';
import { DIMENSIONS, inCaseUnits, STANDARD_GRAVITY } from '../units';
import { complete } from './geometry';
import type { Scope } from './scope';
import { withUnits } from './slips';

const COEFFICIENTS: Record<Climate, string> = { temperature: 'alpha', moisture: 'beta' };
/** In kg/m³: lighter than any aerogel, and heavier than osmium. */
const [LIGHTEST, HEAVIEST] = [0.1, 25_000];
/** The size of each unit that a bare density may have been meant in, in kg/m³. */
const DENSITY_UNITS = { 'kg/m^3': 1, 'g/cm^3': 1e3, 'lb/in^3': 27_680, 'kg/mm^3': 1e9, 't/mm^3': 1e12 };
/** Per kelvin: beyond any solid. */
const LARGEST_EXPANSION = 1e-3;
const ZETAS = Array.from({ length: 101 }, (_, k) => k / 100);

export function readProperties(material: Field, scope: Scope): Pick<Material, 'density' | 'expansion'> {
  const density = readDensity(material.get('density'), scope);
  const expansion = Object.entries(COEFFICIENTS).flatMap(([cause, name]) => {
    const values = readCoefficients(material, name, scope);
    return values ? [[cause, (zeta: number) => values.map((value) => value.at(0, 0, 0, zeta))]] : [];
  });
  return {
    ...(density && { density }),
    ...(expansion.length > 0 && { expansion: Object.fromEntries(expansion) }),
  };
}

/** Undefined, with the fault reported, unless it is a finite number throughout its layer. */
function readGraded(field: Field | undefined, scope: Scope): Value | undefined {
  const value = scope.value(field);
  const zeta = value && ZETAS.find((place) => !Number.isFinite(value.at(0, 0, 0, place)));
  return zeta === undefined
    ? value
    : field!.error(`At zeta = ${zeta}: ${field!.name} is not a finite number.`);
}

function readDensity(field: Field | undefined, scope: Scope): Material['density'] {
  const value = readGraded(field, scope);
  if (!field || !value) return undefined;
  const isWeight = !fits(value.readings, DIMENSIONS.density, false);
  const density = (zeta: number): number =>
    value.at(0, 0, 0, zeta) / (isWeight ? inCaseUnits(STANDARD_GRAVITY, scope.units) : 1);
  const unit = inCaseUnits({ dimension: DIMENSIONS.density, size: 1 }, scope.units);
  const isReal = (size: number): boolean => size >= LIGHTEST && size <= HEAVIEST;
  const wrong = ZETAS.map(density).find((sample) => !isReal(sample / unit));
  if (wrong === undefined || (value.readings.hasUnit && wrong > 0)) return density;
  const meant = Object.entries(DENSITY_UNITS).flatMap(([symbol, size]) =>
    isReal(wrong * size) && wrong * size > 10 ? [symbol] : [],
  );
  const remedy =
    meant.length > 0 ? `Give its unit, as in ${brief(wrong)} ${meant[0]}.` : 'Give its unit, such as kg/m^3.';
  return field.error(
    `density is read as ${scope.show(wrong, DIMENSIONS.density)}, or ${brief(wrong / unit, 3)} kg/m^3, which no material has. ${remedy}`,
    withUnits(field, meant),
  );
}

/** Along 1, 2 and 3. */
function readCoefficients(material: Field, name: string, scope: Scope): Value[] | undefined {
  const [all, first, second, third] = ['', 1, 2, 3].map((axis) => material.get(name + axis));
  const one = first ?? second ?? third;
  if (all && one) return one.error(`Give ${name}, or ${name}1 and ${name}2, not both.`);
  if (!all && !one) return undefined;
  if (!all && !(first && second))
    return reportMissing(
      material,
      [1, 2].map((axis) => name + axis).filter((key) => !material.get(key)),
    );
  const fields = [all ?? first!, all ?? second!, all ?? third ?? second!];
  for (const field of name === 'alpha' && scope.root.get('units') ? fields : []) {
    const size = scope.number(field) ?? 0;
    if (Math.abs(size) > LARGEST_EXPANSION)
      field.warn(
        `${field.name} is read as ${scope.show(size, DIMENSIONS['expansion coefficient'])}, far more than any solid expands. Is it in millionths?`,
        withUnits(field, ['ppm/K', 'ppm/°F']),
      );
  }
  return complete(fields.map((field) => readGraded(field, scope)));
}

/** A constant that a load or an analysis needs is never taken as zero. */
export function requireProperties(loads: Load[], plies: Ply[], scope: Scope, vibrates: boolean): void {
  const kinds = new Map<string, Pick<Load, 'path'>>(
    loads.filter((load) => isClimate(load) || load.kind === 'gravity').map((load) => [load.kind, load]),
  );
  if (vibrates && !kinds.has('gravity')) kinds.set('vibration', { path: ['vibration'] });
  for (const name of new Set(plies.map(({ material }) => material.name))) {
    const field = scope.root.nearest(['materials', name]);
    for (const [kind, { path }] of kinds) {
      const key = COEFFICIENTS[kind as Climate] ?? 'density';
      if (field.entries.some((given) => given.name.startsWith(key))) continue;
      const keys = key === 'density' || field.get('E') ? [key] : [`${key}1`, `${key}2`];
      const { line } = field.diagnostics.range(scope.root.nearest(path).span);
      const zero = key === 'density' ? '' : ' If it does not expand, write 0.';
      reportMissing(
        field,
        keys,
        `${name} needs ${keys.join(' and ')}, for the ${kind} on line ${line}.${zero}`,
      );
    }
  }
}
