// The global solve: the block and a few modes on a coarse mesh of the whole part, refined until the values outside the
// boundary layers meet their targets.
import { LEAST_ERROR_BAR, LEAST_HEAT_STRESS, ROUND_OFF } from '../base/tuning';
import type { Case, Probe } from '../case/case';
import { loadingsOf } from '../case/loadings';
import { hasStrengthCheck } from '../case/sections';
import { loadingsIn } from '../fields/superpose';
import { delaminationsOf } from '../fracture/delaminations';
import { heap } from '../linalg/heap';
import { sum } from '../linalg/vectors';
import type { Expansion } from '../pgd/methods/enrich';
import { Monitor } from '../pgd/methods/monitor';
import type { Theory } from '../pgd/methods/theory';
import { discretise } from '../pgd/model/discretisation';
import { checkSize, sizeOf } from '../pgd/model/memory';
import { buildModel, underLoading, withMatrixCache } from '../pgd/model/model';
import { Factors } from '../pgd/solve/preconditioner';
import { singularClearance } from '../results/extremes';
import { readProbes } from '../results/probes';
import { atHeightsOf, type Readings, strengthReadings } from '../results/readings';
import { firstIn, GROUPS } from '../strength/groups';
import {
  energyOfCase,
  fieldsOfCase,
  reactionsOfCase,
  type Responses,
  withContactPressures,
} from '../results/superposition';
import { type Context, listenerOf } from './context';
import { crackOutputs, crackTruncation } from './crackErrors';
import {
  AGAINST_COARSER,
  AGAINST_REFERENCE,
  energyOutput,
  type ErrorBarRule,
  excessOf,
  type Output,
  peakOutputs,
  probeOutputs,
  type Scales,
  scalesOf,
  setReactionErrorBars,
  strengthOutputs,
  type Values,
} from './errorBars';
import { rangesAgainst } from './failureRanges';
import type { Limitation } from './limits';
import { layerMask } from './localMesh';
import { type Peaks, peaksAgain, peaksOf } from './peaks';
import { finerPlan, firstLevelOf, globalPlan, gradedPlan, type Plan } from './plan';
import { planMesh, planMeshes, singularitiesOfPlan } from './planMesh';
import { probeLayer } from './probeDistance';
import { refine, type Refined } from './refine';
import { allSurroundings } from './surroundings';

/** A solution of every loading on one mesh. Its model stays on the heap. */
export interface Solved extends Responses {
  plan: Plan;
  monitor: Monitor;
  /** The estimated truncation error of each loading, relative in the energy norm. */
  truncations: number[];
  cases: CaseResult[];
}

export interface CaseResult extends Values, Readings {
  energy: number;
  /** These are known once it has been compared with another solution. The mesh error is relative in the energy norm. */
  meshError?: number;
  peaks?: Peaks;
  scales?: Scales;
  outputs?: Output[];
}

export interface GlobalLevel extends Solved, Refined<Plan> {
  responses: Expansion[];
  /** The level before it, whose fields show the error of this one. */
  coarser?: GlobalLevel;
  /** The level after it, which is solved when it is first asked for. It is this level again if there can be no finer one. */
  finer: () => GlobalLevel;
}

export interface GlobalGoal {
  theory: Theory;
  /** Whether the error in the energy norm must meet the tolerance. A plate theory has no other target. */
  energyNorm: boolean;
  /** Whether local solves follow, so that the values in the boundary layers need not be right. */
  leavesLayers: boolean;
  /** For each load case, the load factor above which a failure of this model cannot be the first. */
  strengthLimits?: (first: GlobalLevel) => number[];
}

