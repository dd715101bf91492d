import type { Diagnostics } from '../diagnostic';
import { grouped, LIMITS } from '../limits';
import { advice, closest, listed, matchKeyword } from '../spelling';
import { type Entry, isEmpty, type List, type Mapping, type Node, type Scalar } from '../text/tree';
import { CASE } from './case';
import { Field, respell } from './field';
import { reportMissing } from './missing';
import { type Form, formOf, type ListOf, type Section, snippetText, type Spec, wordsOf } from './spec';

/** Joins a tree to the schema, and reports each key and each kind of value that does not belong. */
export function conform(root: Node, diagnostics: Diagnostics): Field {
  return check(new Field(root, CASE, [], undefined, diagnostics));
}

function adopt(parent: Field, step: string | number, node: Node, spec: Spec, key?: Scalar): void {
  parent.children.set(step, check(new Field(node, spec, [...parent.path, step], key, parent.diagnostics)));
}

function refuse(field: Field, ...report: Parameters<Field['error']>): void {
  field.error(...report);
  field.usable = false;
}

function check(field: Field): Field {
  const { node, spec, name } = field;
  const subject = field.key ? name : field.path.length > 0 ? `An entry of ${name}` : 'A case';
  const size = node.kind === 'scalar' ? 0 : node.kind === 'list' ? node.items.length : node.entries.length;
  if (isEmpty(node)) refuse(field, `${subject} has no value. It takes ${expected(field.declared)}.`);
  else if (!formOf(spec, node.kind)) refuse(field, `${subject} takes ${expected(field.declared)}.`);
  else if (size > LIMITS.entries)
    refuse(field, `${name} has too many entries: the limit is ${grouped(LIMITS.entries)}.`);
  else if (node.kind === 'scalar') checkWord(field, node);
  else if (node.kind === 'list' && spec.kind === 'list') checkList(field, node, spec);
  else if (node.kind === 'mapping' && spec.kind === 'section') checkSection(field, node, spec);
  else if (node.kind === 'mapping' && spec.kind === 'named') {
    for (const { key, value } of node.entries) {
      if (key.text === '' || key.text === '__proto__')
        field.report('error', `"${key.text}" cannot be a name.`, key.span);
      else if (isNew(field, key.text, key)) adopt(field, key.text, value, spec.value, key);
    }
  }
  return field;
}

function expected(spec: Spec): string {
  const example = spec.snippet ? `, such as ${snippetText(spec.snippet).trim().replace(/\s+/g, ' ')}` : '';
  if (spec.kind === 'either') return spec.alternatives.map(expected).join(', or ');
  if (spec.kind === 'choice') return listed(Object.keys(spec.words), 'or');
  if (spec.kind === 'quantity') return 'a number or an expression';
  if (spec.kind === 'list') return `a list${example}`;
  if (spec.kind === 'section') return `the keys ${listed(Object.keys(spec.keys), 'or')}`;
  if (spec.kind === 'named') return `names with their values${example}`;
  return spec.kind === 'material' || spec.kind === 'edge'
    ? `the name of one ${spec.kind}`
    : `one value${example}`;
}

function checkWord(field: Field, node: Scalar): void {
  if (node.text.includes('\ufffd') && (field.spec.kind === 'quantity' || field.spec.kind === 'layup')) {
    return refuse(
      field,
      'A character here is unreadable. Reopen the file in the encoding that it was saved with, such as Windows-1252.',
    );
  }
  if (field.spec.kind !== 'choice' || field.word) return;
  const words = Object.keys(wordsOf(field.spec));
  if (field.path[0] === 'version' && Number(node.text) === 1) return;
  if (field.path[0] === 'version')
    refuse(
      field,
      `This is format version ${node.text}, but this program reads version 1. Update the program.`,
    );
  else
    refuse(
      field,
      `"${node.text}" is not a choice for ${field.name}. ${advice(node.text, words)}`,
      respell(node, words),
    );
}

