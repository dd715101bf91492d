import { evenLevels, type LevelAtHeight } from '../fields/levels';
import { sheetAt } from '../fields/sample';
import { type Fields, STRESSES } from '../fields/solution';
import { IN_PLANE, stressRotation, XX, XY, XZ, YY, YZ, ZZ } from '../numerics/tensor';
import { delamination, type FailureMode, plyModes } from './criteria';
import type { Site } from './sites';

/** A height at which failure is looked for. */
export interface Height {
  level: LevelAtHeight;
  /** Each with the ply that it is reported for: for delamination, the one below the interface. */
  checks: (FailureMode & { ply: number })[];
}

/** Heights are at most the thickness over this apart, which finds the peak of a parabola to 0.2 %. */
const STEPS = 24;

/** Both faces of every ply that has strength data, and evenly between them. */
export function heightsOf({ plies, thickness }: Fields): Height[] {
  const levels = evenLevels(thickness, (share, ply) => {
    // A thin skin bends by itself, and has a peak of shear in its middle.
    const isSkin = [ply - 1, ply + 1].some(
      (other) => plies[other] && plies[other].material !== plies[ply].material,
    );
    return Math.max(isSkin ? 2 : 1, Math.ceil(STEPS * share - 1e-9));
  });
  return levels.flatMap((level, k) => {
    const { ply } = level;
    const { strength } = plies[ply];
    const checks = plyModes(plies[ply]).map((mode) => ({ ...mode, ply }));
    const beyond = [levels[k - 1], levels[k + 1]].find((other) => other && other.ply !== ply);
    if (strength && beyond) checks.push({ ...delamination(strength), ply: Math.min(ply, beyond.ply) });
    return checks.length > 0 ? [{ level, checks }] : [];
  });
}

/** The fields with the sites in place of the points of the plane grid. */
export function fieldsOn(fields: Fields, sites: Site[]): Fields {
  const planes = fields.planes.map(() => new Float64Array(sites.length));
  sites.forEach(({ column }, k) => {
    for (let plane = 0; plane < planes.length; plane++) planes[plane][k] = column[plane];
  });
  return { ...fields, planes, plane: { ...fields.plane, x: new Float64Array(sites.length) } };
}

/** Calls `visit` with the stress in ply axes at some points of the plane, at one height. */
export function forEachStress(
  fields: Fields,
  { level }: Height,
  points: number[],
  visit: (stress: Float64Array, point: number) => void,
): void {
  const sheets = STRESSES.map((name) => sheetAt(fields, name, level));
  const turn = stressRotation(fields.plies[level.ply].angle);
  const stress = new Float64Array(6);
  for (const point of points) {
    for (const k of IN_PLANE)
      stress[k] =
        turn[6 * k + XX] * sheets[XX][point] +
        turn[6 * k + YY] * sheets[YY][point] +
        turn[6 * k + XY] * sheets[XY][point];
    for (let k = YZ; k <= XZ; k++)
      stress[k] = turn[6 * k + YZ] * sheets[YZ][point] + turn[6 * k + XZ] * sheets[XZ][point];
    stress[ZZ] = sheets[ZZ][point];
    visit(stress, point);
  }
}
