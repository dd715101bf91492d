// An error bar is the safety factor times the difference between two levels of refinement. The two may cross at a point,
// so the difference nearby counts too.
import type { Path } from '../base/fault';
import {
  FAILURE_SEARCH,
  MINOR_STRESS,
  NEARLY_CRITICAL,
  NEGLIGIBLE,
  OPTIONAL_LEVELS,
  ROUND_OFF,
  SAFETY,
  SCALE_FLOORS,
  STRAIN_ROUND_OFF,
} from '../base/tuning';
import type { Case, Probe } from '../case/case';
import { allPlies, leastThickness } from '../case/sections';
import { failureKey } from '../fields/interfaces';
import { DERIVED, type Probed, PROBED, type Vector3 } from '../fields/solution';
import type { StrengthReport } from '../fields/verdict';
import { boundingBox } from '../geometry/outline';
import { longerSide } from '../geometry/vector';
import { sum } from '../linalg/vectors';
import type { Readings } from '../results/readings';
import { responseOf } from '../section/response';
import { largestModulus } from '../section/stiffness';
import { FOLLOWED } from '../strength/assess';
import { failuresOf } from '../strength/report';
import type { Peaks } from './peaks';
import type { Located } from './plan';
import { isUnbounded, probeDistance } from './probeDistance';
import type { Surroundings } from './surroundings';

/** What one model gives of a load case. */
export interface Values extends Pick<Readings, 'probes' | 'strength'> {
  surroundings: Record<string, Surroundings>;
}

/** An error bar, and the target that it is set against. */
export interface Output {
  subject: string;
  path: Path;
  /** The ratio of the error bar to its target. */
  excess: number;
  /** It is refined for a few levels, but never makes a solve fail. */
  isOptional?: boolean;
  /** The place of a peak, and its relative error. */
  peak?: { at: Vector3; error: number; isStress: boolean };
}

/** The targets of the three kinds, of the load factor and of the strain energy, in tolerances. */
const TARGETS = { kinds: [0.5, 2, 2], loadFactor: 3, energy: 0.2, peak: 5 };

/** The error bar of a value, from its difference from the other solution and the differences nearby. */
export type ErrorBarRule = (
  difference: number,
  nearby: number[],
  otherErrorBar: number | null | undefined,
) => number;

export const AGAINST_COARSER: ErrorBarRule = (difference, nearby) =>
  SAFETY * Math.max(difference, rootMeanSquare(nearby));
export const AGAINST_REFERENCE: ErrorBarRule = (difference, _, referenceErrorBar) =>
  difference + (referenceErrorBar ?? 0);

function rootMeanSquare(values: number[]): number {
  return Math.sqrt(sum(values.map((value) => value ** 2)) / (values.length || 1));
}

/** What the error bars of a load case, and their targets, are measured against. */
export interface Scales {
  problem: Case;
  features: Located[];
  /** The peak of each kind, with a floor for a kind that is almost absent. */
  sizes: number[];
  /** The relative error that both solutions may share, and the error of a stress that comes from round-off. */
  unseen: number;
  roundOff: number;
  /** A stress that is surely below this is negligible beside those of the part. */
  negligible: number;
}

/** Stresses below `leastStress` are nothing beside the stress that heat could cause. */
export function scalesOf(
  problem: Case,
  features: Located[],
  peaks: Peaks,
  leastStress: number,
  unseen: number,
): Scales {
  const [displacement, inPlane, transverse] = peaks.map(({ size }) => size);
  const [{ geometry, solver }, thickness] = [problem, leastThickness(problem)];
  const roundOff = ((STRAIN_ROUND_OFF / 30) * largestModulus(allPlies(problem)) * displacement) / thickness;
  const least = Math.max(leastStress, roundOff / solver.tolerance);
  const stress = Math.max(inPlane, transverse, least);
  // Bending causes a transverse stress of about σ t / L. Without it, only the edges cause any.
  const share = Math.max(
    thickness / longerSide(boundingBox(geometry)) / 10,
    responseOf(problem).bending ? 0 : NEGLIGIBLE,
  );
  return {
    problem,
    features,
    sizes: [displacement, stress, Math.max(transverse, share * stress, least)],
    unseen,
    roundOff,
    negligible: NEGLIGIBLE * Math.max(1, solver.tolerance / 0.01) * stress,
  };
}

