import type { Section } from '../../case/sections';
import type { PlaneGrid } from '../../fields/solution';
import { type Address, heap } from '../../linalg/heap';
import type { Span } from '../../linalg/matrices';
import { addScaled, dot, isZero, newVector, product } from '../../linalg/vectors';
import { gauss } from '../../numerics/quadrature';
import { X, Y, Z } from '../../numerics/tensor';
import { areaPoints } from '../../plane/integrate';
import type { PlaneNodes } from '../../plane/nodes';
import { ALONG, D_DX, D_DY, SHEAR_X_OF_X, SHEAR_Y_OF_X, TRACE, VALUE } from '../../plane/operators';
import { MAP_SIZE, mapElement, sideTable } from '../../plane/shapeTable';
import { ArmSpace } from '../../section/armSpace';
import { type ThicknessPoint, ThicknessSpace } from '../../section/thicknessSpace';
import { bent } from '../form/bent';
import { type Channel, type Form, modulus, type Piece } from '../form/form';
import { onArms } from '../form/sections';
import type { Discretisation } from './discretisation';
import { rampChannels, rampModuli, RampSamples } from './rampPieces';

/** A channel of the form, with its operator as the elements compute it. */
export interface DiscreteChannel extends Pick<Channel, 'axis' | 'derivative' | 'mean'> {
  piece: number;
  entry: number;
  operator: number;
  /** It is zero in a rectangle. Such channels come last in their piece. */
  isCross: boolean;
  /** At its piece's points. */
  weights?: Float64Array;
  /** On a ramp: it also has this change of the thickness function, and these weights at the Gauss points of the plane. */
  loss?: Float64Array;
  planeWeights?: Float64Array;
  storedWeights?: Address;
}

/** Moduli at each of a piece's points, and their weight at each Gauss point of each element. */
export interface Part {
  moduli: Float64Array[];
  planeWeights?: Float64Array;
  /** The same, on the heap. */
  storedWeights?: Address;
  /** It is small beside the least of the piece's moduli. */
  isSlight?: boolean;
  /** What stands for `moduli` where the slight parts are left out. */
  roughModuli?: Float64Array[];
}

export interface DiscretePiece extends Part {
  /** Its arm, if the stack varies, and its rule through the thickness of that. */
  arm?: ArmSpace;
  points: ThicknessPoint[];
  /** Where pieces are confined to a section or a curvature: in each element, the weight that it has throughout, or NaN. */
  evenWeights?: Float64Array;
  /** On a ramp its moduli vary in the plane, by the sum of these. */
  ramp?: RampSamples;
  variations: Part[];
  /** The indices of its channels. */
  channels: number[];
}

/** A form on a discretisation. Its channels are in the order of their pieces. */
export interface DiscreteForm {
  source: Form;
  pieces: DiscretePiece[];
  channels: DiscreteChannel[];
}

export function partsOf(piece: DiscretePiece): Part[] {
  return [piece, ...piece.variations];
}

const knownModuli = new WeakMap<Part, Map<number, Float64Array>>();

/** M_ab at a piece's points, and times their weights if `integrated`. It is shared, and must not be changed. */
export function moduliOf(
  { points }: DiscretePiece,
  part: Part,
  a: number,
  b: number,
  integrated: boolean,
): Float64Array {
  const known = knownModuli.get(part) ?? knownModuli.set(part, new Map()).get(part)!;
  const key = 2 * (64 * Math.min(a, b) + Math.max(a, b)) + Number(integrated);
  if (!known.has(key)) {
    const values = newVector(points.length);
    for (let q = 0, { moduli } = part; q < points.length; q++)
      values[q] = modulus(moduli[q], a, b) * (integrated ? points[q].weight : 1);
    known.set(key, values);
  }
  return known.get(key)!;
}

/**
 * Leaves out the channels that are zero throughout. A strip is the case ∂y = 0. `heightsIn` replaces the pieces' own rules
 * through the thickness.
 */
