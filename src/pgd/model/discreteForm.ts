import { type Address, heap } from '../../linalg/heap';
import type { Span } from '../../linalg/matrices';
import { product } from '../../linalg/vectors';
import { X, Y, Z } from '../../numerics/tensor';
import { areaPoints } from '../../plane/integrate';
import type { PlaneNodes } from '../../plane/nodes';
import { ALONG, D_DX, D_DY, SHEAR_X_OF_X, SHEAR_Y_OF_X, TRACE, VALUE } from '../../plane/operators';
import type { ThicknessPoint } from '../../section/thicknessSpace';
import { bent } from '../form/bent';
import type { Channel, Form } from '../form/form';
import type { Discretisation } from './discretisation';

/** A channel of the form, with its operator as the elements compute it. */
export interface DiscreteChannel extends Pick<Channel, 'axis' | 'derivative'> {
  piece: number;
  entry: number;
  operator: number;
  /** It is zero in a rectangle. Such channels come last in their piece. */
  isCross: boolean;
  /** At its piece's points. */
  weights?: Float64Array;
}

export interface DiscretePiece {
  /** Its rule through the thickness, and its moduli there. */
  points: ThicknessPoint[];
  moduli: Float64Array[];
  /** At each Gauss point of each element. */
  planeWeights?: Float64Array;
  /** The same, on the heap. */
  storedWeights?: Address;
  /** On a bent part, where most pieces are confined to one curvature: in each element, the weight that it has throughout, or NaN. */
  evenWeights?: Float64Array;
}

/** A form on a discretisation. Its channels are in the order of their pieces. */
export interface DiscreteForm {
  source: Form;
  pieces: DiscretePiece[];
  channels: DiscreteChannel[];
}

/** Leaves out the channels that are zero throughout. A strip is the case ∂y = 0. `heights` replace the pieces' own rules. */
export function discretiseForm(
  flat: Form,
  { space, nodes, operators, axes, bends, curvatures }: Discretisation,
  heights?: ThicknessPoint[],
): DiscreteForm {
  const source = bends ? bent(flat, bends, curvatures) : flat;
  const weights = new Set(source.flatMap(({ planeWeight }) => planeWeight ?? []));
  const places = weights.size > 0 ? areaPoints(nodes.grid) : [];
  const samples = new Map(
    [...weights].map((weight) => [weight, new Float64Array(places.map(({ x, y }) => weight(x, y)))]),
  );
  const pieces = source.map(({ face, edge, jacobian, moduli, planeWeight, sampledWeight }): DiscretePiece => {
    const rule = heights ?? (face ? space.onFace(face) : space.points);
    const points = jacobian
      ? rule.map((at) => ({ ...at, weight: at.weight * jacobian(at.ply, at.z) }))
      : rule;
    const confined = edge ? besideEdge(nodes, edge) : planeWeight && samples.get(planeWeight);
    const planeWeights =
      confined && sampledWeight ? product(confined, sampledWeight) : (confined ?? sampledWeight);
    return {
      points,
      moduli: points.map(({ ply, z }) => moduli(ply, z)),
      planeWeights,
      storedWeights: planeWeights && heap.store(planeWeights),
      evenWeights: bends && planeWeights && evenIn(planeWeights, nodes.perElement),
    };
  });
  const channels = source.flatMap(({ entries, edge }, piece) =>
    Object.entries(edge && !pieces[piece].planeWeights!.some(Boolean) ? {} : entries).flatMap(
      ([entry, entryChannels]) =>
        entryChannels.flatMap((channel) => {
          const { derivative, weight } = channel;
          const weights = weight && Float64Array.from(pieces[piece].points, ({ ply, z }) => weight(ply, z));
          return operatorsOf(channel, operators.hasCrossShear)
            .filter(
              ([axis, operator]) => axes.includes(axis) && (nodes.grid.dimension === 2 || operator !== D_DY),
            )
            .map(([axis, operator]) => ({
              piece,
              entry: Number(entry),
              axis,
              operator: edge ? operator + edge.side + (operator === VALUE ? TRACE - VALUE : 0) : operator,
              isCross: operator === SHEAR_Y_OF_X + Number(axis === Y) && axis !== Z,
              derivative,
              weights,
            }));
        }),
    ),
  );
  channels.sort((a, b) => a.piece - b.piece || Number(a.isCross) - Number(b.isCross));
  return { source, pieces, channels };
}

function evenIn(weights: Float64Array, perElement: number): Float64Array {
  const even = new Float64Array(weights.length / perElement);
  for (let k = 0; k < weights.length; k++) {
    const element = Math.floor(k / perElement);
    even[element] = k % perElement === 0 || weights[k] === even[element] ? weights[k] : NaN;
  }
  return even;
}

/** Whether a piece has this weight throughout some elements. */
export function hasWeight({ evenWeights }: DiscretePiece, weight: number, { first, count }: Span): boolean {
  for (let element = first; element < first + count; element++)
    if (evenWeights?.[element] !== weight) return false;
  return true;
}

/** A piece's weights in some elements of `points` points each, unless they are 1 throughout. */
export function weightsIn(piece: DiscretePiece, elements: Span, points: number): Address | undefined {
  const { storedWeights } = piece;
  return storedWeights === undefined || hasWeight(piece, 1, elements)
    ? undefined
    : storedWeights + elements.first * points;
}

/** On a distorted element, the projection of one in-plane component draws on both. */
function operatorsOf(
  { axis, operator, direction = X }: Channel,
  distorted: boolean,
): [axis: number, operator: number][] {
  if (operator !== 'projected') return [[axis, { value: VALUE, dx: D_DX, dy: D_DY, along: ALONG }[operator]]];
  if (axis === Z) return [[Z, SHEAR_X_OF_X + 3 * direction]];
  return (distorted ? [X, Y] : [axis]).map((from) => [from, SHEAR_X_OF_X + 2 * from + axis]);
}

/** 1 in the elements that have this side on the edge. */
function besideEdge(
  { edges, connectivity, perElement }: PlaneNodes,
  edge: { name: string; side: number },
): Float64Array {
  const weights = new Float64Array(connectivity.length);
  for (const { element, side } of edges.get(edge.name) ?? [])
    if (side === edge.side) weights.fill(1, element * perElement, (element + 1) * perElement);
  return weights;
}
