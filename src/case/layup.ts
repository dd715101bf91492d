import { type Span, ValueError } from './diagnostic';
import { plainMinus } from './expression/tokens';
import { NAME } from './expression/unitText';
import { grouped, LIMITS } from './limits';

export interface LayupNames {
  isParameter: (name: string) => boolean;
  /** The value of the expression that starts at `offset` of the layup. */
  evaluate: (text: string, offset: number, as: 'angle' | 'count') => number;
}

/** Angles in degrees. With `centre`, the last of them is not mirrored. */
interface Plies {
  angles: number[];
  centre?: Span;
}

const LONGEST_ANGLE = 200;
const PAIR = /\s*(±|∓|\+\/?-|-\/?\+)/y;
const SIGNED_GROUP = /\s*([-+]?)\s*([[(])/y;
const NUMERIC_ANGLE =
  /\s*([-+]?)\s*(\d+(?:\.\d*)?|\.\d+)\s*(?:[°º˚]|deg)?(?=\s*(?:[/,;\])\\_:₀-₉]|\u0304|\u0305|$))/y;
const CENTRE_MARK = /\s*(?:\\|\u0304|\u0305)+/y;
const COUNT_MARK = /\s*[_:]/y;
/** Within the brackets a space cannot lead to a count: `[0_2 90]` lacks a separator. */
const SUFFIX = /(?:\s+(?=[\p{L}_:]|[^\])]*$))?(?:[x×](?=\d)|[_:{]*)([\d₀-₉]+|[\p{L}][\p{L}\d]*)\}?/uy;

