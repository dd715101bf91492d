import type { UnitSystem } from '../case';
import { type Span, ValueError } from '../diagnostic';
import { compileText, constant, type Formula, FUNCTIONS, PURE, type Value } from '../expression/compile';
import { exactly } from '../expression/dimension';
import type { Summand } from '../expression/summands';
import { NAME } from '../expression/unitText';
import { grouped, LIMITS } from '../limits';
import type { Field } from '../schema/field';
import { type Quantity, quantity, type Variable, wordsOf } from '../schema/spec';
import { brief, closest, listed } from '../spelling';
import { type Dimension, type DimensionName, DIMENSIONS, UNITS, unitSymbol } from '../units';
import { checkValue } from './checkValue';
import { impliedSize, impliedSizes } from './profile';

export const SIZE_NAMES = ['length', 'width', 'radius'];

const PER_WIDTH: Partial<Record<DimensionName, DimensionName>> = {
  force: 'force per length',
  moment: 'force',
};
const LENGTH = exactly(DIMENSIONS.length, false);
const FORMULAS: Record<Variable, Formula> = {
  x: (x) => x,
  y: (_, y) => y,
  z: (_x, _y, z) => z,
  zeta: (_x, _y, _z, zeta) => zeta!,
};
const WHOLE_NAME = new RegExp(`^${NAME.source}$`, 'u');

/** A value that rests on another whose fault is already reported. */
const followsFromFault = (): ValueError => new ValueError('');

/** Why a word cannot name a parameter, if it cannot. */
export function parameterNameFault(name: string): string | undefined {
  if (!WHOLE_NAME.test(name))
    return `"${name}" cannot name a parameter. Start with a letter, and use letters, digits and _.`;
  const reserved = Object.hasOwn(FORMULAS, name) || name === 'pi' || FUNCTIONS.has(name);
  return reserved
    ? `${name} already has a meaning in expressions. Give the parameter another name.`
    : undefined;
}

/** Evaluates the values of a case on demand, so that they may refer to one another in any order. */
export class Scope {
  readonly units: UnitSystem;
  readonly isStrip: boolean;
  readonly usedParameters = new Set<string>();
  private readonly values = new Map<Field, Value | undefined>();
  private readonly underway: Field[] = [];
  private total?: { thickness: number | undefined };
  private operations = 0;

  constructor(
    readonly root: Field,
    private readonly totalThickness: (scope: Scope) => number | undefined,
  ) {
    this.units = (root.get('units')?.word as UnitSystem | undefined) ?? 'm';
    this.isStrip = root.get('geometry')?.get('shape')?.word === 'strip';
  }

  readonly isParameter = (name: string): boolean => this.parameter(name) !== undefined;

  /** The field that holds its value, with or without a range. */
  parameter(name: string): Field | undefined {
    const entry = this.root.get('parameters')?.get(name);
    return entry?.get('value') ?? entry;
  }

  /** The field's expression, checked against its spec. Undefined if it is absent or at fault. */
  value(field: Field | undefined): Value | undefined {
    if (field?.text === undefined || field.spec.kind !== 'quantity' || field.word) return undefined;
    if (this.values.has(field)) return this.values.get(field);
    const [text, spec] = [field.text, field.spec];
    const value = this.tracked(field, () => this.evaluate(field, text, spec));
    this.values.set(field, value);
    return value;
  }

  number(field: Field | undefined): number | undefined {
    const value = this.value(field);
    return value?.variables.length === 0 ? value.at(0, 0, 0) : undefined;
  }

  /** Runs a reader of a field's text, watching for definitions that go round in a circle. */
  tracked<Result>(field: Field, read: () => Result): Result | undefined {
    const first = this.underway.indexOf(field);
    if (first >= 0) {
      const circle = [...this.underway.slice(first), field].map(({ name }) => name).join(' → ');
      return field.error(`${field.name} is defined in terms of itself (a circular definition: ${circle}).`);
    }
    if (this.underway.length > LIMITS.parameterChain) {
      return field.error(
        `Parameters rest on one another too deeply: the limit is ${LIMITS.parameterChain} steps.`,
      );
    }
    this.underway.push(field);
    const result = field.attempt(read);
    this.underway.pop();
    return result;
  }

  /** A number within a layup. */
  evaluatePart(field: Field, text: string, offset: number, as: 'angle' | 'count'): number {
    try {
      return this.evaluate(field, text, quantity(as === 'angle' ? 'angle' : 'number', '')).at(0, 0, 0);
    } catch (error) {
      if (!(error instanceof ValueError) || !error.message) throw error;
      const { start, end } = error.span ?? { start: 0, end: text.length };
      const span = { start: offset + start, end: offset + end };
      throw new ValueError(`In a ply ${as} of the layup: ${error.message}`, span, error.replacements);
    }
  }

