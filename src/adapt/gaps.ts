// A value's bar comes from its distance to a finer solution: at the point, and around it, since the two may cross there.
import { BAR_FLOORS, HIGH_ORDER_BARS, NEARLY_CRITICAL, UNSEEN, VERDICT_SEARCH } from '../base/tuning';
import type { Case, Probe } from '../case/case';
import { evenLevels } from '../fields/levels';
import { createLocator, type Location } from '../fields/locate';
import { columnAt, component, type Level, levelAt, levelIn, stateAt } from '../fields/sample';
import {
  type Fields,
  type ProbeResult,
  QUANTITIES,
  type Quantity,
  type Singularity,
  type State,
} from '../fields/solution';
import type { StrengthReport } from '../fields/verdict';
import type { Point } from '../geometry/quadMesh';
import { sum } from '../linalg/vectors';
import type { Readings } from '../results/readings';
import { edgeFloor, transverseFloor } from './mapError';
import { isOnFace } from './probeDistance';
import { largestDisplacement, rigidNoise } from './roundOff';

type Name = keyof ProbeResult['error'];

const KINDS: { names: Name[]; scaledBy: Quantity[]; target: number }[] = [
  { names: ['ux', 'uy', 'uz'], scaledBy: ['ux', 'uy', 'uz'], target: 0.5 },
  { names: ['sxx', 'syy', 'sxy', 's11', 's22', 's12'], scaledBy: ['sxx', 'syy', 'sxy'], target: 2 },
  { names: ['sxz', 'syz', 'szz', 's13', 's23', 's33'], scaledBy: ['sxz', 'syz', 'szz'], target: 2 },
];
/** In tolerances, as the kinds' targets are. */
const VERDICT_TARGET = 3;

/** How two solutions differ in one value, in its own unit. */
export interface Gap {
  /** A value at a probe, or the load factor. */
  of: { probe: string; name: Name } | 'verdict';
  at: Point;
  here: number;
  /** The root mean square around it. */
  near: number;
  /** How many times the usual multiples of these its error may be. */
  slowness: number;
  /** What no difference shows. */
  unseen: number;
  /** The widest bar that meets the tolerance. */
  target: number;
}

/** The finer solution's values, and its truncation error. */
export interface Check {
  readings: Readings;
  truncation: number;
}

export interface ProbePlace {
  /** What makes its stresses unbounded, if anything does. */
  cause?: Singularity['cause'];
  isBesideFreeEdge: boolean;
}