/** The ply angles of a layup in any usual spelling, lowest ply first. Throws a ValueError. */
export function parseLayup(source: string, names: LayupNames): number[] {
  if (source.length > LIMITS.layupLength) {
    throw new ValueError(`This layup is too long: the limit is ${grouped(LIMITS.layupLength)} characters.`);
  }
  // An overbar marks the centre ply; over its first digit it would split the number.
  const text = plainMinus(source).replace(/\d(?:[\u0304\u0305]\d)+/g, (digits) =>
    digits.replace(/\D/g, '').padEnd(digits.length, '\u0305'),
  );
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) at = pattern.lastIndex;
    return found;
  };
  const fail = (message: string, start = at): never => {
    throw new ValueError(message, {
      start: Math.min(start, text.length - 1),
      end: Math.min(Math.max(at, start + 1), text.length),
    });
  };
  const limit = (count: number, start: number): void => {
    if (count > LIMITS.plies)
      fail(`This layup has too many plies: the limit is ${grouped(LIMITS.plies)}.`, start);
  };

  const sequence = (depth: number): Plies => {
    if (depth > LIMITS.nesting)
      fail(`This layup is nested too deeply: the limit is ${LIMITS.nesting} levels.`);
    const plies = item(depth);
    let separator: string | undefined;
    for (let found = take(/\s*([/,;])/y); found; found = take(/\s*([/,;])/y)) {
      if (found[1] === ',' && take(/(?=\s*\])/y)) break;
      if (found[1] !== (separator ??= found[1])) {
        fail(
          'This layup mixes separators. Put / between plies, and write decimals with a point, not a comma.',
          at - 1,
        );
      }
      if (plies.centre)
        throw new ValueError('Only the last ply of a layup can be marked as its centre.', plies.centre);
      const { angles, centre } = item(depth);
      limit(plies.angles.push(...angles), at - 1);
      plies.centre = centre;
    }
    return plies;
  };

  const item = (depth: number): Plies => {
    const pair = take(PAIR)?.[1];
    const group = take(SIGNED_GROUP);
    const opening = at - 1;
    let plies: Plies = group ? sequence(depth + 1) : { angles: [angle()] };
    if (group && !take(group[2] === '[' ? /\s*\]/y : /\s*\)/y)) {
      if (at < text.trimEnd().length)
        fail(`"${text.slice(at).trim()[0]}" is not allowed here in a layup. Put / between ply angles.`);
      throw new ValueError(`This ${group[2]} of the layup is never closed.`, {
        start: opening,
        end: opening + 1,
      });
    }
    if (group?.[1] === '-' || pair === '∓' || pair?.startsWith('-')) plies.angles = negated(plies.angles);
    if (pair) plies.angles = [...plies.angles, ...negated(plies.angles)];
    markCentre(plies);
    if (group || /^\s*[_:₀-₉]/.test(text.slice(at, at + 9))) plies = suffixes(plies);
    markCentre(plies);
    return plies;
  };

  const markCentre = (plies: Plies): void => {
    const start = at;
    if (take(CENTRE_MARK)) plies.centre = { start, end: at };
  };

  const angle = (): number => {
    const number = take(NUMERIC_ANGLE);
    if (number && hidesCount(number[2])) {
      const [, sign, digits] = number;
      const meant = `${Number(digits.slice(0, -1))}_${digits.at(-1)}`;
      fail(
        `"${digits}" is no usual ply angle. If its last digit was a subscript, write ${sign}${meant}. An angle has no leading zero, and is at most 360.`,
        number.index + number[0].indexOf(digits),
      );
    }
    if (number) return Number(number[1] + number[2]);
    const start = at;
    let written = take(/(?:[^/,;()[\]\\:]|(?<=\p{L})\([^()]*\))*/uy)![0];
    // Between commas a slash can only divide, as in [theta/2, -theta/2].
    if (text.includes(',') && NAME.test(written))
      written += take(/\/\s*[1-9](?=\s*(?:[,\])]|$))/y)?.[0] ?? '';
    if (written.trim() === '') fail('A ply angle is missing here in the layup.');
    // Without commas, [0-45-90] is a slip, not a sum.
    const isExpression = NAME.test(written) || (text.includes(',') && /[-+*^]/.test(written));
    if (!isExpression || written.length > LONGEST_ANGLE)
      fail(`"${written.trim()}" is not a ply angle. Put / between the angles of a layup.`, start);
    const counted = /(?:_[\p{L}\d]+|[₀-₉]+)\s*$/u.exec(written);
    const lastName = /[\p{L}\d_₀-₉]*(?=\s*$)/u.exec(written)![0];
    if (counted && !names.isParameter(lastName)) written = written.slice(0, counted.index);
    at = start + written.length;
    return names.evaluate(written.replace(/(?<=\p{L})°/u, ' '), start, 'angle');
  };

  /** Counts and the letters s, as and T, applied from left to right. */
  const suffixes = (plies: Plies): Plies => {
    let counted = false;
    for (let found = take(SUFFIX); found; found = take(SUFFIX)) {
      const start = found.index + found[0].indexOf(found[1]);
      const word = found[1].normalize('NFKC');
      const letters = /^(sym|as|s|t)(?=(?:as|s|t|\d)*$)/i.exec(word)?.[0];
      const counter = [word, word.replace(/as$/i, ''), word.replace(/[st]$/i, '')].find(names.isParameter);
      const used = letters ?? counter ?? (/^\d/.test(word) ? word : undefined);
      if (used === undefined)
        return fail(
          `"${word}" is not a layup suffix. Use a count, s (symmetric), as (antisymmetric) or T.`,
          start,
        );
      at = used === word ? at : start + used.length;
      if (counted && !letters) fail('This layup has two counts in a row.', start);
      counted = !letters;
      if (!letters)
        plies = repeated(plies, counter ? names.evaluate(counter, start, 'count') : Number(word), start);
      else if (!/t/i.test(letters)) plies = mirrored(plies, /^as/i.test(letters));
      limit(plies.angles.length, start);
    }
    if (take(COUNT_MARK)) fail('A count of plies is missing here in the layup.', at - 1);
    return plies;
  };

  const repeated = ({ angles, centre }: Plies, count: number, start: number): Plies => {
    limit(angles.length * count, start);
    if (!Number.isInteger(count) || count < 1)
      fail('A count in a layup must be a whole number, 1 or more.', start);
    return { angles: new Array<number[]>(count).fill(angles).flat(), centre };
  };

  const { angles, centre } = sequence(0);
  if (at < text.trimEnd().length)
    fail(`"${text.slice(at).trim()[0]}" is not allowed here in a layup. Put / between ply angles.`);
  if (centre) throw new ValueError('A centre ply needs a symmetric layup: add s after the bracket.', centre);
  return angles;
}

/** Pasted from a PDF, 0₂ and 90₂ become 02 and 902. */
function hidesCount(digits: string): boolean {
  if (!/^\d+[1-9]$/.test(digits)) return false;
  const value = Number(digits);
  return digits.startsWith('0') || value > 360 || (value > 180 && value % 5 !== 0);
}

function negated(angles: number[]): number[] {
  return angles.map((angle) => 0 - angle);
}

function mirrored({ angles, centre }: Plies, antisymmetric: boolean): Plies {
  const upper = angles.slice(0, centre ? -1 : undefined).reverse();
  return { angles: [...angles, ...(antisymmetric ? negated(upper) : upper)] };
}
