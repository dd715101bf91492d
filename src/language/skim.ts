import type { Path } from '../base/fault';
import { LIMITS } from '../case/limits';
import { plainSpaces } from '../case/text/repair';

export interface Cursor {
  /** To the mapping whose key is being typed, or to the value that is. Keys are as written. */
  path: Path;
  typing: 'key' | 'value';
  /** Where the key or value begins. */
  start: number;
  /** Between braces or brackets. */
  flow: boolean;
}

export interface Skim {
  /** Every key, with its value where that is a scalar. */
  keys: { path: Path; start: number; value: string }[];
  /** Undefined in a comment, or after a closing bracket. */
  cursor?: Cursor;
}

interface Frame {
  kind: 'key' | 'item' | '{' | '[';
  indent: number;
  step?: string | number;
}

const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/, '$2');

/** Finds the keys of a text, and where the cursor is among them, by indentation and brackets alone: it never fails. */
export function skim(source: string, offset: number): Skim {
  const text = plainSpaces(source);
  const found: Skim = { keys: [] };
  let frames: Frame[] = [];
  const path = (): Path => frames.flatMap(({ step }) => step ?? []);
  const flow = (): Frame | undefined =>
    '{['.includes(frames.at(-1)?.kind ?? ' ') ? frames.at(-1) : undefined;

  /** Leaves what the line is not indented under, enters its dashes, and gives where its content starts. */
  const enterLine = (line: string, lineStart: number): number => {
    const indent = line.search(/\S|$/);
    const opened = frames.findIndex(({ kind }) => kind === '{' || kind === '[');
    // A bracket that was never closed ends where the indentation falls back.
    if (opened > 0 && indent <= frames[opened - 1].indent && !/[\]}]/.test(line[indent] ?? ''))
      frames.length = opened;
    if (flow()) return 0;
    let column = line.trim() === '' ? Math.min(indent, offset - lineStart) : indent;
    while (/^-(\s|$)/.test(line.slice(column, column + 2)) && frames.length < LIMITS.nesting) {
      const sibling = frames.find((frame) => frame.kind === 'item' && frame.indent === column);
      frames = frames.filter(
        (frame) => frame.indent < column || (frame.indent === column && frame.kind === 'key'),
      );
      frames.push({ kind: 'item', indent: column, step: sibling ? Number(sibling.step) + 1 : 0 });
      column += 1 + line.slice(column + 1).search(/\S|$/);
    }
    frames = frames.filter((frame) => frame.indent < column);
    return column;
  };

  const readLine = (line: string, lineStart: number, first: number): void => {
    const inValue = flow()?.step !== undefined;
    let typing: Cursor['typing'] | undefined = inValue ? 'value' : 'key';
    let [start, depth, quote] = [first, 0, ''];
    const endValue = (at: number): void => {
      const last = found.keys.at(-1);
      if (typing === 'value' && last?.path.length === path().length)
        last.value ||= unquoted(line.slice(start, at));
    };
    for (let at = first; at <= line.length; at++) {
      const character = line[at];
      if (lineStart + at === offset && typing)
        found.cursor = { path: path(), typing, start: lineStart + start, flow: !!flow() };
      if (at === line.length || (!quote && character === '#' && /\s/.test(line[at - 1] ?? ' ')))
        return endValue(at);
      const fresh = at === start;
      const inLayup = /^layup$/i.test(String(frames.at(-1)?.step));
      if (fresh && /\s/.test(character)) start++;
      else if (quote) quote = character === quote ? '' : quote;
      else if (fresh && /["']/.test(character)) quote = character;
      else if (character === '(' || (character === '[' && (inLayup || !fresh))) depth++;
      else if (depth > 0 && /[)\]]/.test(character)) depth--;
      else if (character === ':' && typing === 'key') {
        const step = unquoted(line.slice(start, at));
        if (flow()) flow()!.step = step;
        else frames.push({ kind: 'key', indent: start, step });
        found.keys.push({ path: path(), start: lineStart + start, value: '' });
        [typing, start] = ['value', at + 1];
      } else if (fresh && (character === '{' || character === '[') && frames.length < LIMITS.nesting) {
        frames.push({ kind: character, indent: at, step: character === '[' ? 0 : undefined });
        [typing, start] = [character === '{' ? 'key' : 'value', at + 1];
      } else if (flow() && ((character === ',' && depth === 0) || /[\]}]/.test(character))) {
        endValue(at);
        const frame = character === ',' ? flow()! : frames.pop()!;
        frame.step = frame.kind === '[' ? Number(frame.step) + 1 : undefined;
        [typing, start, depth] = [
          character !== ',' ? undefined : frame.kind === '{' ? 'key' : 'value',
          at + 1,
          0,
        ];
      }
    }
  };

  for (const { 0: line, index } of text.slice(0, LIMITS.characters).matchAll(/^.*$/gm)) {
    if (found.keys.length > LIMITS.tokens / 4) break;
    const hasCursor = offset >= index && offset <= index + line.length;
    if (/^\s*(#|$)/.test(line) && !hasCursor) continue;
    const before = [...frames];
    readLine(line, index, enterLine(line, index));
    // A half-typed word must not end the section that the lines below still belong to.
    if (!/[-:,[\]{}]/.test(line)) frames = before;
    if (frames.length > LIMITS.nesting) frames.length = LIMITS.nesting;
  }
  return found;
}
