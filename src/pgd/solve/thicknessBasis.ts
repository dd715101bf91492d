import { MAP_LAYER } from '../../base/tuning';
import { denseEigenpairs } from '../../linalg/denseEigen';
import { heap } from '../../linalg/heap';
import { addABt, copiedRows, matrixOf, newMatrix, setProduct } from '../../linalg/matrices';
import { addScaled, dot, newVector, orthogonalise, peak, product, scaled, sum } from '../../linalg/vectors';
import type { ThicknessSpace } from '../../section/thicknessSpace';
import { modulus } from '../form/form';
import type { DiscreteForm } from '../model/discreteForm';
import type { Model } from '../model/model';
import { type Family, fieldsOf, type Term } from '../model/terms';

/** A function that the others give to this accuracy adds only round-off. */
const DEPENDENT = 1e-7;

/**
 * Alone, a field v(x, y) r(z) has about the energy ∫ (m |∇v|² + k v²), with m = ∫ M r² and k = ∫ M r'² for the stiffest
 * of its channels of each kind. This gives the vector whose dot product with s is m(r, s), or k(r, s) if `derivative`.
 */
function dual(
  { space, form }: Pick<Model, 'space' | 'form'>,
  family: Family,
  r: Float64Array,
  derivative: boolean,
): Float64Array {
  const ofForm = stiffest.get(form) ?? stiffest.set(form, new Map()).get(form)!;
  const key = `${family.join()} ${derivative}`;
  if (!ofForm.has(key)) ofForm.set(key, stiffestOf(form, family, derivative));
  const { arm } = form.pieces[0];
  const inArm = arm?.space ?? space;
  const integrals = inArm.integrate(
    product(inArm.sample(arm?.restrict(r) ?? r, derivative), ofForm.get(key)!),
    derivative,
  );
  return arm?.loadOnWhole(integrals) ?? integrals;
}

const stiffest = new WeakMap<Model['form'], Map<string, Float64Array>>();

function stiffestOf(form: DiscreteForm, family: Family, derivative: boolean): Float64Array {
  const moduli = new Float64Array(form.pieces[0].points.length);
  for (const { axis, piece, entry, ...channel } of form.channels) {
    const counts =
      family.includes(axis) &&
      channel.derivative === derivative &&
      !form.source[piece].face &&
      !form.source[piece].edge;
    if (counts)
      form.pieces[piece].moduli.forEach(
        (matrix, q) => (moduli[q] = Math.max(moduli[q], modulus(matrix, entry, entry))),
      );
  }
  return moduli;
}

type Duals = Record<'k' | 'm' | 'wave', Float64Array>;

const inForms = new WeakMap<Float64Array, Map<DiscreteForm, Float64Array[]>>();

/** Those of the sum of some forms, each of which has one stack. */
function dualsIn({ space }: Model, forms: DiscreteForm[], { family, thickness }: Term): Duals {
  const ofForms = forms.map((form) => {
    const known = inForms.get(thickness) ?? inForms.set(thickness, new Map()).get(thickness)!;
    if (!known.has(form))
      known.set(
        form,
        [true, false].map((derivative) => dual({ space, form }, family, thickness, derivative)),
      );
    return known.get(form)!;
  });
  const [k, m] = [newVector(space.size), newVector(space.size)];
  for (const duals of ofForms) {
    addScaled(k, 1, duals[0]);
    addScaled(m, 1, duals[1]);
  }
  return { k, m, wave: addScaled(scaled(m, squaredWavenumber(space)), 1, k) };
}

/** Thickness functions are replaced, never changed, so each can keep its duals. */
const knownDuals = new WeakMap<Float64Array, Duals>();

function dualsOf(model: Model, term: Term): Duals {
  if (!knownDuals.has(term.thickness)) {
    const duals = dualsIn(model, [model.wholeStack ?? model.form], term);
    // A jump is orthogonal to every continuous function, and so stays a term of its own.
    for (const jump of model.space.jumps) duals.wave[jump] = term.thickness[jump];
    knownDuals.set(term.thickness, duals);
  }
  return knownDuals.get(term.thickness)!;
}

function waveDualOf(model: Model, term: Term): Float64Array {
  return dualsOf(model, term).wave;
}

/**
 * Makes the thickness function of each term in `added` orthogonal to those before it in its family, `kept` included, and
 * scales it to a peak near 1. In-plane functions change to match, so the displacement stays the same. A dependent term
 * is merged away. Returns the added terms that remain.
 */
