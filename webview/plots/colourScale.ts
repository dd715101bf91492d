import { interpolateInferno, interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { axisTitle, commonExponent, short, ticksBetween } from '../ui/format';

export const COLOURS = 256;

export interface ColourScale {
  title: string;
  /** The values at the two ends of the bar. */
  low: number;
  high: number;
  /** The least and greatest values, which may lie beyond the ends. */
  least: number;
  greatest: number;
  /** Red, green, blue and alpha for each of COLOURS steps from low to high. */
  colours: Uint8Array;
  ticks: { value: number; label: string }[];
  /** The spacing of contour lines, or 0 for none. */
  step: number;
}

function tabulate(colourAt: (fraction: number) => string): Uint8Array {
  const channels = (colour: string): number[] =>
    colour.startsWith('#')
      ? colour.match(/\w\w/g)!.map((pair) => parseInt(pair, 16))
      : colour.match(/\d+/g)!.map(Number);
  return Uint8Array.from(
    Array.from({ length: COLOURS }, (_, k) => [...channels(colourAt(k / (COLOURS - 1))), 255]).flat(),
  );
}

const RISING = tabulate(interpolateViridis);
const FALLING = tabulate((fraction) => interpolateViridis(1 - fraction));
const DIVERGING = tabulate((fraction) => interpolateRdBu(0.97 - 0.94 * fraction));
const HEAT = tabulate((fraction) => interpolateInferno(0.1 + 0.87 * fraction));

/** A field is signed when its lesser side reaches this much of its greater. */
const SIGNED = 0.02;
/** A singular peak is left off the scale only when it would take more than this much of it. */
const PEAK_SHARE = 0.2;
const CONSTANT = 1e-6;

export interface Samples {
  values: Float64Array;
  /** 1 where a value should not set the range. */
  mask?: Uint8Array;
}

function rangeOf(samples: Samples[], masked: boolean, floor: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { values, mask } of samples) {
    for (let k = 0; k < values.length; k++) {
      if (masked && mask?.[k]) continue;
      if (values[k] < low) low = values[k];
      if (values[k] > high) high = values[k];
    }
  }
  const clean = (value: number): number => (Math.abs(value) > floor && low <= high ? value : 0);
  return [clean(low), clean(high)];
}

/** Blue to red about zero for a signed field, and otherwise dark to bright as its size grows. Below `floor` is zero. */
export function fieldScale(label: string, unit: string, samples: Samples[], floor: number): ColourScale {
  const [least, greatest] = rangeOf(samples, false, floor);
  const [regularLow, regularHigh] = rangeOf(samples, true, floor);
  const peaked = regularHigh - regularLow < (1 - PEAK_SHARE) * (greatest - least);
  const usable = regularHigh - regularLow > CONSTANT * Math.max(-least, greatest);
  let [low, high] = peaked && usable ? [regularLow, regularHigh] : [least, greatest];

  const largest = Math.max(-low, high);
  const exponent = commonExponent(largest);
  const base = { title: axisTitle(label, unit, exponent), least, greatest };
  const tick = (value: number): ColourScale['ticks'][number] => ({
    value,
    label: short(value / 10 ** exponent, 7),
  });
  if (high - low <= CONSTANT * largest) {
    const [value, reach] = [Number(high.toPrecision(5)), largest || Math.max(1e9 * floor, 1e-30)];
    const colours = largest === 0 ? DIVERGING : RISING;
    return { ...base, low: value - reach, high: value + reach, colours, ticks: [tick(value)], step: 0 };
  }
  const signed = Math.min(-low, high) > SIGNED * largest;
  const colours = signed ? DIVERGING : high >= -low ? RISING : FALLING;
  if (signed) [low, high] = [-largest, largest];
  const { step, values } = ticksBetween(low, high, 6);
  return { ...base, low, high, colours, ticks: values.map(tick), step: step / 2 };
}

/** Colours 1 / load factor, which is proportional to the stress, and labels it with the load factor. */
export function loadFactorScale(lowest: number): ColourScale {
  const high = 1 / lowest;
  const factors = [0.2, 0.4, 0.6, 0.8].map((fraction) => Number((1 / (fraction * high)).toPrecision(2)));
  const ticks = [Infinity, ...factors, lowest].map((factor) => ({
    value: 1 / factor,
    label: short(factor, 3),
  }));
  return {
    title: 'Load factor to first failure',
    low: 0,
    high,
    least: 0,
    greatest: high,
    colours: HEAT,
    ticks,
    step: 0,
  };
}

/** For a picture with lines of its own, which contour lines would be mistaken for. */
export const withoutContours = (scale: ColourScale): ColourScale => ({ ...scale, step: 0 });

export function isClipped({ low, high, least, greatest }: ColourScale): [below: boolean, above: boolean] {
  const slack = 1e-6 * (high - low);
  return [least < low - slack, greatest > high + slack];
}
