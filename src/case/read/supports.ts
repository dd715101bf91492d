import { boundarySides, sideKey } from '../../geometry/faces';
import { UNNAMED } from '../../geometry/gmsh/groups';
import { boundaryEdgeNames, edgeNames } from '../../geometry/outline';
import type { Side } from '../../geometry/quadMesh';
import type { Geometry } from '../../geometry/shapes';
import type { Case, Condition } from '../case';
import { type Field, respell } from '../schema/field';
import { closest, listed, matchKeyword } from '../spelling';
import type { Scalar } from '../text/tree';
import { isFixture, readDisplacements, readFixtures, readStiffness } from './fixtures';
import type { Scope } from './scope';

const NO_GROUPS =
  ' The mesh file has no element in any Physical Curve. Format 2.2 loses them with -save_all (Mesh.SaveAll): leave that out, or save as 4.1.';

/** The edge that a word names, in any letter case. */
export function findEdge(field: Field, word: Scalar, names: string[]): string | undefined {
  const edge = matchKeyword(word.text, names);
  if (edge !== undefined) return edge;
  const guess = closest(word.text, names);
  const cause = names[0] === UNNAMED ? NO_GROUPS : '';
  const message = `This part has no edge "${word.text}". ${guess ? `Did you mean ${guess}? ` : ''}Use ${listed(names, 'or')}.${cause}`;
  return field.report('error', message, word.span, respell(word, names));
}

export type Held = Pick<Case, 'supports' | 'contacts' | 'springs'>;

/** The supports, and the geometry with any edge that `all` has added to it. */
export function readSupports(
  scope: Scope,
  geometry?: Geometry,
  thickness = 1,
): Held & { geometry?: Geometry } {
  const all = scope.root.get('supports')?.entries ?? [];
  const fields = all.filter((field) => !isFixture(field));
  const conditions = fields.map((field) => readCondition(field, scope));
  const fixtures = readFixtures(all.filter(isFixture), scope, geometry, thickness);
  if (!geometry) return fixtures;

  const names = edgeNames(geometry);
  const given = new Map<string, { condition: Condition | 'free' | undefined; field: Field }>();
  fields.forEach((field, i) => {
    const edge = findEdge(field, field.key!, [...names, 'all']);
    if (edge !== undefined && given.has(edge))
      field.report('error', `${edge} is given twice. Keep one.`, field.key!.span);
    else if (edge !== undefined) given.set(edge, { condition: conditions[i], field });
  });

  const rest = given.has('all') ? remainingEdges(geometry, [...given.keys()]) : { geometry, names: [] };
  const underAll = new Set(rest.names);
  const held: Held = { supports: [], contacts: fixtures.contacts, springs: [] };
  for (const edge of edgeNames(rest.geometry)) {
    const { condition, field } = given.get(underAll.has(edge) ? 'all' : edge) ?? {};
    if (condition && field && condition !== 'free') held.supports.push({ edge, condition, path: field.path });
    const stiffness = readStiffness(field?.get('spring'), scope);
    if (stiffness) held.springs.push({ name: edge, edge, stiffness, path: field!.path });
  }
  held.supports.push(...fixtures.supports);
  held.springs.push(...fixtures.springs);
  return { ...held, geometry: rest.geometry };
}

/**
 * The edges that make up the boundary outside the named ones. Gmsh groups may overlap or run inside the part,
 * so what is left of such a group becomes an edge of its own.
 */
function remainingEdges(geometry: Geometry, named: string[]): { geometry: Geometry; names: string[] } {
  const others = edgeNames(geometry).filter((name) => !named.includes(name));
  if (geometry.shape !== 'mesh') return { geometry, names: others };
  const edges = new Map(geometry.mesh.edges);
  const open = new Set(
    boundarySides(geometry.mesh.cells.map(({ corners }) => corners)).map(([a, b]) => sideKey(a, b)),
  );
  const claim = (name: string): Side[] =>
    (edges.get(name) ?? []).filter(([a, b]) => open.delete(sideKey(a, b)));
  named.forEach(claim);
  const names = others.flatMap((name) => {
    const sides = claim(name);
    if (sides.length === 0) return [];
    const edge = sides.length === edges.get(name)!.length ? name : `rest of ${name}`;
    edges.set(edge, sides);
    return edge;
  });
  return { geometry: { ...geometry, mesh: { ...geometry.mesh, edges } }, names };
}

function readCondition(field: Field, scope: Scope): Condition | 'free' | undefined {
  if (field.node.kind !== 'mapping') return field.word as Condition | 'free' | undefined;
  if (field.node.entries.length === 0)
    return field.error(`${field.name} holds nothing. Name ux, uy or uz, or write free.`);
  const held = readDisplacements(field, scope);
  return Object.keys(held).length > 0 ? held : 'free';
}

/** The edges and supports that the strength check keeps away from. `all` represents each edge of the boundary that is not named. */
export function readIgnored(scope: Scope, geometry?: Geometry): NonNullable<Case['ignored']> {
  const distances = new Map<string, number>();
  const fixtures = (scope.root.get('supports')?.entries ?? []).filter(isFixture).map(({ name }) => name);
  for (const field of scope.root.get('strength')?.get('ignore')?.entries ?? []) {
    const distance = scope.number(field);
    const edge = geometry && findEdge(field, field.key!, [...edgeNames(geometry), ...fixtures, 'all']);
    if (!distance || edge === undefined) continue;
    if (edge !== 'all') distances.set(edge, distance);
    else
      for (const name of boundaryEdgeNames(geometry!)) distances.set(name, distances.get(name) ?? distance);
  }
  return Array.from(distances, ([edge, distance]) => ({ edge, distance }));
}
