// The `auto` method: a global solve, then local solves for the values that lie in boundary layers.
import { NEARLY_CRITICAL, SAFETY } from '../base/tuning';
import type { Case, Probe } from '../case/case';
import { loadingsOf } from '../case/loadings';
import { hasStrengthCheck } from '../case/sections';
import { failureKey } from '../fields/interfaces';
import type { Failure, StrengthReport } from '../fields/verdict';
import { heap } from '../linalg/heap';
import { AMPLE } from '../pgd/methods/monitor';
import { SOLID, type Theory } from '../pgd/methods/theory';
import { lowestRanges } from '../strength/groups';
import { areMirrorImages, exposureOf, failuresOf, reportOf } from '../strength/report';
import { type Context, StoppedError } from './context';
import {
  AGAINST_COARSER,
  AGAINST_REFERENCE,
  excessOf,
  lowestFactorOf,
  type Output,
  probeOutputs,
  strengthOutputs,
  type Values,
} from './errorBars';
import { type CaseResult, compare, type GlobalLevel, probesInLayers, solveGlobal } from './global';
import { worstOutput } from './limits';
import { layerMask } from './localMesh';
import { type LocalLevel, probesGoal, refineLocally, screenLayers, strengthGoal } from './localValues';
import { isMeshGiven, isWithinReach } from './plan';
import { limitationOf } from './refine';

export interface SolidContext extends Context {
  /** Linear elasticity by default. */
  theory?: Theory;
}

export interface SolidSolution extends GlobalLevel {
  localUnknowns: number;
}

/** With `isOneMesh`, there are no local solves, and the error in the energy norm must also meet the tolerance. */
export function solveSolid(source: Case, context: SolidContext, isOneMesh = false): SolidSolution {
  const { envelope: problem } = loadingsOf(source);
  if (!hasGivenMesh(problem) && !isOneMesh) return solveGloballyAndLocally(problem, context);
  const solved = { ...solveOnOneMesh(problem, context, isOneMesh), localUnknowns: 0 };
  if (!hasGivenMesh(problem) || solved.limitation === 'stopped') return solved;

  // Refinement cannot see an error that the case's own mesh causes, so the error bars come from a solve on a free mesh.
  const free = {
    ...source,
    solver: { ...source.solver, ...AMPLE },
    mesh: { integration: source.mesh.integration },
  };
  try {
    const reference = heap.scoped(() => solveSolid(free, { ...context, onProgress: undefined }));
    compare(solved, reference, AGAINST_REFERENCE);
    const isShort = solved.cases.some((result) => worstOutput(result).excess > 1);
    const cause =
      reference.limitation === 'stopped' ? 'stopped' : solved.limitation === 'modes' ? 'modes' : 'given';
    return { ...solved, coarser: reference, limitation: isShort || cause === 'stopped' ? cause : undefined };
  } catch (failure) {
    if (failure instanceof StoppedError) return { ...solved, limitation: 'stopped' };
    throw failure;
  }
}

/** The solution that the maps of `auto` are resolved from. */
export function solveForMaps(problem: Case, context: SolidContext): GlobalLevel {
  return hasGivenMesh(problem)
    ? solveOnOneMesh(problem, context, false)
    : solveForLocalSolves(problem, context).global;
}

/** A size alone leaves the layers free. */
function hasGivenMesh(problem: Case): boolean {
  return isMeshGiven({ ...problem, mesh: { ...problem.mesh, size: undefined } });
}

/** Probes and the strength check are read everywhere. Unless the `energyNorm` is met, the maps in the layers are still unresolved. */
function solveOnOneMesh(problem: Case, context: SolidContext, energyNorm: boolean): GlobalLevel {
  const solved = solveGlobal(
    problem,
    { theory: context.theory ?? SOLID, energyNorm, leavesLayers: false },
    context,
  );
  return energyNorm
    ? solved
    : { ...solved, unresolved: layerMask(problem, solved.plan.features, solved.model.mesh) };
}

