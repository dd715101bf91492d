import { lobatto } from '../../numerics/quadrature';
import type { ThicknessGrid, Vector3 } from '../../fields/solution';
import { type Axis, fade, nodeWeights, sumOverNodes } from './axis';
import type { Term } from './loadSeries';
import type { Responses, Series } from './series';
import { HIGHEST_HARMONIC, type Spectrum } from './spectrum';
import { STATE_SIZE } from './sweep';

/** The integral through the thickness of one entry of the states. */
function throughThickness({ order, z }: ThicknessGrid, states: Float64Array, entry: number): number {
  const { weights } = lobatto(order);
  let sum = 0;
  for (let first = 0; first < z.length; first += order + 1) {
    const height = z[first + order] - z[first];
    for (let k = 0; k <= order; k++) sum += height * weights[k] * states[STATE_SIZE * (first + k) + entry];
  }
  return sum;
}

/** Half the work of the loads, from the whole series and from its lower half. */
export function strainEnergies(
  { channels, axes }: Series,
  responses: Responses,
  grid: ThicknessGrid,
): [number, number] {
  const energies: [number, number] = [0, 0];
  for (const { place, direction, terms } of channels) {
    channels.forEach((cause, channel) => {
      const moved = responses[channel].map((states) => {
        if (place === 'body') return throughThickness(grid, states, direction);
        return states[(place === 'top' ? states.length - STATE_SIZE : 0) + direction];
      });
      for (const [term, other] of terms.flatMap((term) => cause.terms.map((other) => [term, other]))) {
        [() => 1, (m: number) => fade(m, HIGHEST_HARMONIC / 2)].forEach((kept, which) => {
          const [alongX, alongY] = axes.map((axis, k) =>
            nodeWeights(
              axis,
              (m) =>
                (kept(m) * term[k].coefficients[m] * other[k].coefficients[m] * axis.length) /
                (m === 0 ? 1 : 2),
            ),
          );
          energies[which] += sumOverNodes(alongX, alongY, (pair) => moved[pair]) / 2;
        });
      }
    });
  }
  return energies;
}

/** The edges at the start and the end of each axis. */
const EDGES = [
  ['left', 'right'],
  ['front', 'back'],
];

/** The force that each edge puts on the part. */
export function edgeReactions(
  series: Series,
  responses: Responses,
  grid: ThicknessGrid,
): Record<string, Vector3> {
  const { source, span, channels, axes, waves } = series;
  const isStrip = span.width === undefined;
  const reactions: Record<string, Vector3> = {};
  for (const k of isStrip ? [0] : [0, 1]) {
    EDGES[k].forEach((edge, end) => {
      const reaction: Vector3 = (reactions[edge] = [0, 0, 0]);
      channels.forEach(({ place, direction, terms }, channel) => {
        const depth = place === 'body' ? source.thickness : 1;
        const shears = waves.map(
          ({ p, q }, pair) =>
            shearForces(grid, responses[channel][pair], p, q, direction === 2 ? depth : 0)[k],
        );
        for (const term of terms) {
          const [wavenumber, other] = [term[k], term[1 - k]];
          const weights = [
            nodeWeights(axes[k], (m) => wavenumber.coefficients[m] * (end === 0 ? -1 : (-1) ** m)),
            isStrip
              ? other.coefficients
              : nodeWeights(
                  axes[1 - k],
                  (n) => (n % 2) * 2 * other.coefficients[n] * sineReach(axes[1 - k], n),
                ),
          ];
          reaction[2] += sumOverNodes(weights[k], weights[1 - k], (pair) => shears[pair]);
          if (direction === 2) reaction[2] -= depth * loadOnEdge(series, term, k, end);
          // A load along the edge reaches it by the lever rule.
          if (direction === 1 - k)
            reaction[direction] -= depth * wavenumber.shares[end] * (other.shares[0] + other.shares[1]);
        }
      });
    });
  }
  return reactions;
}

/** The integrals of σxz and σyz through the thickness, corrected for the quadrature so that they carry the load. */
function shearForces(
  grid: ThicknessGrid,
  states: Float64Array,
  p: number,
  q: number,
  load: number,
): [number, number] {
  const [x, y] = [throughThickness(grid, states, 3), throughThickness(grid, states, 4)];
  const shortfall = p + q === 0 ? 0 : (load - p * x - q * y) / (p * p + q * q);
  return [x + p * shortfall, y + q * shortfall];
}

const sineReach = ({ length }: Axis, m: number): number => (m === 0 ? 0 : length / (m * Math.PI));

/** The part of a function's integral at one end that is too close to that end for the series to hold it. */
function missedAt(axis: Axis, { coefficients, shares }: Spectrum, end: number): number {
  const held = nodeWeights(
    axis,
    (m) => coefficients[m] * sineReach(axis, m) * (end === 0 ? 1 : -((-1) ** m)),
  );
  return shares[end] - held.reduce((sum, weight) => sum + weight, 0);
}

/** The transverse load that goes straight into an edge. What goes into a corner is shared by its two edges. */
function loadOnEdge({ axes, span }: Series, term: Term, k: number, end: number): number {
  const other = term[1 - k];
  const inCorners =
    span.width === undefined ? 0 : missedAt(axes[1 - k], other, 0) + missedAt(axes[1 - k], other, 1);
  return missedAt(axes[k], term[k], end) * (other.shares[0] + other.shares[1] - inCorners / 2);
}
