import { percent } from '../../base/format';
import { LEAST_MODE_GAIN, MODES_PER_STEP, ROUND_OFF, STEP_SLACK, TRUNCATION_TAIL } from '../../base/tuning';
import { sum } from '../../linalg/vectors';
import { type Model, newTerm } from '../model/model';
import { groupByMode, type ModeTag, type Term } from '../model/terms';
import type { PlaneProgress } from '../solve/planeSolve';
import type { Factors } from '../solve/preconditioner';
import { detectRigidMotion, isRigid } from '../solve/rigidLoading';
import { Subspace } from '../solve/subspace';
import { orthogonaliseTerms } from '../solve/thicknessBasis';
import { corrected, solveThickness, type ThicknessStep } from '../solve/thicknessSolve';
import { dominantFunctions } from './dominantFunctions';
import type { Monitor } from './monitor';
import type { Response } from './response';
import { inherit, type Inheritance, startFrom, startOf } from './start';

export interface Expansion extends Response {
  /** a(u, u), less what heat gives freely. */
  energy: number;
  /** The estimated relative error against `direct`. */
  truncation: number;

  /** Enrichment stopped at `maxModes`. */
  exhausted: boolean;
  /** The modes that would be added next, on the way to a lower truncation error. */
  nextModes?: (target: number) => Term[];
}

export const INDEPENDENCE = 1e-7;

/**
 * The `auto` method on one mesh. The block's thickness functions stay fixed, which keeps the thin limit and their
 * factor. Each step solves the thickness problem of the residual on all the in-plane functions so far; its gain
 * estimates the error, its dominant functions become new modes, and then every in-plane function is solved again.
 */
export function enrich(
  model: Model,
  monitor: Monitor,
  target: number,
  factors: () => Factors,
  inheritance?: Inheritance,
): Expansion {
  const { terms, groups } = startOf(model);
  const inherited = inheritance ? inherit(model, terms, inheritance) : [];
  terms.push(...inherited);
  // The first guess pays where iterations are many and dear, as they are between the subdomains of a plate.
  if (inheritance && model.dofs && model.nodes.grid.dimension === 2) startFrom(model, terms, inheritance);
  const subspace = new Subspace(model, factors(), groups, terms);
  return inherited.length > 0
    ? improve(subspace, monitor, target, "The block and the last mesh's modes")
    : improve(subspace, monitor, target, 'The block', STEP_SLACK * target ** 2);
}

/**
 * Solves a subspace's in-plane functions, and adds modes to it until the truncation error is within `target`. The first
 * solve may leave the part `slack` of the energy, where more modes are sure to follow.
 */
export function improve(
  subspace: Subspace,
  monitor: Monitor,
  target: number,
  label: string,
  slack = 0,
): Expansion {
  const { model, terms } = subspace;
  const { maxModes } = monitor.settings;
  let solved = update(subspace, monitor, label, target, slack);
  for (let previous = Infinity, isLoose = slack > 0; ;) {
    const { energy, leftover, size } = solved;
    const step = solveThickness(
      subspace.loaded,
      terms,
      [...terms, ...subspace.probeResidual()],
      INDEPENDENCE,
    );
    const truncation = energy > 0 ? Math.sqrt((TRUNCATION_TAIL * step.gain + leftover) / energy) : 0;
    const modes = groupByMode(terms).size;
    monitor.history.enrichment.push({ modes, size, error: truncation });
    monitor.report(`${modes} modes, estimated error ${percent(truncation)}`);

    // The residual of an unfinished solve is mostly its own error, so it is finished before modes are fitted to it.
    if (isLoose && leftover > step.gain / 2 && leftover > ROUND_OFF ** 2 * energy) {
      [solved, isLoose] = [update(subspace, monitor, 'All modes', target, 0), false];
      continue;
    }
    // While the error falls tenfold with each step, one more step is cheap and improves the local stresses.
    const collapsing = truncation < previous / 10 && truncation > target / 1000 && leftover < step.gain / 100;
    const wanted = (truncation > target || collapsing) && monitor.shortfalls.length === 0;
    // A step that did not halve the error shows that one step's gain is only a small part of it. Then no function is spared.
    const isSlow = truncation > previous / 2;
    const nextModes = (error: number): Term[] =>
      newModes(
        model,
        terms,
        step,
        Math.min(MODES_PER_STEP, maxModes - modes),
        isSlow ? 0 : (error ** 2 * energy) / TRUNCATION_TAIL,
      );
    const added = wanted ? nextModes(target) : [];
    // The last solve may have stopped early because more modes were expected. If none follow, it must be finished.
    const needsFinishing =
      isLoose &&
      (truncation > target ||
        (!monitor.isProvisional && leftover > finishedPart(monitor, target) * energy)) &&
      monitor.shortfalls.length === 0;
    // A step about halves the error, so near the target it may be the last.
    isLoose = added.length > 0 && (monitor.isProvisional || truncation > 2 * target);
    if (added.length === 0 && needsFinishing) {
      solved = update(subspace, monitor, 'All modes', target, 0);
      continue;
    }
    if (added.length === 0) {
      // The corrections are sums of the present in-plane functions, which the next line and the next loading change.
      const correctedTerms = corrected(model, terms, step.corrections);
      if (!subspace.finish()) {
        solved = update(subspace, monitor, 'All modes', target, 0);
        continue;
      }
      const exhausted = truncation > target && modes >= maxModes;
      const { contactForces } = subspace;
      return {
        loadCase: subspace.model.loadCase,
        terms,
        contactForces,
        history: monitor.history,
        energy,
        truncation,
        correctedTerms,
        exhausted,
        nextModes: (error) => (truncation > error ? nextModes(error) : []),
      };
    }
    const count = groupByMode(added).size;
    terms.push(...added);
    solved = update(
      subspace,
      monitor,
      count === 1 ? added[0].mode.label : `Modes ${modes + 1} to ${modes + count}`,
      target,
      isLoose ? (STEP_SLACK * step.gain) / energy : 0,
    );
    previous = truncation;
  }
}

