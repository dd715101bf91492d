import { closureOf, collisionOf } from '../../geometry/bendFaults';
import type { Bend, Bends } from '../../geometry/bends';
import { boundingBox } from '../../geometry/outline';
import type { Geometry } from '../../geometry/shapes';
import { DEGREE } from '../../geometry/vector';
import { LIMITS } from '../limits';
import type { Field } from '../schema/field';
import { brief } from '../spelling';
import { DIMENSIONS } from '../units';
import type { Scope } from './scope';

const known = new WeakMap<Scope, Bends | undefined>();

const isTube = (geometry?: Field): boolean => geometry?.get('shape')?.word === 'tube';
const axisOf = (geometry: Field): number =>
  Number(isTube(geometry) || geometry.get('bendAlong')?.word === 'y');

export function isBent(geometry?: Field): boolean {
  return isTube(geometry) || !!geometry?.get('profile');
}

/** The sizes that a profile or a tube gives, in place of keys of the geometry. */
export function impliedSizes(geometry?: Field): string[] {
  if (isTube(geometry)) return ['width', 'radius'];
  const isPlain = ['strip', 'rectangle'].includes(geometry?.get('shape')?.word ?? '');
  return isPlain && isBent(geometry) ? [axisOf(geometry!) ? 'width' : 'length'] : [];
}

/** One of those. Undefined if the profile is at fault. */
export function impliedSize(scope: Scope, name: string): number | undefined {
  return name === 'radius'
    ? radiusOf(scope.root.get('geometry')!, scope)
    : readBends(scope)?.segments.at(-1)!.to;
}

/** Of the mid-surface. */
function radiusOf(field: Field, scope: Scope): number | undefined {
  if (field.get('radius')) return scope.number(field.get('radius'));
  const [inner, thickness] = [scope.number(field.get('innerRadius')), scope.thickness()];
  return inner && thickness && inner + thickness / 2;
}

/** Undefined if there are none, or if they are at fault. */
export function readBends(scope: Scope): Bends | undefined {
  const field = scope.root.get('geometry');
  const list = isTube(field) ? field : field?.get('profile');
  if (!list?.usable) return undefined;
  if (!known.has(scope))
    known.set(
      scope,
      scope.tracked(list, () => readSegments(field!, scope)),
    );
  return known.get(scope);
}

function readSegments(geometry: Field, scope: Scope): Bends | undefined {
  const parts = isTube(geometry) ? [geometry] : geometry.get('profile')!.entries;
  const segments: Bend[] = [];
  for (const part of parts) {
    const from = segments.at(-1)?.to ?? 0;
    const isStraight = part !== geometry && part.get('length');
    const angle = part === geometry ? 360 : scope.number(part.get('angle'));
    if (angle !== undefined && !(angle !== 0 && Math.abs(angle) <= 360))
      return part.get('angle')!.error('A bend turns by more than 0 and at most 360 degrees, either way.');
    const radius = isStraight ? undefined : radiusOf(part, scope);
    const length = isStraight
      ? scope.number(isStraight)
      : radius && angle && radius * Math.abs(angle) * DEGREE;
    if (!length) return undefined;
    const curvature = isStraight ? 0 : Math.sign(angle!) / radius!;
    // Radii that differ by round-off are one.
    const same = segments.find(
      (other) => Math.abs(other.curvature - curvature) <= 1e-12 * Math.abs(curvature),
    );
    segments.push({ from, to: from + length, curvature: same?.curvature ?? curvature });
  }
  return {
    axis: axisOf(geometry),
    segments,
    closed: isTube(geometry) || geometry.get('closed')?.word === 'true',
  };
}

/** Reports what keeps a bent part from being made, and says whether it can be. */
export function checkBends(geometry: Geometry, bends: Bends, scope: Scope): boolean {
  const field = scope.root.get('geometry')!;
  const parts = isTube(field) ? [field] : field.get('profile')!.entries;
  const thickness = scope.thickness() ?? 0;
  const show = (length: number): string => scope.show(length, DIMENSIONS.length);
  const refuse = (at: Field, message: string): boolean => !!at.error(message);

  const tight = bends.segments.findIndex(({ curvature }) => Math.abs(curvature) * thickness > 2 * (1 - 1e-3));
  if (tight >= 0)
    return refuse(
      parts[tight].get('radius') ?? parts[tight].get('innerRadius')!,
      `This radius is too tight: the mid-surface's must be more than half the thickness, ${show(thickness / 2)}, to leave room inside the bend.`,
    );
  if (new Set(bends.segments.map(({ curvature }) => curvature).filter(Boolean)).size > LIMITS.radii)
    return refuse(
      field.get('profile')!,
      `The profile has too many different radii: the limit is ${LIMITS.radii}.`,
    );
  const range = boundingBox(geometry)[bends.axis ? 'y' : 'x'];
  const speck = bends.segments.findIndex(({ from, to }) => to - from < 1e-5 * (range[1] - range[0]));
  if (speck >= 0) return refuse(parts[speck], 'This segment is too short to mesh beside the whole part.');
  const { gap, kink, meets } = closureOf(bends);
  if (bends.closed && !meets)
    return refuse(
      field.get('closed')!,
      `The profile does not close: its ends are ${show(gap)} apart, and its turn is ${brief(kink / DEGREE, 3)} degrees off a full one.`,
    );
  const hit = collisionOf(bends, thickness, range);
  if (hit)
    return refuse(
      parts[hit[1]],
      `The profile runs into itself: this segment meets ${hit[0] === hit[1] ? 'its own start' : `segment ${hit[0] + 1}`}.`,
    );
  if (meets && !bends.closed && impliedSizes(field).length > 0)
    field
      .get('profile')!
      .warn(
        'The ends of the profile meet, and are not joined: the part is slit there. To join them, add closed: true.',
      );
  return true;
}
