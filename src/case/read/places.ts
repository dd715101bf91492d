import { boundingBox, contains } from '../../geometry/outline';
import type { Point } from '../../geometry/quadMesh';
import type { Geometry } from '../../geometry/shapes';
import type { Probe } from '../case';
import type { Field } from '../schema/field';
import { reportMissing } from '../schema/missing';
import { brief } from '../spelling';
import { DIMENSIONS } from '../units';
import type { Scope } from './scope';

/** A point of the mid-plane, given by `x` and `y`, that must lie on the part. */
export function readPoint(
  field: Field | undefined,
  subject: string,
  scope: Scope,
  geometry?: Geometry,
): Point | undefined {
  if (!field?.usable) return undefined;
  const [x, y] = [scope.number(field.get('x')), scope.isStrip ? 0 : scope.number(field.get('y'))];
  if (scope.isStrip) field.get('y')?.warn('Nothing varies with y on a strip, so y has no effect.');
  else if (geometry && !field.get('y') && !field.hasStrayKey) reportMissing(field, ['y']);
  if (x === undefined || y === undefined || !geometry) return undefined;
  const box = boundingBox(geometry);
  const within = (value: number, [low, high]: [number, number]): number =>
    Math.min(high, Math.max(low, value));
  const nearest: Point = [within(x, box.x), within(y, box.y)];
  if (contains(geometry, x, y)) return geometry.shape === 'mesh' ? [x, y] : nearest;
  const axis = nearest[0] !== x ? 'x' : nearest[1] !== y ? 'y' : undefined;
  if (!axis)
    return field.error(`${subject} at (${brief(x)}, ${brief(y)}) is outside the part, or in a hole.`);
  const [given, end] = [axis === 'x' ? x : y, box[axis][1]].map((value) =>
    scope.show(value, DIMENSIONS.length),
  );
  return field
    .get(axis)!
    .error(
      `${subject} is outside the part: ${axis} is ${given}, and the part runs from ${brief(box[axis][0])} to ${end}.`,
    );
}

export function readProbes(scope: Scope, geometry?: Geometry, thickness?: number): Probe[] {
  return (scope.root.get('probes')?.entries ?? []).flatMap((field) => {
    const subject = `The probe ${field.name}`;
    const point = readPoint(field, subject, scope, geometry);
    const z = readHeight(field.get('z'), subject, scope, thickness);
    const side = field.get('side')?.word === 'below' ? 'below' : 'above';
    return point && z !== undefined ? [{ name: field.name, x: point[0], y: point[1], z, side }] : [];
  });
}

function readHeight(
  field: Field | undefined,
  subject: string,
  scope: Scope,
  thickness?: number,
): number | undefined {
  if (!field || field.word === 'mid') return 0;
  const z = scope.number(field);
  if (thickness === undefined) return undefined;
  const half = thickness / 2;
  if (field.word) return field.word === 'top' ? half : -half;
  if (z === undefined) return undefined;
  if (Math.abs(z) <= half * (1 + 1e-6)) return Math.min(half, Math.max(-half, z));
  const [given, top] = [z, half].map((value) => scope.show(value, DIMENSIONS.length));
  return field.error(
    `${subject} is outside the part: z is ${given}. It is measured from the mid-plane, and runs from ${brief(-half)} to ${top}.`,
  );
}
