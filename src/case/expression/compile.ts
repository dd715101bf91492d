import * as intervals from '../../numerics/interval';
import type { Interval } from '../../numerics/interval';
import type { UnitSystem } from '../case';
import { type Span, ValueError } from '../diagnostic';
import { grouped, LIMITS } from '../limits';
import type { Variable } from '../schema/spec';
import { advice, closest } from '../spelling';
import { describeDimension, DIMENSIONS, inCaseUnits } from '../units';
import { added, BARE, exactly, fits, multiplied, type Readings } from './dimension';
import { constantSummands, type Summand, summandsOf } from './summands';
import { type Expression, type Operator, parseExpression } from './syntax';
import { tokenize } from './tokens';

export type Formula = (x: number, y: number, z: number, zeta?: number) => number;

/** Bounds on a formula, from the range of each variable. */
export type Bounds = (ranges: Partial<Record<Variable, Interval>>) => Interval;

/** A compiled expression, in the case's units. Angles are in degrees. */
export interface Value {
  at: Formula;
  over: Bounds;
  variables: Variable[];
  readings: Readings;
  operations: number;
  summands: Summand[];
}

export interface Names {
  units: UnitSystem;
  isParameter: (name: string) => boolean;
  /** Throws a ValueError for a name that has no value. */
  resolve: (name: string, span: Span) => Value;
}

export const FUNCTIONS = new Map<string, { apply: (...operands: number[]) => number; doc: string }>([
  ['sin', { apply: Math.sin, doc: 'Sine, of radians or of an angle with its unit.' }],
  ['cos', { apply: Math.cos, doc: 'Cosine, of radians or of an angle with its unit.' }],
  ['tan', { apply: Math.tan, doc: 'Tangent, of radians or of an angle with its unit.' }],
  ['exp', { apply: Math.exp, doc: 'e to the power of a number.' }],
  ['log', { apply: Math.log, doc: 'Natural logarithm.' }],
  ['sqrt', { apply: Math.sqrt, doc: 'Square root.' }],
  ['abs', { apply: Math.abs, doc: 'Absolute value.' }],
  ['min', { apply: Math.min, doc: 'The least of two or more values.' }],
  ['max', { apply: Math.max, doc: 'The greatest of two or more values.' }],
]);

const BOUNDS: Record<string, (a: Interval, b: Interval) => Interval> = {
  '+': intervals.add,
  '-': intervals.subtract,
  '*': intervals.multiply,
  '/': intervals.quotient,
  '^': intervals.power,
  sin: intervals.sine,
  cos: intervals.cosine,
  tan: intervals.tangent,
  exp: intervals.rising(Math.exp),
  log: intervals.rising(Math.log, 0),
  sqrt: intervals.rising(Math.sqrt, 0),
  abs: intervals.absolute,
  min: intervals.least,
  max: intervals.greatest,
};

const OPERATIONS: Record<Operator, (a: Formula, b: Formula) => Formula> = {
  '+': (a, b) => (x, y, z, zeta) => a(x, y, z, zeta) + b(x, y, z, zeta),
  '-': (a, b) => (x, y, z, zeta) => a(x, y, z, zeta) - b(x, y, z, zeta),
  '*': (a, b) => (x, y, z, zeta) => a(x, y, z, zeta) * b(x, y, z, zeta),
  '/': (a, b) => (x, y, z, zeta) => a(x, y, z, zeta) / b(x, y, z, zeta),
  '^': (a, b) => (x, y, z, zeta) => a(x, y, z, zeta) ** b(x, y, z, zeta),
};

export const PURE = exactly(DIMENSIONS.number, false);

export function constant(value: number, readings: Readings = BARE): Value {
  return {
    at: () => value,
    over: () => [value, value],
    variables: [],
    readings,
    operations: 1,
    summands: constantSummands(value),
  };
}

/** A formula of some operands, worked out at once if none of them varies. */
function combine(name: string, at: Formula, operands: Value[], readings: Readings): Value {
  const variables = [...new Set(operands.flatMap((operand) => operand.variables))];
  if (variables.length === 0) return constant(at(0, 0, 0), readings);
  const operations = operands.reduce((sum, operand) => sum + operand.operations, 1);
  if (operations > LIMITS.operations) {
    throw new ValueError(
      `With its parameters written out, this passes the limit of ${grouped(LIMITS.operations)} operations.`,
    );
  }
  const [a, b] = operands;
  const over: Bounds = (ranges) => BOUNDS[name](a.over(ranges), b?.over(ranges));
  const summands = summandsOf(
    name,
    operands.map((operand) => operand.summands),
    { at, over, variables },
  );
  return { at, over, variables, readings, operations, summands };
}

function scaled(value: Value, factor: number, readings = value.readings): Value {
  return combine(
    '*',
    OPERATIONS['*'](value.at, () => factor),
    [value, { ...constant(factor), operations: 0 }],
    readings,
  );
}

