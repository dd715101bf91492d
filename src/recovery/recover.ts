import type { Face } from '../case/case';
import { STRESSES } from '../fields/solution';
import { curvatureAt } from '../geometry/bends';
import { addScaled, combine, peak, product, scaled } from '../linalg/vectors';
import { IN_PLANE, X, XX, Y, YY, Z, ZZ } from '../numerics/tensor';
import type { Form, Piece } from '../pgd/form/form';
import type { Model } from '../pgd/model/model';
import type { Term } from '../pgd/model/terms';
import { type Equation, equationOf } from './equilibrium';
import { GridCalculus } from './gridCalculus';
import { type Grids, PieceFields } from './pieceFields';
import { PlaneFunction, type RegionValues } from './planeFunction';
import type { Profiles } from './profiles';
import { SeparatedSum } from './separatedSum';
import { TermPlanes } from './termPlanes';

/** What the arms of a part share as its stresses are recovered. */
export class Recovery {
  readonly planes: TermPlanes;
  /** The rows of the tables of the ramps. Those of different sections lie in different elements, and so share a function. */
  readonly tables = new Map<string, { plane: PlaneFunction; parts: RegionValues[] }>();
  private readonly weights = new Map<number, Blend>();

  /** `hookeShare` is at each point of the plane grid. */
  constructor(
    private readonly model: Model,
    readonly calculus: GridCalculus,
    terms: Term[],
    readonly hookeShare?: Float64Array,
  ) {
    this.planes = new TermPlanes(model, calculus, terms);
  }

  blendIn(curvature: number): Blend {
    if (!this.weights.has(curvature)) {
      const [{ bends, curvatures }, { hookeShare }] = [this.model, this];
      const zone =
        curvatures.length > 1
          ? this.calculus.sample((_, inside) => Number(curvatureAt(bends!, inside) === curvature))
          : undefined;
      const [inNarrow, inWide] =
        hookeShare && peak(hookeShare) > 0
          ? [hookeShare, hookeShare.map((share) => 1 - share)].map((shares) =>
              zone ? product(shares, zone) : shares,
            )
          : [];
      this.weights.set(curvature, {
        zone,
        inNarrow,
        inWide,
        isAllHooke: !!hookeShare?.every((share) => share === 1),
      });
    }
    return this.weights.get(curvature)!;
  }
}

/** What else acts along z: faces that slide on another, and the stresses in the plane of a part that has curved as it deflected. */
interface Across {
  touching?: Face[];
  curvatures?: Float64Array[];
}

/** Weights on the plane grid: where one curvature is, and there those of Hooke's law and of equilibrium, if both are used. */
interface Blend {
  zone?: Float64Array;
  inNarrow?: Float64Array;
  inWide?: Float64Array;
  isAllHooke: boolean;
}

/**
 * The stresses of some terms on one stack. A stress that the form pairs with a derivative in z would, by Hooke's law,
 * jump at interfaces and miss the face tractions, so it is integrated from the equilibrium equations of `solid`: the
 * model's own form, unless that is a plate theory. Each derivative across a cell of width h multiplies the error by
 * about t / h, so `hookeShare` of it is Hooke's law, made continuous and given the face tractions.
 */
export function recover(
  model: Model,
  grids: Grids,
  recovery: Recovery,
  terms: Term[],
  solid: Form,
  initial: SeparatedSum[],
  across: Across = {},
): { stresses: SeparatedSum[]; strains: Map<number, SeparatedSum> } {
  const { bends, curvatures } = model;
  const stresses = STRESSES.map(() => new SeparatedSum());
  let strains!: Map<number, SeparatedSum>;
  // Each curvature has equations of its own.
  for (const curvature of curvatures) {
    const [form, balanced] = [model.form.source, solid].map((pieces) =>
      pieces.filter((piece) => (piece.curvature ?? curvature) === curvature),
    );
    const fieldsOfPiece = new Map(
      [...form, ...balanced].map((piece) => {
        const whole = piece.isStress && bends ? { ...piece, planeWeight: undefined } : piece;
        return [
          piece,
          new PieceFields(model, grids, terms, recovery.planes, whole, piece.isStress ? initial : []),
        ];
      }),
    );
    const blend = recovery.blendIn(curvature);
    stressesOf(model, grids, form, balanced, fieldsOfPiece, blend, across).forEach((stress, a) =>
      blend.zone ? stresses[a].addField(stress) : (stresses[a] = stress),
    );
    strains = fieldsOfPiece.get(form.find(({ isStress, entries }) => isStress && XX in entries)!)!.strains();
  }
  return { stresses, strains };
}

