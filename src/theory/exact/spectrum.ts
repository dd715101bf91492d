import { gauss, legendre } from '../../numerics/quadrature';

export type Parity = 'sine' | 'cosine';

/** A function on [0, L] as Σ_m coefficients[m] sin(mπx/L), or the same in cosines. */
export interface Spectrum {
  coefficients: Float64Array;
  /** Its integral, split between the ends 0 and L by the lever rule. */
  shares: [number, number];
}

/** Where a function is sampled: the Gauss points of equal panels on the part of [0, length] where it is not zero. */
export interface Sampling {
  length: number;
  range: [number, number];
  panels: number;
}

export const HIGHEST_HARMONIC = 4096;
const POINTS = 8;

export function samplePoints({ range: [from, to], panels }: Sampling): number[] {
  const { points } = gauss(POINTS);
  return Array.from(
    { length: panels * POINTS },
    (_, k) => from + ((to - from) * (Math.floor(k / POINTS) + points[k % POINTS])) / panels,
  );
}

/** A coefficient, from the integral of the function times the wave. */
function coefficientOf(integral: number, m: number, length: number): number {
  return ((m === 0 ? 1 : 2) * integral) / length;
}

/** The spectrum of a unit impulse. */
export function impulseSpectrum(at: number, length: number, parity: Parity): Spectrum {
  const wave = parity === 'sine' ? Math.sin : Math.cos;
  const coefficients = new Float64Array(HIGHEST_HARMONIC + 1).map((_, m) =>
    coefficientOf(wave((m * Math.PI * at) / length), m, length),
  );
  return { coefficients, shares: [1 - at / length, at / length] };
}

/** The exact spectrum of the piecewise polynomial through the samples, so that it holds at any harmonic (Filon's rule). */
export function sampledSpectrum(values: ArrayLike<number>, sampling: Sampling, parity: Parity): Spectrum {
  const { length, range, panels } = sampling;
  const width = (range[1] - range[0]) / panels;
  const { points, weights } = gauss(POINTS);
  const polynomials = Array.from(points, (point) => legendre(POINTS - 1, 2 * point - 1));
  const amplitudes = new Float64Array(panels * POINTS);
  const shares: [number, number] = [0, 0];
  samplePoints(sampling).forEach((x, k) => {
    const [first, weighted] = [k - (k % POINTS), width * weights[k % POINTS] * values[k]];
    polynomials[k % POINTS].forEach((value, l) => (amplitudes[first + l] += (2 * l + 1) * weighted * value));
    shares[0] += weighted * (1 - x / length);
    shares[1] += (weighted * x) / length;
  });

  // By Parseval's identity, the spectrum has ended once it accounts for the integral of the square.
  const square = amplitudes.reduce(
    (sum, amplitude, k) => sum + amplitude ** 2 / (width * (2 * (k % POINTS) + 1)),
    0,
  );
  const coefficients = new Float64Array(HIGHEST_HARMONIC + 1);
  for (let m = 0, left = square; m <= HIGHEST_HARMONIC && left > 1e-14 * square; m++) {
    const integral = waveIntegral(amplitudes, range[0], width, (m * Math.PI) / length, parity);
    coefficients[m] = coefficientOf(integral, m, length);
    left -= coefficients[m] * integral;
  }
  return { coefficients, shares };
}

/** The integral of a wave times Σ_l amplitude_l P_l / width on each panel. The mean of P_l(s) exp(iωs) is i^l j_l(ω). */
function waveIntegral(
  amplitudes: Float64Array,
  start: number,
  width: number,
  wavenumber: number,
  parity: Parity,
): number {
  const moments = sphericalBessel((wavenumber * width) / 2).map((value, l) => (l % 4 < 2 ? value : -value));
  let sum = 0;
  for (let first = 0; first < amplitudes.length; first += POINTS) {
    let real = 0;
    let imaginary = 0;
    for (let l = 0; l < POINTS; l += 2) {
      real += amplitudes[first + l] * moments[l];
      imaginary += amplitudes[first + l + 1] * moments[l + 1];
    }
    const phase =
      wavenumber * (start + (first / POINTS + 0.5) * width) - (parity === 'sine' ? Math.PI / 2 : 0);
    sum += real * Math.cos(phase) - imaginary * Math.sin(phase);
  }
  return sum;
}

/** j_0(ω) … j_7(ω): by the power series while the upward recurrence is unstable. */
function sphericalBessel(omega: number): number[] {
  if (omega > 6) {
    const values = [Math.sin(omega) / omega, (Math.sin(omega) / omega - Math.cos(omega)) / omega];
    for (let l = 2; l < POINTS; l++) values.push(((2 * l - 1) / omega) * values[l - 1] - values[l - 2]);
    return values;
  }
  const values: number[] = [];
  for (let l = 0, leading = 1; l < POINTS; leading *= omega / (2 * ++l + 1)) {
    let sum = 1;
    for (let k = 20; k > 0; k--) sum = 1 - (sum * omega * omega) / (2 * k * (2 * (l + k) + 1));
    values.push(leading * sum);
  }
  return values;
}
