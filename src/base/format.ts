/** A fraction as a percentage with two significant digits. */
export function percent(fraction: number): string {
  return `${Number((100 * fraction).toPrecision(2))} %`;
}

const MOST_DIGITS = 6;

/** A value and its error bar as digits, both to be multiplied by 10^exponent. */
export interface RoundedValue {
  value: string;
  bar: string;
  exponent: number;
}

/**
 * A value with no more digits than its error bar supports. The error bar keeps one digit, or two if the first is 1, and grows by
 * what rounding moved the value, so that the range shown holds the range computed.
 */
export function roundedToErrorBar(value: number, bar: number): RoundedValue {
  const size = Math.max(Math.abs(value), bar);
  if (size === 0) return { value: '0', bar: '0', exponent: 0 };
  const leading = Math.floor(Math.log10(size));
  const last = Math.max(Math.floor(Math.log10(bar / 1.9)), leading - MOST_DIGITS + 1);
  const units = Math.round(value / 10 ** last);
  const spread = Math.ceil((bar + Math.abs(value - units * 10 ** last)) / 10 ** last - 1e-6);
  const exponent = leading < -3 || leading > 5 ? leading : 0;
  const digits = (count: number): string =>
    (count * 10 ** (last - exponent)).toFixed(Math.max(0, exponent - last));
  return { value: digits(units + 0), bar: digits(spread), exponent };
}

/** Such as "13.72 ± 0.09" or "(1.372 ± 0.009)e-5". A value that rounds to zero is "0 ± 2e-4". */
export function plusMinus(value: number, bar: number): string {
  const shown = roundedToErrorBar(value, bar);
  const power = shown.exponent === 0 ? '' : `e${shown.exponent}`;
  if (Number(shown.value) === 0) return `0 ± ${shown.bar}${power}`;
  return power ? `(${shown.value} ± ${shown.bar})${power}` : `${shown.value} ± ${shown.bar}`;
}
