// The response to a harmonic is a smooth function of the logarithm of its number. So thousands of harmonics are summed
// while only about forty in each direction, the nodes, are solved: the rest are interpolated between them.
import { lagrange } from '../../numerics/lagrange';
import { HIGHEST_HARMONIC, type Parity, type Spectrum } from './spectrum';

export interface Axis {
  length: number;
  /** The numbers of the harmonics that are solved. */
  nodes: number[];
  /** The harmonics that some load has, each with its faded weights on the nodes from `first` on. */
  harmonics: { number: number; first: number; weights: Float64Array }[];
}

/** Up to this many harmonics are all solved. */
const FEW = 40;
const NODE_RATIO = 1.2;
const STENCIL = 8;
const NEGLIGIBLE = 1e-11;

export function axisOf(length: number, spectra: Spectrum[]): Axis {
  const present = new Set<number>();
  for (const { coefficients, shares } of spectra) {
    const peak = coefficients.reduce(
      (most, value) => Math.max(most, Math.abs(value)),
      Math.abs(shares[0] + shares[1]) / length,
    );
    coefficients.forEach((value, m) => Math.abs(value) > NEGLIGIBLE * peak && present.add(m));
  }
  const numbers = [...present].sort((a, b) => a - b);
  const nodes = numbers.length <= FEW ? numbers : spreadNodes(numbers[0], numbers.at(-1)!);
  const logarithms = Float64Array.from(nodes, Math.log);
  const harmonics = numbers.map((number) => {
    const above = nodes.findIndex((node) => node >= number);
    if (nodes[above] === number) return { number, first: above, weights: Float64Array.of(fade(number)) };
    const first = Math.min(Math.max(above - STENCIL / 2, 0), nodes.length - STENCIL);
    const weights = lagrange(logarithms.subarray(first, first + STENCIL), Math.log(number));
    return { number, first, weights: weights.map((weight) => weight * fade(number)) };
  });
  return { length, nodes, harmonics };
}

function spreadNodes(lowest: number, highest: number): number[] {
  const nodes = [Math.min(lowest, 1)];
  for (let last = nodes[0]; last < highest; nodes.push(last))
    last = Math.max(last + 1, Math.floor(last * NODE_RATIO));
  return nodes;
}

/** Fades the series out, which confines Gibbs's ripples to a few shortest waves from a patch border or a force. */
export function fade(number: number, highest = HIGHEST_HARMONIC): number {
  const square = (number / highest) * (number / highest);
  return Math.exp(-30 * square * square * square * square);
}

/** The weights w with Σ_m amount(m) response(m) = Σ_a w[a] response(nodes[a]), for any smooth response. */
export function nodeWeights({ nodes, harmonics }: Axis, amount: (number: number) => number): Float64Array {
  const sums = new Float64Array(nodes.length);
  for (const { number, first, weights } of harmonics) {
    const size = amount(number);
    for (let k = 0; k < weights.length; k++) sums[first + k] += size * weights[k];
  }
  return sums;
}

/** The node weights of the series at one coordinate. */
export function weightsAt(
  axis: Axis,
  { coefficients }: Spectrum,
  parity: Parity,
  coordinate: number,
): Float64Array {
  const [wave, angle] = [parity === 'sine' ? Math.sin : Math.cos, (Math.PI * coordinate) / axis.length];
  return nodeWeights(axis, (m) => coefficients[m] * wave(m * angle));
}

/** Σ_ab alongX[a] alongY[b] value(pair), where the pairs of nodes are counted with b running fastest. */
export function sumOverNodes(
  alongX: Float64Array,
  alongY: Float64Array,
  value: (pair: number) => number,
): number {
  let sum = 0;
  for (let a = 0, pair = 0; a < alongX.length; a++) {
    for (let b = 0; b < alongY.length; b++) sum += alongX[a] * alongY[b] * value(pair++);
  }
  return sum;
}
