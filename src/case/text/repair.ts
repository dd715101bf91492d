import { LIMITS } from '../limits';

/** Strict YAML made from a case as people type it. */
export interface Repaired {
  yaml: string;
  /** The offset in the case of an offset in `yaml`. */
  sourceOffset: (offset: number) => number;
  /** The offset of a bracket that is never closed. */
  unclosed?: number;
  /** The limit that the text passes, and where. `yaml` stops there. */
  beyond?: { limit: 'nesting' | 'tokens'; at: number };
}

/** Punctuation that YAML must not see moves to the Private Use Area, and `unmask` brings it back. */
const MASK = 0xe000;

function mask(text: string, punctuation = /[,:[\]{}\\'"&*!|>%@`?]/g): string {
  return text.replace(punctuation, (character) => String.fromCharCode(MASK + character.charCodeAt(0)));
}

export function unmask(text: string): string {
  return text.replace(/[\ue020-\ue07f]/g, (character) => String.fromCharCode(character.charCodeAt(0) - MASK));
}

/** Odd spaces, a lone carriage return and a DOS end-of-file mark become plain ones. The length stays. */
export function plainSpaces(text: string): string {
  return text
    .replace(/[\u00a0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]/g, ' ')
    .replaceAll('\x1a', ' ')
    .replace(/\r(?!\n)/g, '\n');
}

const INDENT = /[ \t]*(?:[-–—−•](?:[ \t]+|(?=\r?\n|$)))*/y;
const NEXT_ENTRY = /([ \t]{0,200})(?:- |\p{L}\w{0,200}:)/uy;
const COMMENT = /#[^\n]*/y;
const QUOTED = /"(?:[^"\\]|\\[^])*"|'(?:[^']|'')*'/y;
const CURLY_QUOTED = /[“„‘][^“”‘’"'\n]{0,4000}[”“’]/y;
const KEY = /([\p{L}\p{N}_][\p{L}\p{N}_. -]{0,200})(\t{0,9}:)(?![\\/])/uy;
const BLOCK_TEXT = /[|>][-+\d]{0,2}[ \t]*(?:#[^\n]*)?\r?\n/y;
/** To the end of the line, or to its comment. */
const REST_OF_LINE = /(?:\S|[ \t]+(?=[^\s#]))+/y;
/** A title that YAML already reads as meant: quoted, an alias, or with an anchor or a tag. */
const STRICT_TITLE = /[&!]|(?:\*\w+|"(?:[^"\\]|\\[^])*"|'(?:[^']|'')*')[ \t]*(?:#|$)/my;
/** Brackets with no list, mapping or quotation inside, and what follows them, such as `[0/90]2s`. */
const LAYUP = /\[(?:[^[\]\n"'#]|\[[^[\]\n"'#]{0,400}\]){0,4000}\]((?:[ \t]?[\p{L}\p{N}_^]|\{\w+\})*)/uy;
const PARENTHESES = /\((?:[^()\n#]|\((?:[^()\n#]|\([^()\n#]{0,400}\)){0,400}\)){0,4000}\)/y;
/** Digits after a comma that do not begin a key, as in `{nu: 0,3}`. */
const DECIMAL_COMMA = /(?<=\d),(?=\d)(?![^,{}[\]\n]{0,200}:)/y;
const WORD = /[\p{L}\p{N}_.]+|[^]/uy;

/**
 * Forgives what is clear to a reader but is not YAML: tabs, a missing space after a colon, an unquoted layup, a
 * colon in the title, and commas within brackets of an expression. A decimal comma stays in its value, to be named.
 */
export function repair(original: string, tabWidth: number): Repaired {
  const text = plainSpaces(original);
  const shifts: { from: number; by: number }[] = [];
  const brackets: number[] = [];
  let yaml = '';
  let at = 0;
  let beyond: Repaired['beyond'];
  let tokens = 0;
  /** What may start here: a key or a value, a value alone, or nothing since a value has begun. */
  let expecting: 'key' | 'value' | 'rest' = 'key';
  let key = '';
  let indent = 0;
  /** The indentation of the key or dash that the open brackets belong to; none if they are the whole case. */
  let openerIndent = -1;
  let unclosed: number | undefined;

  const peek = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    return pattern.exec(text);
  };
  const emit = (length: number, replacement = text.slice(at, at + length)): void => {
    if (/^ *[^ \r#]/.test(replacement) && ++tokens > LIMITS.tokens) beyond ??= { limit: 'tokens', at };
    yaml += replacement;
    at += length;
    if (replacement.length !== length) shifts.push({ from: yaml.length, by: at - yaml.length });
  };
  const inBraces = (): boolean => text[brackets.at(-1) ?? -1] === '{';

  const startLine = (): void => {
    if (brackets.length > 0) {
      const next = peek(NEXT_ENTRY);
      if (next && next[1].length <= openerIndent) unclosed ??= brackets[0];
      return;
    }
    const lead = peek(INDENT)![0];
    if (lead.split('-').length > LIMITS.nesting) beyond ??= { limit: 'nesting', at };
    emit(lead.length, expandTabs(lead.replace(/[–—−•]/g, '-'), tabWidth));
    [expecting, key, indent] = ['key', '', lead.length];
    openerIndent = text[at] === '{' && !lead.trim() ? -1 : lead.search(/\S|$/);
  };

  const readKey = (): boolean => {
    const found = expecting === 'key' && peek(KEY);
    if (!found) return false;
    const cramped = /\S/.test(text[at + found[0].length] ?? '');
    emit(found[0].length, cramped ? `${found[0]} ` : found[0]);
    [expecting, key] = ['value', found[1].trim().toLowerCase()];
    return true;
  };

  const skipBlockText = (): void => {
    emit(peek(BLOCK_TEXT)![0].length - 1);
    const deeperLine = new RegExp(`\\n(?:[ \\t]{${indent + 1}}[^\\n]*|[ \\t\\r]*(?=\\n))`, 'y');
    for (let line = peek(deeperLine); line; line = peek(deeperLine)) emit(line[0].length);
  };

  /** A value that YAML must take whole, as it should be written. */
  const wholeValue = (): string | undefined => {
    const isTitle = key === 'title' && indent === 0 && brackets.length === 0;
    if (isTitle && !peek(STRICT_TITLE)) return mask(peek(REST_OF_LINE)![0]);
    // After a key on its line, `- 5` is a sign, not the start of a list.
    if (key && peek(/- +[^\s{]/y)) return mask('-', /-/);
    const quoted = peek(QUOTED)?.[0];
    // In "[0/90\]s" the backslash marks the centre ply; it is no escape.
    if (quoted)
      return quoted.replace(/\\\\|\\(?=[\])])/g, (slash) => (slash.length === 1 ? mask(slash) : slash));
    const curly = peek(CURLY_QUOTED)?.[0];
    if (curly) return `'${curly.slice(1, -1)}'`;
    const layup = text[at] === '[' && peek(LAYUP);
    return layup && (key === 'layup' || layup[1]) && !layup[0].includes('{ ') ? mask(layup[0]) : undefined;
  };

  const readPunctuation = (character: string): boolean => {
    if (character === ',' && inBraces() && peek(DECIMAL_COMMA)) emit(1, mask(','));
    else if (character === ',' && brackets.length > 0) {
      [expecting, key] = [inBraces() ? 'key' : 'value', ''];
      emit(1);
    } else if ('[{'.includes(character) && expecting !== 'rest') {
      if (brackets.push(at) > LIMITS.nesting) beyond ??= { limit: 'nesting', at };
      [expecting, key] = [character === '{' ? 'key' : 'value', ''];
      emit(1);
    } else if (']}'.includes(character) && brackets.length > 0) {
      brackets.pop();
      expecting = 'rest';
      emit(1);
    } else if (character === ':' && (/\s/.test(text[at + 1] ?? '') || /["']/.test(text[at - 1] ?? ''))) {
      expecting = 'value';
      emit(1);
    } else return false;
    return true;
  };

  // A byte-order mark must not count as indentation.
  if (original.startsWith('\ufeff')) emit(/^\ufeff+/.exec(original)![0].length, '');
  startLine();
  while (at < text.length && !beyond) {
    const character = text[at];
    if (/\s/.test(character)) {
      emit(1, character === '\t' ? ' ' : character);
      if (character === '\n') startLine();
    } else if (character === '#' && /\s/.test(text[at - 1] ?? ' ')) emit(peek(COMMENT)![0].length);
    else if (expecting !== 'rest' && peek(BLOCK_TEXT)) skipBlockText();
    else if (expecting !== 'rest' && '&!'.includes(character)) emit(peek(/[^\s,[\]{}]+/y)![0].length);
    else if (!readKey()) {
      const group = character === '(' ? peek(PARENTHESES)?.[0] : undefined;
      const whole = group ? mask(group) : expecting === 'rest' ? undefined : wholeValue();
      if (!whole && readPunctuation(character)) continue;
      emit((whole ?? peek(WORD)![0]).length, whole);
      expecting = 'rest';
    }
  }
  const sourceOffset = (offset: number): number => Math.min(text.length, offset + shiftAt(shifts, offset));
  return { yaml, sourceOffset, unclosed: unclosed ?? brackets[0], beyond };
}

function expandTabs(lead: string, width: number): string {
  if (!lead.includes('\t')) return lead;
  let expanded = '';
  for (const character of lead) {
    expanded += character === '\t' ? ' '.repeat(width - (expanded.length % width)) : character;
  }
  return expanded;
}

function shiftAt(shifts: { from: number; by: number }[], offset: number): number {
  let [low, high] = [-1, shifts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (shifts[middle].from <= offset) low = middle;
    else high = middle;
  }
  return shifts[low]?.by ?? 0;
}
