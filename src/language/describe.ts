import type { UnitSystem } from '../case/case';
import type { Value } from '../case/expression/compile';
import type { Scope } from '../case/read/scope';
import { formOf, type Spec, wordsOf } from '../case/schema/spec';
import { brief, listed } from '../case/spelling';
import { type Dimension, DIMENSIONS, sameDimension, unitSymbol } from '../case/units';

export const BUILT_IN_NAMES = new Map(
  Object.entries({
    length: 'The size of the part along x.',
    width: 'The size of the part along y.',
    radius: 'The radius of the disc.',
    thickness: 'The total thickness of the layers.',
    x: 'The coordinate along the length.',
    y: 'The coordinate along the width.',
    z: 'The height above the mid-plane.',
    zeta: 'From 0 at the bottom of the layer to 1 at its top.',
    pi: '3.14159…',
  }),
);

/** The user's text, safe to put into Markdown. */
export function literal(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\s+/g, ' ');
}

export function markdownTable([header, ...rows]: string[][]): string {
  // A hover puts no space between columns.
  const line = (cells: string[]): string => `| ${cells.join(' | &emsp;')} |`;
  return [line(header), `|${'--:|'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}

/** What a key means, with its unit in this case and its default. */
export function describeSpec(spec: Spec, scope: Scope): string {
  const scalar = formOf(spec, 'scalar');
  const inner = spec.kind === 'section' && !spec.forms ? Object.values(spec.keys) : [];
  const uniform = inner.every(
    (one) => one.kind === 'quantity' && one.dimension === (inner[0] as typeof one).dimension,
  );
  const measured = scalar ?? (uniform ? inner[0] : undefined);
  const dimension = measured?.kind === 'quantity' ? scope.dimensionOf(measured) : undefined;
  const unit = dimension && unitSymbol(dimension, scope.units);
  const facts = [unit && `Unit: ${unit}.`, spec.default && `Default: ${spec.default}.`]
    .filter(Boolean)
    .join(' ');
  const words = Object.entries(wordsOf(spec)).map(([word, meaning]) => `- \`${word}\`: ${meaning}`);
  return [spec.doc, facts, words.join('\n')].filter(Boolean).join('\n\n');
}

/** Such as "0.25 mm" or "varies with x". Without a dimension, it takes the one that the expression's units give. */
export function describeValue(value: Value, units: UnitSystem, dimension?: Dimension): string {
  if (value.variables.length > 0) return `varies with ${listed(value.variables, 'and')}`;
  const { hasUnit, possible } = value.readings;
  const shown =
    dimension ?? (hasUnit || possible?.length === 1 ? possible?.[0] : undefined) ?? DIMENSIONS.number;
  const number = value.at(0, 0, 0);
  const large = units === 'm' && sameDimension(shown, DIMENSIONS.stress) && Math.abs(number) >= 1e6;
  const familiar = !large
    ? ''
    : Math.abs(number) < 1e9
      ? ` (${brief(number / 1e6)} MPa)`
      : ` (${brief(number / 1e9)} GPa)`;
  return `${brief(number)} ${unitSymbol(shown, units)}`.trim() + familiar;
}
