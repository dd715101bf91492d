import type { Case, Face } from '../../case/case';
import type { Quantity } from '../../fields/solution';
import { type Axis, axisOf } from './axis';
import { type Channel, loadSeries, type Span } from './loadSeries';
import { inPlaneStress, type Medium, rectangleWave, stripWave, type Wave } from './medium';
import { sliceStack, STATE_SIZE, sweep } from './sweep';

/** A case's loads as a double Fourier series, and the harmonics of it that are solved. */
export interface Series {
  source: Case;
  span: Span;
  channels: Channel[];
  remainder: number;
  axes: [Axis, Axis];
  /** One for each pair of nodes, the second running fastest. */
  waves: Wave[];
}

/** For each channel and each wave, the states at some heights. */
export type Responses = Float64Array[][];

export function spanOf({ geometry }: Case): Span {
  if (geometry.shape === 'rectangle') return { length: geometry.length, width: geometry.width };
  if (geometry.shape === 'strip') return { length: geometry.length };
  throw new Error(`No Fourier series fits the shape ${geometry.shape}.`);
}

export function seriesOf(source: Case): Series {
  const span = spanOf(source);
  const { channels, remainder } = loadSeries(source, span);
  const terms = channels.flatMap((channel) => channel.terms);
  const [x, y] = [span.length, span.width ?? 1].map((length, k) =>
    axisOf(
      length,
      terms.map((term) => term[k]),
    ),
  );
  const waves = x.nodes.flatMap((m) =>
    y.nodes.map((n) => {
      const p = (m * Math.PI) / x.length;
      return span.width === undefined ? stripWave(p) : rectangleWave(p, (n * Math.PI) / y.length);
    }),
  );
  return { source, span, channels, remainder, axes: [x, y], waves };
}

/** The heights must ascend. */
export function respond({ source, channels, waves }: Series, heights: ArrayLike<number>): Responses {
  const slicing = sliceStack(source.plies, heights, waves.length > 100 ? 20 : 160);
  // No load has the harmonic that is constant both ways: it would move the part as a whole.
  const atRest = new Float64Array(STATE_SIZE * heights.length);
  return channels.map((channel) =>
    waves.map((wave) => (wave.p + wave.q === 0 ? atRest : sweep(slicing, wave, channel))),
  );
}

const IN_STATE: Quantity[] = ['ux', 'uy', 'uz', 'sxz', 'syz', 'szz'];
const IN_PLANE: Quantity[] = ['sxx', 'syy', 'sxy'];

/** Reads the amplitude of one quantity from a wave's states, at the height `level`, which is in `medium`. */
export function amplitudeReader(
  quantity: Quantity,
): (states: Float64Array, level: number, wave: Wave, medium: Medium) => number {
  const [entry, component] = [IN_STATE.indexOf(quantity), IN_PLANE.indexOf(quantity)];
  if (entry >= 0) return (states, level) => states[STATE_SIZE * level + entry];
  return (states, level, wave, medium) => {
    const first = STATE_SIZE * level;
    return inPlaneStress(medium, wave, component, states[first], states[first + 1], states[first + 5]);
  };
}

/** The direction of the face traction that a transverse stress equals, or -1 for any other quantity. */
export function tractionDirection(quantity: Quantity): number {
  return IN_STATE.slice(3).indexOf(quantity);
}

export const OUTWARD: Record<Face, number> = { top: 1, bottom: -1 };
