import { type Span, ValueError } from '../diagnostic';
import { LIMITS } from '../limits';
import type { Unit } from '../units';
import type { Token } from './tokens';

export type Operator = '+' | '-' | '*' | '/' | '^';

export type Expression = Span &
  (
    | { kind: 'number'; value: number }
    | { kind: 'measure'; amount: Expression; unit: Unit }
    | { kind: 'name'; name: string }
    | { kind: 'negation'; operand: Expression }
    | { kind: 'operation'; operator: Operator; left: Expression; right: Expression }
    | { kind: 'call'; name: string; operands: Expression[] }
  );

/** Parses by recursive descent. `^` binds tighter than a sign and groups to the right, so -2^2 is -4. */
export function parseExpression(tokens: Token[], text: string): Expression {
  let next = 0;
  let depth = 0;

  const accept = (symbols: string): Operator | undefined => {
    const token = tokens[next];
    if (token.kind !== 'symbol' || !symbols.includes(token.symbol)) return undefined;
    next++;
    return token.symbol as Operator;
  };
  const join = (operator: Operator, left: Expression, right: Expression): Expression => {
    return { kind: 'operation', operator, left, right, start: left.start, end: right.end };
  };
  const measured = (amount: Expression): Expression => {
    const token = tokens[next];
    if (token.kind !== 'unit') return amount;
    next++;
    return { kind: 'measure', amount, unit: token.unit, start: amount.start, end: token.end };
  };

  const sum = (): Expression => {
    let left = product();
    for (let operator = accept('+-'); operator; operator = accept('+-'))
      left = join(operator, left, product());
    return left;
  };

  const product = (): Expression => {
    let left = signed(true, true);
    for (let operator = accept('*/'); operator; operator = accept('*/'))
      left = join(operator, left, signed(true, false));
    return left;
  };

  /** The unit in `10^5 MPa` belongs to the power, and in `1/8 in` to the fraction. */
  const signed = (takesUnit: boolean, startsTerm: boolean): Expression => {
    if (++depth > LIMITS.expressionDepth) {
      throw new ValueError(
        `This expression is nested too deeply: the limit is ${LIMITS.expressionDepth} levels.`,
      );
    }
    const { start } = tokens[next];
    const sign = accept('+-');
    let result: Expression;
    if (sign) {
      const operand = signed(takesUnit, startsTerm);
      result = sign === '-' ? { kind: 'negation', operand, start, end: operand.end } : operand;
    } else {
      const fraction = startsTerm && isFraction(tokens.slice(next, next + 4), text);
      result = primary();
      if (fraction) result = join(accept('/')!, result, primary());
      if (takesUnit) result = measured(result);
      if (accept('^')) result = join('^', result, signed(false, false));
      if (takesUnit) result = measured(result);
    }
    depth--;
    return result;
  };

  const closeBracket = (opening: Span): number => {
    if (accept(')')) return tokens[next - 1].end;
    throw tokens[next].kind === 'end'
      ? new ValueError('This ( is never closed.', opening)
      : unexpected(tokens[next], text);
  };

  const primary = (): Expression => {
    const token = tokens[next];
    if (accept('(')) return { ...sum(), start: token.start, end: closeBracket(token) };
    if (token.kind === 'end')
      throw new ValueError('The expression stops short: a number or a name must follow.');
    if (token.kind !== 'number' && token.kind !== 'name') throw unexpected(token, text);
    const opening = tokens[++next];
    if (token.kind === 'number' || !accept('(')) return token;
    const operands = [sum()];
    while (accept(',')) operands.push(sum());
    const end = closeBracket(opening);
    const comma = /\d,\d/.exec(text.slice(opening.start, end));
    if (
      comma &&
      (!/^(min|max)$/i.test(token.name) ? operands.length > 1 : /,\s/.test(text.slice(opening.start, end)))
    ) {
      throw separatorInNumber(opening.start + comma.index + 1, text);
    }
    return { kind: 'call', name: token.name, operands, start: token.start, end };
  };

  const expression = sum();
  if (tokens[next].kind !== 'end') throw unexpected(tokens[next], text);
  return expression;
}

function isFraction([top, , , unit]: Token[], text: string): boolean {
  return unit?.kind === 'unit' && /^\d+\/\d+\s*$/.test(text.slice(top.start, unit.start));
}

function unexpected(token: Token, text: string): ValueError {
  const shown = text.slice(token.start, token.end);
  const digitsAround = (at: number): boolean => /^\d[,'’\s]\d$/.test(text.slice(at - 1, at + 2));
  if (digitsAround(token.start)) return separatorInNumber(token.start, text);
  if (token.kind === 'number' && digitsAround(token.start - 1))
    return separatorInNumber(token.start - 1, text);
  if (shown === ',')
    return new ValueError('A comma is not allowed here. Write decimals with a point.', token);
  if (shown === '#') return new ValueError('A comment needs a space before its #.', token, [' #']);
  if (token.kind === 'symbol' && shown !== '(')
    return new ValueError(`"${shown}" is not allowed here in an expression.`, token);
  return new ValueError(`An operator such as * is missing before "${shown}".`, token);
}

/** A decimal comma, or a separator of thousands. Neither is guessed at, since 1,500 could be either. */
function separatorInNumber(at: number, text: string): ValueError {
  const start = text.slice(0, at).search(/[\d.]*$/);
  const written = /^[\d.]*(?:[,'’\s][\d.]+)+/.exec(text.slice(start))![0];
  const readings: string[] = [];
  if (/^(\d+|\d{1,3}([.\s]\d{3})+),\d+$/.test(written))
    readings.push(written.replace(/[.\s]/g, '').replace(',', '.'));
  if (/^[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/.test(written)) readings.push(written.replace(/[,'’\s]/g, ''));
  const cause = written.includes(',') ? 'has a comma in it' : 'is split';
  const write = readings.length > 0 ? `: ${readings.join(' or ')}` : '';
  const message = `The number ${written} ${cause}. Write it with a decimal point and no separators${write}.`;
  return new ValueError(message, { start, end: start + written.length }, readings);
}
