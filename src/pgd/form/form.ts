// A weak form is data: a(u, u) = Σ ∫ e · M e over its pieces, where e lists linear expressions in the displacement.
import type { Face, Ply } from '../../case/case';
import { ArmSpace } from '../../section/armSpace';

/** A property of the stack. The ply tells the two sides of an interface apart. */
export type OfHeight<Value> = (ply: Ply, z: number) => Value;

/** One part of an entry of e. For u = v(x, y) r(z) it is (operator v) · (r, or r' if `derivative`) · weight(z). */
export interface Channel {
  axis: number;
  /** `projected` is the value as a transverse shear strain sees it, which is what keeps the elements from locking.
   * `along` is the derivative along an edge, with the part on its left. */
  operator: 'value' | 'dx' | 'dy' | 'projected' | 'along';
  /** For uz, the direction along which it is projected. */
  direction?: number;
  derivative: boolean;
  weight?: OfHeight<number>;
  /** For the in-plane solve alone: r is replaced by the work of this load on it, which is a mean through the thickness. */
  mean?: Float64Array;
  /** A weight in the plane, by its values at the Gauss points of one mesh. */
  sampledWeight?: Float64Array;
}

export interface Piece {
  /** The channels that add up to each entry of e, by its row in the moduli. */
  entries: Record<number, Channel[]>;
  /** M: symmetric and row-major. */
  moduli: OfHeight<Float64Array>;
  /** e is the strain and M e the stress, both in the order xx, yy, zz, yz, xz, xy. */
  isStress?: boolean;
  /** The integral is over this face, rather than the volume. */
  face?: Face;
  /** Or it is over the cut face of an edge, where that is this side of an element. Its operators are `value` and `along`. */
  edge?: { name: string; side: number };
  /** dV = planeWeight(x, y) · jacobian(z) dx dy dz. The weight may jump only between elements. */
  planeWeight?: (x: number, y: number) => number;
  jacobian?: OfHeight<number>;
  /** On a bent part, it is in curved coordinates and confined to where the curvature is this. */
  curvature?: number;
  /** Where the stack varies, it is confined to this arm, and has the arm's plies and heights. */
  arm?: ArmSpace;
  /** A further weight in the plane, by its values at the Gauss points of the one mesh that the piece is for. */
  sampledWeight?: Float64Array;
}

export type Form = Piece[];

export const value = (axis: number): Channel => ({ axis, operator: 'value', derivative: false });
export const dx = (axis: number): Channel => ({ ...value(axis), operator: 'dx' });
export const dy = (axis: number): Channel => ({ ...value(axis), operator: 'dy' });
export const dz = (axis: number): Channel => ({ ...value(axis), derivative: true });
export const along = (axis: number): Channel => ({ ...value(axis), operator: 'along' });
export const projected = (channel: Channel): Channel => ({ ...channel, operator: 'projected' });
export const times = (weight: OfHeight<number>, channel: Channel): Channel => ({ ...channel, weight });

export function negated(form: Form): Form {
  return form.map((piece) => ({ ...piece, moduli: (ply, z) => piece.moduli(ply, z).map((entry) => -entry) }));
}

/** M_ab, from a square matrix of any size. */
export function modulus(moduli: Float64Array, a: number, b: number): number {
  return moduli[(Math.sqrt(moduli.length) | 0) * a + b];
}