/** Turns an expression into closures: it is never run as code. */
export function compileText(text: string, names: Names): Value {
  if (/^-?\d{1,20}(\.\d{1,20})?$/.test(text)) return constant(Number(text));
  const tokens = tokenize(text, names.isParameter);
  const expression = parseExpression(tokens, text);
  // Names are worked out before the descent, so that a chain of definitions does not stack one tree on another.
  tokens.forEach((token, i) => {
    if (token.kind === 'name' && text[tokens[i + 1].start] !== '(') names.resolve(token.name, token);
  });
  return compile(expression, names);
}

/** What has been met within sin, cos or tan, where an angle with a unit is turned into radians. */
interface Trigonometry {
  angle?: boolean;
  halfTurn?: boolean;
}

function compile(expression: Expression, names: Names, within?: Trigonometry): Value {
  const operand = (inner: Expression): Value => compile(inner, names, within);
  const inAngleMode = (value: Value): Value => {
    const power = value.readings.possible?.[0][2];
    if (!within || !power) return value;
    within.angle = true;
    return scaled(value, (Math.PI / 180) ** power, PURE);
  };
  switch (expression.kind) {
    case 'number':
      if (within && expression.value === 180) within.halfTurn = true;
      return constant(expression.value);
    case 'measure': {
      const { amount, unit } = expression;
      return inAngleMode(
        scaled(compile(amount, names), inCaseUnits(unit, names.units), exactly(unit.dimension, true)),
      );
    }
    case 'name':
      return inAngleMode(names.resolve(expression.name, expression));
    case 'negation':
      return scaled(operand(expression.operand), -1);
    case 'operation': {
      const [left, right] = [operand(expression.left), operand(expression.right)];
      const readings = operationReadings(expression.operator, left, right, expression, names.units);
      return combine(
        expression.operator,
        OPERATIONS[expression.operator](left.at, right.at),
        [left, right],
        readings,
      );
    }
    case 'call':
      return compileCall(expression, names, within);
  }
}

function operationReadings(
  operator: Operator,
  left: Value,
  right: Value,
  span: Span,
  units: UnitSystem,
): Readings {
  if (operator === '+' || operator === '-') return alike(left.readings, right.readings, span, units);
  if (operator !== '^') return multiplied(left.readings, right.readings, operator === '*' ? 1 : -1);
  requirePure(right, 'An exponent', span, units);
  const power = right.variables.length === 0 ? right.at(0, 0, 0) : NaN;
  return Number.isFinite(power) ? multiplied(PURE, left.readings, power) : { hasUnit: left.readings.hasUnit };
}

function alike(a: Readings, b: Readings, span: Span, units: UnitSystem): Readings {
  const readings = added(a, b);
  if (readings) return readings;
  const [first, second] = [a, b].map(({ possible }) => describeDimension(possible![0], units));
  throw new ValueError(`This adds or compares ${first} and ${second}.`, span);
}

function requirePure({ readings }: Value, subject: string, span: Span, units: UnitSystem): void {
  if (fits(readings, DIMENSIONS.number, true)) return;
  throw new ValueError(
    `${subject} must be a pure number, but this is ${describeDimension(readings.possible![0], units)}.`,
    span,
  );
}

function compileCall(call: Expression & { kind: 'call' }, names: Names, outer?: Trigonometry): Value {
  const name = call.name.toLowerCase();
  const apply = FUNCTIONS.get(name)?.apply;
  if (!apply) {
    const known = [...FUNCTIONS.keys()];
    const guess = closest(name, known);
    const span = { start: call.start, end: call.start + name.length };
    throw new ValueError(
      `"${call.name}" is not a function. ${advice(name, known)}`,
      span,
      guess ? [guess] : [],
    );
  }
  const many = name === 'min' || name === 'max';
  if (many !== call.operands.length > 1)
    throw new ValueError(`${name} takes ${many ? 'two or more values' : 'one value'}.`, call);
  const within: Trigonometry | undefined = name === 'sin' || name === 'cos' || name === 'tan' ? {} : outer;
  const operands = call.operands.map((operand) => compile(operand, names, within));
  if (within?.angle && within.halfTurn) {
    throw new ValueError(
      'An angle with a unit is already turned into radians here. Leave out pi / 180.',
      call,
    );
  }
  if (many) {
    return operands.reduce((a, b) => {
      const at: Formula = (x, y, z, zeta) => apply(a.at(x, y, z, zeta), b.at(x, y, z, zeta));
      return combine(name, at, [a, b], alike(a.readings, b.readings, call, names.units));
    });
  }
  const [{ at, readings }] = operands;
  const keepsDimension = name === 'abs' || name === 'sqrt';
  if (!keepsDimension) requirePure(operands[0], `The argument of ${name}`, call, names.units);
  const result = keepsDimension ? multiplied(PURE, readings, name === 'sqrt' ? 0.5 : 1) : PURE;
  return combine(name, (x, y, z, zeta) => apply(at(x, y, z, zeta)), operands, result);
}
