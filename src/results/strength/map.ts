import { distance } from '../../plane/outline/vector';
import type { Point } from '../../plane/quadMesh';
import type { Fields } from '../solution';
import { fieldsOn, forEachStress, heightsOf } from './heights';
import type { Criterion } from './report';
import { type Site, SitePlan } from './sites';
import { defaultAveragingDistance, zoneOf } from './zone';

/** The exposure, 1 / load factor, at each point of the plane grid: the worst over the plies and criteria chosen. */
export type ExposureMap = (choice?: { plyIndex?: number; criterion?: Criterion }) => Float64Array;

/**
 * The exposure is what to interpolate between the points, since the load factor is infinite where there is no stress.
 * Beside a singularity a point shows the nearest of the averages that the verdict is made from.
 */
export function exposureMap(
  fields: Fields,
  averagingDistance = defaultAveragingDistance(fields),
): ExposureMap {
  const { x, y } = fields.plane;
  const plan = new SitePlan(fields, zoneOf(fields, averagingDistance));
  const averages = plan.inZone();
  const columns = Array.from(
    x,
    (_, point) => (plan.onGrid(point) ?? nearest(averages, [x[point], y[point]])).column,
  );
  const judged = fieldsOn(fields, columns);
  const heights = heightsOf(fields);
  return ({ plyIndex, criterion } = {}) => {
    const exposures = new Float64Array(x.length);
    for (const height of heights) {
      const checks = height.checks.filter(
        (check) => criterion === undefined || check.criterion === criterion,
      );
      if (checks.length === 0 || (plyIndex !== undefined && height.level.ply !== plyIndex)) continue;
      forEachStress(judged, height, (stress, point) => {
        for (const { exposure } of checks) exposures[point] = Math.max(exposures[point], exposure(stress));
      });
    }
    return exposures;
  };
}

function nearest(sites: Site[], point: Point): Site {
  return sites.reduce((best, site) => (distance(site.at, point) < distance(best.at, point) ? site : best));
}