function checkList(field: Field, { items }: List, spec: ListOf): void {
  const [min, max] = spec.length ?? [0, Infinity];
  const gaps = items
    .slice(1)
    .map((item, i) => field.diagnostics.text.slice(items[i].span.end - 1, item.span.start + 1));
  const doubtful = gaps.some((gap) => /^\d,\d$/.test(gap)) && gaps.some((gap) => /^.,\s/.test(gap));
  const comma = doubtful
    ? ' A comma separates entries; if one is meant as a decimal comma, write a point.'
    : '';
  if (items.length < min || items.length > max) {
    const wanted = min === max ? `${min}` : items.length < min ? `at least ${min}` : `at most ${max}`;
    return refuse(
      field,
      `This list in ${field.name} has ${items.length} entries, and takes ${wanted}.${comma}`,
    );
  }
  if (doubtful) field.warn(`This list is read as ${items.length} entries.${comma}`);
  items.forEach((item, index) => adopt(field, index, item, spec.item));
}

function isNew(field: Field, name: string, key: Scalar): boolean {
  const first = field.get(name)?.key;
  if (first) {
    const { line } = field.diagnostics.range(first.span);
    field.report('error', `${name} is given twice; it is also on line ${line}. Keep one.`, key.span);
  }
  return !first;
}

function checkSection(field: Field, node: Mapping, spec: Section): void {
  const known = Object.keys(spec.keys);
  const meant: string[] = [];
  for (const entry of node.entries) {
    const name = matchKeyword(entry.key.text, known);
    if (name === undefined) meant.push(reportStray(field, entry, known) ?? '');
    // An optional section with nothing under it, as when its entries are commented out, is no section.
    else if (
      field.path.length === 0 &&
      isEmpty(entry.value) &&
      name !== 'units' &&
      !spec.required?.includes(name)
    )
      continue;
    else if (isNew(field, name, entry.key)) adopt(field, name, entry.value, spec.keys[name], entry.key);
  }
  field.form = spec.forms && chooseForm(field, spec.forms, meant);
  const required = field.form?.required ?? spec.required ?? [];
  reportMissing(
    field,
    required.filter((key) => !field.get(key) && !meant.includes(key)),
  );
}

/** Gives the key that was probably meant. */
function reportStray(field: Field, { key, value }: Entry, known: string[]): string | undefined {
  field.hasStrayKey = true;
  const unused = known.filter((name) => !field.get(name));
  const where = field.path.length === 0 ? 'a section of a case' : `a key of ${field.name}`;
  const misplaced = field.path.length > 0 && !closest(key.text, unused) && Object.hasOwn(CASE.keys, key.text);
  const hint = misplaced
    ? 'As a section of the case, it starts at the left margin.'
    : advice(key.text, unused);
  const message =
    /^\d/.test(key.text) && isEmpty(value)
      ? `The comma before ${key.text} starts a new entry. If it is a decimal comma, write a point.`
      : `"${key.text}" is not ${where}. ${hint}`;
  field.diagnostics.add(
    'error',
    key.setting ? `${message} (With ${key.setting}.)` : message,
    key.span,
    respell(key, unused),
  );
  return closest(key.text, unused);
}

/** The forms that best fit the keys given. `selector` is the keyword that picks a form, where one does. */
export function fittingForms(forms: Form[], given: string[], selector?: string): Form[] {
  if (forms[0].when) return forms.filter(({ when }) => selector === undefined || when === selector);
  const misfits = forms.map((form) => given.filter((key) => !keysOf(form).includes(key)).length);
  return forms.filter((_, i) => misfits[i] === Math.min(...misfits));
}

export function keysOf(form: Form): string[] {
  return [...form.required, ...(form.optional ?? [])];
}

function chooseForm(field: Field, forms: Form[], meant: string[]): Form | undefined {
  const selector = field.get(forms[0].required[0])?.word;
  if (forms[0].when && !selector) return undefined;
  const [form] = fittingForms(forms, [...field.children.keys(), ...meant] as string[], selector);
  for (const child of field.entries.filter(({ name }) => !keysOf(form).includes(name))) {
    // A spare dimension changes nothing, and lets a study vary the shape. Any other spare key means a different case.
    const harmless = form.when !== undefined && child.spec.kind === 'quantity';
    const takes = `A${/^[aeiou]/.test(form.name) ? 'n' : ''} ${form.name} takes ${listed(keysOf(form), 'and')}`;
    const message = harmless
      ? `${takes}, so ${child.name} has no effect on it.`
      : `${takes}, but not ${child.name}.`;
    child.report(harmless ? 'warning' : 'error', message, child.key!.span);
  }
  return form;
}
