// The values that lie in boundary layers, from local solves that are refined until those values meet their targets.
import { GRADING, LOCAL_LAYER, NEARLY_CRITICAL, SAFETY, SCREEN_UNCERTAINTY } from '../base/tuning';
import { averagingDistanceOf } from '../case/averaging';
import type { Case, Probe } from '../case/case';
import { loadingsOf } from '../case/loadings';
import { heightInStack } from '../case/sections';
import { DISPLACEMENTS, type Fields } from '../fields/solution';
import { superposedFields } from '../fields/superpose';
import type { Failure, StrengthReport } from '../fields/verdict';
import type { Point } from '../geometry/quadMesh';
import { distance } from '../geometry/vector';
import { nodesOf } from '../pgd/model/memory';
import { readProbes } from '../results/probes';
import { atHeightsOf, otherAverages, strengthOf } from '../results/readings';
import { withContactPressures } from '../results/superposition';
import { FOLLOWED, type Search } from '../strength/assess';
import { isGoverning, type Ranges } from '../strength/groups';
import { exposureOf, withoutMirrorImages } from '../strength/report';
import type { Context } from './context';
import {
  AGAINST_COARSER,
  excessOf,
  type Output,
  probeOutputs,
  type Scales,
  strengthOutputs,
  type Values,
} from './errorBars';
import { roughRanges } from './failureRanges';
import type { GlobalLevel } from './global';
import { patchRequest, screenRequest, solveLocally } from './local';
import { patchLength, type Spot } from './localMesh';
import { leastRadiusOf, probeDistance, probeLayer } from './probeDistance';
import { refine, type Refined } from './refine';
import { allSurroundings } from './surroundings';

/** A value at a point needs a small element round it, and not only at the feature. */
const POINT_GRADING = Math.sqrt(GRADING);

/** Some values that local solves are to resolve. */
interface Goal {
  spots: Spot[];
  /** The order in the plane of the first level. A value at a point needs a higher one than an average. */
  firstOrder: number;
  /** Reads a load case, with the `global` values that the local solve corrects, and the points of an `other` level. */
  read: (
    loaded: Case,
    fields: Fields,
    index: number,
    global: Values,
    other?: Values,
  ) => LocalLevel['cases'][number];
  outputsOf: (scales: Scales, pair: Values[]) => Output[];
  /** What is left for the next level. */
  narrowed: (cases: LocalLevel['cases'], outputs?: Output[]) => Goal;
}

interface Step {
  level: number;
  goal: Goal;
  global: GlobalLevel;
  /** The values of one level less of both solves, so that the error bars see the error of both. */
  other?: Values[];
}

/** It has one entry of `cases` and of `outputs` for each load case. */
export interface LocalLevel extends Refined<Step> {
  cases: (Values & { nearlyCritical: Failure[]; averaging?: () => StrengthReport['averaging'] })[];
  outputs?: Output[][];
  unknowns: number;
}

/** The failures of each load case in all the boundary layers, from one rough local solve. It tells where to look closer. */
export function screenLayers(whole: GlobalLevel): (Omit<Search, 'failuresNear'> & { ranges: Ranges })[] {
  const { problem } = whole.model;
  const request = screenRequest(whole);
  return solveLocally(whole, request, (stressesOf) =>
    loadingsOf(problem).combinations.map((combination) => {
      const { report, failures, nearlyCritical, failuresNear } = strengthOf(
        withContactPressures(whole, combination),
        superposedFields(stressesOf, combination),
        { margin: SCREEN_UNCERTAINTY, followed: FOLLOWED },
      );
      const nearCorners = cornersOf(whole).map(failuresNear);
      // A coarse solve may underestimate the stress at a corner, so the load factor of each corner is lowered by that uncertainty.
      const atCorners = withoutMirrorImages(
        nearCorners.flatMap((near) => near.find((failure) => isGoverning(failure, problem.governs)) ?? []),
      ).map((failure) => ({
        ...failure,
        loadFactor: (NEARLY_CRITICAL / SCREEN_UNCERTAINTY) * failure.loadFactor,
      }));
      const ranges = roughRanges(failures, nearCorners.flat(), problem.governs);
      return { report, failures, ranges, nearlyCritical: [...nearlyCritical, ...atCorners] };
    }),
  );
}

function cornersOf({ plan }: GlobalLevel): Point[] {
  return plan.features.flatMap((feature) =>
    'point' in feature && feature.cause !== 'point force' ? [feature.point] : [],
  );
}

/** The first failure of each load case among the places that are `nearlyCritical`. */
export function strengthGoal(whole: GlobalLevel, nearlyCritical: Failure[]): Goal {
  const { problem } = whole.model;
  const depth = averagingDistanceOf(problem);
  const spots = nearlyCritical.map(({ x, y, z, averaged }): Spot => {
    // Two layers meet at a corner, which makes it more singular than an edge.
    const finer = cornersOf(whole).some((corner) => distance(corner, [x, y]) < 2 * depth) ? GRADING : 1;
    const [layer, length] = [depth / 2 / finer, patchLength(problem, whole.plan.features, [x, y]) / finer];
    const ratio = averaged || finer === 1 ? GRADING : POINT_GRADING;
    return {
      at: [x, y],
      z: heightInStack(problem, { x, y, z }),
      away: 0,
      ratio,
      layer,
      length,
      thicknessLayer: LOCAL_LAYER * depth,
    };
  });
  const focus = {
    isRead: atHeightsOf(problem, nearlyCritical),
    seeds: spots.map(({ at }) => at),
    isGoverningOnly: true,
    followed: FOLLOWED,
  };
  return {
    spots,
    firstOrder: 3,
    read: (loaded, fields) => {
      const { report, nearlyCritical: next } = strengthOf(loaded, fields, focus);
      const averaging = (): StrengthReport['averaging'] => report && otherAverages(loaded, fields, report);
      // These factors are far more accurate than those of the screening solve, so fewer places remain candidates.
      const limit = exposureOf(next[0] ?? { loadFactor: 1 }) / Math.cbrt(NEARLY_CRITICAL);
      const left = next.filter((failure) => exposureOf(failure) >= limit);
      return { probes: {}, surroundings: {}, strength: report, nearlyCritical: left, averaging };
    },
    outputsOf: ({ problem: ofCase }, pair) => strengthOutputs(ofCase, pair, AGAINST_COARSER),
    narrowed: (cases) =>
      strengthGoal(
        whole,
        cases.flatMap((values) => values.nearlyCritical),
      ),
  };
}