/** The global solve, and the failures that a rough local solve finds in its boundary layers. */
function solveForLocalSolves(
  problem: Case,
  context: SolidContext,
): { global: GlobalLevel; screened?: ReturnType<typeof screenLayers> } {
  const hasStrength = hasStrengthCheck(problem);
  let screened: ReturnType<typeof screenLayers> | undefined;
  const strengthLimits = (first: GlobalLevel): number[] => {
    screened = hasStrength && first.unresolved ? screenLayers(first) : undefined;
    return (screened ?? []).map(({ report }) => NEARLY_CRITICAL * (report?.first.loadFactor ?? Infinity));
  };
  const global = solveGlobal(
    problem,
    { theory: context.theory ?? SOLID, energyNorm: false, leavesLayers: true, strengthLimits },
    context,
  );
  return { global, screened };
}

function solveGloballyAndLocally(problem: Case, context: SolidContext): SolidSolution {
  const { global, screened } = solveForLocalSolves(problem, context);
  const solved: SolidSolution = { ...global, localUnknowns: 0 };
  const attempt = (solve: () => LocalLevel): LocalLevel | undefined => {
    try {
      const local = global.coarser && solved.limitation !== 'stopped' ? solve() : undefined;
      solved.limitation ??= local?.limitation;
      solved.localUnknowns += local?.unknowns ?? 0;
      return local;
    } catch (failure) {
      solved.limitation = limitationOf(failure);
      return undefined;
    }
  };

  const probes = probesInLayers(problem, global.plan).filter((probe) => !isResolved(global, probe));
  const atProbes =
    probes.length > 0 ? attempt(() => refineLocally(global, probesGoal(global, probes), context)) : undefined;
  if (probes.length > 0)
    global.cases.forEach((result, k) =>
      takeProbes(result, probes, atProbes?.cases[k], atProbes?.outputs?.[k]),
    );

  const within = (margin: number, inLayers: (Pick<Values, 'strength'> | undefined)[]): Failure[][] =>
    (screened ?? []).map(({ nearlyCritical }, k) => {
      const firsts = [global.cases[k], inLayers[k]].flatMap((values) => values?.strength?.first ?? []);
      return nearlyCritical.filter((failure) =>
        firsts.every((first) => margin * exposureOf(failure) >= exposureOf(first)),
      );
    });
  let places = within(NEARLY_CRITICAL, screened?.map(({ report }) => ({ strength: report })) ?? []);
  // If the rough solve overrated its worst place, the places that it ranked behind may be the first after all.
  const missesSome = (inLayers: LocalLevel['cases']): boolean =>
    within(Math.sqrt(NEARLY_CRITICAL), inLayers).some((failures, k) =>
      failures.some((failure) => !places[k].includes(failure)),
    );
  const refineAtPlaces = (): LocalLevel | undefined =>
    places.flat().length > 0
      ? attempt(() => refineLocally(global, strengthGoal(global, places.flat()), context, missesSome))
      : undefined;
  let atFailures = refineAtPlaces();
  while (atFailures && missesSome(atFailures.cases)) {
    const wider = within(NEARLY_CRITICAL, atFailures.cases);
    places = places.map((known, k) => [...new Set([...wider[k], ...known])]);
    atFailures = refineAtPlaces();
  }
  global.cases.forEach((result, k) => {
    const limit = NEARLY_CRITICAL * (atFailures?.cases[k].strength?.first.loadFactor ?? 0);
    if (result.strength?.first.error === null && result.strength.first.loadFactor <= limit)
      result.outputs?.push(
        ...strengthOutputs(result.scales!.problem, [result, global.coarser!.cases[k]], AGAINST_COARSER),
      );
    if (screened) {
      result.failures = [...(result.failures ?? []), ...screened[k].failures];
      result.ranges = lowestRanges([result.ranges ?? {}, screened[k].ranges]);
    }
    // Without the layers, the strength check would miss the places where a part mostly fails.
    if (!screened) result.strength = global.unresolved ? undefined : result.strength;
    else if (places[k].length === 0) takeFailures(result, screened[k].report);
    else takeStrength(result, screened[k].report, atFailures?.cases[k], atFailures?.outputs?.[k]);
  });
  return solved;
}

/** Whether the global solve is enough for a probe in a boundary layer. If it may be, this writes the probe's error bars. */
function isResolved({ model, plan, cases, coarser }: GlobalLevel, probe: Probe): boolean {
  if (!coarser || !isWithinReach(model.problem, plan.features, probe)) return false;
  // Here a wide error bar is a lack of resolution, and not noise. So a stress must be negligible by a margin to be left as it is.
  const outputs = cases.flatMap((result, k) => {
    const scales = { ...result.scales!, negligible: result.scales!.negligible / SAFETY };
    return probeOutputs(scales, probe, [result, coarser.cases[k]], AGAINST_COARSER);
  });
  return excessOf(outputs, 0) <= 1;
}