/** `error` is relative. With `inEnergyNorm`, its square root must meet the tolerance. */
export function energyOutput(tolerance: number, error: number, inEnergyNorm = false): Output {
  const excess = inEnergyNorm ? Math.sqrt(error) / tolerance : error / (TARGETS.energy * tolerance);
  return { subject: 'the strain energy', path: ['solver', 'tolerance'], excess };
}

/** For each quantity of a probe: its kind, and its unit in those of that kind. Only those of `KINDS` and their forms in ply axes have targets. */
function measureOf(
  name: Probed,
  thickness: number,
  compliance: number,
): { kind: number; unit: number; hasTarget: boolean } {
  const kind = name[0] === 'u' ? 0 : /^(Q|[sg].?[z3])/.test(name) ? 2 : 1;
  const unit =
    { e: compliance, g: compliance, N: thickness, Q: thickness, M: thickness ** 2 / 6 }[name[0]] ?? 1;
  return { kind, unit, hasTarget: !(DERIVED as readonly string[]).includes(name) };
}

/** Writes the error bars of a probe's values, and returns how each compares with its target. */
export function probeOutputs(
  { problem, features, sizes, unseen, roundOff, negligible }: Scales,
  probe: Probe,
  [values, other]: Values[],
  errorBarOf: ErrorBarRule,
): Output[] {
  const [result, otherResult] = [values, other].map(({ probes }) => probes[probe.name]);
  const { around, largest, compliance } = values.surroundings[probe.name];
  // Where a whole kind vanishes, as on a line of symmetry, only noise is left of it.
  const scales = largest.map((size, kind) =>
    Math.max(
      size,
      sizes[kind] *
        (size < SCALE_FLOORS.vanished * sizes[kind] ? SCALE_FLOORS.whereVanished : SCALE_FLOORS.least),
    ),
  );
  const cause = features.findLast(
    (feature) => feature.cause && isUnbounded(problem, feature, probeDistance(problem, feature, probe)),
  )?.cause;
  result.singular = cause !== undefined;
  return PROBED.flatMap((name): Output[] => {
    const { kind, unit, hasTarget } = measureOf(name, problem.thickness, compliance);
    if (cause && (kind > 0 || cause === 'point force')) return [];
    const nearby = around.map((state, k) => state[name] - other.surroundings[probe.name].around[k][name]);
    const noise =
      unit * (kind > 0 ? unseen * scales[kind] + roundOff : unseen * largest[0] + ROUND_OFF * sizes[0]);
    const bar = (result.error[name] =
      errorBarOf(Math.abs(result[name] - otherResult[name]), nearby, otherResult.error[name]) + noise);
    const target =
      TARGETS.kinds[kind] * problem.solver.tolerance * scales[kind] + (kind > 0 ? SAFETY * roundOff : 0);
    // A negligible stress is refined only if it is clearly larger than its error bar.
    const isOptional = kind > 0 && Math.abs(result[name]) + bar < negligible;
    const isNoise = isOptional && (largest[kind] < scales[kind] || Math.abs(result[name]) < 4 * bar);
    return hasTarget && bar > 0 && !isNoise
      ? [
          {
            subject: `${name} at the probe "${probe.name}"`,
            path: ['probes', probe.name],
            excess: bar / target,
            isOptional,
          },
        ]
      : [];
  });
}

/** The surroundings of a component are the others of its vector. Reactions have error bars, and no targets. */
export function setReactionErrorBars(
  { problem: { geometry, thickness }, sizes, unseen }: Scales,
  [values, other]: Readings[],
  errorBarOf: ErrorBarRule,
): void {
  const length = longerSide(boundingBox(geometry));
  const ofStress = (sizes[1] * thickness ** 2) / (geometry.shape === 'strip' ? length : 1);
  const largest = Math.max(
    ofStress,
    ...Object.values(values.supports).map(({ force }) => Math.hypot(...force)),
  );
  for (const [name, reaction] of Object.entries(values.supports)) {
    const [force, moment] = (['force', 'moment'] as const).map((part) => {
      const differences = reaction[part]!.map((value, axis) =>
        Math.abs(value - other.supports[name][part]![axis]),
      );
      const noise = unseen * largest * (part === 'force' ? 1 : length);
      return differences.map(
        (difference, axis) =>
          errorBarOf(difference, differences, other.supports[name].error?.[part][axis]) + noise,
      ) as Vector3;
    });
    reaction.error = { force, moment };
  }
}