export function solveGlobal(problem: Case, goal: GlobalGoal, context: Context): GlobalLevel {
  const { theory, energyNorm, leavesLayers } = goal;
  const { tolerance } = problem.solver;
  const start = leavesLayers || theory.plate ? globalPlan(problem, theory.plate) : gradedPlan(problem);
  const inLayers = leavesLayers ? probesInLayers(problem, start) : [];
  checkSize(
    sizeOf(planMesh(problem, start), problem.mesh.order ?? start.order + 1),
    theory.fields,
    context.memoryLimit,
  );
  // A value that is read in a boundary layer needs the modes of that layer. G has half the target of a stress, and twice its relative error.
  const readsLayers = !leavesLayers || inLayers.length > 0;
  const first = firstLevelOf(problem, {
    ...start,
    truncation: Math.min(
      start.truncation,
      problem.delaminations ? tolerance / 3 : readsLayers ? tolerance : Infinity,
    ),
  });
  let limits: number[] | undefined;

  // The first level is only compared with, and those that a local solve asks for only carry it.
  const solveLevel = (plan: Plan, coarser?: GlobalLevel, isRead = !!coarser): GlobalLevel => {
    const solved = solveOnPlan(problem, goal, plan, context, coarser, isRead);
    if (coarser && isRead)
      compare(solved, coarser, AGAINST_COARSER, inLayers, (limits ??= goal.strengthLimits?.(coarser)));
    const excesses = solved.cases.map(({ outputs, meshError }) =>
      outputs
        ? Math.max(
            excessOf(outputs, plan.level),
            energyNorm ? Math.hypot(meshError!, Math.max(...solved.truncations)) / tolerance : 0,
          )
        : Infinity,
    );
    // A level that needs no more modes than the last would not show the error that they leave.
    const reached = {
      ...plan,
      truncation: Math.min(
        plan.truncation,
        Math.SQRT2 * Math.max(tolerance / 100, ...solved.truncations),
        ...solved.cases.map((result) => 2 * crackTruncation(problem, result)),
      ),
    };
    const next = (): Plan | Limitation => {
      if (coarser && solved.monitor.shortfalls.length > 0) return 'stalled';
      const isExhausted = solved.responses.some(
        ({ exhausted }, k) => exhausted && coarser?.responses[k].exhausted,
      );
      return isExhausted ? 'modes' : finerPlan(problem, reached);
    };
    let finer: GlobalLevel | undefined;
    const solveFiner = (step = finerPlan(problem, reached, false)): GlobalLevel =>
      typeof step === 'string' ? level : solveLevel(step, level, false);
    const level: GlobalLevel = {
      ...solved,
      coarser: coarser && { ...coarser, coarser: undefined },
      excess: Math.max(...excesses),
      next,
      finer: () => (finer ??= solveFiner()),
    };
    return level;
  };
  return refine(first, solveLevel, context);
}

export function probesInLayers(problem: Case, { features }: Plan): Probe[] {
  return problem.probes.filter((probe) =>
    features.some((feature) => probeLayer(problem, feature, probe) < Infinity),
  );
}

function solveOnPlan(
  problem: Case,
  { theory, leavesLayers }: GlobalGoal,
  plan: Plan,
  context: Context,
  coarser: GlobalLevel | undefined,
  isRead: boolean,
): Omit<GlobalLevel, 'excess' | 'next' | 'finer'> {
  const { memoryLimit } = context;
  // The error bar of an eigenvalue takes the difference of the stresses between two levels as it is.
  const isProvisional = leavesLayers && !coarser && !problem.buckling && !problem.vibration;
  const monitor = new Monitor(problem.solver, listenerOf(context), isProvisional);
  const meshes = planMeshes(problem, plan, theory.plate, memoryLimit);
  checkSize(sizeOf(meshes.mesh, meshes.order), theory.fields, memoryLimit);
  monitor.report(`${meshes.mesh.cells.length} elements of order ${meshes.order}`);
  const model = buildModel(problem, discretise(problem, meshes), theory.form(problem), memoryLimit);
  const responses = heap.scoped(() => {
    const cached = withMatrixCache(model);
    let factors: Factors | undefined;
    let [last, first]: [Expansion | undefined, number] = [undefined, 0];
    return loadingsOf(problem).loadings.map((loading, k) => {
      const before = coarser?.responses[k];
      monitor.restart();
      // Loadings of one part mostly need the same thickness functions.
      const inheritance =
        last && last.terms.length <= 2 * first
          ? { space: model.space, terms: last.terms }
          : before && {
              space: coarser.model.space,
              nodes: coarser.model.mesh === model.mesh && before.energy > 0 ? coarser.model.nodes : undefined,
              terms: [...before.terms, ...(before.nextModes?.(plan.truncation) ?? [])],
            };
      const response = theory.solve(
        underLoading(cached, loading),
        monitor,
        plan.truncation,
        () => (factors ??= new Factors(cached)),
        inheritance,
      );
      if (before) monitor.follow(before.history);
      first ||= response.terms.length;
      return (last = response);
    });
  });
  monitor.report('Recovering stresses');
  const unresolved = leavesLayers ? layerMask(problem, plan.features, meshes.mesh) : undefined;
  const all = {
    model,
    responses,
    unresolved,
    plate: theory.plate,
    singularities: singularitiesOfPlan(problem, plan, model.nodes, theory.plate),
  };
  return {
    ...all,
    plan,
    monitor,
    truncations: responses.map(({ truncation }) => truncation),
    cases: casesOf(all, coarser?.cases, isRead || !unresolved),
  };
}

