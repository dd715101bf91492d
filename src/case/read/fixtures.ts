// The supports that are not on an edge: ribs, grips, rollers, feet and foundations.
import { imagesOf } from '../../geometry/bends';
import { boundingBox, edgeNames } from '../../geometry/outline';
import type { Geometry, Patch } from '../../geometry/shapes';
import type { Case, Displacements, Face } from '../case';
import { grouped, LIMITS } from '../limits';
import type { Field } from '../schema/field';
import { brief, matchKeyword } from '../spelling';
import { DIMENSIONS } from '../units';
import { missesPart, readDistribution, readPatch, readVector } from './distributions';
import type { Scope } from './scope';

type Fixtures = Pick<Case, 'supports' | 'contacts' | 'springs'>;

/** As a part of the part's size: a line this close to an end of it is on that end. */
const ON_END = 1e-6;

export function isFixture(field: Field): boolean {
  return ['x', 'y', 'face', 'patch', 'contact'].some((key) => field.get(key));
}

export function readDisplacements(field: Field, scope: Scope): Displacements {
  const given = field.entries.filter(({ name }) => /^u[xyz]$/.test(name));
  return Object.fromEntries(
    given.map((one) => [one.name, scope.number(one) ?? readDistribution(one, scope)]),
  );
}

export function readStiffness(field: Field | undefined, scope: Scope): number[] | undefined {
  const stiffness = readVector(field, scope).map((part) => part?.at(0, 0, 0) ?? 0);
  if (stiffness.some((part) => part < 0)) field!.error('A spring cannot have a negative stiffness.');
  return stiffness.some(Boolean) ? stiffness : undefined;
}

export function readFixtures(
  fields: Field[],
  scope: Scope,
  geometry: Geometry | undefined,
  thickness: number,
): Fixtures {
  const fixtures: Fixtures = { supports: [], contacts: [], springs: [] };
  if (fields.length > LIMITS.fixtures) {
    const message = `There are too many supports that are not on an edge: the limit is ${grouped(LIMITS.fixtures)}. A foundation may replace them.`;
    return scope.root.get('supports')!.error(message) ?? fixtures;
  }
  for (const field of fields) {
    const { name, path } = field;
    const kind = field.form!.name;
    const face = field.get('face')?.word as Face;
    const [condition, stiffness] = [
      readDisplacements(field, scope),
      readStiffness(field.get('spring'), scope),
    ];
    const isLine = kind === 'rib' || kind === 'roller';
    const line = isLine ? readLine(field, scope, geometry, thickness) : undefined;
    const patch = line?.patch ?? readPatch(field.get('patch'), scope);
    if (kind !== 'foundation' && Object.keys(condition).length === 0)
      field.error(`${name} holds nothing. Name ux, uy or uz.`);
    if (!geometry || (patch && !isLine && missesPart(patch, field.get('patch')!, geometry))) continue;
    if (patch && imagesOf(patch, geometry.bends).length > 1)
      field
        .get('patch')!
        .error(
          `This ${kind} crosses the seam of the closed profile. Move it, or give each side of the seam its own.`,
        );
    if (matchKeyword(name, [...edgeNames(geometry), 'all']))
      field.report(
        'error',
        `${name} names an edge, so it cannot name a ${kind}. Choose another name.`,
        field.key!.span,
      );

    if (stiffness) fixtures.springs.push({ name, face, patch, stiffness, path });
    else if (patch && face && kind !== 'foundation')
      fixtures.contacts.push({ name, face, patch, across: line?.across, condition, path });
    else if (patch && !face) fixtures.supports.push({ edge: name, patch, condition, path });
  }
  if (fixtures.contacts.length > LIMITS.contacts)
    scope.root
      .get('supports')!
      .error(
        `There are too many rollers and feet: the limit is ${LIMITS.contacts}. A foundation may replace them.`,
      );
  return fixtures;
}

/** A rib's line, or a roller's band. */
function readLine(
  field: Field,
  scope: Scope,
  geometry: Geometry | undefined,
  thickness: number,
): { across: 'x' | 'y'; patch: Patch } | undefined {
  const kind = field.form!.name;
  const given = (['x', 'y'] as const).filter((axis) => field.get(axis));
  const width = kind === 'rib' ? 0 : (scope.number(field.get('contact')) ?? thickness / 2);
  const [at] = given.map((axis) => scope.number(field.get(axis)));
  if (given.length !== 1)
    return field.error(
      `A ${kind} runs right across the part, so it needs x or y, but not both. To constrain a small area, give a patch.`,
    );
  const [across] = given;
  const place = field.get(across)!;
  if (across === 'y' && scope.isStrip)
    return place.error(`Nothing varies with y on a strip, so a ${kind} needs x.`);
  if (at === undefined || !geometry) return undefined;

  const [from, to] = boundingBox(geometry)[across];
  const slack = ON_END * (to - from);
  if (at < from - slack || at > to + slack)
    return place.error(
      `This ${kind} is outside the part, which runs from ${brief(from)} to ${scope.show(to, DIMENSIONS.length)}.`,
    );
  const [isOnEnd, isPastEnd] = [
    at < from + slack || at > to - slack,
    at - width / 2 < from - slack || at + width / 2 > to + slack,
  ];
  if ((isOnEnd || isPastEnd) && geometry.bends?.closed && 'xy'[geometry.bends.axis] === across)
    return place.error(
      `A ${kind} cannot lie on the seam, where the closed profile starts. Move it round the part.`,
    );
  if (kind === 'rib' && isOnEnd)
    return place.error('This rib lies on the end of the part. Name that edge instead.');
  if (isPastEnd)
    return place.error(
      `This roller's band of contact, ${scope.show(width, DIMENSIONS.length)} wide, reaches past the end of the part. Move it in, narrow its contact, or support the edge instead.`,
    );
  return {
    across,
    patch: { x: [-Infinity, Infinity], y: [-Infinity, Infinity], [across]: [at - width / 2, at + width / 2] },
  };
}
