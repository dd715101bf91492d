import { complianceAt } from '../fields/derived';
import { evenLevels, type LevelAtHeight } from '../fields/levels';
import { levelAt } from '../fields/sample';
import { type Fields, type SeparatedField, STRESSES } from '../fields/solution';
import { IN_PLANE, stressRotation, XX, XY, XZ, YY, YZ, ZZ } from '../numerics/tensor';
import { type Check, DEFAULT_CRITERIA, delamination, plyChecks } from './criteria';

/** A height at which failure is looked for. */
export interface Height {
  level: LevelAtHeight;
  /** How far off the next heights in its ply are. */
  spacing: number;
  /** Each with the ply that it is reported for: for delamination, the one below the interface. */
  checks: (Check & { ply: number })[];
}

/** Heights are at most the thickness over this apart, which finds the peak of a parabola to 0.2 %. */
const STEPS = 24;

/** Both faces of every ply that has strength data, and evenly between them. */
export function heightsOf(fields: Fields, criteria = DEFAULT_CRITERIA): Height[] {
  const { plies, thickness } = fields;
  const levels = evenLevels(thickness, (share, ply) => {
    // A thin skin bends by itself, and has a peak of shear in its middle.
    const isSkin = [ply - 1, ply + 1].some(
      (other) => plies[other] && plies[other].material !== plies[ply].material,
    );
    // A ply is divided where its stresses vary fast, as they do below a small patch.
    const isDivided = thickness.ply.indexOf(ply) < thickness.ply.lastIndexOf(ply);
    return Math.max(isSkin || isDivided ? 2 : 1, Math.ceil(STEPS * share - 1e-9));
  });
  return levels.flatMap((level, k) => {
    const { ply } = level;
    const { strength } = plies[ply];
    const checks = plyChecks(plies[ply], criteria, () => complianceAt(fields, level)).map((check) => ({
      ...check,
      ply,
    }));
    const beyond = [levels[k - 1], levels[k + 1]].find((other) => other && other.ply !== ply);
    if (strength && beyond && criteria.includes('delamination'))
      checks.push({ ...delamination(strength), ply: Math.min(ply, beyond.ply) });
    const gaps = [levels[k - 1], levels[k + 1]].map((other) => Math.abs((other ?? level).z - level.z));
    return checks.length > 0 ? [{ level, spacing: Math.max(...gaps), checks }] : [];
  });
}

/** The heights above and below one, at `fraction` of its spacing, that are inside its ply. */
export function heightsAround(fields: Fields, height: Height, fraction: number): Height[] {
  const { bottom, top } = fields.plies[height.level.ply];
  return [-1, 1]
    .map((side) => height.level.z + side * fraction * height.spacing)
    .filter((z) => z > bottom && z < top)
    .map((z) => ({ ...height, level: { ...levelAt(fields, z), z } }));
}

/** The six stresses in plate axes, then their fixed parts if there are any. */
export function judgedFields({ quantities, fixed }: Fields): SeparatedField[] {
  return [quantities, ...(fixed ? [fixed] : [])].flatMap((own) => STRESSES.map((name) => own[name]));
}

/** Calls `visit` with the stress in ply axes, and its fixed part, at each point of some sheets of the `judgedFields`. */
export function forEachStress(
  sheets: Float64Array[],
  angle: number,
  visit: (stress: Float64Array, fixed: Float64Array | undefined, point: number) => void,
): void {
  const turn = stressRotation(angle);
  const inPlyAxes = (stress: Float64Array, first: number, point: number): Float64Array => {
    const xx = sheets[first + XX][point];
    const yy = sheets[first + YY][point];
    const xy = sheets[first + XY][point];
    for (const k of IN_PLANE)
      stress[k] = turn[6 * k + XX] * xx + turn[6 * k + YY] * yy + turn[6 * k + XY] * xy;
    for (let k = YZ; k <= XZ; k++)
      stress[k] = turn[6 * k + YZ] * sheets[first + YZ][point] + turn[6 * k + XZ] * sheets[first + XZ][point];
    stress[ZZ] = sheets[first + ZZ][point];
    return stress;
  };
  const [stress, fixed] = [new Float64Array(6), new Float64Array(6)];
  for (let point = 0; point < sheets[0].length; point++)
    visit(inPlyAxes(stress, 0, point), sheets.length > 6 ? inPlyAxes(fixed, 6, point) : undefined, point);
}
