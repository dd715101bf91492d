import { BARS, FINER_MAP } from '../base/tuning';
import type { Probe } from '../case/case';
import { singularityNear } from '../fields/singularities';
import { corrected } from '../pgd/solve/thicknessSolve';
import type { Feature } from '../plane/features';
import { singularitiesOf } from '../plane/singularities';
import { fieldsOfTerms } from '../results/fields';
import { type Readings, readingsOf } from '../results/readings';
import type { Attempt } from './attempts';
import { type WidestBar, withBars } from './bars';
import { type Check, type Gap, gapsBetween, type ProbePlace } from './gaps';
import { type MapError, mapErrorOf } from './mapError';
import { singularitiesOfPlan } from './plan';
import { isUnbounded, probeDistance, showsLoadEnd } from './probeDistance';

/** A solution's values, with their bars, and how far those and its maps are from their targets. */
export interface Assessment {
  readings: Readings;
  /** What the bars were made from. */
  gaps: Gap[];
  /** The truncation error of the finer of the two solutions. */
  truncation: number;
  widest?: WidestBar;
  map: MapError;
}

/** The worst of its bars and maps, over its target. */
export function excessOf({ widest, map }: Assessment): number {
  return Math.max(widest?.excess ?? 0, map.worst);
}

/** The values of an attempt, with the correction that its last thickness solve found. */
export function readExpansion({ model, plan, terms, corrections }: Attempt): Readings {
  const singularities = singularitiesOfPlan(model.problem, plan, model.nodes, false);
  return readingsOf(
    model.problem,
    fieldsOfTerms(model, corrected(model, terms, corrections), singularities, false),
  );
}

/** Judges a solution and a finer one on the same elements, by their difference. */
export function assess(
  { model: { problem, nodes }, plan: { features } }: Pick<Attempt, 'model' | 'plan'>,
  readings: Readings,
  check: Check,
): [own: Assessment, finer: Assessment] {
  const { readings: finer, truncation } = check;
  const edges = singularitiesOf(
    problem,
    features.filter((feature) => 'edge' in feature),
    nodes,
  );
  const rough = features.flatMap((feature): Feature[] => {
    if (feature.cause) return [feature];
    if (feature.severity === 'mild' && !showsLoadEnd(problem, feature, nodes))
      return 'point' in feature && singularityNear(edges, feature.point, problem.thickness / 100)
        ? [{ ...feature, cause: 'corner' }]
        : [];
    return [{ ...feature, cause: 'patch border' }];
  });
  const map = mapErrorOf(problem, readings.fields, finer.fields, singularitiesOf(problem, rough, nodes));
  const placeOf = (probe: Probe): ProbePlace => {
    const away = (feature: Feature): number => probeDistance(problem, feature, nodes, probe);
    return {
      cause: features.findLast((feature) => feature.cause && isUnbounded(problem, feature, away(feature)))
        ?.cause,
      isBesideFreeEdge: features.some(
        (feature) => feature.severity === 'free' && away(feature) < problem.thickness,
      ),
    };
  };
  const gaps = gapsBetween(problem, readings, check, map.peaks, placeOf);
  const left = { ...map, worst: FINER_MAP * map.worst, error: FINER_MAP * map.error };
  return [
    { gaps, truncation, map, ...withBars(readings, gaps, BARS.coarse) },
    { gaps, truncation, map: left, ...withBars(finer, gaps, BARS.finer) },
  ];
}
