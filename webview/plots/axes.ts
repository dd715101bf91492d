import type { ChartOptions, Tick } from 'chart.js';
import { axisTitle, commonExponent, powerOfTen, short } from '../ui/format';
import type { Theme } from '../ui/theme';

export interface Axis {
  label: string;
  unit?: string;
  log?: boolean;
  /** Exact ends. By default the axis covers the data, out to round numbers. */
  range?: [number, number];
  /** Only whole numbers are marked. */
  whole?: boolean;
  /** A value is an index into these. */
  categories?: string[];
  /** No title, where the figure's caption says it. */
  untitled?: boolean;
}

type ScaleOptions = NonNullable<ChartOptions<'scatter'>['scales']>[string];

/** An axis spans at least this much of its values, so that round-off on a constant is not blown up into a curve. */
const LEAST_SPAN = 1e-4;

export function boundsOf(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : [0, 0];
}

function logarithmic([low, high]: [number, number]): object {
  const [first, last] = low > 0 ? [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))] : [-3, 0];
  const decades = Math.max(1, last - first);
  const stride = Math.ceil(decades / 7);
  const multiples = decades <= 2 ? [1, 2, 5] : [1];
  const values = Array.from({ length: decades + 1 }, (_, k) => first + k)
    .filter((power) => power % stride === 0)
    .flatMap((power) => multiples.map((multiple) => multiple * 10 ** power));
  const [min, max] = low > 0 ? [low / 1.25, high * 1.25] : [1e-3, 1];
  const inside = values.filter((value) => value >= min && value <= max);
  const enough = inside.length >= 2;
  const ends = enough ? { min, max } : { min: 10 ** first, max: 10 ** (first + decades) };
  return {
    type: 'logarithmic',
    ...ends,
    afterBuildTicks: (scale: { ticks: Tick[] }) => {
      scale.ticks = (enough ? inside : values.filter((value) => value <= ends.max)).map((value) => ({
        value,
      }));
    },
  };
}

function linear({ range, categories }: Axis, [low, high]: [number, number]): object {
  if (categories) return { type: 'linear', min: -0.5, max: categories.length - 0.5 };
  if (range) return { type: 'linear', min: range[0], max: range[1] };
  const [middle, reach] = [(low + high) / 2, (LEAST_SPAN * Math.abs(low + high)) / 4];
  return {
    type: 'linear',
    suggestedMin: middle - reach,
    suggestedMax: middle + reach,
    grace: '3%',
    bounds: 'data',
  };
}

/** The power of ten that an axis takes out of its numbers and into its title. */
export function exponentOf(axis: Axis, values: number[]): number {
  const [low, high] = axis.range ?? boundsOf(values);
  return axis.log || axis.categories ? 0 : commonExponent(Math.max(-low, high));
}

export function scaleOptions(axis: Axis, values: number[], theme: Theme): ScaleOptions {
  const bounds = boundsOf(values);
  const exponent = exponentOf(axis, values);
  const plainDecades = bounds[0] >= 0.01 && bounds[1] <= 1e4;
  const label = (tick: string | number): string => {
    const value = Number(tick);
    if (axis.categories) return axis.categories[value] ?? '';
    const power = Math.log10(value);
    const isDecade = Math.abs(power - Math.round(power)) < 1e-9;
    if (axis.log && isDecade && !plainDecades) return powerOfTen(Math.round(power));
    return short(value / 10 ** exponent, 7);
  };
  const font = { family: theme.font, size: 11 };
  const integers = axis.whole || axis.categories ? { precision: 0 } : {};
  const spacing = axis.categories ? { stepSize: 1 } : { maxTicksLimit: axis.log ? 12 : 7 };
  return {
    ...(axis.log ? logarithmic(bounds) : linear(axis, bounds)),
    title: {
      display: !axis.untitled,
      text: axisTitle(axis.label, axis.unit, exponent),
      color: theme.muted,
      font,
      padding: 2,
    },
    ticks: {
      callback: label,
      color: theme.muted,
      font,
      maxRotation: 0,
      includeBounds: false,
      autoSkipPadding: 12,
      ...integers,
      ...spacing,
    },
    grid: { color: theme.grid, tickLength: 4 },
    border: { color: theme.grid },
  } as ScaleOptions;
}
