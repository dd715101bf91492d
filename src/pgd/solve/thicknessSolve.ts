import { allPlies } from '../../case/sections';
import { liesInWedge } from '../../geometry/extent';
import { middleOf } from '../../geometry/heights';
import { analyse, type Analysis } from '../../linalg/analyse';
import { factorise, substitute } from '../../linalg/cholesky';
import { dissectChain } from '../../linalg/dissect';
import { type Address, heap, kernels } from '../../linalg/heap';
import { entryOf, newMatrix, rowOf, setProduct, submatrix } from '../../linalg/matrices';
import { addScaled, dot, type InnerProductSpace, orthogonalise, sum } from '../../linalg/vectors';
import { XZ } from '../../numerics/tensor';
import { extentOf } from '../../plane/nodes';
import { plyStiffness } from '../../section/stiffness';
import { ThicknessSpace } from '../../section/thicknessSpace';
import { integrateChannel, isPointwise } from '../model/discreteForm';
import { kroneckerSum } from '../model/elementMatrices';
import { setWork } from '../model/loads';
import type { Model } from '../model/model';
import { PointwisePiece } from '../model/pointwise';
import { type Gram, layOut, type Layout, type Term } from '../model/terms';
import { planeGrams } from './planeStrains';
import { carriesPrescribed, imposeSupports } from './prescribed';
import { forEachThicknessStress } from './thicknessStrains';

/** A correction: an in-plane function that the supports allow, times the thickness function that was solved for it. */
export interface Correction extends Term {
  /** Its in-plane function as a combination of those of the terms that it was made from. */
  parts: Map<Term, number>;
  /** The residual on that in-plane function times each thickness basis function, before the correction. */
  residual: Float64Array;
}

/** Beside the softest ply's stiffness in shear. */
const VOID_STIFFNESS = 1e-9;

export interface ThicknessStep {
  corrections: Correction[];
  /** The squared energy norm of their sum: a lower bound on the squared error. */
  gain: number;
}

/**
 * With in-plane functions fixed, finds the best correction to a displacement over the whole thickness space. The
 * in-plane functions are those of `sources`, less any that the others give to within `independence`. The internal
 * forces of `opposed`, a displacement in another form, count with its own.
 */
export function solveThickness(
  model: Model,
  displacement: Term[],
  sources: Term[],
  independence: number,
  opposed?: { model: Model; terms: Term[] },
): ThicknessStep {
  // The displacement on the corrections' own in-plane functions shares their Gram matrix. Only the rest needs another.
  const rest = new Set(displacement);
  const byFamily = model.families.map((family) =>
    orthonormalPlanes(
      model,
      sources.filter((term) => term.family === family),
      independence,
      rest,
    ),
  );
  const corrections = byFamily.flat();
  if (corrections.length === 0) return { corrections, gain: 0 };
  const { space } = model;
  const { form } = model.thicknessMatrices;
  const simple = { ...model, form };
  heap.scoped(() => {
    const [test, trial] = [layOut(form, corrections), layOut(form, [...rest])];
    const [among, cross] = planeGrams(simple, test, [test, trial]);
    addLoads(model, test);
    model.form.pieces.forEach((_, piece) => {
      if (!isPointwise(model.form, piece)) return;
      const [tested, moved] = [corrections, displacement].map((terms) => layOut(model.form, terms));
      heap.scoped(() => new PointwisePiece(model, piece).subtractWork(tested, moved, residualsOf(tested)));
    });
    subtractStresses(simple, test, test, among);
    if (rest.size > 0) subtractStresses(simple, test, trial, cross);

    if (opposed) {
      const [tested, moved] = [corrections, opposed.terms].map((terms) => layOut(opposed.model.form, terms));
      subtractStresses(opposed.model, tested, moved, planeGrams(opposed.model, tested, [moved])[0]);
    }

    const fields = corrections.length;
    const tied = tiedFunctions(model);
    const analysis = analyseThickness(space, tied);
    const factor = factorise(analysis, fields, () => {
      const formMatrix = kroneckerSum(
        model.thicknessMatrices,
        byFamily.map((list) => list.length),
        test,
        among,
      );
      const [spring, inVoids] = [driftSpring(model), voidSprings(simple, test, among, corrections)];
      return (segment, half) => {
        const matrix = formMatrix(segment, half);
        if (segment === 0)
          for (let f = 0; f < fields; f++)
            kernels.adjust(matrix + f * (fields + 1) * space.perSegment ** 2, 1, spring);
        inVoids.forEach((stiffness, f) => {
          for (let i = 1, n = space.perSegment; i < n; i++)
            kernels.adjust(
              matrix + f * (fields + 1) * n * n + i * (n + 1),
              1,
              stiffness / space.heightOf(segment),
            );
        });
        return matrix;
      };
    });
    model.lostPivots.thickness += factor.lostPivots;
    const vector = heap.zeros(fields * space.size);
    corrections.forEach(({ residual }, f) =>
      residual.forEach(
        (value, i) =>
          tied[i] !== ThicknessSpace.UNUSED && (heap.words[vector + tied[i] * fields + f] += value),
      ),
    );
    substitute(factor, vector);
    corrections.forEach(({ thickness }, f) =>
      thickness.forEach((_, i) => (thickness[i] = heap.words[vector + tied[i] * fields + f])),
    );
  });
  return {
    corrections,
    gain: Math.max(0, sum(corrections.map(({ thickness, residual }) => dot(thickness, residual)))),
  };
}