function takeProbes(result: CaseResult, probes: Probe[], local?: Values, outputs?: Output[]): void {
  Object.assign(result.probes, local?.probes);
  // The local solve did not finish, so these probes have no error bars. That does not make them singular.
  for (const { name } of local ? [] : probes) result.probes[name].singular = false;
  result.outputs?.push(
    ...(outputs ?? [
      {
        subject: `the values at the probe "${probes[0].name}"`,
        path: ['probes', probes[0].name],
        excess: Infinity,
      },
    ]),
  );
}

/** Adds failures that are far from the first, which keeps its error bar. */
function takeFailures(result: CaseResult, others?: StrengthReport): void {
  const { strength } = result;
  if (!strength || !others) return;
  const { first, marginError } = strength;
  result.strength = {
    ...reportOf([...failuresOf(strength), ...failuresOf(others)], strength),
    first,
    marginError,
  };
}

/** The first failure is the lower of those inside and outside the layers. The screening solve supplies those that are far from it. */
function takeStrength(
  result: CaseResult,
  screened?: StrengthReport,
  solved?: LocalLevel['cases'][number],
  outputs?: Output[],
): void {
  const local = solved?.strength;
  const outside = result.strength;
  const settings = local ?? screened ?? outside;
  result.outputs?.push(
    ...(outputs ?? [{ subject: 'the load factor', path: ['strength'], excess: Infinity }]),
  );
  if (!settings) return;
  const refined = [local, outside].filter((report) => report !== undefined);
  const report = reportOf(
    [
      ...refined.flatMap(failuresOf),
      ...(local ? corrected(failuresOf(screened), local) : failuresOf(screened)),
    ],
    settings,
  );
  // A place that only the rough solve has seen may tie with the first, but is never it.
  if (local) report.first = reportOf(refined.flatMap(failuresOf), settings).first;
  // A longer average may leave the first failure to a place that is not averaged.
  const unaveraged = Math.min(...failuresOf(outside).map(({ loadFactor }) => loadFactor));
  const averaging = report.first.averaged ? solved?.averaging?.() : undefined;
  if (averaging) report.averaging = { ...averaging, twice: Math.min(averaging.twice, unaveraged) };
  if (outputs) {
    // The truth lies between the least of the lower ends and the least of the upper ends.
    const { loadFactor } = report.first;
    const firsts = refined.map(({ first }) => first);
    report.first.error = Math.max(
      loadFactor - Math.min(...firsts.map(lowestFactorOf)),
      Math.min(...firsts.map((first) => first.loadFactor + (first.error ?? 0))) - loadFactor,
    );
    report.marginError = report.first.error / report.safetyFactor;
  }
  result.strength = report;
}

/** The failures of the screening solve, with the factors that a local solve has found for them or for their mirror images. */
function corrected(rough: Failure[], local: StrengthReport): Failure[] {
  const refined = new Map(failuresOf(local).map((failure) => [failureKey(failure), failure]));
  // The local solve may have read a ply at another place than that of its own first failure.
  const isAgain = (failure: Failure): boolean =>
    Math.abs(
      Math.log(
        exposureOf(refined.get(failureKey(failure)) ?? { loadFactor: Infinity }) / exposureOf(failure),
      ),
    ) < Math.log(NEARLY_CRITICAL);
  const again = rough.filter(isAgain);
  return rough.flatMap((failure) => {
    const isDisproved = refined.has(failureKey(failure)) && exposureOf(failure) > exposureOf(local.first);
    if (again.includes(failure) || isDisproved) return [];
    const twin = again.find((other) => areMirrorImages(failure, other));
    const better = twin ? refined.get(failureKey(twin))! : failure;
    const { loadFactor, usedBeforeLoading } =
      exposureOf(better) > exposureOf(local.first) ? local.first : better;
    return [{ ...failure, loadFactor, ...(usedBeforeLoading !== undefined && { usedBeforeLoading }) }];
  });
}