/** The error bar of a load factor also reaches down to the lower ends of the other failures that are nearly as low. */
export function strengthOutputs(
  problem: Case,
  [{ strength }, other]: Pick<Values, 'strength'>[],
  errorBarOf: ErrorBarRule,
): Output[] {
  if (!strength || !other.strength) return [];
  const { loadFactor, usedBeforeLoading: used = 0 } = strength.first;
  // Only the lowest failures are followed to their peaks.
  const otherFactors = new Map(
    failuresOf(other.strength)
      .sort((a, b) => a.loadFactor - b.loadFactor)
      .slice(0, FOLLOWED)
      .map((failure) => [failureKey(failure), failure.loadFactor]),
  );
  const reaches = failuresOf(strength)
    .filter((failure) => failure.loadFactor <= Math.sqrt(NEARLY_CRITICAL) * loadFactor)
    .map((failure) => {
      const difference = failure.loadFactor - (otherFactors.get(failureKey(failure)) ?? failure.loadFactor);
      return errorBarOf(Math.abs(difference), [], 0) - (failure.loadFactor - loadFactor);
    });
  // The strength that heat leaves is a difference, whose error does not shrink with it.
  const unheated = used < 1 ? loadFactor / (1 - used) : 0;
  const { loadFactor: otherFactor, error: otherErrorBar } = other.strength.first;
  const { tolerance } = problem.solver;
  // A mean beside a singular place converges so slowly that two levels may agree by chance.
  const least = strength.first.averaged
    ? (TARGETS.loadFactor / 2) * Math.min(0.01, tolerance) * loadFactor
    : 0;
  const bar =
    Math.max(least, ...reaches, errorBarOf(Math.abs(loadFactor - otherFactor), [], otherErrorBar)) +
    FAILURE_SEARCH * unheated;
  [strength.first.error, strength.marginError] = [bar, bar / strength.safetyFactor];
  const target =
    Math.max(TARGETS.loadFactor * tolerance, 2 * tolerance + FAILURE_SEARCH) *
    Math.max(loadFactor, unheated / 2);
  return bar > 0 ? [{ subject: 'the load factor', path: ['strength'], excess: bar / target }] : [];
}

/** The lower end of a load factor's error bar. The error is that of the stress, so the end is positive however wide the error bar is. */
export function lowestFactorOf({ loadFactor, error }: StrengthReport['first']): number {
  return loadFactor && loadFactor / (1 + (error ?? 0) / loadFactor);
}

/**
 * Peaks have no error bars. Their difference between two levels must meet the target. A transverse stress in a boundary
 * layer is marked as unresolved instead, since only a local solve could find it.
 */
export function peakOutputs({ problem, sizes }: Scales, [peaks, other]: Peaks[]): Output[] {
  const scales = [sizes[0], sizes[1], Math.max(sizes[2], MINOR_STRESS * sizes[1])];
  const share = TARGETS.peak * Math.max(0.01, problem.solver.tolerance);
  const names = ['displacement', 'in-plane stress', ...(peaks[2].isInLayer ? [] : ['transverse stress'])];
  return names.map((name, kind) => {
    const error = Math.abs(peaks[kind].size - other[kind].size) / scales[kind] || 0;
    const peak = { at: peaks[kind].at, error, isStress: kind > 0 };
    return {
      subject: `the peak ${name}`,
      path: ['solver', 'tolerance'],
      excess: error / share,
      isOptional: true,
      peak,
    };
  });
}

/** The largest excess of some outputs. Those that are optional count only on the first levels. */
export function excessOf(outputs: Output[], level: number): number {
  return outputs.reduce(
    (most, { excess, isOptional }) =>
      isOptional && level >= OPTIONAL_LEVELS ? most : Math.max(most, excess),
    0,
  );
}
