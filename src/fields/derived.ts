// Strains, invariants and resultants. They follow from the stresses, so a solution need not hold them.

import { applied, stressRotation } from '../numerics/tensor';
import { heightsOf } from './levels';
import { component, interpolate, type Level, sheetAt, sheetOf, stateAt, valueAt } from './sample';
import {
  type Derived,
  DERIVED,
  type Fields,
  INVARIANTS,
  PLY_STRAINS,
  PLY_STRESSES,
  type PlyQuantity,
  type Probed,
  type Quantity,
  RESULTANTS,
  type State,
  STRAINS,
  type Stress,
  STRESSES,
} from './solution';

type Resultant = (typeof RESULTANTS)[number];

/** Each is ∫ stress · z^power dz. */
const INTEGRANDS: Record<Resultant, [Stress, power: number]> = {
  Nx: ['sxx', 0],
  Ny: ['syy', 0],
  Nxy: ['sxy', 0],
  Mx: ['sxx', 1],
  My: ['syy', 1],
  Mxy: ['sxy', 1],
  Qx: ['sxz', 0],
  Qy: ['syz', 0],
};

export function isResultant(name: string): name is Resultant {
  return Object.hasOwn(INTEGRANDS, name);
}

function isDerived(name: string): name is Derived {
  return (DERIVED as readonly string[]).includes(name);
}

/** In ply axes. */
export function complianceAt({ compliances }: Fields, { segment, weights }: Level): Float64Array {
  const first = 36 * segment * weights.length;
  return new Float64Array(36).map((_, k) =>
    weights.reduce((total, weight, point) => total + weight * compliances[first + 36 * point + k], 0),
  );
}

/** Von Mises, then the principal stresses from the greatest, by the cosine formula for a cubic's roots. */
export function invariantsOf([xx, yy, zz, yz, xz, xy]: Iterable<number>): number[] {
  const mean = (xx + yy + zz) / 3;
  const [a, b, c] = [xx - mean, yy - mean, zz - mean];
  const radius = Math.sqrt((a * a + b * b + c * c + 2 * (yz * yz + xz * xz + xy * xy)) / 6);
  const determinant = a * b * c + 2 * yz * xz * xy - a * yz * yz - b * xz * xz - c * xy * xy;
  const angle = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * radius ** 3) || 0))) / 3;
  return [
    3 * radius,
    ...[0, -1, 1].map((turns) => mean + 2 * radius * Math.cos(angle + (2 * Math.PI * turns) / 3)),
  ];
}

/** Returns a function from the stresses and the free strains in plate axes to the strains in plate axes, then in ply axes. */
function strainsAt(
  fields: Fields,
  level: Level,
): (stress: ArrayLike<number>, free: ArrayLike<number>) => number[] {
  const { angle } = fields.plies[level.ply];
  const [compliance, turn, back] = [
    complianceAt(fields, level),
    stressRotation(angle),
    stressRotation(-angle),
  ];
  // Strains turn with the transposes.
  const turned = (by: Float64Array, strain: ArrayLike<number>): number[] =>
    STRESSES.map((_, a) => STRESSES.reduce((total, _name, b) => total + by[6 * b + a] * strain[b], 0));
  return (stress, free) => {
    const total = turned(turn, applied(compliance, applied(turn, stress))).map(
      (strain, a) => strain + free[a],
    );
    return [...total, ...turned(back, total)];
  };
}

/** Returns a function that gives ∫ profile · z^power dz. */
function integralOf(fields: Fields, power: number): (profile: Float64Array) => number {
  const weights = heightsOf(fields).map((height, k) => height * fields.thickness.z[k] ** power);
  return (profile) => interpolate(profile, 0, weights);
}

const integrated = new WeakMap<Fields, number[][]>();

export function resultantsAt(fields: Fields, column: Float64Array): Record<Resultant, number> {
  if (!integrated.has(fields))
    integrated.set(
      fields,
      Object.values(INTEGRANDS).map(([stress, power]) =>
        fields.quantities[stress].profiles.map(integralOf(fields, power)),
      ),
    );
  const integrals = integrated.get(fields)!;
  return Object.fromEntries(
    RESULTANTS.map((name, k) => {
      const { planeIndex } = fields.quantities[INTEGRANDS[name][0]];
      return [name, integrals[k].reduce((total, integral, i) => total + integral * column[planeIndex[i]], 0)];
    }),
  ) as Record<Resultant, number>;
}

/** A state at one level of a column, with all that follows from it there. */
export function withDerived(
  fields: Fields,
  column: Float64Array,
  level: Level,
  state: State,
): Record<Exclude<Probed, Resultant>, number> {
  const stress = STRESSES.map((name) => state[name]);
  const free = STRESSES.map((name) =>
    fields.freeStrains ? valueAt(fields.freeStrains[name], column, level) : 0,
  );
  const values = [
    ...PLY_STRESSES.map((name) => component(state, name, fields.plies[level.ply].angle)),
    ...strainsAt(fields, level)(stress, free),
    ...invariantsOf(stress),
  ];
  const names = [...PLY_STRESSES, ...STRAINS, ...PLY_STRAINS, ...INVARIANTS];
  return { ...state, ...Object.fromEntries(names.map((name, k) => [name, values[k] + 0])) } as Record<
    Exclude<Probed, Resultant>,
    number
  >;
}

/** Any quantity at one level, at every point of the plane grid. A resultant is the same at every level. */
export function anySheetAt(
  fields: Fields,
  name: Quantity | PlyQuantity | Derived,
  level: Level,
): Float64Array {
  if (!isDerived(name)) return sheetAt(fields, name, level);
  if (isResultant(name))
    return sheetOf(
      fields,
      [[fields.quantities[INTEGRANDS[name][0]], 1]],
      integralOf(fields, INTEGRANDS[name][1]),
    );
  const strain = [...STRAINS, ...PLY_STRAINS].findIndex((candidate) => candidate === name);
  if (strain < 0) {
    const stresses = STRESSES.map((stress) => sheetAt(fields, stress, level));
    const index = INVARIANTS.findIndex((candidate) => candidate === name);
    return stresses[0].map((_, point) => invariantsOf(stresses.map((sheet) => sheet[point]))[index]);
  }
  const [strains, none] = [strainsAt(fields, level), new Float64Array(6)];
  const parts = STRESSES.flatMap((stress, a): Parameters<typeof sheetOf>[1] => {
    const unit = none.map((_, b) => Number(a === b));
    const free = fields.freeStrains?.[stress];
    return [
      [fields.quantities[stress], strains(unit, none)[strain]],
      ...(free ? [[free, strains(none, unit)[strain]] as [typeof free, number]] : []),
    ];
  });
  return sheetOf(fields, parts, (profile) => interpolate(profile, level.segment, level.weights));
}

/** Any one quantity at one level of a column. */
export function anyValueAt(
  fields: Fields,
  name: Quantity | PlyQuantity | Derived,
  column: Float64Array,
  level: Level,
  state = stateAt(fields, column, level),
): number {
  if (isResultant(name)) return resultantsAt(fields, column)[name];
  return isDerived(name)
    ? withDerived(fields, column, level, state)[name]
    : component(state, name, fields.plies[level.ply].angle);
}