export function orthogonaliseTerms(model: Model, kept: Term[], added: Term[]): Term[] {
  const accepted: Term[] = [];
  for (const term of added) {
    if (term.constant) {
      accepted.push(term);
      continue;
    }
    const earlier = [...kept, ...accepted].filter((other) => other.family === term.family);
    const r = term.thickness.slice();
    const byFunction = new Map(earlier.map((other) => [other.thickness, other]));
    const wave = (known: Float64Array, other: Float64Array): number =>
      dot(waveDualOf(model, byFunction.get(known)!), other);
    const parts = orthogonalise(r, [...byFunction.keys()], {
      dot: (known, other) => wave(known, other) / wave(known, known),
      addScaled,
    });
    earlier.forEach((other, k) => addScaled(other.plane, parts[k], term.plane));
    const removed = sum(earlier.map(({ thickness }, k) => parts[k] ** 2 * wave(thickness, thickness)));
    const size = Math.max(
      Math.abs(peak(model.space.sample(r, false))),
      ...model.space.jumps.map((jump) => Math.abs(r[jump])),
    );
    if (!(size > 0)) continue;
    [term.thickness, term.plane] = [scaled(r, 1 / size), scaled(term.plane, size)];
    if (size ** 2 * dot(term.thickness, waveDualOf(model, term)) > DEPENDENT ** 2 * removed)
      accepted.push(term);
  }
  return accepted;
}

/** The multiple of a term's thickness function that another function holds. */
export function multipleIn(model: Model, term: Term, other: Float64Array): number {
  return dot(waveDualOf(model, term), other) / dot(waveDualOf(model, term), term.thickness);
}

/** The same in any theory, and the cosine between the two. */
export function partAlong(model: Model, term: Term, other: Float64Array): { part: number; cosine: number } {
  const [shared, alone] = [other, term.thickness].map((r) => dot(waveDualOf(model, term), r));
  // Plate theory's deflection has no stiffness in the volume. It is the only function of its axis, so any norm serves.
  if (alone === 0)
    return { part: dot(term.thickness, other) / dot(term.thickness, term.thickness), cosine: 0 };
  const size = dot(waveDualOf(model, { ...term, thickness: other.slice() }), other);
  return { part: shared / alone, cosine: shared / Math.sqrt(alone * size) };
}

/** A combination of a family's thickness functions, scaled to m = 1. */
export interface Eigenfunction {
  weights: Float64Array;
  thickness: Float64Array;
  /** k / m: its field decays over 1 / √stiffness. */
  stiffness: number;
}

/** The stiffness of the spring that ties two faces together, beside that of the stiffest function. */
const TIE_STIFFNESS = 1e5;

/**
 * The combinations of one family's terms that neither m nor k couples, softest first. `forms` replace the model's own.
 * Each combination does no work under the loads `ties`.
 */
export function eigenfunctions(
  model: Model,
  terms: Term[],
  forms?: DiscreteForm[],
  ties: Float64Array[] = [],
): Eigenfunction[] {
  const count = terms.length;
  const duals = terms.map((term) => (forms ? dualsIn(model, forms, term) : dualsOf(model, term)));
  const spring = TIE_STIFFNESS * Math.max(...duals.map(({ wave }, k) => dot(wave, terms[k].thickness)));
  for (const tie of ties)
    duals.forEach(({ k, wave }, i) =>
      [k, wave].forEach((one) => addScaled(one, spring * dot(tie, terms[i].thickness), tie)),
    );
  return heap.scoped(() => {
    const functions = matrixOf(terms.map((term) => term.thickness));
    const [across, wave] = (['k', 'wave'] as const).map((part) => {
      const gram = newMatrix(count, count);
      addABt(gram, matrixOf(duals.map((ofTerm) => ofTerm[part])), functions, false);
      return gram;
    });
    // The stiffest stretch the springs.
    const found = denseEigenpairs(across, wave)
      .slice(0, Math.max(0, count - ties.length))
      .map(({ value, vector }) => {
        // The vector has k = value and k + wavenumber² m = 1.
        const m = Math.max(1 - value, Number.EPSILON) / squaredWavenumber(model.space);
        return { weights: scaled(vector, 1 / Math.sqrt(m)), stiffness: value / m };
      });
    const combined = setProduct(
      newMatrix(found.length, model.space.size),
      matrixOf(found.map(({ weights }) => weights)),
      functions,
    );
    return copiedRows(combined).map((thickness, k) => ({ ...found[k], thickness }));
  });
}

/** A thickness function with no symmetry, so that it meets a residual of any kind. */
export function unsymmetricFunction(space: ThicknessSpace, seed: number): Float64Array {
  const derivatives = space.z.map((z) => Math.cos(seed + (7 * z) / space.thickness) / space.thickness);
  const coefficients = space.antiderivative(derivatives);
  coefficients[0] = 0.1;
  return coefficients;
}

/** Thickness functions are made orthogonal in wavenumber² m + k, the energy of a wave as short as the thinnest elements. */
function squaredWavenumber(space: ThicknessSpace): number {
  return (MAP_LAYER * space.thickness) ** -2;
}

/** Adds to the in-plane functions of some orthogonal terms what they can hold of some others. */
export function addTerms(model: Model, terms: Term[], others: Term[]): void {
  const fields = terms.flatMap(fieldsOf);
  for (const other of others.flatMap(fieldsOf))
    for (const { term, axis, plane } of fields)
      if (axis === other.axis) addScaled(plane, multipleIn(model, term, other.term.thickness), other.plane);
}
