import { boundaryEdgeNames, edgeNames } from '../../plane/outline/check';
import type { Condition, Geometry, Support } from '../case';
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

export function readSupports(scope: Scope, geometry: Geometry | undefined): Support[] {
  const fields = scope.root.get('supports')?.entries ?? [];
  const conditions = fields.map((field) => readCondition(field, scope));
  if (!geometry) return [];
  const names = edgeNames(geometry);
  const given = new Map<string, { condition: Condition | 'free' | undefined; field: Field }>();
  fields.forEach((field, i) => {
    const edge = findEdge(field, field.key!, [...names, 'all']);
    if (edge !== undefined && given.has(edge))
      field.report('error', `${edge} is given twice. Keep one.`, field.key!.span);
    else if (edge !== undefined) given.set(edge, { condition: conditions[i], field });
  });
  const underAll = new Set(given.has('all') ? boundaryEdgeNames(geometry) : []);
  return names.flatMap((edge) => {
    const { condition, field } = given.get(edge) ?? (underAll.has(edge) ? given.get('all')! : {});
    return condition && field && condition !== 'free' ? [{ edge, condition, path: field.path }] : [];
  });
}

function readCondition(field: Field, scope: Scope): Condition | 'free' | undefined {
  if (field.node.kind !== 'mapping') return field.word as Condition | 'free' | undefined;
  if (field.node.entries.length === 0)
    return field.error(`${field.name} holds nothing. Name ux, uy or uz, or write free.`);
  return Object.fromEntries(field.entries.map((component) => [component.name, scope.number(component)]));
}