/** The values at some probes. Those at any other probe are taken from the `settled` level. */
export function probesGoal(whole: GlobalLevel, probes: Probe[], settled?: Values[]): Goal {
  const [{ problem }, { features }] = [whole.model, whole.plan];
  const spots = probes.map((probe): Spot => {
    const near = features.filter((feature) => probeLayer(problem, feature, probe) < Infinity);
    const least = (of: typeof probeLayer): number =>
      Math.min(...near.map((feature) => of(problem, feature, probe)));
    return {
      at: [probe.x, probe.y],
      z: heightInStack(problem, probe),
      layer: 2 * least(probeLayer),
      thicknessLayer: least(probeLayer),
      ratio: POINT_GRADING,
      length: Math.min(
        // The stresses at a probe vary over its distance from the feature.
        Math.max(patchLength(problem, features, [probe.x, probe.y]), least(probeDistance)),
        ...near.map((feature) => leastRadiusOf(feature) / GRADING),
      ),
      away: least(probeDistance),
    };
  });
  return {
    spots,
    firstOrder: 4,
    read: (loaded, fields, index, global, other) => {
      const results = readProbes({ ...loaded, probes }, fields);
      const surroundings = allSurroundings({ ...loaded, probes }, fields, other?.surroundings);
      // The local displacement is a correction to the global one.
      for (const { name } of probes) {
        surroundings[name].largest[0] = global.surroundings[name].largest[0];
        for (const values of [results[name], ...surroundings[name].around])
          for (const component of DISPLACEMENTS) values[component] += global.probes[name][component];
      }
      return { probes: { ...settled?.[index].probes, ...results }, surroundings, nearlyCritical: [] };
    },
    outputsOf: (scales, pair) =>
      probes.flatMap((probe) => probeOutputs(scales, probe, pair, AGAINST_COARSER)),
    narrowed: (cases, outputs) => {
      const isOpen = ({ name }: Probe): boolean =>
        outputs?.some(({ path, excess }) => path[1] === name && excess > 1) ?? true;
      return probesGoal(whole, probes.filter(isOpen), cases);
    },
  };
}

/** It ends at once on a level whose values show that it `isInVain`. */
export function refineLocally(
  whole: GlobalLevel,
  first: Goal,
  context: Context,
  isInVain: (cases: LocalLevel['cases']) => boolean = () => false,
): LocalLevel {
  const { combinations, loadings } = loadingsOf(whole.model.problem);
  const solveOn = ({ level, goal, global, other }: Step): Pick<LocalLevel, 'cases' | 'unknowns'> => {
    const request = patchRequest(global, goal.spots, level, goal.firstOrder);
    const cases = solveLocally({ ...global, monitor: whole.monitor }, request, (stressesOf) =>
      combinations.map((combination, k) => {
        const fields = superposedFields(stressesOf, combination);
        return goal.read(withContactPressures(global, combination), fields, k, global.cases[k], other?.[k]);
      }),
    );
    const nodes = nodesOf({ mesh: request.submesh.mesh, order: request.order });
    const functions = request.space.functionsUpTo(request.thicknessOrders).length;
    return { cases, unknowns: loadings.length * whole.model.axes.length * functions * nodes };
  };

  const outputsOf = (goal: Goal, solved: Values[], against: Values[]): Output[][] =>
    solved.map((values, k) => goal.outputsOf(whole.cases[k].scales!, [values, against[k]]));

  const solveLevel = (step: Step): LocalLevel => {
    const { level, goal, global, other } = step;
    const { cases, unknowns } = solveOn(step);
    const outputs = other && outputsOf(goal, cases, other);
    const next = (): Step => {
      const finer = { level: level + 1, goal: goal.narrowed(cases, outputs?.flat()), other: cases };
      if (level === 0) return { ...finer, global: whole };
      // A finer global solve may cost far more than a local one, so this level is tried on the coarser to see if it is needed.
      const onCoarser = solveOn({ ...step, goal: finer.goal, global: global.coarser! }).cases;
      // An error bar has a least width, which it takes against the same values.
      const [least, excess] = [onCoarser, cases].map((against) =>
        excessOf(outputsOf(finer.goal, onCoarser, against).flat(), level + 1),
      );
      return excess <= Math.max(least, 1 / SAFETY)
        ? { ...finer, global, other: onCoarser }
        : { ...finer, global: global.finer() };
    };
    const excess = isInVain(cases) ? 0 : outputs ? excessOf(outputs.flat(), level) : Infinity;
    return { cases, outputs, unknowns, excess, next };
  };
  return refine({ level: 0, goal: first, global: whole.coarser! }, solveLevel, context);
}
