import { boundarySides, sideKey } from '../../geometry/faces';
import { boundaryEdgeNames, edgeNames } from '../../geometry/outline';
import type { Side } from '../../geometry/quadMesh';
import type { Geometry } from '../../geometry/shapes';
import type { Case, Condition, Support } from '../case';
import { type Field, respell } from '../schema/field';
import { closest, listed, matchKeyword } from '../spelling';
import type { Scalar } from '../text/tree';
import type { Scope } from './scope';

/** The edge that a word names, in any letter case. */
export function findEdge(field: Field, word: Scalar, names: string[]): string | undefined {
  const edge = matchKeyword(word.text, names);
  if (edge !== undefined) return edge;
  const guess = closest(word.text, names);
  const message = `This part has no edge "${word.text}". ${guess ? `Did you mean ${guess}? ` : ''}Use ${listed(names, 'or')}.`;
  return field.report('error', message, word.span, respell(word, names));
}

/** The supports, and the geometry with any edge that `all` has added to it. */
export function readSupports(
  scope: Scope,
  geometry?: Geometry,
): { supports: Support[]; geometry?: Geometry } {
  const fields = scope.root.get('supports')?.entries ?? [];
  const conditions = fields.map((field) => readCondition(field, scope));
  if (!geometry) return { supports: [] };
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
  const supports = edgeNames(rest.geometry).flatMap((edge) => {
    const { condition, field } = given.get(underAll.has(edge) ? 'all' : edge) ?? {};
    return condition && field && condition !== 'free' ? [{ edge, condition, path: field.path }] : [];
  });
  return { supports, geometry: rest.geometry };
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
  return Object.fromEntries(field.entries.map((component) => [component.name, scope.number(component)]));
}

/** The edges that the strength verdict keeps away from. `all` stands for each edge of the boundary that is not named. */
export function readIgnored(scope: Scope, geometry?: Geometry): NonNullable<Case['ignored']> {
  const distances = new Map<string, number>();
  for (const field of scope.root.get('strength')?.get('ignore')?.entries ?? []) {
    const distance = scope.number(field);
    const edge = geometry && findEdge(field, field.key!, [...edgeNames(geometry), 'all']);
    if (!distance || edge === undefined) continue;
    if (edge !== 'all') distances.set(edge, distance);
    else
      for (const name of boundaryEdgeNames(geometry!)) distances.set(name, distances.get(name) ?? distance);
  }
  return Array.from(distances, ([edge, distance]) => ({ edge, distance }));
}