/**
 * Solves the in-plane functions until what is left is below η and small beside the target, or is the part `slack` of the energy. Returns
 * a(u, u), the squared error that the iteration left, and the relative size of the whole change.
 */
function update(
  subspace: Subspace,
  monitor: Monitor,
  label: string,
  target: number,
  slack: number,
): { energy: number; leftover: number; size: number } {
  const { fixedPointTolerance, maxIterations } = monitor.settings;
  const allowed = Math.max(slack, finishedPart(monitor, target));
  // The groups alone hold a rigid motion, and they are solved first.
  const settled = (now: PlaneProgress): boolean =>
    now.gains.length > 0 &&
    (now.remaining < allowed * now.energy || isRigid(subspace.model.loadCase.loading));
  const progress = subspace.solve((now) => now.gains.length >= maxIterations || settled(now));
  const { gains, remaining } = progress;
  const energy = detectRigidMotion(subspace.model, subspace.terms, progress.energy) ? 0 : progress.energy;
  const relative = (gain: number): number => (energy > 0 ? Math.sqrt(Math.max(0, gain) / energy) : 0);
  const changes = [...gains, remaining].map(relative);
  const converged = relative(remaining) < Math.max(fixedPointTolerance, Math.sqrt(slack));
  monitor.history.loops.push({ label, changes, converged });
  if (!converged && gains.length >= maxIterations) monitor.stalled(label, changes.slice(1));
  else monitor.check({ accurate: converged || relative(remaining) < 1e-6 });
  return { energy, leftover: Math.max(0, remaining), size: Math.min(1, relative(sum(gains))) };
}

/** The part of the energy that a finished in-plane solve may leave. */
function finishedPart({ settings }: Monitor, target: number): number {
  return Math.min(0.25 * target, settings.fixedPointTolerance) ** 2;
}

/** At most `count` modes from a step's corrections, and no more than would bring its gain down to `allowed`. */
export function newModes(
  model: Model,
  terms: Term[],
  step: ThicknessStep,
  count: number,
  allowed: number,
): Term[] {
  const byFamily = model.families.map((family) => {
    const found = dominantFunctions(step.corrections.filter((correction) => correction.family === family));
    return found.filter(({ gain }) => gain > LEAST_MODE_GAIN * step.gain);
  });
  const added: Term[] = [];
  for (let k = 0, left = step.gain; k < count && (k === 0 || left > allowed / 3); k++) {
    const known = [...terms, ...added];
    const mode: ModeTag = { kind: 'enrichment', label: `Mode ${groupByMode(known).size + 1}` };
    const candidates = byFamily.flatMap((functions, index) =>
      functions[k] ? [newTerm(model, model.families[index], mode, functions[k].thickness)] : [],
    );
    added.push(...orthogonaliseTerms(model, known, candidates));
    left -= sum(byFamily.map((functions) => functions[k]?.gain ?? 0));
  }
  return added;
}