/** `tied` has, for each basis function, the one whose coefficient it takes. */
export function analyseThickness(space: ThicknessSpace, tied?: Int32Array): Analysis {
  const leftOut = new Uint8Array(space.size).map((_, k) =>
    Number(k === ThicknessSpace.UNUSED || (tied?.[k] ?? k) !== k),
  );
  const connectivity = tied ? space.connectivity.map((k) => tied[k]) : space.connectivity;
  return analyse(dissectChain(space.segments.length, 1), connectivity, space.perSegment, leftOut);
}

/**
 * A correction has the same value on both faces of a layer that thins. The layer then shifts nothing above it, and the
 * matrix stays banded. The block has the functions that differ across such layers, and those that jump at a crack.
 */
function tiedFunctions({ space, problem }: Model): Int32Array {
  const tied = new Int32Array(space.size).map((_, k) =>
    space.jumps.includes(k) ? ThicknessSpace.UNUSED : k,
  );
  for (const wedge of problem.zoning?.wedges ?? []) {
    const inside = [...space.segments.keys()].filter((k) =>
      liesInWedge(wedge, middleOf([space.segments[k]])),
    );
    tied[2 + inside.at(-1)!] = tied[1 + inside[0]];
  }
  return tied;
}

/** Where an in-plane function meets no material, its thickness function has no stiffness. For each, a very soft spring keeps that at rest. */
function voidSprings(
  { dofs, form, problem }: Model,
  test: Layout,
  gram: Gram,
  corrections: Correction[],
): number[] {
  if (!dofs) return [];
  const modulus = Math.min(...allPlies(problem).map((ply) => plyStiffness(ply, ply.bottom)[7 * XZ]));
  const areas = new Map<Term, number>();
  form.channels.forEach(({ axis, derivative, loss, piece }, k) => {
    const { first, count } = test.channels[k];
    for (let f = 0; derivative && !loss && f < count; f++) {
      const { term } = test.fields[test.axes[axis].first + f];
      areas.set(term, (areas.get(term) ?? 0) + Math.abs(entryOf(gram[piece][0], first + f, first + f)));
    }
  });
  return corrections.map((correction) => VOID_STIFFNESS * modulus * areas.get(correction)!);
}

/**
 * The in-plane functions of some terms of one family, made orthonormal, as corrections yet to be solved. Until then their
 * thickness functions hold those terms of `displacement` that they can, which are taken out of it.
 */
