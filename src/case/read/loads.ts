import { distanceToBoundary, edgeNames } from '../../geometry/outline';
import type { Point } from '../../geometry/quadMesh';
import type { Box, Geometry, Patch } from '../../geometry/shapes';
import { multiply } from '../../numerics/interval';
import type { Distribution, Face, Load, LoadVector } from '../case';
import type { Field } from '../schema/field';
import type { Scalar } from '../text/tree';
import { DIMENSIONS } from '../units';
import { readPair } from './geometry';
import { readPoint } from './places';
import type { Scope } from './scope';
import { findEdge } from './supports';

const AXES = ['x', 'y', 'z'] as const;

export function readLoads(scope: Scope, geometry?: Geometry): Load[] {
  return (scope.root.get('loads')?.entries ?? []).flatMap((field) => readLoad(field, scope, geometry));
}

function readLoad(field: Field, scope: Scope, geometry?: Geometry): Load[] {
  const { path } = field;
  const word = field.get('face')?.word as Face | 'both' | undefined;
  const faces: Face[] = word === 'both' ? ['top', 'bottom'] : word ? [word] : [];
  const patch = readPatch(field.get('patch'), scope);
  const traction = readVector(field.get('traction'), scope);
  switch (field.form?.name) {
    case 'pressure':
      return faces.map((face) => {
        const alongZ = readDistribution(field.get('pressure'), scope, face === 'top' ? -1 : 1);
        return { kind: 'traction', face, vector: [undefined, undefined, alongZ], patch, path };
      });
    case 'face traction':
      return faces.map((face) => ({ kind: 'traction', face, vector: traction, patch, path }));
    case 'point force': {
      const [x, y, z] = readVector(field.get('force'), scope).map((component) => component?.at(0, 0, 0) ?? 0);
      const at = readPoint(field.get('at'), 'This force', scope, geometry);
      const radius = field.get('radius');
      if (!at) return [];
      if (radius)
        return overDisc([x, y, z], at, radius, scope, geometry!).flatMap((spread) =>
          faces.map((face) => ({ ...spread, face, path })),
        );
      return faces.map((face) => ({ kind: 'force', face, force: [x, y, z], at, path }));
    }
    case 'body force':
      return [{ kind: 'body', vector: readVector(field.get('bodyForce'), scope), path }];
    default: {
      const name = field.get('edge');
      if (!geometry || name?.text === undefined) return [];
      const edge = findEdge(name, name.node as Scalar, edgeNames(geometry));
      return edge === undefined ? [] : [{ kind: 'edge', edge, vector: traction, path }];
    }
  }
}

/** A force with a radius is an even traction. None, if the radius is at fault. */
function overDisc(
  force: number[],
  [x, y]: Point,
  field: Field,
  scope: Scope,
  geometry: Geometry,
): { kind: 'traction'; vector: LoadVector; patch: Patch }[] {
  const radius = scope.number(field);
  if (!radius) return [];
  const room = distanceToBoundary(geometry, [x, y]);
  if (radius > room * (1 + 1e-6)) {
    field.error(
      `This radius reaches past an edge, ${scope.show(room, DIMENSIONS.length)} away, so some of the force would be lost. Make it smaller, or use a patch.`,
    );
    return [];
  }
  const area = scope.isStrip ? 2 * radius : Math.PI * radius ** 2;
  const vector = force.map((part): Distribution | undefined =>
    part === 0
      ? undefined
      : { at: () => part / area, variesInPlane: false, variesWithZ: false, path: field.path },
  ) as LoadVector;
  const across = scope.isStrip ? Infinity : radius;
  const patch: Patch = {
    x: [x - radius, x + radius],
    y: [y - across, y + across],
    ...(!scope.isStrip && { radius }),
  };
  return [{ kind: 'traction', vector, patch }];
}

function readVector(field: Field | undefined, scope: Scope): LoadVector {
  if (field?.node.kind === 'mapping' && field.node.entries.length === 0)
    field.error(`${field.name} needs x, y or z.`);
  return AXES.map((axis) => readDistribution(field?.get(axis), scope, 1)) as LoadVector;
}

function readDistribution(field: Field | undefined, scope: Scope, sign: 1 | -1): Distribution | undefined {
  const value = scope.value(field);
  if (!field || !value) return undefined;
  const { at, over, variables } = value;
  return {
    at: sign === 1 ? at : (x, y, z) => 0 - at(x, y, z),
    bounds: (x, y, z) => multiply([sign, sign], over({ x, y, z })),
    variesInPlane: variables.includes('x') || variables.includes('y'),
    variesWithZ: variables.includes('z'),
    path: field.path,
  };
}

function readPatch(field: Field | undefined, scope: Scope): Box | undefined {
  if (!field) return undefined;
  if (field.node.kind === 'mapping' && field.node.entries.length === 0)
    field.error('patch needs x, y or both.');
  if (scope.isStrip)
    field.get('y')?.warn('Nothing varies with y on a strip, so the patch covers the whole width.');
  const interval = (axis: Field | undefined): [number, number] => {
    const [from, to] = readPair(axis, scope) ?? [-Infinity, Infinity];
    if (from === to)
      axis!.error(`The patch has no size along ${axis!.name}. For a concentrated load, use force.`);
    return [Math.min(from, to), Math.max(from, to)];
  };
  return { x: interval(field.get('x')), y: interval(scope.isStrip ? undefined : field.get('y')) };
}
