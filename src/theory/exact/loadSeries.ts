import { CaseError } from '../../base/fault';
import type { Case, Distribution, Load } from '../../case/case';
import type { Quantity } from '../../fields/solution';
import type { Box } from '../../geometry/shapes';
import { crossApproximation } from './crossApproximation';
import {
  impulseSpectrum,
  type Parity,
  sampledSpectrum,
  samplePoints,
  type Sampling,
  type Spectrum,
} from './spectrum';
import type { Source } from './sweep';

/** A load f(x) g(y), by the spectra of f and g. */
export type Term = [Spectrum, Spectrum];

/** All the load of one kind and direction. */
export interface Channel extends Source {
  terms: Term[];
}

/** A strip has no width. */
export interface Span {
  length: number;
  width?: number;
}

const STRIP_PANELS = 128;
const RECTANGLE_PANELS = 24;
const MAX_TERMS = 24;
/** Across a strip there is one harmonic, the constant. */
const ACROSS_STRIP: Spectrum = { coefficients: Float64Array.of(1), shares: [0.5, 0.5] };

/** How a quantity varies along x and y in each harmonic. */
export function paritiesOf(quantity: Quantity, { width }: Span): [Parity, Parity] {
  const among = (...names: Quantity[]): Parity => (names.includes(quantity) ? 'cosine' : 'sine');
  if (width === undefined) return [among('ux', 'uy', 'sxz', 'syz'), 'cosine'];
  return [among('ux', 'sxz', 'sxy'), among('uy', 'syz', 'sxy')];
}

/** The loads as sums of products, and the relative size of what a load that does not separate leaves out. */
export function loadSeries(
  { loads, thickness }: Case,
  span: Span,
): { channels: Channel[]; remainder: number } {
  const channels = new Map<string, Channel>();
  let remainder = 0;
  for (const load of loads) {
    if (load.kind !== 'body' && !('face' in load)) continue;
    const place = load.kind === 'body' ? 'body' : load.face;
    const z = { top: thickness / 2, bottom: -thickness / 2, body: 0 }[place];
    (['ux', 'uy', 'uz'] as const).forEach((component, direction) => {
      const parities = paritiesOf(component, span);
      const terms: Term[] = [];
      if (load.kind === 'force') {
        if (load.force[direction] !== 0) terms.push(forceTerm(load, direction, span, parities));
      } else if (load.vector[direction]) {
        const spread = spreadTerms(
          load.vector[direction],
          z,
          load.kind === 'traction' ? load.patch : undefined,
          span,
          parities,
        );
        terms.push(...spread.terms);
        remainder = Math.max(remainder, spread.remainder);
      }
      const key = `${place} ${direction}`;
      if (terms.length > 0)
        channels.set(key, { place, direction, terms: [...(channels.get(key)?.terms ?? []), ...terms] });
    });
  }
  return { channels: [...channels.values()], remainder };
}

function forceTerm(
  { at, force }: Load & { kind: 'force' },
  direction: number,
  { length, width }: Span,
  parities: Parity[],
): Term {
  const { coefficients, shares } = impulseSpectrum(at[0], length, parities[0]);
  const size = force[direction];
  return [
    { coefficients: coefficients.map((value) => size * value), shares: [size * shares[0], size * shares[1]] },
    width === undefined ? ACROSS_STRIP : impulseSpectrum(at[1], width, parities[1]),
  ];
}

function spreadTerms(
  load: Distribution,
  z: number,
  patch: Box | undefined,
  span: Span,
  parities: Parity[],
): { terms: Term[]; remainder: number } {
  const panels = !load.variesInPlane ? 1 : span.width === undefined ? STRIP_PANELS : RECTANGLE_PANELS;
  const sampling = (length: number, [from, to] = [0, length]): Sampling => ({
    length,
    panels,
    range: [Math.max(0, from), Math.min(length, to)],
  });
  const alongX = sampling(span.length, patch?.x);
  const alongY = span.width === undefined ? undefined : sampling(span.width, patch?.y);
  if ([alongX, alongY].some((along) => along && along.range[0] >= along.range[1]))
    return { terms: [], remainder: 0 };

  const ys = alongY ? samplePoints(alongY) : [0];
  const xs = samplePoints(alongX);
  const values = new Float64Array(xs.length * ys.length).map((_, k) =>
    load.at(xs[Math.floor(k / ys.length)], ys[k % ys.length], z),
  );
  if (!values.every(Number.isFinite))
    throw new CaseError('This load is not a finite number everywhere on the part.', load.path);
  const { terms, remainder } = crossApproximation(values, ys.length, 1e-11, MAX_TERMS);
  return {
    terms: terms.map(({ column, row }) => [
      sampledSpectrum(column, alongX, parities[0]),
      alongY ? sampledSpectrum(row, alongY, parities[1]) : ACROSS_STRIP,
    ]),
    remainder,
  };
}
