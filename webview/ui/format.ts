import { roundedToErrorBar } from '../../src/base/format';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export function powerOfTen(exponent: number): string {
  return `10${String(exponent)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

function written(
  value: number | null | undefined,
  digits: number,
  tidy: (mantissa: string) => string,
): string {
  if (typeof value !== 'number' || Number.isNaN(value)) return '–';
  if (value === 0) return '0';
  const sign = value < 0 ? '−' : '';
  if (!Number.isFinite(value)) return `${sign}∞`;
  const [mantissa, power] = Math.abs(value)
    .toExponential(digits - 1)
    .split('e');
  const exponent = Number(power);
  if (exponent < -3 || exponent > 5) return `${sign}${tidy(mantissa)}×${powerOfTen(exponent)}`;
  return sign + tidy(Number(`${mantissa}e${power}`).toFixed(Math.max(0, digits - 1 - exponent)));
}

/** A result, with all of its significant digits. */
export function figure(value: number | null | undefined, digits = 4): string {
  return written(value, digits, (mantissa) => mantissa);
}

/** A result with its error bar, if it has one, and with no more digits than that supports. */
export function withErrorBar(
  value: number | null | undefined,
  bar: number | null | undefined,
  digits = 4,
): string {
  if (typeof value !== 'number' || typeof bar !== 'number') return figure(value, digits);
  const shown = roundedToErrorBar(value, bar);
  const isZero = Number(shown.value) === 0;
  const pair = `${isZero ? 0 : shown.value.replace('-', '−')}\u00a0±\u00a0${shown.bar}`;
  return shown.exponent === 0 ? pair : `${isZero ? pair : `(${pair})`}×${powerOfTen(shown.exponent)}`;
}

/** A provisional value. */
export function rough(value: number, digits: number): string {
  return `≈\u00a0${figure(value, digits)}`;
}

/** A coordinate or a setting, without trailing zeros. */
export function short(value: number | null | undefined, digits = 4): string {
  return written(value, digits, (mantissa) => String(Number(mantissa)));
}

export function percent(fraction: number | null | undefined, digits = 2): string {
  return typeof fraction === 'number' ? `${short(100 * fraction, digits)}\u00a0%` : '–';
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${short(1000 * seconds, 2)} ms` : `${short(seconds, 3)} s`;
}

export function count(number: number, one: string, many = `${one}s`): string {
  return `${number.toLocaleString('en')} ${number === 1 ? one : many}`;
}

export function degrees(angle: number): string {
  return `${short(angle)}°`;
}

/** The power of ten to take out of an axis's numbers, so that they stay short. */
export function commonExponent(largest: number): number {
  if (!(largest > 0 && largest < Infinity) || (largest >= 0.01 && largest < 1e5)) return 0;
  return 3 * Math.floor(Math.log10(largest) / 3);
}

/** Such as "σxx (10⁶ Pa)". */
export function axisTitle(label: string, unit = '', exponent = 0): string {
  const scale = exponent === 0 ? unit : `${unit ? '' : '×'}${powerOfTen(exponent)} ${unit}`.trim();
  return scale ? `${label} (${scale})`.trim() : label;
}

/** Round numbers between two bounds, about `wanted` of them. */
export function ticksBetween(low: number, high: number, wanted: number): { step: number; values: number[] } {
  const rough = (high - low) / wanted;
  if (!(rough > 0)) return { step: 0, values: [low] };
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((multiple) => multiple * decade >= 0.8 * rough)!;
  const [first, last] = [Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6)];
  return { step, values: Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step) };
}
