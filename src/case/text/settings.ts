import type { Setting } from '../case';
import { type Span, ValueError } from '../diagnostic';
import { LIMITS } from '../limits';
import { CASE } from '../schema/case';
import { childSpec, formOf, type Spec } from '../schema/spec';
import { matchKeyword } from '../spelling';
import { readTree } from './read';
import { type Entry, isEmpty, type Node } from './tree';

/** The keys that a setting's name represents. A name with no dot is a parameter, unless only a section has it. */
export function settingPath(root: Node, name: string): string[] {
  const steps = name
    .replace(/\[(\d+)\]/g, '.$1')
    .split('.')
    .map((step) => step.trim());
  if (steps.length > 1) return steps;
  const parameters = findEntry(root, CASE, 'parameters')?.value;
  const isParameter =
    parameters?.kind === 'mapping' && parameters.entries.some(({ key }) => key.text === steps[0]);
  return !isParameter && matchKeyword(steps[0], Object.keys(CASE.keys)) ? steps : ['parameters', steps[0]];
}

/** The spec at some keys and list indices, in any spelling. */
export function specAtSteps(steps: (string | number)[]): Spec | undefined {
  return steps.reduce<Spec | undefined>((spec, step) => {
    const indexed = spec && /^\d+$/.test(String(step)) && formOf(spec, 'list');
    return childSpec(spec, indexed ? Number(step) : step);
  }, CASE);
}

/** A copy of the tree with one value replaced or added. What is new takes the place of what is nearest in the text. */
export function applySetting(root: Node, name: string, value: Setting): Node {
  const setting = `${name}=${value}`;
  const refuse = (reason: string, span: Span): never => {
    throw new ValueError(`Cannot set ${setting}: ${reason}`, span);
  };

  const put = (node: Node | undefined, spec: Spec | undefined, steps: string[], near: Span): Node => {
    if (steps.length === 0) return placed(readValue(spec, near), near, setting);
    const [step, ...rest] = steps;
    const absent = !node || isEmpty(node);
    const indexed = /^\d+$/.test(step) && spec !== undefined && formOf(spec, 'list') !== undefined;
    if (node?.kind === 'list' || (absent && indexed)) {
      const items = node?.kind === 'list' ? [...node.items] : [];
      const index = /^\d+$/.test(step) ? Number(step) : Infinity;
      if (index > items.length)
        refuse(`the list has ${items.length} entries, counted from 0, so none is "${step}".`, near);
      items[index] = put(items[index], childSpec(spec, index), rest, items[index]?.span ?? near);
      return { kind: 'list', span: node?.span ?? near, items };
    }
    if (node?.kind === 'scalar' && !absent)
      refuse(`"${node.text}" is one value, with no "${step}" in it.`, near);
    const entries = node?.kind === 'mapping' ? [...node.entries] : [];
    const old = findEntry(node, spec, step);
    const key = old?.key ?? { kind: 'scalar', text: step, span: near, setting };
    const place = old?.value.kind === 'scalar' && !isEmpty(old.value) ? old.value.span : key.span;
    entries[old ? entries.indexOf(old) : entries.length] = {
      key,
      value: put(old?.value, childSpec(spec, step), rest, place),
    };
    return node?.kind === 'mapping'
      ? { ...node, entries }
      : { kind: 'mapping', span: near, flow: true, entries, setting };
  };

  const readValue = (spec: Spec | undefined, span: Span): Node => {
    const text = String(value).trim();
    if (spec?.kind === 'text' || !/^[[{"']/.test(text)) return { kind: 'scalar', text, span };
    const { root: wrapper, faults } = readTree(`${spec?.kind === 'layup' ? 'layup' : 'value'}: ${text}`);
    if (faults.length > 0 || wrapper.kind !== 'mapping')
      return refuse(faults[0]?.message ?? 'it is no value.', span);
    return wrapper.entries[0].value;
  };

  const steps = settingPath(root, name);
  const start = { start: 0, end: 0 };
  if (steps.includes('') || steps.length > LIMITS.nesting)
    refuse('name a parameter, or a path such as solver.method.', start);
  return put(root, CASE, steps, start);
}

function findEntry(node: Node | undefined, spec: Spec | undefined, name: string): Entry | undefined {
  if (node?.kind !== 'mapping') return undefined;
  const form = spec && formOf(spec, 'mapping');
  const caseSensitive = form?.kind === 'named' && form.names !== 'edge';
  const exact = node.entries.find(({ key }) => key.text === name);
  return (
    exact ?? (caseSensitive ? undefined : node.entries.find(({ key }) => matchKeyword(key.text, [name])))
  );
}

function placed(node: Node, span: Span, setting: string): Node {
  if (node.kind === 'scalar') return { kind: 'scalar', text: node.text, span, setting };
  if (node.kind === 'list')
    return { ...node, span, setting, items: node.items.map((item) => placed(item, span, setting)) };
  const entries = node.entries.map(({ key, value }): Entry => ({
    key: { kind: 'scalar', text: key.text, span, setting },
    value: placed(value, span, setting),
  }));
  return { ...node, span, setting, entries };
}
