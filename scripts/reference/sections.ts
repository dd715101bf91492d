import { formOf, type Section, snippetText, type Spec, wordsOf } from '../../src/case/schema/spec';
import { listed } from '../../src/case/spelling';
import { table } from '../formatted';

export const code = (text: string): string => `\`${text}\``;

/** The mapping with fixed keys that a spec holds, through any lists and chosen names. */
function innerSection(spec: Spec): Section | undefined {
  const form = formOf(spec, 'mapping') ?? formOf(spec, 'list');
  if (form?.kind === 'named') return innerSection(form.value);
  return form?.kind === 'list' ? innerSection(form.item) : form?.kind === 'section' ? form : undefined;
}

function kindOfValue(spec: Spec): string {
  const words = Object.keys(wordsOf(spec)).map(code);
  if (spec.kind === 'either') return spec.alternatives.map(kindOfValue).join(', or ');
  if (spec.kind === 'choice') return listed(words, 'or');
  if (spec.kind === 'quantity')
    return listed([spec.whole?.join(' to ') ?? spec.dimension ?? 'any value', ...words], 'or');
  if (spec.kind === 'section') return code(`{${Object.keys(spec.keys).join(', ')}}`);
  return spec.kind === 'named'
    ? 'names with values'
    : spec.kind === 'material' || spec.kind === 'edge'
      ? 'name'
      : spec.kind;
}

function keyRows(section: Section, prefix = ''): string[][] {
  return Object.entries(section.keys).flatMap(([name, spec]) => {
    const inner = innerSection(spec);
    const isVector = inner && ['x,y,z', 'x,y'].includes(Object.keys(inner.keys).join());
    const kind = isVector ? `${kindOfValue(spec)}, each a ${kindOfValue(inner.keys.x)}` : kindOfValue(spec);
    const step = spec.kind === 'list' ? '.N.' : spec.kind === 'named' ? '.NAME.' : '.';
    return [
      [code(prefix + name), kind, spec.default ?? '', spec.doc],
      ...(inner && !isVector ? keyRows(inner, prefix + name + step) : []),
    ];
  });
}

function wordTable(name: string, spec: Spec): string[] {
  const words = Object.entries(wordsOf(spec));
  return words.length > 1
    ? [
        table(
          [name, 'meaning'],
          words.map(([word, meaning]) => [code(word), meaning]),
        ),
      ]
    : [];
}

/** One top-level key: its meaning, forms, keys and keywords. */
export function describeSection(name: string, spec: Spec): string {
  const section = innerSection(spec);
  const parts = [`## ${name}`, spec.default ? `${spec.doc} Default: ${spec.default}.` : spec.doc];
  parts.push(
    ...wordTable(spec.kind === 'named' ? 'condition' : name, spec.kind === 'named' ? spec.value : spec),
  );
  // A list of loads is described once, under `loads`.
  if (!section || name === 'loadCases') return parts.join('\n\n');
  if (section !== spec) parts.push(section.doc);
  if (section.forms) {
    const rows = section.forms.map(({ name: form, required, snippet }) => {
      return [form, required.map(code).join(', '), /\$\d/.test(snippet) ? '' : code(snippetText(snippet))];
    });
    parts.push(table(['form', 'needs', 'example'], rows));
  }
  parts.push(table(['key', 'value', 'default', 'meaning'], keyRows(section)));
  parts.push(...Object.entries(section.keys).flatMap(([key, inner]) => wordTable(code(key), inner)));
  return parts.join('\n\n');
}
