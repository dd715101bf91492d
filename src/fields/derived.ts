// Strains, invariants and resultants. They follow from the stresses, so a solution need not hold them.

import { applied, appliedTransposed, stressRotation, tiltRotation } from '../numerics/tensor';
import { levelOfView, middleAt, taperAt, tilted, viewsIn } from './arms';
import { heightsOf } from './levels';
import { type Location, mapAt } from './locate';
import {
  columnAt,
  component,
  interpolate,
  inTiltedAxes,
  type Level,
  profileAt,
  stateAt,
  valueAt,
} from './sample';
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

export type Resultant = (typeof RESULTANTS)[number];

/** Each is ∫ stress · z^power dz. */
export const INTEGRANDS: Record<Resultant, [Stress, power: number]> = {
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

export function isDerived(name: string): name is Derived {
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
export function strainsAt(
  fields: Fields,
  level: Level,
): (stress: ArrayLike<number>, free: ArrayLike<number>) => number[] {
  const { angle } = fields.plies[level.ply];
  const [x, y] = level.slope ?? [0, 0];
  const [compliance, turn, back] = [
    complianceAt(fields, level),
    stressRotation(angle),
    stressRotation(-angle),
  ];
  const [tilt, untilt] = level.slope ? [tiltRotation([x, y]), tiltRotation([-x, -y])] : [];
  return (stress, free) => {
    const inPly = appliedTransposed(
      turn,
      applied(compliance, applied(turn, tilt ? applied(tilt, stress) : stress)),
    );
    const total = (tilt ? appliedTransposed(tilt, inPly) : inPly).map((strain, a) => strain + free[a]);
    return [...total, ...appliedTransposed(back, untilt ? appliedTransposed(untilt, total) : total)];
  };
}

/** Returns a function that gives ∫ profile · z^power dz. */
function integralOf(fields: Fields, power: number): (profile: Float64Array) => number {
  const weights = heightsOf(fields).map((height, k) => height * fields.thickness.z[k] ** power);
  return (profile) => interpolate(profile, 0, weights);
}

const integrated = new WeakMap<Fields, number[][]>();

/** Where the stack varies, they are those of all the arms at a `location`, with moments about the plane midway between the faces there. */
export function resultantsAt(
  fields: Fields,
  column: Float64Array,
  location: Location,
): Record<Resultant, number> {
  if (fields.arms) return resultantsOfArms(fields, column, location);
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

function resultantsOfArms(
  fields: Fields,
  column: Float64Array,
  { element, u, v }: Location,
): Record<Resultant, number> {
  const [x, y] = mapAt(fields.plane, element, u, v);
  const middle = middleAt(fields, element, [x, y]);
  const totals = new Float64Array(RESULTANTS.length);
  for (const view of viewsIn(fields, element)) {
    const taper = taperAt(view, [x, y]);
    const z = view.thickness.z.map((height) => taper?.height(height) ?? height);
    const heights = heightsOf({ thickness: { ...view.thickness, z } });
    const weights = [heights, heights.map((height, point) => height * (z[point] - middle))];
    const profiles = new Map<Stress, Float64Array>();
    RESULTANTS.forEach((name, k) => {
      const [stress, power] = INTEGRANDS[name];
      if (!profiles.has(stress)) profiles.set(stress, profileAt(view, view.quantities[stress], column));
      totals[k] += interpolate(profiles.get(stress)!, 0, weights[power]);
    });
  }
  return Object.fromEntries(RESULTANTS.map((name, k) => [name, totals[k]])) as Record<Resultant, number>;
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
    ...PLY_STRESSES.map((name) =>
      component(inTiltedAxes(state, level.slope), name, fields.plies[level.ply].angle),
    ),
    ...strainsAt(fields, level)(stress, free),
    ...invariantsOf(stress),
  ];
  const names = [...PLY_STRESSES, ...STRAINS, ...PLY_STRAINS, ...INVARIANTS];
  return { ...state, ...Object.fromEntries(names.map((name, k) => [name, values[k] + 0])) } as Record<
    Exclude<Probed, Resultant>,
    number
  >;
}

/** Any one quantity at a level of the whole stack. It is NaN where the part has no material. */
export function anyValueAt(
  fields: Fields,
  name: Quantity | PlyQuantity | Derived,
  location: Location,
  level: Level,
): number {
  const column = columnAt(fields, location);
  if (isResultant(name)) return resultantsAt(fields, column, location)[name];
  const [x, y] = mapAt(fields.plane, location.element, location.u, location.v);
  for (const view of viewsIn(fields, location.element)) {
    const own = levelOfView(fields, view, level);
    if (own) return valueInColumn(view, name, column, tilted(view, own, taperAt(view, [x, y])));
  }
  return NaN;
}

/** Any quantity but a resultant, at one level of a view's column. */
export function valueInColumn(
  view: Fields,
  name: Quantity | PlyQuantity | Exclude<Derived, Resultant>,
  column: Float64Array,
  level: Level,
  state = stateAt(view, column, level),
): number {
  if (isDerived(name)) return withDerived(view, column, level, state)[name];
  const isInPlyAxes = (PLY_STRESSES as readonly string[]).includes(name);
  return component(
    inTiltedAxes(state, isInPlyAxes ? level.slope : undefined),
    name,
    view.plies[level.ply].angle,
  );
}