/** The stresses of one form, times `zone` if there is one. */
function stressesOf(
  model: Model,
  grids: Grids,
  form: Form,
  solid: Form,
  fieldsOfPiece: Map<Piece, PieceFields>,
  { zone, inNarrow, inWide, isAllHooke }: Blend,
  { touching = [], curvatures }: Across,
): SeparatedSum[] {
  const { profiles } = grids;
  const elastic = (a: number): PieceFields[] =>
    form.filter((piece) => piece.isStress && a in piece.entries).map((piece) => fieldsOfPiece.get(piece)!);
  const hooke = (a: number): SeparatedSum =>
    elastic(a).reduce((total, pieceFields) => total.addField(pieceFields.stress(a)), new SeparatedSum());
  const known: SeparatedSum[] = [];
  const stress = (a: number): SeparatedSum => (known[a] ??= hooke(a));
  const equations = [X, Y, Z].map((axis) =>
    equationOf(model, grids, solid, axis, (piece, a) =>
      piece.isStress ? stress(a) : fieldsOfPiece.get(piece)!.stress(a),
    ),
  );

  if (touching.length > 0) equations[Z] = withContact(equations[Z], hooke(ZZ), touching);
  const { source } = equations[Z];
  if (curvatures)
    equations[Z].source = () =>
      curvatures.reduce(
        (total, curvature, k) => total.addField(stress(IN_PLANE[k]).times(curvature)),
        source(),
      );
  // The error of the integration arises where the section carries the resultant: as it stretches, or as it shears.
  const stretching = [XX, YY].map((a) => elastic(a)[0].modulus(a, a));
  const shearing = combine(
    stretching.map((moduli) => bendingShear(profiles, moduli)),
    [1, model.nodes.grid.dimension - 1],
  );
  if (!isAllHooke)
    equations.forEach(
      (equation, axis) =>
        (known[equation.entry] = integrate(profiles, equation, stretching[axis] ?? shearing)),
    );

  return STRESSES.map((_, a) => {
    const equation = equations.find(({ entry }) => entry === a);
    if (!inNarrow || !inWide || !equation) return zone ? stress(a).times(zone) : stress(a);
    const continuous = join(profiles, equation, hooke(a), elastic(a)[0].modulus(a, a));
    if (isAllHooke) return zone ? continuous.times(zone) : continuous;
    return continuous.times(inNarrow, true).addField(known[a].times(inWide, true));
  });
}

/** On a face that slides on another, the pressure is no load, and comes from Hooke's law. */
function withContact(equation: Equation, normal: SeparatedSum, touching: Face[]): Equation {
  const traction: Equation['traction'] = (face) => {
    if (!touching.includes(face)) return equation.traction(face);
    const [end, sign] = face === 'top' ? [-1, 1] : [0, -1];
    return Array.from(normal.products, ([plane, profile]) => [
      plane,
      sign * equation.weight.at(end)! * profile.at(end)!,
    ]);
  };
  return { ...equation, traction };
}

/** The shear stress that balances cylindrical bending: τ = -∫ M (z - neutral axis). */
export function bendingShear(profiles: Profiles, moduli: Float64Array): Float64Array {
  const { z } = profiles.grid;
  const neutral = profiles.mean(product(moduli, z)) / profiles.mean(moduli);
  return profiles.antiderivative(moduli.map((value, k) => value * (neutral - z[k])));
}

/** σ = -∫ source / weight. Integrated from the bottom face, it differs from the top's traction, and the difference is spread in proportion to `carrier`. */
function integrate(profiles: Profiles, equation: Equation, carrier: Float64Array): SeparatedSum {
  const share = sharesOf(profiles, carrier);
  const balanced = equation.source().mapProfiles((profile) => balancing(profiles, profile, share));
  return withTractions(equation, balanced, share, addScaled(profiles.ones(), -1, share));
}

/** The part of a carrier that lies below each height. */
function sharesOf(profiles: Profiles, carrier: Float64Array): Float64Array {
  const carried = profiles.antiderivative(carrier);
  return scaled(carried, 1 / carried[carried.length - 1]);
}

/** -∫ source, brought to zero on the top face by a multiple of `share`. */
function balancing(profiles: Profiles, source: Float64Array, share: Float64Array): Float64Array {
  const integral = profiles.antiderivative(source);
  const last = share.length - 1;
  const total = integral[last];
  for (let k = 0; k < last; k++) integral[k] = total * share[k] - integral[k];
  return integral.fill(0, last);
}

/** Makes some values continuous across the segments' ends, trusting the softer side more, and zero on the faces. */
export function joined({ grid }: Profiles, values: Float64Array, moduli: Float64Array): Float64Array {
  const [count, last] = [grid.order + 1, moduli.length - 1];
  for (let above = count; above < last; above += count) {
    const weight = moduli[above] / (moduli[above] + moduli[above - 1]);
    values[above - 1] = values[above] = weight * values[above - 1] + (1 - weight) * values[above];
  }
  return values.fill(0, 0, 1).fill(0, last);
}

/** Joins a stress across the segments' ends, and sets it on the faces. */
function join(
  profiles: Profiles,
  equation: Equation,
  stress: SeparatedSum,
  moduli: Float64Array,
): SeparatedSum {
  const last = moduli.length - 1;
  const inside = stress.mapProfiles((profile) => joined(profiles, product(profile, equation.weight), moduli));
  const only = (point: number): Float64Array => new Float64Array(moduli.length).fill(1, point, point + 1);
  return withTractions(equation, inside, only(last), only(0));
}

/** σ, from weight · σ less the tractions. These come along profiles that are 1 on their face and 0 on the other. */
function withTractions(
  { traction, weight }: Equation,
  inside: SeparatedSum,
  fromTop: Float64Array,
  fromBottom: Float64Array,
): SeparatedSum {
  for (const [plane, amount] of traction('top')) inside.add(plane, fromTop, amount);
  // The bottom face looks down.
  for (const [plane, amount] of traction('bottom')) inside.add(plane, fromBottom, -amount);
  if (weight.every((value) => value === 1)) return inside;
  return inside.scaledInZ(weight.map((value) => 1 / value));
}