/** Reads the values of each load case. The values round the probes are read where those of an `other` solution are. */
export function casesOf(all: Responses, other?: CaseResult[], checksStrength = true): CaseResult[] {
  return loadingsOf(all.model.problem).combinations.map((combination, k) => {
    const { problem } = combination;
    const [loaded, fields] = [withContactPressures(all, combination), fieldsOfCase(all, combination)];
    return {
      probes: readProbes(loaded, fields),
      ...(checksStrength && hasStrengthCheck(problem) && strengthReadings(loaded, fields)),
      supports: reactionsOfCase(all, combination),
      energy: energyOfCase(all, combination),
      delaminations: delaminationsOf(all.model, all.responses, combination),
      surroundings: allSurroundings(problem, fields, other?.[k].surroundings),
    };
  });
}

/** Gives a solution its error bars and its mesh error, from a coarser solution or from a reference. */
export function compare(
  solved: Solved,
  other: GlobalLevel,
  errorBarOf: ErrorBarRule,
  inLayers: Probe[] = [],
  strengthLimits?: number[],
): void {
  loadingsOf(solved.model.problem).combinations.forEach((combination, k) => {
    const { problem, amounts } = combination;
    const [values, otherValues] = [solved.cases[k], other.cases[k]];
    const used = loadingsIn(combination);
    const [truncation, otherTruncation] = [solved, other].map(({ truncations }) =>
      Math.max(...used.map((i) => truncations[i])),
    );
    // Loadings may cancel, and heat may cause almost no stress. A rigid motion has no energy.
    const energies = used.map((i) => (amounts[i] ** 2 * other.responses[i].energy) / 2);
    const [now, before] = [solved, other].map(
      ({ responses, cases }) => responses[0].potential ?? cases[k].energy,
    );
    const change = energies.some(Boolean) ? Math.abs(now - before) / Math.max(values.energy, ...energies) : 0;
    // The error of the energy is the square of the error in the energy norm. A finer level is taken to halve it.
    const ofMesh = Math.max(change / 4, change - Math.abs(truncation ** 2 - otherTruncation ** 2));
    const isReference = errorBarOf === AGAINST_REFERENCE;
    values.meshError = Math.sqrt(ofMesh + (isReference ? (otherValues.meshError ?? 0) ** 2 : 0));
    const energyError = values.meshError ** 2 + truncation ** 2;
    if (solved.plate)
      return void (values.outputs = [energyOutput(problem.solver.tolerance, energyError, true)]);

    const lockedStress = sum(
      used.map((i) => Math.abs(amounts[i]) * (solved.responses[i].loadCase.heat?.lockedStress ?? 0)),
    );
    const fields = fieldsOfCase(solved, combination);
    const peaks = (values.peaks = peaksOf(fields, singularClearance(problem)));
    const scales = (values.scales = scalesOf(
      problem,
      solved.plan.features,
      peaks,
      LEAST_HEAT_STRESS * lockedStress,
      ROUND_OFF + (isReference ? 0 : LEAST_ERROR_BAR * problem.solver.tolerance + energyError),
    ));
    const pair = [values, otherValues];
    setReactionErrorBars(scales, pair, errorBarOf);
    const mayBeFirst =
      values.strength && values.strength.first.loadFactor <= (strengthLimits?.[k] ?? Infinity);
    // A coarser level is searched for failure only now, and no more widely than the error bars need.
    if (values.failures?.length && !isReference && !otherValues.failures) {
      const firsts = GROUPS.flatMap((group) => firstIn(values.failures!, group, problem.governs) ?? []);
      const focus = mayBeFirst ? undefined : { isRead: atHeightsOf(problem, firsts) };
      Object.assign(
        otherValues,
        strengthReadings(withContactPressures(other, combination), fieldsOfCase(other, combination), focus),
      );
    }
    values.ranges = rangesAgainst(scales, pair, isReference);
    values.outputs = [
      ...problem.probes.flatMap((probe) =>
        inLayers.includes(probe) ? [] : probeOutputs(scales, probe, pair, errorBarOf),
      ),
      ...(mayBeFirst ? strengthOutputs(problem, pair, errorBarOf) : []),
      ...peakOutputs(
        scales,
        isReference && otherValues.peaks
          ? [otherValues.peaks, peaksAgain(fields, otherValues.peaks)]
          : [peaks, isReference ? peaks : peaksAgain(fieldsOfCase(other, combination), peaks)],
      ),
      ...crackOutputs(scales, pair, errorBarOf),
      energyOutput(problem.solver.tolerance, energyError),
    ];
  });
}
