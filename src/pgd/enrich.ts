import { heap } from '../linalg/heap';
import { addScaled, combine, dot, scaled } from '../linalg/vectors';
import { blockTerms } from './block';
import { driversOf } from './drivers';
import { lopsided } from './greedy';
import { type Model, newTerm } from './model';
import type { Monitor } from './monitor';
import { orthonormalise } from './orthonormalise';
import { factorPlane } from './planeFactor';
import { type PlaneProgress, solvePlane } from './planeSolve';
import { Subspace } from './subspace';
import { type Family, groupByMode, type ModeTag, type Term } from './terms';
import { type Correction, solveThickness, type ThicknessStep } from './thicknessSolve';

export interface Enriched {
  /** The terms, in the groups that were factorised together. */
  groups: Term[][];
  /** a(u, u) */
  energy: number;
  /** The estimated relative error against `direct`, and the gain of the thickness solve that it comes from. */
  truncation: number;
  gain: number;
  /** Enrichment stopped at `maxModes`. */
  exhausted: boolean;
}

/** The squared error over the gain of one thickness solve, which is a lower bound on it; from trials against `direct`. */
export const TAIL = 2;
export const INDEPENDENCE = 1e-7;
/** A thickness function is added when it holds this part of the residual's gain. */
const WORTHWHILE = 0.04;
const MODES_PER_STEP = 2;

/**
 * The `auto` method on one mesh. The block's thickness functions stay fixed, which keeps the thin limit and their
 * factor. Each step solves the thickness problem of the residual on all the in-plane functions so far; its gain
 * estimates the error, its dominant functions become new modes, and then every in-plane function is solved again.
 */
export function enrich(model: Model, monitor: Monitor, target: number): Enriched {
  const { correctors, maxModes } = model.problem.solver;
  const { bending, symmetric } = driversOf(model.problem);
  const block = blockTerms(model, { correctors, bending, stretching: true, warping: true });
  return heap.scoped(() => {
    const scout = scouting(model);
    const subspace = new Subspace(model);
    subspace.add(...(symmetric ? block : [block.flat()]));
    let energy = update(subspace, monitor, 'The block', target, 0);
    let [size, previous] = [1, Infinity];
    for (;;) {
      const { terms } = subspace;
      const step = solveThickness(model, terms, [...terms, ...scout(terms)], INDEPENDENCE);
      const truncation = energy > 0 ? Math.sqrt((TAIL * step.gain) / energy) : 0;
      const modes = groupByMode(terms).size;
      monitor.history.enrichment.push({ modes, size, error: truncation });
      monitor.report(`${modes} modes, estimated error ${(100 * truncation).toPrecision(2)} %`);

      // While the error is collapsing, one more step is cheap beside what it does for the local stresses.
      const collapsing = truncation < previous / 10 && truncation > target / 1000;
      const wanted = truncation > target || collapsing;
      const added = wanted
        ? newModes(model, terms, step, modes, Math.min(MODES_PER_STEP, maxModes - modes))
        : [];
      if (added.length === 0) {
        const exhausted = truncation > target && modes >= maxModes;
        return { groups: subspace.groups, energy, truncation, gain: step.gain, exhausted };
      }
      subspace.add(added);
      energy = update(
        subspace,
        monitor,
        [...groupByMode(added).keys()].map(({ label }) => label).join(', '),
        target,
        step.gain,
      );
      size = monitor.history.loops[monitor.history.loops.length - 1].changes.reduce(
        (a, b) => Math.hypot(a, b),
        0,
      );
      previous = truncation;
    }
  });
}

/** Solves the in-plane functions until a step is below η, and small beside the error being removed. Returns a(u, u). */
function update(
  subspace: Subspace,
  monitor: Monitor,
  label: string,
  target: number,
  expected: number,
): number {
  const { fixedPointTolerance, maxIterations } = monitor.settings;
  const settled = ({ gains, remaining, energy }: PlaneProgress): boolean => {
    const allowed = Math.max(0.01 * expected, (0.02 * target) ** 2 * energy);
    return (
      Math.max(remaining, gains[gains.length - 1] / 4) <=
      Math.min(allowed, (fixedPointTolerance / 2) ** 2 * energy)
    );
  };
  const progress = subspace.solve((now) => now.gains.length >= maxIterations || settled(now));
  const { gains, remaining, energy } = progress;
  const changes = [...gains, remaining].map((gain) =>
    energy > 0 ? Math.sqrt(Math.max(0, gain) / energy) : 0,
  );
  const converged = changes[changes.length - 1] < fixedPointTolerance;
  monitor.history.loops.push({ label, changes, converged });
  if (!converged && gains.length >= maxIterations) monitor.stalled(label, changes.slice(1));
  else monitor.check({ accurate: converged || changes[changes.length - 1] < 1e-6 });
  return energy;
}

/**
 * The in-plane functions so far could miss a part of the residual altogether. Returns a function that gives the
 * residual's own in-plane response to an arbitrary thickness function, which does not.
 */
function scouting(model: Model): (displacement: Term[]) => Term[] {
  const mode: ModeTag = { kind: 'enrichment', label: 'Scout' };
  const terms = model.families.map((family, k) => newTerm(model, family, mode, lopsided(model.space, k + 1)));
  const factors = [factorPlane(model, terms)];
  return (frozen) => {
    for (const term of terms) term.plane.fill(0);
    solvePlane(model, factors, ({ gains }) => gains.length > 0, frozen);
    return terms;
  };
}

function newModes(model: Model, terms: Term[], step: ThicknessStep, existing: number, count: number): Term[] {
  const byFamily = model.families.map((family: Family) => {
    const found = dominantFunctions(
      step.corrections.filter((correction) => correction.family === family),
      count,
    );
    return { family, functions: found.filter(({ gain }) => gain > WORTHWHILE * step.gain) };
  });
  const added: Term[] = [];
  for (let k = 0; k < count; k++) {
    const mode: ModeTag = { kind: 'enrichment', label: `Mode ${existing + groupByMode(added).size + 1}` };
    const candidates = byFamily.flatMap(({ family, functions }) =>
      functions[k] ? [newTerm(model, family, mode, functions[k].thickness)] : [],
    );
    added.push(...orthonormalise(model, [...terms, ...added], candidates));
  }
  return added;
}

/**
 * The thickness functions that hold most of a correction's energy: the leading eigenvectors of Σ δ_f residual_fᵀ, by
 * orthogonal iteration. Each eigenvalue is that function's gain. For a single Kronecker product this is the SVD in the
 * energy norm.
 */
function dominantFunctions(
  corrections: Correction[],
  count: number,
): { thickness: Float64Array; gain: number }[] {
  if (corrections.length === 0) return [];
  const steps = corrections.map(({ thickness }) => thickness);
  const image = (r: Float64Array): Float64Array =>
    combine(
      steps,
      corrections.map(({ residual }) => dot(residual, r)),
    );
  const found: { thickness: Float64Array; gain: number }[] = [];
  for (let k = 0; k < count; k++) {
    let [thickness, gain] = [
      combine(
        steps,
        steps.map((_, f) => Math.cos(f * (k + 1))),
      ),
      0,
    ];
    for (let iteration = 0; iteration < 20; iteration++) {
      const next = image(thickness);
      for (const known of found) addScaled(next, -dot(known.thickness, next), known.thickness);
      gain = Math.sqrt(dot(next, next));
      if (!(gain > 0)) return found;
      thickness = scaled(next, 1 / gain);
    }
    found.push({ thickness, gain });
  }
  return found;
}
