import { type ErrorCode, isAlias, isMap, isScalar, isSeq, type ParsedNode, parseDocument } from 'yaml';
import { type Span, ValueError } from '../diagnostic';
import { grouped, LIMITS } from '../limits';
import { plainSpaces, repair, type Repaired, unmask } from './repair';
import { type Entry, flowText, type Node, type Scalar } from './tree';

/** The tree is the best guess at a text with faults. */
export interface Tree {
  root: Node;
  faults: { message: string; span: Span }[];
}

const NOTHING: Scalar = { kind: 'scalar', text: '', span: { start: 0, end: 0 } };
const TOO_DEEP = `This is nested too deeply: the limit is ${LIMITS.nesting} levels.`;
const TOO_LONG = `The case is too long: the limit is ${grouped(LIMITS.tokens)} words, punctuation marks and lines.`;
const MISALIGNED =
  'The indentation here does not line up. Keys of one section start in the same column, and need a colon.';

const WORDING: Partial<Record<ErrorCode, string>> = {
  BAD_INDENT: MISALIGNED,
  BLOCK_AS_IMPLICIT_KEY:
    'There are two keys here. Give each its own line, at the same indentation, or write {a: 1, b: 2}.',
  MULTILINE_IMPLICIT_KEY: 'This line needs the form "key: value". Is a colon missing?',
  BLOCK_IN_FLOW: 'Is a comma missing here? Between { } or [ ], commas separate the entries.',
  MULTIPLE_DOCS: 'A file holds one case. Remove this "---", or move what follows it to another file.',
  RESOURCE_EXHAUSTION: TOO_DEEP,
};

/** Reads the YAML of a case. Where tabs indent it, they are as wide as makes it line up. */
export function readTree(text: string): Tree {
  if (text.length > LIMITS.characters) {
    return refusal(`The file is too large: the limit is ${grouped(LIMITS.characters)} characters.`, 0);
  }
  if (text.includes('\0'))
    return refusal('This is not a text file: it holds a zero byte.', text.indexOf('\0'));
  if (text.includes('\x1b'))
    return refusal('This is a control code, as from a terminal. Delete it.', text.indexOf('\x1b'));
  const tab = /^[ -]*\t[ \t]*[^\s#]/m.exec(text);
  if (!tab) return readWithTabWidth(text, 2);
  const readings = [2, 4, 8].map((width) => readWithTabWidth(text, width));
  const sound = readings.filter((reading) => reading.faults.length === 0);
  if (new Set(sound.map(({ root }) => flowText(root))).size === 1) return sound[0];
  if (sound.length === 0)
    return readings.reduce((a, b) => (b.faults[0].span.start > a.faults[0].span.start ? b : a));
  const message =
    'Tabs and spaces are mixed, so the meaning depends on the width of a tab. Indent with spaces.';
  return { ...refusal(message, tab.index), root: sound[0].root };
}

function refusal(message: string, start: number): Tree {
  return { root: NOTHING, faults: [{ message, span: { start, end: start + 1 } }] };
}

function readWithTabWidth(text: string, tabWidth: number): Tree {
  const repaired = repair(text, tabWidth);
  if (repaired.beyond)
    return refusal(repaired.beyond.limit === 'nesting' ? TOO_DEEP : TOO_LONG, repaired.beyond.at);
  try {
    const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false } as const;
    const { contents, errors } = parseDocument(repaired.yaml, options);
    const root = convert(contents, plainSpaces(text), repaired);
    if (errors.length === 0) return { root, faults: [] };
    const { unclosed, sourceOffset } = repaired;
    // After the first fault YAML has lost its place, and what else it says misleads.
    const { code, message, pos } = errors.reduce((a, b) => (b.pos[0] < a.pos[0] ? b : a));
    const start = Math.min(sourceOffset(pos[0]), text.length - 1);
    if (unclosed !== undefined && unclosed <= start) {
      return { ...refusal(`This ${text[unclosed]} is never closed.`, unclosed), root };
    }
    const lineEnd = start + text.slice(start).search(/[\r\n]|$/);
    const span = { start, end: Math.max(start + 1, Math.min(sourceOffset(pos[1]), lineEnd)) };
    return { root, faults: [{ message: WORDING[code] ?? plainWords(message), span }] };
  } catch (error) {
    if (error instanceof ValueError)
      return { root: NOTHING, faults: [{ message: error.message, span: error.span! }] };
    if (error instanceof RangeError) return refusal(TOO_DEEP, 0);
    throw error;
  }
}

