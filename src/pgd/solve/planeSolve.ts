import { SLOWEST_CONTRACTION } from '../../base/tuning';
import type { Vector3 } from '../../fields/solution';
import { type Address, heap, kernels } from '../../linalg/heap';
import { addScaled } from '../../linalg/vectors';
import { impose } from '../../plane/restraints';
import { addPlaneLoad } from '../model/loads';
import type { Model } from '../model/model';
import { fieldsOf, layOut, type Term } from '../model/terms';
import { factorPlane } from './planeFactor';
import { addInternalForces, internalForces, storePlanes } from './planeStrains';
import { byFactors, type Precondition } from './preconditioner';
import { thicknessGram } from './thicknessStrains';

/** Where an in-plane solve stands. Energies are squared energy norms, a(u, u). */
export interface PlaneProgress {
  /** Of each iteration's step. Steps are orthogonal in energy, so their sum is that of the whole change. */
  gains: number[];
  /** Of the terms being solved. */
  energy: number;
  /** The error left: the steps to come, if they keep shrinking as the last did. With one exact factor it is exact. */
  remaining: number;
}

/** The error, relative in the energy norm, at which a solve counts as exact; and the least that is accepted. */
const EXACT = 1e-9;
const ACCEPTABLE = 1e-5;
const REFINEMENTS = 40;

/** Sets a term's constrained values: the prescribed ones on the constant, and zero on every other thickness function. */
export function imposeSupports({ restraints }: Model, term: Term): void {
  const fields = fieldsOf(term);
  for (const restraint of restraints) {
    const displacement: Vector3 = [0, 0, 0];
    for (const { axis, plane } of fields) displacement[axis] = plane[restraint.node];
    impose(restraint, displacement, Number(term.constant));
    for (const { axis, plane } of fields) plane[restraint.node] = displacement[axis];
  }
}

/**
 * With the thickness functions fixed, improves the in-plane functions of `terms` by conjugate gradients, until
 * `enough`. `frozen` terms stay as they are, and act as a load.
 */
export function solvePlane(
  model: Model,
  terms: Term[],
  precondition: Precondition,
  enough: (progress: PlaneProgress) => boolean,
  frozen: Term[] = [],
): PlaneProgress {
  for (const term of terms) imposeSupports(model, term);
  const layout = layOut(model.form, terms);
  const { count } = model.nodes;
  const length = layout.fields.length * count;
  const resisted = frozen.length > 0 ? internalForces(model, layout, frozen) : [];

  return heap.scoped(() => {
    const gram = thicknessGram(model, layout, layout);
    const x = storePlanes(layout);
    const [load, r, z, p, q] = Array.from({ length: 5 }, () => heap.zeros(length));
    const dot = (a: Address, b: Address): number => kernels.dot(length, a, b);
    const add = (to: Address, factor: number, from: Address): void =>
      kernels.addScaled(length, factor, from, to);
    const rowOf = (vector: Address, k: number): Float64Array =>
      heap.words.subarray(vector + k * count, vector + (k + 1) * count);
    layout.fields.forEach(({ term, axis }, k) => {
      addPlaneLoad(model.loadCase.terms, axis, term.thickness, rowOf(load, k));
      if (resisted[k]) addScaled(rowOf(load, k), -1, resisted[k]);
    });
    if (dot(x, x) > 0) addInternalForces(model, [layout, layout], gram, x, q);
    add(r, 1, load);
    add(r, -1, q);

    const progress: PlaneProgress = { gains: [], energy: 0, remaining: Infinity };
    for (let [previous, step] = [Infinity, 1]; ;) {
      precondition(layout, r, z);
      const size = dot(r, z);
      progress.remaining = (step * size) / (1 - Math.min(SLOWEST_CONTRACTION, size / previous));
      progress.energy = Math.max(0, dot(x, load) - dot(x, r));
      if (!(progress.remaining > EXACT ** 2 * progress.energy) || enough(progress)) break;
      add(z, size / previous, p);
      heap.words.copyWithin(p, z, z + length).fill(0, q, q + length);
      previous = size;
      addInternalForces(model, [layout, layout], gram, p, q);
      step = size / dot(p, q);
      if (!(step > 0 && step < Infinity)) break;
      add(x, step, p);
      add(r, -step, q);
      progress.gains.push(step * size);
    }
    layout.fields.forEach(({ plane }, k) => plane.set(rowOf(x, k)));
    return progress;
  });
}

/** Solves for the in-plane functions of `terms` together, refining the factor's answer until round-off is gone. */
export function solvePlaneExactly(
  model: Model,
  terms: Term[],
  frozen: Term[] = [],
): PlaneProgress & { accurate: boolean } {
  return heap.scoped(() => {
    const precondition = byFactors(model, [factorPlane(model, terms)]);
    const progress = solvePlane(
      model,
      terms,
      precondition,
      ({ gains }) => gains.length >= REFINEMENTS,
      frozen,
    );
    return { ...progress, accurate: progress.remaining <= ACCEPTABLE ** 2 * progress.energy };
  });
}
