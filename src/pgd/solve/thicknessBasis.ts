import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, combine, dot, peak, scaled } from '../../linalg/vectors';
import { X, XX, XZ, Y, YY, YZ, Z, ZZ } from '../../numerics/tensor';
import type { ThicknessSpace } from '../../section/thicknessSpace';
import type { Family, Term } from '../model/terms';

// Alone, a field v(x, y) r(z) has about the energy ∫ (m |∇v|² + k v²), with m = ∫ C r² and k = ∫ G r'². These are the
// strains whose moduli are C and G for each component.
const MODULI = { [X]: [[XX], [XZ]], [Y]: [[YY], [YZ]], [Z]: [[XZ, YZ], [ZZ]] };

/** Functions are made orthogonal in (WAVENUMBER / t)² m + k, the energy of a wave as short as the finest elements. */
const WAVENUMBER = 30;
/** A function that the others give to this accuracy adds only round-off. */
const DEPENDENT = 1e-7;

/** The vector whose dot product with s is m(r, s), or k(r, s) if `slope`. */
function dual(space: ThicknessSpace, family: Family, r: Float64Array, slope: boolean): Float64Array {
  const strains = family.flatMap((axis) => MODULI[axis][Number(slope)]);
  const samples = space.sample(r, slope);
  for (let q = 0; q < samples.length; q++) {
    let modulus = 0;
    for (const strain of strains) modulus += space.stiffness[q][7 * strain];
    samples[q] *= modulus / strains.length;
  }
  return space.integrate(samples, slope);
}

function waveDual(space: ThicknessSpace, family: Family, r: Float64Array): Float64Array {
  return addScaled(
    dual(space, family, r, true),
    (WAVENUMBER / space.thickness) ** 2,
    dual(space, family, r, false),
  );
}

/** Thickness functions are replaced, never changed, so each can keep its dual. */
const waveDuals = new WeakMap<Float64Array, Float64Array>();

function waveDualOf(space: ThicknessSpace, { family, thickness }: Term): Float64Array {
  if (!waveDuals.has(thickness)) waveDuals.set(thickness, waveDual(space, family, thickness));
  return waveDuals.get(thickness)!;
}

/**
 * Makes the thickness function of each term in `added` orthogonal to those before it in its family, `kept` included, and
 * scales it to a peak near 1. In-plane functions change to match, so the displacement stays the same. A dependent term
 * is merged away. Returns the added terms that remain.
 */
export function orthogonalise(space: ThicknessSpace, kept: Term[], added: Term[]): Term[] {
  const accepted: Term[] = [];
  for (const term of added) {
    if (term.constant) {
      accepted.push(term);
      continue;
    }
    const earlier = [...kept, ...accepted].filter((other) => other.family === term.family);
    const r = term.thickness.slice();
    let removed = 0;
    for (const other of [...earlier, ...earlier]) {
      const known = waveDualOf(space, other);
      const part = dot(known, r) / dot(known, other.thickness);
      removed += part * dot(known, r);
      addScaled(r, -part, other.thickness);
      addScaled(other.plane, part, term.plane);
    }
    const size = Math.abs(peak(space.sample(r, false)));
    if (!(size > 0)) continue;
    [term.thickness, term.plane] = [scaled(r, 1 / size), scaled(term.plane, size)];
    if (size ** 2 * dot(term.thickness, waveDualOf(space, term)) > DEPENDENT ** 2 * removed)
      accepted.push(term);
  }
  return accepted;
}

/** A combination of a family's thickness functions, scaled to m = 1. */
export interface Eigenfunction {
  weights: number[];
  thickness: Float64Array;
  /** k / m: its field decays over 1 / √stiffness. */
  stiffness: number;
}

/** The combinations of one family's orthogonal terms that neither m nor k couples, softest first. */
export function eigenfunctions(space: ThicknessSpace, terms: Term[]): Eigenfunction[] {
  const functions = terms.map((term) => term.thickness);
  const scales = terms.map((term) => 1 / Math.sqrt(dot(term.thickness, waveDualOf(space, term))));
  const across = terms.map(({ family, thickness }, i) => {
    const known = dual(space, family, thickness, true);
    return functions.map((other, j) => scales[i] * scales[j] * dot(known, other));
  });
  const { eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(across), { assumeSymmetric: true });
  return terms.map(({ family }, k) => {
    const weights = eigenvectorMatrix.getColumn(k).map((weight, i) => weight * scales[i]);
    const r = combine(functions, weights);
    const [m, stiffness] = [false, true].map((slope) => dot(r, dual(space, family, r, slope)));
    return {
      weights: weights.map((weight) => weight / Math.sqrt(m)),
      thickness: scaled(r, 1 / Math.sqrt(m)),
      stiffness: stiffness / m,
    };
  });
}
