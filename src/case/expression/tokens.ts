import { type Span, ValueError } from '../diagnostic';
import { grouped, LIMITS } from '../limits';
import { closest } from '../spelling';
import { DIMENSIONS, findUnit, sameDimension, type Unit, UNITS } from '../units';

export type Token = Span &
  (
    | { kind: 'number'; value: number }
    | { kind: 'unit'; unit: Unit }
    | { kind: 'name'; name: string }
    | { kind: 'symbol'; symbol: string }
    | { kind: 'end' }
  );

export const NAME = /[\p{L}_][\p{L}\p{Nd}_₀-₉]*/u;

const NAME_HERE = new RegExp(NAME.source, 'uy');
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+−–]?\d+)?/y;
const SUPERSCRIPT = /⁻?[⁰¹²³⁴-⁹]+/y;
const UNIT_WORD = /\s*([°º˚%]|\p{L}+)/uy;
const UNIT_POWER = /(?:\^|\*\*)([-−]?\d)(?![\d.])|([²³23])(?![\p{L}\d_.])/uy;
const UNIT_DIVISOR = /\s*\/\s*(\p{L}+)(?![\p{L}_(])/uy;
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

  const withPower = (unit: Unit, sign: number): Unit => {
    const found = sameDimension(unit.dimension, DIMENSIONS.length) ? peek(UNIT_POWER) : null;
    const power = sign * Number((found?.[1] ?? found?.[2] ?? '1').normalize('NFKC'));
    at += found?.[0].length ?? 0;
    const [force, length, angle] = unit.dimension;
    return { size: unit.size ** power, dimension: [force * power, length * power, angle * power] };
  };

  const readUnit = (): void => {
    const word = peek(UNIT_WORD);
    if (!word) return;
    at += word[0].length - word[1].length;
    const start = at;
    const whole = peek(NAME_HERE)?.[0] ?? word[1];
    // `2 M` beside a parameter M is a missing *, not metres in capitals.
    const first = isParameter(whole) && !UNITS.has(whole) ? undefined : findUnit(word[1]);
    if (!first) throw notAUnit(whole, take(whole.length), isParameter);
    at += word[1].length;
    let unit = withPower(first, 1);
    for (let next = peek(UNIT_DIVISOR); next; next = peek(UNIT_DIVISOR)) {
      const divisor = findUnit(next[1]);
      // With a parameter m, `10 N/m` is still a unit, while `10 N / m` and `40 mm/m` divide by the parameter.
      const perLength =
        sameDimension(unit.dimension, DIMENSIONS.force) && !/\s/.test(next[0]) && UNITS.has(next[1]);
      const name = NAME.exec(text.slice(at, at + 200))![0];
      if (!divisor || (isParameter(name) && !(perLength && name === next[1]))) break;
      at += next[0].length;
      const { size, dimension } = withPower(divisor, -1);
      const [force, length, angle] = unit.dimension;
      unit = {
        size: unit.size * size,
        dimension: [force + dimension[0], length + dimension[1], angle + dimension[2]],
      };
    }
    tokens.push({ kind: 'unit', unit, start, end: at });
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

function notAUnit(word: string, span: Span, isParameter: (name: string) => boolean): ValueError {
  if (
    isParameter(word) ||
    /^(pi|π|x|y|z|zeta|length|width|radius|thickness|sin|cos|tan|exp|log|sqrt|abs)$/.test(word)
  ) {
    return new ValueError(
      `A name straight after a number is a unit, and ${word} is not one. To multiply, write * ${word}.`,
      span,
      [`* ${word}`],
    );
  }
  const guess = closest(word, [...UNITS.keys()]);
  const hint = /^(kg|g|t)$/.test(word)
    ? 'A case has forces, not masses: multiply by g and use N.'
    : guess
      ? `Did you mean ${guess}?`
      : 'Units include m, mm, in, N, kN, lbf, Pa, MPa, GPa, bar, psi and deg.';
  return new ValueError(`"${word}" is not a unit. ${hint}`, span, guess && hint.includes('?') ? [guess] : []);
}
