import { analyse } from '../../linalg/analyse';
import { factorise, substitute } from '../../linalg/cholesky';
import { dissectChain } from '../../linalg/dissect';
import { type Address, heap, kernels } from '../../linalg/heap';
import { dot, sum } from '../../linalg/vectors';
import { ThicknessSpace } from '../../section/thicknessSpace';
import { kroneckerSum } from '../model/elementMatrices';
import { addThicknessLoad } from '../model/loads';
import type { Model } from '../model/model';
import { imposeSupports } from './planeSolve';
import { planeGrams } from './planeStrains';
import { layOut, type Layout, type Term } from '../model/terms';
import { forEachThicknessStress } from './thicknessStrains';

/** A correction: an in-plane function that the supports allow, times the thickness function that was solved for it. */
export interface Correction extends Term {
  /** Its in-plane function as a combination of those of the terms that it was made from. */
  parts: Map<Term, number>;
  /** The residual on that in-plane function times each thickness basis function, before the correction. */
  residual: Float64Array;
}

export interface ThicknessStep {
  corrections: Correction[];
  /** The squared energy norm of their sum: a lower bound on the squared error. */
  gain: number;
}

/**
 * With in-plane functions fixed, finds the best correction to a displacement over the whole thickness space. The
 * in-plane functions are those of `sources`, less any that the others give to within `independence`.
 */
export function solveThickness(
  model: Model,
  displacement: Term[],
  sources: Term[],
  independence: number,
): ThicknessStep {
  const byFamily = model.families.map((family) =>
    orthonormalPlanes(
      model,
      sources.filter((term) => term.family === family),
      independence,
    ),
  );
  const corrections = byFamily.flat();
  if (corrections.length === 0) return { corrections, gain: 0 };
  const { space, channels } = model;

  heap.scoped(() => {
    const [test, trial] = [layOut(channels, corrections), layOut(channels, displacement)];
    const [own, cross] = planeGrams(model, test, [test, trial]);
    fillResiduals(model, test, trial, cross);

    const fields = corrections.length;
    const leftOut = new Uint8Array(space.size);
    leftOut[ThicknessSpace.UNUSED] = 1;
    const analysis = analyse(
      dissectChain(space.segments.length, 1),
      space.connectivity,
      space.perSegment,
      leftOut,
    );
    const factor = factorise(analysis, fields, () => {
      const rowOf = (channel: number, field: number): number => test.channels[channel].first + field;
      const counts = byFamily.map((list) => list.length);
      const form = kroneckerSum(
        model.thicknessMatrices,
        counts,
        (a, f, b, g) => heap.words[own + rowOf(a, f) * test.rows + rowOf(b, g)],
      );
      const spring = driftSpring(model);
      return (segment) => {
        const matrix = form(segment);
        if (segment === 0)
          for (let f = 0; f < fields; f++)
            heap.words[matrix + f * (fields + 1) * space.perSegment ** 2] += spring;
        return matrix;
      };
    });
    const vector = heap.allocate(fields * space.size);
    corrections.forEach(({ residual }, f) =>
      residual.forEach((value, i) => (heap.words[vector + i * fields + f] = value)),
    );
    substitute(factor, vector);
    corrections.forEach(({ thickness }, f) =>
      thickness.forEach((_, i) => (thickness[i] = heap.words[vector + i * fields + f])),
    );
  });
  return {
    corrections,
    gain: Math.max(0, sum(corrections.map(({ thickness, residual }) => dot(thickness, residual)))),
  };
}

/** Gram-Schmidt, twice over. */
function orthonormalPlanes(model: Model, sources: Term[], independence: number): Correction[] {
  const basis: { correction: Correction; at: Address }[] = [];
  heap.scoped(() => {
    for (const source of sources) {
      const next: Correction = {
        ...source,
        plane: source.plane.slice(),
        thickness: new Float64Array(model.space.size),
        constant: false,
        parts: new Map([[source, 1]]),
        residual: new Float64Array(model.space.size),
      };
      if (source.constant) imposeSupports(model, next);
      const { length } = next.plane;
      const at = heap.store(next.plane);
      const before = kernels.dot(length, at, at);
      for (const known of [...basis, ...basis]) {
        const part = kernels.dot(length, known.at, at);
        kernels.addScaled(length, -part, known.at, at);
        known.correction.parts.forEach((weight, term) =>
          next.parts.set(term, (next.parts.get(term) ?? 0) - part * weight),
        );
      }
      const size = Math.sqrt(kernels.dot(length, at, at));
      if (!(size > independence * Math.sqrt(before) && size > 1e-120)) continue;
      const unit = heap.zeros(length);
      kernels.addScaled(length, 1 / size, at, unit);
      next.plane.set(heap.words.subarray(unit, unit + length));
      next.parts.forEach((weight, term) => next.parts.set(term, weight / size));
      basis.push({ correction: next, at: unit });
    }
  });
  return basis.map(({ correction }) => correction);
}

/** residual = load - ∫ φ Σ G_ab C_ab r dz, for each test field. */
function fillResiduals(model: Model, test: Layout, trial: Layout, gram: Address): void {
  const { space, channels, loads } = model;
  const points = space.z.length;
  for (const { term, axis, plane } of test.fields)
    addThicknessLoad(loads, axis, plane, (term as Correction).residual);
  const stress = heap.allocate(test.fields.length * points);
  forEachThicknessStress(model, trial, false, (channel, stresses) => {
    const { axis, shear, slope } = channels[channel];
    const { first, count } = test.channels[channel];
    const half = trial.halves[Number(shear)];
    const block = gram + first * trial.rows + half.first;
    kernels.multiply(
      count,
      points,
      half.count,
      -1,
      block,
      trial.rows,
      1,
      stresses,
      points,
      stress,
      points,
      false,
    );
    for (let f = 0; f < count; f++) {
      const { residual } = test.fields[test.axes[axis].first + f].term as Correction;
      space.integrate(heap.words.subarray(stress + f * points, stress + (f + 1) * points), slope, residual);
    }
  });
  for (const { term } of test.fields) (term as Correction).residual[ThicknessSpace.UNUSED] = 0;
}

/**
 * An in-plane function may itself be an open rigid motion, which has no stiffness. A spring on the constant, a millionth
 * of the bending stiffness, keeps round-off from setting it adrift.
 */
function driftSpring({ motions, nodes, space }: Model): number {
  if (motions.length === 0) return 0;
  const extent = nodes.x.reduce(
    (far, x, k) => Math.max(far, Math.hypot(x - nodes.x[0], nodes.y[k] - nodes.y[0])),
    0,
  );
  const modulus = space.stiffness.reduce((least, stiffness) => Math.min(least, stiffness[0]), Infinity);
  return (1e-6 * modulus * space.thickness ** 3 * extent ** (nodes.grid.dimension - 4)) / nodes.count;
}
