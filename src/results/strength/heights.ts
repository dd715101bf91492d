import { lagrange } from '../../numerics/lagrange';
import { lobatto } from '../../numerics/quadrature';
import { type Level, sheetAt } from '../sample';
import { type Fields, PLY_STRESSES } from '../solution';
import { delamination, type FailureMode, plyModes } from './criteria';

/** A height at which failure is looked for. */
export interface Height {
  z: number;
  level: Level;
  /** Each with the ply that it is reported for: for delamination, the one below the interface. */
  checks: (FailureMode & { ply: number })[];
}

/** Heights are at most the thickness over this apart, which finds the peak of a parabola to 0.2 %. */
const STEPS = 24;

/** Both faces of every ply that has strength data, and evenly between them. */
export function heightsOf({ plies, thickness }: Fields): Height[] {
  const total = plies.at(-1)!.top - plies[0].bottom;
  const { points } = lobatto(thickness.order);
  return Array.from(thickness.ply).flatMap((ply, segment) => {
    const [bottom, top] = [
      thickness.z[segment * points.length],
      thickness.z[(segment + 1) * points.length - 1],
    ];
    const { strength } = plies[ply];
    const own = plyModes(plies[ply]).map((mode) => ({ ...mode, ply }));
    if (own.length === 0) return [];
    // A thin skin bends by itself, and has a peak of shear in its middle.
    const isSkin = [ply - 1, ply + 1].some(
      (other) => plies[other] && plies[other].material !== plies[ply].material,
    );
    const steps = Math.max(isSkin ? 2 : 1, Math.ceil((STEPS * (top - bottom)) / total - 1e-9));
    return Array.from({ length: steps + 1 }, (_, step): Height => {
      const beyond =
        step === 0 ? thickness.ply[segment - 1] : step === steps ? thickness.ply[segment + 1] : undefined;
      const isInterface = strength && beyond !== undefined && beyond !== ply;
      return {
        z: bottom + (step / steps) * (top - bottom),
        level: { segment, ply, weights: lagrange(points, step / steps) },
        checks: isInterface ? [...own, { ...delamination(strength), ply: Math.min(ply, beyond) }] : own,
      };
    });
  });
}

/** The fields with the given columns in place of the points of the plane grid. */
export function fieldsOn(fields: Fields, columns: Float64Array[]): Fields {
  const planes = fields.planes.map(() => new Float64Array(columns.length));
  columns.forEach((column, k) => {
    for (let plane = 0; plane < planes.length; plane++) planes[plane][k] = column[plane];
  });
  return { ...fields, planes, plane: { ...fields.plane, x: new Float64Array(columns.length) } };
}

/** Calls `visit` with the stress in ply axes at each point of the plane, at one height. */
export function forEachStress(
  fields: Fields,
  { level }: Height,
  visit: (stress: Float64Array, point: number) => void,
): void {
  const sheets = PLY_STRESSES.map((name) => sheetAt(fields, name, level));
  const stress = new Float64Array(6);
  for (let point = 0; point < sheets[0].length; point++) {
    for (let k = 0; k < 6; k++) stress[k] = sheets[k][point];
    visit(stress, point);
  }
}
