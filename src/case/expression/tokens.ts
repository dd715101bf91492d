import { type Span, ValueError } from '../diagnostic';
import { grouped, LIMITS } from '../limits';
import type { Unit } from '../units';
import { NAME, unitAt } from './unitText';

export type Token = Span &
  (
    | { kind: 'number'; value: number }
    | { kind: 'unit'; unit: Unit }
    | { kind: 'name'; name: string }
    | { kind: 'symbol'; symbol: string }
    | { kind: 'end' }
  );

const NAME_HERE = new RegExp(NAME.source, 'uy');
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+−–]?\d+)?/y;
const SUPERSCRIPT = /⁻?[⁰¹²³⁴-⁹]+/y;
const SYMBOLS: Record<string, string> = { '×': '*', '·': '*', '⋅': '*', '∗': '*', '÷': '/', '∕': '/' };

/** Word processors and PDF files give many dashes where a minus is meant. */
export function plainMinus(text: string): string {
  return text.replace(/[−‐‑‒–—﹣－]/g, '-');
}

/** Splits an expression. A name is a unit only straight after a number. */
export function tokenize(source: string, isParameter: (name: string) => boolean): Token[] {
  if (source.length > LIMITS.expressionLength) {
    throw new ValueError(
      `This expression is too long: the limit is ${grouped(LIMITS.expressionLength)} characters.`,
    );
  }
  const text = plainMinus(source);
  const tokens: Token[] = [];
  let at = 0;
  const peek = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    return pattern.exec(text);
  };
  const take = (length: number): Span => ({ start: at, end: (at += length) });

  const readUnit = (): void => {
    const found = unitAt(text, at, isParameter);
    if (found) tokens.push({ kind: 'unit', ...found });
    at = found?.end ?? at;
  };

  while (at < text.length) {
    const [number, name, power] = [peek(NUMBER), peek(NAME_HERE), peek(SUPERSCRIPT)];
    if (number) {
      tokens.push({ kind: 'number', value: Number(number[0]), ...take(number[0].length) });
      readUnit();
    } else if (name) tokens.push({ kind: 'name', name: name[0], ...take(name[0].length) });
    else if (power) {
      const afterNumber = tokens.at(-1)?.kind === 'number';
      const span = take(power[0].length);
      const value = Number(plainMinus(power[0].normalize('NFKC')));
      tokens.push({ kind: 'symbol', symbol: '^', ...span }, { kind: 'number', value, ...span });
      if (afterNumber) readUnit();
    } else if (text.startsWith('**', at)) tokens.push({ kind: 'symbol', symbol: '^', ...take(2) });
    else if (/\s/.test(text[at])) at++;
    else tokens.push({ kind: 'symbol', symbol: SYMBOLS[text[at]] ?? text[at], ...take(1) });
  }
  return [...tokens, { kind: 'end', start: at, end: at }];
}