export function discretiseForm(
  flat: Form,
  on: Discretisation,
  heightsIn?: (space: ThicknessSpace) => ThicknessPoint[],
): DiscreteForm {
  const { nodes, operators, axes, bends, curvatures, dofs } = on;
  const placed = dofs ? onArms(flat, dofs.arms) : flat;
  const source = bends ? bent(placed, bends, curvatures) : placed;
  const sampler = new WeightSampler(on);

  const pieces = source.map((piece): DiscretePiece => {
    const { face, jacobian, moduli, arm } = piece;
    const space = arm?.space ?? on.space;
    const rule = heightsIn?.(space) ?? (face ? space.onFace(face) : space.points);
    const points = jacobian
      ? rule.map((at) => ({ ...at, weight: at.weight * jacobian(at.ply, at.z) }))
      : rule;
    const planeWeights = sampler.weightsOf(piece);
    const flatPiece = { points, moduli: points.map(({ ply, z }) => moduli(ply, z)) };
    const ramp = sampler.rampOf(piece);
    const [first, ...others]: Part[] = ramp ? rampModuli(piece, arm!, flatPiece, ramp) : [flatPiece];
    const partOf = (partModuli: Float64Array[], weights?: Float64Array): Part => ({
      moduli: partModuli,
      planeWeights: weights,
      storedWeights: weights && sampler.stored(weights),
    });
    return {
      ...partOf(first.moduli, planeWeights),
      roughModuli: first.roughModuli,
      arm,
      points,
      evenWeights: (bends ?? dofs) && planeWeights && evenIn(planeWeights, nodes.perElement),
      ramp,
      variations: others.map((part: Part) => ({
        ...part,
        ...partOf(part.moduli, product(part.planeWeights!, planeWeights!)),
      })),
      channels: [],
    };
  });

  const channels = source.flatMap(({ entries, edge, arm }, piece) => {
    const { points, planeWeights, ramp } = pieces[piece];
    const isAbsent = (edge ?? arm) && isZero(planeWeights!);
    return Object.entries(isAbsent ? {} : entries).flatMap(([entry, entryChannels]) =>
      entryChannels.flatMap((channel) => {
        const { derivative, weight, mean, sampledWeight } = channel;
        const weights = weight && Float64Array.from(points, ({ ply, z }) => weight(ply, z));
        return operatorsOf(channel, operators.hasCrossShear)
          .filter(
            ([axis, operator]) => axes.includes(axis) && (nodes.grid.dimension === 2 || operator !== D_DY),
          )
          .map(([axis, operator]): DiscreteChannel => ({
            piece,
            entry: Number(entry),
            axis,
            operator: edge ? operator + edge.side + (operator === VALUE ? TRACE - VALUE : 0) : operator,
            isCross: operator === SHEAR_Y_OF_X + Number(axis === Y) && axis !== Z,
            derivative,
            weights,
            ...(mean && { mean, planeWeights: sampledWeight }),
          }))
          .flatMap((plain) => [plain, ...(ramp && !mean ? rampChannels(plain, arm!, points, ramp) : [])]);
      }),
    );
  });
  channels.sort((a, b) => a.piece - b.piece || Number(a.isCross) - Number(b.isCross));
  channels.forEach((channel, k) => {
    pieces[channel.piece].channels.push(k);
    channel.storedWeights = channel.planeWeights && sampler.stored(channel.planeWeights);
  });
  return { source, pieces, channels };
}

/** The form without what a matrix through the thickness can spare on a ramp: the slight parts, and the channels that are only a loss. */
export function simplified(form: DiscreteForm): DiscreteForm {
  if (!form.pieces.some(({ ramp }) => ramp)) return form;
  const isSpared = ({ piece, weights }: DiscreteChannel): boolean =>
    isPointwise(form, piece) && !!weights && isZero(weights);
  const channels = form.channels.filter((channel) => !isSpared(channel));
  const pieces = form.pieces.map((piece, index) => ({
    ...piece,
    ...(isPointwise(form, index) && { moduli: piece.roughModuli! }),
    variations: piece.variations.filter(({ isSlight }) => !isSlight || !isPointwise(form, index)),
    channels: [...channels.keys()].filter((k) => channels[k].piece === index),
  }));
  return { ...form, pieces, channels };
}

/** Whether a piece's strains are formed at each height, as the elasticity on a ramp is. */
export function isPointwise({ source, pieces }: DiscreteForm, piece: number): boolean {
  return !!pieces[piece].ramp && !!source[piece].isStress;
}

/** All the forms on one grid share these. */
const knownRamps = new WeakMap<PlaneGrid, Map<string, RampSamples>>();

/** The weights in the plane of some pieces. Pieces that have the same weights share their samples. */
class WeightSampler {
  private readonly samples = new Map<Piece['planeWeight'] | Section, Float64Array>();
  private readonly addresses = new Map<Float64Array, Address>();