function plainWords(message: string): string {
  if (/^Missing , /.test(message)) return WORDING.BLOCK_IN_FLOW!;
  if (/^Implicit map keys/.test(message)) return WORDING.MULTILINE_IMPLICIT_KEY!;
  if (/^Missing closing/.test(message)) return 'A quotation mark is never closed.';
  if (/same column|without - indicator|seq-item-ind/.test(message)) return MISALIGNED;
  return `This cannot be read as YAML: ${unmask(message)}.`;
}

/** Expands aliases and merge keys, within the limits. */
function convert(contents: ParsedNode | null, source: string, { sourceOffset }: Repaired): Node {
  const anchors = new Map<string, { node: Node; size: number }>();
  let values = 0;
  let aliases = 0;

  const visit = (parsed: unknown, depth: number, fallback: number): Node => {
    if (!parsed) return { ...NOTHING, span: { start: fallback, end: fallback } };
    const { range, anchor } = parsed as ParsedNode;
    const span = range
      ? { start: sourceOffset(range[0]), end: sourceOffset(range[1]) }
      : { start: fallback, end: fallback };
    const before = values++;
    if (depth > LIMITS.nesting) throw new ValueError(TOO_DEEP, span);
    const node = isAlias(parsed) ? follow(parsed.source, span) : build(parsed, depth, span);
    if (values > LIMITS.values) {
      throw new ValueError(
        `With aliases expanded, the case passes the limit of ${grouped(LIMITS.values)} values.`,
        span,
      );
    }
    if (anchor) anchors.set(anchor, { node, size: values - before });
    return node;
  };

  const follow = (name: string, span: Span): Node => {
    const target = anchors.get(name);
    if (!target) throw new ValueError(`*${name} is an alias, but no value above is marked &${name}.`, span);
    if (++aliases > LIMITS.aliases) throw new ValueError(`The limit is ${LIMITS.aliases} aliases.`, span);
    values += target.size;
    return target.node;
  };

  const build = (parsed: unknown, depth: number, span: Span): Node => {
    if (isSeq(parsed)) {
      return { kind: 'list', span, items: parsed.items.map((item) => visit(item, depth + 1, span.start)) };
    }
    if (isMap(parsed)) {
      const entries = parsed.items.map((pair): Entry => {
        const key = visit(pair.key, depth + 1, span.start);
        const value = visit(pair.value, depth + 1, key.span.end);
        return {
          key: key.kind === 'scalar' ? key : { kind: 'scalar', text: flowText(key), span: key.span },
          value,
        };
      });
      return { kind: 'mapping', span, flow: parsed.flow === true, entries: merged(entries) };
    }
    if (!isScalar(parsed)) return { ...NOTHING, span };
    const plain = parsed.type === 'PLAIN';
    const written = unmask(parsed.source ?? '');
    const text = plain && /^(~|null|Null|NULL)$/.test(written) ? '' : written;
    const textStart = span.start + (plain ? 0 : 1);
    return {
      kind: 'scalar',
      span,
      text,
      textStart: source.startsWith(text, textStart) ? textStart : undefined,
    };
  };

  return visit(contents, 0, 0);
}

/** `<<: *other` brings in the keys of another mapping, except those given beside it. */
function merged(entries: Entry[]): Entry[] {
  const written = entries.filter(({ key }) => key.text !== '<<');
  if (written.length === entries.length) return entries;
  const taken = new Set(written.map(({ key }) => key.text));
  for (const entry of entries.filter(({ key }) => key.text === '<<')) {
    for (const other of entry.value.kind === 'list' ? entry.value.items : [entry.value]) {
      for (const inherited of other.kind === 'mapping' ? other.entries : [entry]) {
        if (!taken.has(inherited.key.text)) written.push(inherited);
        taken.add(inherited.key.text);
      }
    }
  }
  return written;
}
