// Where a key belongs, when it is a real key in the wrong place.
import { listed, matchKeyword } from '../spelling';
import { CASE } from './case';
import type { Field } from './field';
import { formOf, type Section, type Spec } from './spec';

/** The section that holds the keys of a value, or of each of its entries. */
function sectionOf(spec: Spec): Section | undefined {
  const form = formOf(spec, 'mapping') ?? formOf(spec, 'list');
  if (form?.kind === 'section') return form;
  return form?.kind === 'named'
    ? sectionOf(form.value)
    : form?.kind === 'list'
      ? sectionOf(form.item)
      : undefined;
}

const takes = (spec: Spec, key: string): boolean =>
  !!matchKeyword(key, Object.keys(sectionOf(spec)?.keys ?? {}));

/** The keys of a section that take this key themselves. */
function homesIn({ keys }: Section, key: string): string[] {
  return Object.keys(keys).filter((name) => takes(keys[name], key));
}

/** For a key that has been left out of its braces, or is not indented enough. `suitable` are the keys that could appear beside it. */
export function homeBelow({ spec }: Field, key: string, suitable: string[]): string | undefined {
  const section = spec as Section;
  const homes = homesIn(section, key).filter((name) => suitable.includes(name));
  if (homes.length === 0) return undefined;
  const isPlain = homes.length === 1 && section.keys[homes[0]].kind === 'section';
  return `It goes inside ${listed(homes, 'or')}${isPlain ? `, as in ${homes[0]}: {${key}: …}` : ''}.`;
}

export function homeElsewhere({ path }: Field, key: string): string | undefined {
  if (path.length > 0 && Object.hasOwn(CASE.keys, key))
    return 'As a section of the case, it starts at the left margin.';
  const material = sectionOf(CASE.keys.materials)!;
  if (path[0] === 'materials' && path.length > 2 && takes(material, key))
    return `It goes beside ${path[2]}, not inside it.`;
  if (takes(material.keys.strength, key)) return `It goes in a material, as in strength: {${key}: …}.`;
  const homes = homesIn(CASE, key).filter((name) => name !== path[0]);
  return homes.length === 1 ? `It goes in ${homes[0]}.` : undefined;
}