  constructor(private readonly on: Discretisation) {}

  weightsOf({ edge, planeWeight, sampledWeight, arm }: Piece): Float64Array | undefined {
    const { nodes } = this.on;
    if (planeWeight && !this.samples.has(planeWeight))
      this.samples.set(
        planeWeight,
        new Float64Array(areaPoints(nodes.grid).map(({ x, y }) => planeWeight(x, y))),
      );
    const confined = edge ? besideEdge(nodes, edge) : planeWeight && this.samples.get(planeWeight);
    return [confined, sampledWeight, arm && this.indicatorOf(arm)].reduce((a, b) =>
      a && b ? product(a, b) : (a ?? b),
    );
  }

  rampOf({ arm, edge }: Piece): RampSamples | undefined {
    if (!arm?.wedges.length) return undefined;
    const { grid } = this.on.nodes;
    const key = `${arm.place.section} ${edge?.side}`;
    const ramps = knownRamps.get(grid) ?? knownRamps.set(grid, new Map()).get(grid)!;
    if (!ramps.has(key))
      ramps.set(
        key,
        new RampSamples(
          arm.wedges,
          edge ? pointsOnSide(grid, edge.side) : areaPoints(grid),
          this.indicatorOf(arm),
        ),
      );
    return ramps.get(key);
  }

  stored(weights: Float64Array): Address {
    return this.addresses.get(weights) ?? this.addresses.set(weights, heap.store(weights)).get(weights)!;
  }

  private indicatorOf({ section, place }: ArmSpace): Float64Array {
    const { dofs, nodes } = this.on;
    if (!this.samples.has(section)) {
      const indicator = new Float64Array(nodes.connectivity.length);
      dofs!.sectionOf.forEach(
        (index, k) =>
          index === place.section && indicator.fill(1, k * nodes.perElement, (k + 1) * nodes.perElement),
      );
      this.samples.set(section, indicator);
    }
    return this.samples.get(section)!;
  }
}

/** The Gauss points of every element, moved straight across to one of its sides. */
function pointsOnSide(grid: PlaneGrid, side: number): { x: number; y: number }[] {
  const table = sideTable(grid, gauss(grid.order + 1), side);
  return Array.from({ length: grid.elements }, (_, element) => mapElement(grid, element, table)).flatMap(
    (maps) =>
      Array.from({ length: table.points }, (_, q) => ({ x: maps[MAP_SIZE * q], y: maps[MAP_SIZE * q + 1] })),
  );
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

/** The weights of a piece, or of one of its variations, in some elements of `points` points each, unless they are 1 throughout. */
export function weightsIn(
  piece: DiscretePiece,
  elements: Span,
  points: number,
  part: Part = piece,
): Address | undefined {
  const { storedWeights } = part;
  return storedWeights === undefined || (part === piece && hasWeight(piece, 1, elements))
    ? undefined
    : storedWeights + elements.first * points;
}

/** The thickness side of a channel for the function r, at its piece's points. */
export function sampleChannel(
  whole: ThicknessSpace,
  { arm, points }: DiscretePiece,
  { derivative, weights, loss, mean }: Pick<DiscreteChannel, 'derivative' | 'weights' | 'loss' | 'mean'>,
  r: Float64Array,
): Float64Array {
  if (mean) return new Float64Array(points.length).fill(dot(mean, r));
  const space = arm?.space ?? whole;
  const lost = loss && space.sample(arm!.restrict(r, loss), false, points);
  if (lost && isZero(weights!)) return lost;
  const plain = space.sample(arm?.restrict(r) ?? r, derivative, points);
  const samples = weights ? product(plain, weights) : plain;
  return lost ? addScaled(samples, 1, lost) : samples;
}

/** Its transpose: the integral of some values at those points against the channel, for each thickness basis function. */
export function integrateChannel(
  whole: ThicknessSpace,
  { arm, points }: DiscretePiece,
  { derivative, weights, loss }: DiscreteChannel,
  values: Float64Array,
): Float64Array {
  const space = arm?.space ?? whole;
  const lost = loss && arm!.loadOnWhole(space.integrate(values, false, points), loss);
  if (lost && isZero(weights!)) return lost;
  const plain = space.integrate(weights ? product(values, weights) : values, derivative, points);
  const integrals = arm?.loadOnWhole(plain) ?? plain;
  return lost ? addScaled(integrals, 1, lost) : integrals;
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