  dimensionOf({ dimension, isPerWidth }: Quantity): Dimension | undefined {
    return dimension && DIMENSIONS[(this.isStrip && !isPerWidth && PER_WIDTH[dimension]) || dimension];
  }

  /** A number with the case's unit for it. */
  show(value: number, dimension: Dimension): string {
    return `${brief(value)} ${unitSymbol(dimension, this.units)}`.trim();
  }

  thickness(): number | undefined {
    return (this.total ??= { thickness: this.totalThickness(this) }).thickness;
  }

  private isImplied(size: string): boolean {
    return impliedSizes(this.root.get('geometry')).includes(size);
  }

  /** The names that a value under `section` may use. */
  private namesFor(section: unknown, spec: Quantity): string[] {
    const parameters = this.root.get('parameters')?.entries.map(({ name }) => name) ?? [];
    const sizes = SIZE_NAMES.filter((name) => this.root.get('geometry')?.get(name) || this.isImplied(name));
    const variables = (spec.variables ?? []).filter((name) => name !== 'y' || !this.isStrip);
    return [
      ...new Set([
        ...parameters,
        ...sizes,
        ...(section === 'layers' ? [] : ['thickness']),
        ...variables,
        'pi',
      ]),
    ];
  }

  /** What a name represents in a field's expression. Throws a ValueError. */
  private resolve(field: Field, name: string, span: Span): Value {
    const parameter = this.parameter(name);
    if (parameter && !parameterNameFault(name)) {
      this.usedParameters.add(name);
      const value = this.value(parameter);
      if (!value) throw followsFromFault();
      return value;
    }
    const word = name.toLowerCase();
    if (word === 'pi' || word === 'π') return constant(Math.PI, PURE);
    if (Object.hasOwn(FORMULAS, word)) {
      const variable = word as Variable;
      const shape: Summand['shape'] = {
        at: FORMULAS[variable],
        over: (ranges) => ranges[variable]!,
        variables: [variable],
      };
      return {
        ...shape,
        readings: word === 'zeta' ? PURE : LENGTH,
        operations: 1,
        summands: [{ key: variable, amount: 1, shape }],
      };
    }
    const size = SIZE_NAMES.includes(word) ? this.root.get('geometry')?.get(word) : undefined;
    if (word === 'thickness' && field.path[0] === 'layers') {
      throw new ValueError(
        'thickness is the total of the layers, so a layer cannot use it. Use a parameter.',
        span,
      );
    }
    if (!size && word !== 'thickness' && !this.isImplied(word)) throw this.unknownName(field, name, span);
    const amount = this.isImplied(word)
      ? impliedSize(this, word)
      : size
        ? this.number(size)
        : this.thickness();
    if (amount === undefined) throw followsFromFault();
    return constant(amount, LENGTH);
  }

  private unknownName(field: Field, name: string, span: Span): ValueError {
    if (FUNCTIONS.has(name)) return new ValueError(`${name} is a function: write ${name}(…).`, span);
    if (UNITS.has(name) && name.length > 1) {
      return new ValueError(
        `${name} is a unit only straight after a number, as in 2 ${name} or 2 N/mm^2.`,
        span,
      );
    }
    if (SIZE_NAMES.includes(name)) {
      const geometry = this.root.get('geometry');
      const alreadyReported = !geometry?.form || geometry.form.required.includes(name);
      return alreadyReported
        ? followsFromFault()
        : new ValueError(`A ${geometry.form!.name} has no ${name}.`, span);
    }
    const spec = field.spec.kind === 'quantity' ? field.spec : quantity('angle', '');
    const known = [...Object.keys(wordsOf(spec)), ...this.namesFor(field.path[0], spec)].filter(
      (other) => other !== field.name || field.path[0] !== 'parameters',
    );
    const guess = closest(name, known);
    const hint = guess ? `Did you mean ${guess}?` : `Add it to parameters, or use ${listed(known, 'or')}.`;
    return new ValueError(`"${name}" is not defined. ${hint}`, span, guess ? [guess] : []);
  }

  private evaluate(field: Field, text: string, spec: Quantity): Value {
    const resolve = (name: string, span: Span): Value => this.resolve(field, name, span);
    const value = compileText(text, { units: this.units, isParameter: this.isParameter, resolve });
    checkValue(value, { name: field.name, text, spec }, this);
    if (value.variables.length > 0 && (this.operations += value.operations) > LIMITS.operationsInAll) {
      throw new ValueError(
        `The formulas together pass the limit of ${grouped(LIMITS.operationsInAll)} operations.`,
      );
    }
    return value;
  }
}