function orthonormalPlanes(
  model: Model,
  sources: Term[],
  independence: number,
  displacement: Set<Term>,
): Correction[] {
  const length = sources[0]?.plane.length;
  const onHeap: InnerProductSpace<Address> = {
    dot: (a, b) => kernels.dot(length, a, b),
    addScaled: (to, factor, from) => kernels.addScaled(length, factor, from, to),
  };
  const [corrections, basis]: [Correction[], Address[]] = [[], []];
  heap.scoped(() => {
    sources.forEach((source) => {
      const free = { ...source, plane: source.plane.slice(), constant: false, shares: undefined };
      const isPrescribed = carriesPrescribed(model, source);
      if (isPrescribed) imposeSupports(model, free, false);
      const at = heap.store(free.plane);
      const before = Math.sqrt(onHeap.dot(at, at));
      const removed = orthogonalise(at, basis, onHeap);
      const size = Math.sqrt(onHeap.dot(at, at));
      if (!(size > independence * before && size > 1e-120)) return;
      const unit = heap.zeros(length);
      onHeap.addScaled(unit, 1 / size, at);
      basis.push(unit);
      free.plane.set(heap.words.subarray(unit, unit + length));
      const parts = new Map([[source, 1 / size]]);
      corrections.forEach((known, k) =>
        known.parts.forEach((weight, term) =>
          parts.set(term, (parts.get(term) ?? 0) - (removed[k] * weight) / size),
        ),
      );
      const zero = (): Float64Array => new Float64Array(model.space.size);
      corrections.push({ ...free, parts, thickness: zero(), residual: zero() });
      if (!isPrescribed && displacement.delete(source))
        corrections.forEach(({ thickness }, k) => addScaled(thickness, removed[k] ?? size, source.thickness));
    });
  });
  return corrections;
}

function residualsOf({ fields }: Layout): Float64Array[] {
  return fields.map(({ term }) => (term as Correction).residual);
}

/** residual += the work of the loads on each test field's in-plane function times each thickness basis function. */
function addLoads({ loadCase, space }: Model, test: Layout): void {
  test.axes.forEach(({ first, count }, axis) => {
    const loads = loadCase.terms.filter((load) => load.axis === axis);
    if (loads.length === 0 || count === 0) return;
    heap.scoped(() => {
      const [fields, work] = [test.fields.slice(first, first + count), newMatrix(count, space.size)];
      setWork(
        work,
        loads,
        'plane',
        fields.map(({ plane }) => plane),
      );
      fields.forEach(({ term }, f) => addScaled((term as Correction).residual, 1, rowOf(work, f)));
    });
  });
}

/** residual -= ∫ φ Σ G_ab M_ab r dz, for each test field and each piece that is not pointwise. */
function subtractStresses(model: Model, test: Layout, trial: Layout, gram: Gram): void {
  const { space, form } = model;
  const residuals = residualsOf(test);
  forEachThicknessStress(
    model,
    trial,
    false,
    (k, part, stresses) => {
      const channel = form.channels[k];
      const block = submatrix(gram[channel.piece][part], test.channels[k]);
      heap.scoped(() => {
        const stress = setProduct(newMatrix(block.rows, stresses.columns), block, stresses);
        for (let f = 0; f < block.rows; f++)
          addScaled(
            residuals[test.axes[channel.axis].first + f],
            -1,
            integrateChannel(space, form.pieces[channel.piece], channel, rowOf(stress, f)),
          );
      });
    },
    (piece) => !isPointwise(form, piece),
  );
  for (const residual of residuals) residual[ThicknessSpace.UNUSED] = 0;
}

/**
 * An in-plane function may itself be an open rigid motion, which has no stiffness. A spring on the constant, a thousandth
 * of the bending stiffness, keeps what the iteration has left of the forces from setting it adrift.
 */
function driftSpring({ motions, means, nodes, space, form }: Model): number {
  if (motions.length + means.length === 0) return 0;
  const least = form.pieces[0].moduli.reduce((low, moduli) => Math.min(low, moduli[0]), Infinity);
  return (1e-3 * least * space.thickness ** 3 * extentOf(nodes) ** (nodes.grid.dimension - 4)) / nodes.count;
}

/** A copy of some terms plus their corrections, on the same in-plane functions wherever it can be. */
export function corrected(model: Model, terms: Term[], corrections: Correction[]): Term[] {
  const sums = new Map(
    terms.map((term) => [term, { ...term, plane: term.plane.slice(), thickness: term.thickness.slice() }]),
  );
  const added = new Map<Term, Term>();
  for (const { parts, thickness } of corrections) {
    for (const [source, weight] of parts) {
      // A correction leaves out the prescribed values of an in-plane function.
      const shared = !carriesPrescribed(model, source) && sums.get(source);
      if (!shared && !added.has(source)) {
        added.set(source, {
          ...source,
          plane: source.plane.slice(),
          thickness: new Float64Array(thickness.length),
          constant: false,
        });
        imposeSupports(model, added.get(source)!, false);
      }
      addScaled((shared || added.get(source)!).thickness, weight, thickness);
    }
  }
  return [...sums.values(), ...added.values()];
}
