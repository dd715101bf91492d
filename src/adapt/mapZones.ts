// Where a map is held to its target.
import { FINEST_MAP_LAYER } from '../base/tuning';
import type { Case } from '../case/case';
import type { PlaneGrid, Singularity } from '../fields/solution';
import { spanOf } from '../plane/baseMesh';
import { responseOf } from '../section/response';
import { defaultAveragingDistance, zoneOf } from '../strength/zone';

/** Each has an entry for each point of the plane grid. */
export interface MapZones {
  /** Whether its in-plane stresses are checked, and its transverse ones. */
  watched: boolean[][];
  /** Whether it is in the boundary layer of a singular support. */
  inLayer: boolean[];
}

/**
 * A map is not resolved closer than this to a rough place. At a plate's support the stresses are those of an ideal
 * fixture, and at a patch's border those of an ideally sharp load, so neither is followed as closely as a free edge.
 */
export function mapClearance(problem: Case, cause?: Singularity['cause']): number {
  const { thickness, geometry } = problem;
  const least = Math.max(thickness / 16, FINEST_MAP_LAYER * spanOf(geometry));
  if (cause === 'corner' || cause === 'point force') return Math.max(least, 2 * thickness);
  if (cause === 'free edge' || (geometry.shape === 'strip' && isSupport(cause))) return least;
  return Math.max(
    least,
    isSupport(cause) || cause === 'join' ? thickness / 2 : defaultAveragingDistance(problem),
  );
}

function isSupport(cause?: Singularity['cause']): boolean {
  return cause === 'clamped edge' || cause === 'supported edge';
}

/** Whether each point of the plane grid is clear of some places, each by the distance for its cause. */
function clearOf(
  { x, y }: PlaneGrid,
  places: Singularity[],
  distance: (cause: Singularity['cause']) => number,
): boolean[] {
  const zones = [...new Set(places.map(({ cause }) => cause))].map((cause) =>
    zoneOf({ singularities: places.filter((place) => place.cause === cause) }, distance(cause)),
  );
  return Array.from(x, (_, k) => !zones.some((zone) => zone.covers([x[k], y[k]])));
}

/** `rough` are the singular places, their corners, and the borders of patches. */
export function mapZonesOf(problem: Case, plane: PlaneGrid, rough: Singularity[]): MapZones {
  const { thickness } = problem;
  const watched = [
    clearOf(plane, rough, (cause) =>
      Math.max(cause === 'patch border' ? thickness / 4 : thickness, mapClearance(problem, cause)),
    ),
    // At a corner, plate theory's shear may be unbounded too, and then varies on every scale.
    clearOf(plane, rough, (cause) =>
      Math.max(mapClearance(problem, cause), cause === 'corner' ? spanOf(problem.geometry) / 20 : 0),
    ),
  ];
  const supports = rough.filter(({ cause }) => isSupport(cause));
  const [offSupports, pastLayers] = [thickness / 8, 2 * responseOf(problem).decayLength].map((reach) =>
    clearOf(plane, supports, () => reach),
  );
  const offCorners = clearOf(plane, rough, (cause) => (isSupport(cause) ? 0 : mapClearance(problem, cause)));
  return { watched, inLayer: pastLayers.map((isPast, k) => !isPast && offSupports[k] && offCorners[k]) };
}
