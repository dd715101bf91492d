import { addScaled, dot, scaled } from '../linalg/vectors';
import { XX, XZ, YY, YZ, ZZ } from '../section/stiffness';
import type { Model } from './model';
import { type Term, X, Y, Z } from './terms';

/** The stiffness that each component meets through its in-plane gradient, and through its slope in z. */
const MODULI = {
  [X]: { inPlane: [XX], across: [XZ] },
  [Y]: { inPlane: [YY], across: [YZ] },
  [Z]: { inPlane: [XZ, YZ], across: [ZZ] },
};

/** In units of 1 / t. It took the fewest iterations on clamped laminates and sandwiches. */
const WAVENUMBER = 30;

/** A function that the others give to this accuracy adds only round-off. */
const DEPENDENT = 1e-7;

/**
 * Appends `added` to the terms `kept`, making each thickness function orthogonal to those before it in its family and
 * scaling it to a peak near 1. In-plane functions change to match, so the displacement stays the same. A dependent
 * term is merged away. Returns the new terms that remain.
 *
 * The product is the energy ∫ (k² C r s + G r' s') of a wave much shorter than the thickness, where the modes after the
 * block live. That keeps their coupling small, which is what the in-plane preconditioner leaves out.
 */
export function orthonormalise({ space }: Model, kept: Term[], added: Term[]): Term[] {
  const accepted: Term[] = [];
  const wavenumber = WAVENUMBER / space.thickness;
  for (const term of added) {
    if (term.constant) {
      accepted.push(term);
      continue;
    }
    const weights = (['inPlane', 'across'] as const).map((kind) => {
      const strains = term.family.flatMap((axis) => MODULI[axis][kind]);
      const scale = (kind === 'inPlane' ? wavenumber ** 2 : 1) / strains.length;
      return space.weights.map(
        (w, q) => scale * w * strains.reduce((c, a) => c + space.stiffness[q][7 * a], 0),
      );
    });
    const dual = (r: Float64Array): Float64Array => {
      const result = new Float64Array(space.size);
      weights.forEach((weight, slope) => {
        const samples = space
          .sample(r, slope === 1)
          .map((value, q) => (value * weight[q]) / space.weights[q]);
        space.integrate(samples, slope === 1, result);
      });
      return result;
    };
    const earlier = [...kept, ...accepted].filter((other) => other.family === term.family);
    const r = term.thickness.slice();
    const before = dot(r, dual(r));
    for (const other of [...earlier, ...earlier]) {
      let known = duals.get(other.thickness);
      if (!known) duals.set(other.thickness, (known = dual(other.thickness)));
      const part = dot(known, r) / dot(known, other.thickness);
      addScaled(r, -part, other.thickness);
      addScaled(other.plane, part, term.plane);
    }
    if (!(dot(r, dual(r)) > DEPENDENT ** 2 * before)) continue;
    const size = space.sample(r, false).reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    term.thickness = scaled(r, 1 / size);
    term.plane = scaled(term.plane, size);
    accepted.push(term);
  }
  return accepted;
}

/** Thickness functions are replaced, never changed, so each keeps its dual. */
const duals = new WeakMap<Float64Array, Float64Array>();
