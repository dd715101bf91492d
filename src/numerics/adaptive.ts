import { sum } from '../linalg/vectors';
import type { Interval } from './interval';
import { gauss } from './quadrature';

/** A region of integration, with the values of the integrand at its points. */
export interface Sampled<Region> {
  region: Region;
  weights: number[];
  values: number[];
}

export interface Integrand<Region> {
  sample: (region: Region) => Sampled<Region>;
  split: (region: Region) => Region[];
  /** Holds every value in the region. */
  bounds: (region: Region) => Interval | undefined;
}

/** A region is split while it may be off by this part of ∫ |f|, until this many have been. */
const ALLOWANCE = 1e-7;
const MOST_SPLITS = 4000;
/** Bounds this many times as wide as the samples hide something; less is the slack of interval arithmetic. */
const SLACK = 4;
/** What an unbounded range is taken to hide, beside the largest sample. */
const UNBOUNDED = 1e3;

const integralOf = <Region>(
  { weights, values }: Sampled<Region>,
  take: (value: number) => number = Number,
): number => values.reduce((total, value, k) => total + weights[k] * take(value), 0);

/**
 * Splits regions until their samples can be trusted: they agree with those of their parts, and the bounds leave no room
 * for a peak between them. `doubt` is the part of ∫ |f| that may still be missing.
 */
export function resolve<Region>(
  regions: Region[],
  integrand: Integrand<Region>,
): { resolved: Sampled<Region>[]; doubt: number } {
  let largest = 0;
  const examine = (
    whole: Sampled<Region>,
  ): { whole: Sampled<Region>; parts: Sampled<Region>[]; size: number; error: number } => {
    const parts = integrand.split(whole.region).map(integrand.sample);
    const values = whole.values.filter(Number.isFinite);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    largest = Math.max(largest, -low, high);
    const [least, most] = integrand.bounds(whole.region) ?? [0, 0];
    const width = most - least < Infinity ? most - least : UNBOUNDED * (largest || 1);
    const hidden = width > SLACK * (high - low) ? width * Math.abs(sum(whole.weights)) : 0;
    const change = Math.abs(sum(parts.map((part) => integralOf(part))) - integralOf(whole));
    // A value that is not finite is for the caller to report.
    return {
      whole,
      parts,
      size: integralOf(whole, Math.abs) || 0,
      error: Number.isFinite(change) ? change + hidden : 0,
    };
  };
  let leaves = regions.map((region) => examine(integrand.sample(region)));
  for (let splits = 0; ;) {
    const total = sum(leaves.map(({ size }) => size));
    const worst = leaves.reduce((most, { error }) => Math.max(most, error), 0);
    if (!(worst > ALLOWANCE * total) || splits > MOST_SPLITS) {
      const doubt = sum(leaves.map(({ error }) => (error > ALLOWANCE * total ? error : 0)));
      return { resolved: leaves.map(({ whole }) => whole), doubt: doubt > 0 ? doubt / total : 0 };
    }
    leaves = leaves.flatMap((leaf) =>
      leaf.error > Math.max(ALLOWANCE * total, worst / 10) && splits++ <= MOST_SPLITS
        ? leaf.parts.map(examine)
        : [leaf],
    );
  }
}

/** The halves of a range, or the range itself if it is a point. */
export function halves([low, high]: Interval): Interval[] {
  return low === high
    ? [[low, high]]
    : [
        [low, (low + high) / 2],
        [(low + high) / 2, high],
      ];
}

/** Gauss's points in a range, each with its weight. A range that is a point has that point, with unit weight. */
export function gaussPoints([low, high]: Interval, count: number): [at: number, weight: number][] {
  const { points, weights } = gauss(count);
  return low === high
    ? [[low, 1]]
    : Array.from(points, (s, q) => [low + s * (high - low), weights[q] * (high - low)]);
}