/** `peaks` are the largest in-plane and transverse stresses away from singular places. A value without a bound has no gap. */
export function gapsBetween(
  problem: Case,
  own: Readings,
  { readings: finer, truncation }: Check,
  peaks: [number, number],
  placeOf: (probe: Probe) => ProbePlace,
): Gap[] {
  const { fields } = own;
  const { tolerance } = problem.solver;
  const locate = createLocator(fields.plane);
  const sizes = [largestDisplacement(fields), Math.max(...peaks), peaks[1]];
  const noise = rigidNoise(problem, fields, sizes[1]);
  // A rigid motion has no energy for a truncation error to be a part of.
  const unseen = (noise > 0 ? 0 : UNSEEN.modes * truncation ** 2) + UNSEEN.noise;
  const slowness = Math.max(1, fields.plane.order / HIGH_ORDER_BARS.order) ** HIGH_ORDER_BARS.power;
  const gaps = problem.probes.flatMap((probe): Gap[] => {
    const [result, better] = [own.probes[probe.name], finer.probes[probe.name]];
    const location = locate(probe.x, probe.y)!;
    const around = differencesAround(
      [fields, finer.fields],
      location,
      levelAt(fields, probe.z, probe.side),
      probe.z,
    );
    const column = columnAt(finer.fields, location);
    const states = evenLevels(finer.fields.thickness, () => 4).map((level) =>
      stateAt(finer.fields, column, level),
    );
    const largestOf = (names: Quantity[]): number =>
      states.reduce((most, state) => Math.max(most, ...names.map((name) => Math.abs(state[name]))), 0);
    const { cause, isBesideFreeEdge } = placeOf(probe);
    const ofEdge = isBesideFreeEdge ? edgeFloor(problem) * largestOf(KINDS[1].scaledBy) : 0;
    const least = [0, 0, Math.max(transverseFloor(problem, peaks[0]), ofEdge)];
    const onFace = isOnFace(problem, probe);
    const { angle } = fields.plies[result.ply - 1];
    return KINDS.flatMap(({ names, scaledBy, target }, kind) => {
      if (cause && (kind > 0 || cause === 'point force')) return [];
      const largest = largestOf(scaledBy);
      const floor =
        largest < BAR_FLOORS.vanished * sizes[kind]
          ? BAR_FLOORS.whereVanished
          : kind === 0
            ? 0
            : BAR_FLOORS.stress;
      const scale = Math.max(largest, floor * sizes[kind], least[kind]);
      const isNoise = kind > 0 && noise > 0;
      return names.map((name): Gap => ({
        of: { probe: probe.name, name },
        at: [probe.x, probe.y],
        here: Math.abs(result[name] - better[name]),
        near: kind === 2 && onFace ? 0 : rootMeanSquare(around.map((state) => component(state, name, angle))),
        slowness,
        unseen: isNoise ? noise : unseen * scale,
        target: isNoise ? Infinity : target * tolerance * scale,
      }));
    });
  });
  return own.strength && finer.strength
    ? [...gaps, verdictGap(own.strength, finer.strength, tolerance)]
    : gaps;
}

function rootMeanSquare(values: number[]): number {
  return Math.sqrt(sum(values.map((value) => value ** 2)) / values.length);
}

/** The difference of two solutions on the same elements, at points within about half a node spacing of one, in its own element and segment. */
function differencesAround(
  [own, finer]: Fields[],
  { element, u, v }: Location,
  { segment }: Level,
  z: number,
): State[] {
  const count = own.thickness.order + 1;
  const height = own.thickness.z[(segment + 1) * count - 1] - own.thickness.z[segment * count];
  const steps = (at: number): number[] =>
    [-0.5, 0, 0.5].map((step) => Math.min(1, Math.max(0, at + step / own.plane.order)));
  return steps(u).flatMap((atU) =>
    (own.plane.dimension === 2 ? steps(v) : [v]).flatMap((atV) => {
      const columns = [own, finer].map((fields) => columnAt(fields, { element, u: atU, v: atV }));
      return [-0.2, 0, 0.2].map((step) => {
        const [a, b] = [own, finer].map((fields, k) =>
          stateAt(fields, columns[k], levelIn(fields, segment, z + step * height)),
        );
        return Object.fromEntries(QUANTITIES.map((name) => [name, a[name] - b[name]])) as State;
      });
    }),
  );
}

/** A load factor's surroundings are the other failures that are nearly as low. */
function verdictGap(own: StrengthReport, finer: StrengthReport, tolerance: number): Gap {
  const { loadFactor: first, x, y } = own.first;
  const better = new Map(
    [...finer.plies, ...finer.interfaces].map(({ ply, criterion, loadFactor }) => [
      `${ply} ${criterion}`,
      loadFactor,
    ]),
  );
  const near = [...own.plies, ...own.interfaces].flatMap(({ ply, criterion, loadFactor }) => {
    const other = better.get(`${ply} ${criterion}`) ?? loadFactor;
    return Math.min(loadFactor, other) <= NEARLY_CRITICAL * first ? [other / loadFactor - 1] : [];
  });
  return {
    of: 'verdict',
    at: [x, y],
    here: Math.abs(finer.first.loadFactor - first),
    near: first * rootMeanSquare(near),
    slowness: 1,
    unseen: VERDICT_SEARCH * first,
    target: Math.max(VERDICT_TARGET * tolerance, 2 * tolerance + VERDICT_SEARCH) * first,
  };
}
