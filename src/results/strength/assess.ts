import type { Fields } from '../solution';
import { fieldsOn, forEachStress, type Height, heightsOf } from './heights';
import type { Failure, StrengthReport } from './report';
import { type Site, SitePlan } from './sites';
import { defaultAveragingDistance, zoneOf } from './zone';

/** The worst that one check has found. */
interface Peak {
  check: Height['checks'][number];
  height: Height;
  site: Site;
  exposure: number;
}

/** The highest peaks are followed between the sites, with these steps. */
const FOLLOWED = 8;
const STEPS = [1 / 2, 1 / 4, 1 / 8, 1 / 16];
/** Exposures this close are equal, so that round-off does not choose between them. */
const TIE = 1 + 1e-9;

/** The load factors to first failure. There is no report without strength data, or without stress. */
export function assessStrength(
  fields: Fields,
  averagingDistance = defaultAveragingDistance(fields),
): StrengthReport | undefined {
  const heights = heightsOf(fields);
  if (heights.length === 0) return undefined;
  const plan = new SitePlan(fields, zoneOf(fields, averagingDistance));
  const sites = [...distinctPoints(fields).flatMap((point) => plan.onGrid(point) ?? []), ...plan.inZone()];
  const worst = new Map<string, Peak>();
  for (const peak of peaksOn(fields, sites, heights)) {
    const key = `${peak.check.ply} ${peak.check.criterion}`;
    if (peak.exposure > TIE * (worst.get(key)?.exposure ?? 0)) worst.set(key, peak);
  }
  if (worst.size === 0) return undefined;

  const highest = [...worst.values()].sort((a, b) => b.exposure - a.exposure).slice(0, FOLLOWED);
  const failures = [...worst.values()].map((peak) =>
    failureAt(highest.includes(peak) ? climb(fields, peak) : peak),
  );
  const unassessed = fields.plies
    .filter((ply) => !ply.strength && !ply.yield)
    .map(({ material }) => material);
  return {
    first: failures.reduce((first, failure) =>
      TIE * failure.loadFactor < first.loadFactor ? failure : first,
    ),
    plies: failures.filter(({ criterion }) => criterion !== 'delamination'),
    interfaces: failures.filter(({ criterion }) => criterion === 'delamination'),
    averagingDistance,
    unassessed: [...new Set(unassessed)],
  };
}

/** The points of the grid, with one of each that neighbouring elements share. */
function distinctPoints({ plane: { x, y } }: Fields): number[] {
  const rounded = (value: number): number => Math.fround(value);
  return [
    ...new Map(Array.from(x, (_, point) => [`${rounded(x[point])} ${rounded(y[point])}`, point])).values(),
  ];
}

function peaksOn(fields: Fields, sites: Site[], heights: Height[]): Peak[] {
  const onSites = fieldsOn(
    fields,
    sites.map(({ column }) => column),
  );
  return heights.flatMap((height) => {
    const peaks = height.checks.map((check): Peak => ({ check, height, site: sites[0], exposure: 0 }));
    forEachStress(onSites, height, (stress, site) => {
      for (const peak of peaks) {
        const exposure = peak.check.exposure(stress);
        if (exposure <= TIE * peak.exposure) continue;
        peak.exposure = exposure;
        peak.site = sites[site];
      }
    });
    return peaks;
  });
}

function climb(fields: Fields, start: Peak): Peak {
  const heights = [{ ...start.height, checks: [start.check] }];
  return STEPS.reduce(
    (peak, step) => peaksOn(fields, [peak.site, ...(peak.site.around?.(step) ?? [])], heights)[0],
    start,
  );
}

function failureAt({ check: { criterion, mode, ply }, height: { z }, site, exposure }: Peak): Failure {
  const [x, y] = site.at;
  return {
    loadFactor: 1 / exposure,
    criterion,
    ...(mode && { mode }),
    ply: ply + 1,
    x,
    y,
    z,
    averaged: site.averaged,
  };
}
