import { STRAIN_ROUND_OFF } from '../base/tuning';
import type { Case } from '../case/case';
import { levelAt, sheetAt } from '../fields/sample';
import { DISPLACEMENTS, type Fields } from '../fields/solution';
import { peak } from '../linalg/vectors';
import { largestModulus } from '../section/stiffness';

export function largestDisplacement(fields: Fields): number {
  const levels = [fields.thickness.z[0], -fields.thickness.z[0]].map((z) => levelAt(fields, z));
  return Math.max(
    ...DISPLACEMENTS.flatMap((name) => levels.map((level) => Math.abs(peak(sheetAt(fields, name, level))))),
  );
}

/** If the supports only move the part as a rigid body, its stresses are round-off, and this bounds them. Otherwise zero. */
export function rigidNoise(problem: Case, fields: Fields, largestStress: number): number {
  if (problem.loads.length > 0) return 0;

  const noise =
    (STRAIN_ROUND_OFF * largestModulus(problem.plies) * largestDisplacement(fields)) / problem.thickness;
  return largestStress < noise ? noise : 0;
}
