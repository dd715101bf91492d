import { LEAST_HEAT_STRESS, SLOWEST_CONTRACTION } from '../../base/tuning';
import { type Address, heap, kernels } from '../../linalg/heap';
import { matrixAt, rowOf } from '../../linalg/matrices';
import { addScaled, dot as dotOf } from '../../linalg/vectors';
import { type LoadTerm, setWork } from '../model/loads';
import type { Model } from '../model/model';
import { layOut, type Layout, type Term } from '../model/terms';
import { factorPlane } from './planeFactor';
import { addInternalForces, internalForces, storePlanes, thicknessSide } from './planeStrains';
import { byOneFactor, type Preconditioner } from './preconditioner';
import { imposeSupports } from './prescribed';

/** The state of an in-plane solve. Energies are squared energy norms, a(u, u). */
export interface PlaneProgress {
  /** Of each iteration's step. Steps are orthogonal in energy, so their sum is that of the whole change. */
  gains: number[];
  /** Of the terms being solved. Under heat it is that of their elastic strain, with a floor. */
  energy: number;
  /** The error left: the steps to come, if they keep shrinking as the last did. With one exact factor it is exact. */
  remaining: number;
  /** The reaction of each constrained mean. */
  contactForces?: Float64Array;
}

/** The error, relative in the energy norm, at which a solve counts as exact; and the least that is accepted. */
const EXACT = 1e-9;
const ACCEPTABLE = 1e-5;
const REFINEMENTS = 40;

/**
 * With the thickness functions fixed, improves the in-plane functions of `terms` by conjugate gradients, until
 * `enough`. `frozen` terms stay as they are, and act as a load.
 */
export function solvePlane(
  model: Model,
  terms: Term[],
  { apply, contacts }: Preconditioner,
  enough: (progress: PlaneProgress) => boolean,
  frozen: Term[] = [],
): PlaneProgress {
  for (const term of terms) imposeSupports(model, term);
  const layout = layOut(model.form, terms);
  const { count } = model.nodes;
  const length = layout.fields.length * count;

  return heap.scoped(() => {
    const side = thicknessSide(model, layout, layout, true);
    const x = storePlanes(layout);
    const [load, r, q] = [loadOn(model, layout, frozen), heap.zeros(length), heap.zeros(length)];
    let [z, p] = [heap.zeros(length), heap.zeros(length)];
    const heat = frozen.length === 0 ? model.loadCase.heat : undefined;
    const ofHeat = heap.zeros(heat ? length : 0);
    const dot = (a: Address, b: Address): number => kernels.dot(length, a, b);
    const add = (to: Address, factor: number, from: Address): void =>
      kernels.addScaled(length, factor, from, to);
    if (heat) setPlaneLoads(model, heat.terms, layout, ofHeat);

    const targets = contacts?.targets(model.loadCase.loading.prescribed, frozen);
    contacts?.restore(layout, x, targets!);
    if (dot(x, x) > 0) addInternalForces(model, [layout, layout], side, x, q);
    add(r, 1, load);
    add(r, -1, q);

    const progress: PlaneProgress = {
      gains: [],
      energy: 0,
      remaining: Infinity,
      contactForces: targets?.map(() => 0),
    };
    for (let [previous, step] = [Infinity, 1]; ;) {
      apply(layout, r, z);
      // The first residual holds all of the contacts' forces, and needs a second pass.
      for (let pass = 0; contacts && pass < (previous < Infinity ? 1 : 2); pass++)
        addScaled(progress.contactForces!, 1, contacts.bear(layout, r, z));
      const size = dot(r, z);
      progress.remaining = (step * size) / (1 - Math.min(SLOWEST_CONTRACTION, size / previous));
      const energy = dot(x, load) - dot(x, r) - (targets ? dotOf(targets, progress.contactForces!) : 0);
      progress.energy = heat
        ? Math.max(LEAST_HEAT_STRESS ** 2 * heat.energy, energy - 2 * dot(x, ofHeat) + heat.energy)
        : Math.max(0, energy);
      if (!(progress.remaining > EXACT ** 2 * progress.energy) || enough(progress)) break;
      add(z, size / previous, p);
      [p, z] = [z, p];
      kernels.clear(length, q);
      previous = size;
      addInternalForces(model, [layout, layout], side, p, q);
      step = size / dot(p, q);
      if (!(step > 0 && step < Infinity)) break;
      add(x, step, p);
      add(r, -step, q);
      progress.gains.push(step * size);
    }
    readPlanes(layout, x);
    return progress;
  });
}

/** Sets the in-plane functions of `terms` to what a preconditioner gives for the residual of the `frozen` terms. */
export function setResponse(
  model: Model,
  terms: Term[],
  apply: Preconditioner['apply'],
  frozen: Term[],
): void {
  const layout = layOut(model.form, terms);
  heap.scoped(() => {
    const response = heap.zeros(layout.fields.length * model.nodes.count);
    apply(layout, loadOn(model, layout, frozen), response);
    readPlanes(layout, response);
  });
}

/** The nodal loads on each field, less the internal forces of the `frozen` terms. Allocates them. */
function loadOn(model: Model, layout: Layout, frozen: Term[]): Address {
  const { count } = model.nodes;
  const load = matrixAt(heap.zeros(layout.fields.length * count), layout.fields.length, count);
  setPlaneLoads(model, model.loadCase.terms, layout, load.at);
  if (frozen.length > 0)
    internalForces(model, layout, frozen).forEach((forces, k) => addScaled(rowOf(load, k), -1, forces));
  return load.at;
}

function readPlanes({ fields }: Layout, from: Address): void {
  fields.forEach(({ plane }, k) =>
    plane.set(heap.words.subarray(from + k * plane.length, from + (k + 1) * plane.length)),
  );
}

/** Solves for the in-plane functions of `terms` together, refining the factor's answer until round-off is gone. */
export function solvePlaneExactly(
  model: Model,
  terms: Term[],
  frozen: Term[] = [],
): PlaneProgress & { accurate: boolean } {
  return heap.scoped(() => {
    const preconditioner = byOneFactor(model, factorPlane(model, terms));
    const progress = solvePlane(
      model,
      terms,
      preconditioner,
      ({ gains }) => gains.length >= REFINEMENTS,
      frozen,
    );
    return { ...progress, accurate: progress.remaining <= ACCEPTABLE ** 2 * progress.energy };
  });
}

/** Writes the work of some loads on each node's shape function times the thickness function of each field. */
export function setPlaneLoads(
  { nodes: { count } }: Model,
  loads: LoadTerm[],
  { fields, axes }: Layout,
  nodal: Address,
): void {
  axes.forEach((span, axis) => {
    const along = loads.filter((load) => load.axis === axis);
    if (along.length === 0 || span.count === 0) return;
    const functions = fields.slice(span.first, span.first + span.count).map(({ term }) => term.thickness);
    setWork(matrixAt(nodal + span.first * count, span.count, count), along, 'thickness', functions);
  });
}
