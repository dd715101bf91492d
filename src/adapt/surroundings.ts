import type { Case, Probe } from '../case/case';
import { locatorOf, sampleAt, taperAt, tilted } from '../fields/arms';
import { complianceAt, resultantsAt, withDerived } from '../fields/derived';
import { evenLevels } from '../fields/levels';
import { type Location, mapAt } from '../fields/locate';
import { columnAt, interpolate, type Level, levelAt, profileAt, stateAt } from '../fields/sample';
import type { Fields, Probed, Vector3 } from '../fields/solution';
import { middleOf } from '../geometry/heights';
import { peak } from '../linalg/vectors';
import { withTractionsAt } from '../results/boundaryTractions';
import { KINDS } from './peaks';

/** What a solution has near a probe. */
export interface Surroundings {
  /** Some points within about half a node spacing of it, in its ply and at the heights of its arm, and the values there. */
  points: Vector3[];
  around: Record<Probed, number>[];
  /** The largest value of each kind through the thickness, and the largest compliance at the probe. */
  largest: number[];
  compliance: number;
}

/** Two solutions are compared at the same `points`. Without them, they are chosen from this solution's mesh. */
function surroundingsOf(problem: Case, whole: Fields, probe: Probe, points?: Vector3[]): Surroundings {
  const {
    view: fields,
    location,
    level,
    z: height,
  } = sampleAt(whole, [probe.x, probe.y, probe.z], probe.side)!;
  const locate = locatorOf(fields);
  const withTractions = withTractionsAt(problem, fields.singularities, probe);
  const chosen = points ?? pointsRound(fields, location, level, height);
  const around = chosen.map(([x, y, z]) => {
    const place = locate(x, y) ?? location;
    const column = columnAt(fields, place);
    const at = tilted(
      fields,
      levelAt(fields, z, z > middleOf([fields.plies[level.ply]]) ? 'below' : 'above'),
      taperAt(fields, [x, y]),
    );
    return {
      ...withDerived(fields, column, at, withTractions(stateAt(fields, column, at), 0)),
      ...resultantsAt(whole, column, place),
    };
  });
  const column = columnAt(fields, location);
  const levels = evenLevels(fields.thickness, (share) => Math.ceil(Math.max(2, 8 * share)));
  const largest = KINDS.map((names) =>
    Math.max(
      ...names.map((name) => {
        const profile = profileAt(fields, fields.quantities[name], column);
        return Math.abs(
          peak(Float64Array.from(levels, ({ segment, weights }) => interpolate(profile, segment, weights))),
        );
      }),
    ),
  );
  return { points: chosen, around, largest, compliance: Math.abs(peak(complianceAt(fields, level))) };
}

/** The corners of a box round a point, within its element and segment. */
function pointsRound(
  { plane, thickness }: Fields,
  { element, u, v }: Location,
  { segment }: Level,
  z: number,
): Vector3[] {
  const [bottom, top] = [0, thickness.order].map((k) => thickness.z[segment * (thickness.order + 1) + k]);
  const steps = (at: number): number[] =>
    [-0.5, 0.5].map((step) => Math.min(1, Math.max(0, at + step / plane.order)));
  return steps(u).flatMap((atU) =>
    (plane.dimension === 2 ? steps(v) : [v]).flatMap((atV) => {
      const [x, y] = mapAt(plane, element, atU, atV);
      return [-1, 1].map((side): Vector3 => [
        x,
        y,
        Math.min(top, Math.max(bottom, z + (side * (top - bottom)) / thickness.order)),
      ]);
    }),
  );
}

/** The surroundings of each probe of a case, at the points of an `other` solution if there is one. */
export function allSurroundings(
  problem: Case,
  fields: Fields,
  other?: Record<string, Surroundings>,
): Record<string, Surroundings> {
  return Object.fromEntries(
    problem.probes.map((probe) => [
      probe.name,
      surroundingsOf(problem, fields, probe, other?.[probe.name].points),
    ]),
  );
}
