import { type Fields, STRESSES } from '../fields/solution';
import type { Failure, StrengthReport } from '../fields/verdict';
import { rowOf } from '../linalg/matrices';
import { tabulate } from '../recovery/tabulate';
import { forEachStress, type Height, heightsAround, heightsOf } from './heights';
import type { IsSpoilt } from './loadEnds';
import { type Site, SitePlan } from './sites';
import { defaultAveragingDistance, zoneOf } from './zone';

/** The worst that one check has found. */
interface Peak {
  check: Height['checks'][number];
  height: Height;
  site: () => Site;
  exposure: number;
}

type PeaksOn = (sites: Site[], heights: Height[]) => Peak[];

/** The highest peaks are followed between the sites and the heights, with these steps. */
const FOLLOWED = 8;
const STEPS = [1 / 2, 1 / 4, 1 / 8, 1 / 16];
/** Exposures this close are equal, so that round-off does not choose between them. */
const TIE = 1 + 1e-9;

/** The load factors to first failure. There is no report without strength data, or without stress. */
export function assessStrength(
  fields: Fields,
  averagingDistance = defaultAveragingDistance(fields),
  isSpoilt: IsSpoilt = () => false,
): StrengthReport | undefined {
  const heights = heightsOf(fields);
  if (heights.length === 0) return undefined;
  const zone = zoneOf(fields, averagingDistance);
  const plan = new SitePlan(fields, zone);
  const { x, y } = fields.plane;
  const judged = Array.from(
    x,
    (_, point) => !zone.covers([x[point], y[point]]) && !zone.ignores([x[point], y[point]]),
  );
  const peaksOn: PeaksOn = (sites, own) =>
    findPeaks(
      plan.fieldsOn(sites),
      (k) => sites[k],
      own,
      (k, z, stress) => sites[k].averaged || !isSpoilt(sites[k].at, z, stress),
    );
  const peaks = [
    ...findPeaks(
      fields,
      (point) => plan.onGrid(point),
      heights,
      (point, z, stress) => judged[point] && !isSpoilt([x[point], y[point]], z, stress),
    ),
    ...peaksOn(plan.inZone(), heights),
  ];
  const worst = new Map<string, Peak>();
  for (const peak of peaks) {
    const key = `${peak.check.ply} ${peak.check.criterion}`;
    if (peak.exposure > TIE * (worst.get(key)?.exposure ?? 0)) worst.set(key, peak);
  }
  if (worst.size === 0) return undefined;

  const highest = [...worst.values()].sort((a, b) => b.exposure - a.exposure).slice(0, FOLLOWED);
  const failures = [...worst.values()].map((peak) =>
    failureAt(highest.includes(peak) ? climb(fields, peaksOn, peak) : peak),
  );
  const unassessed = fields.plies
    .filter((ply) => !ply.strength && !ply.yield)
    .map(({ material }) => material);
  const first = failures.reduce((least, failure) =>
    TIE * failure.loadFactor < least.loadFactor ? failure : least,
  );
  return {
    first: { ...first, error: null },
    plies: failures.filter(({ criterion }) => criterion !== 'delamination'),
    interfaces: failures.filter(({ criterion }) => criterion === 'delamination'),
    averagingDistance,
    unassessed: [...new Set(unassessed)],
  };
}

/** The peak of each check at each height, over the points of the fields' plane. A check that is nowhere exposed has none. */
function findPeaks(
  fields: Fields,
  siteOf: (point: number) => Site,
  heights: Height[],
  counts: (point: number, z: number, stress: Float64Array) => boolean,
): Peak[] {
  const peaks = heights.map((height) =>
    height.checks.map((check) => ({ check, height, point: 0, exposure: 0 })),
  );
  tabulate(
    fields,
    STRESSES,
    heights.map(({ level }) => level),
    (tables, first) => {
      heights.forEach(({ level }, row) => {
        forEachStress(
          tables.map((table) => rowOf(table, row)),
          fields.plies[level.ply].angle,
          (stress, k) => {
            for (const peak of peaks[row]) {
              const exposure = peak.check.exposure(stress);
              if (exposure <= TIE * peak.exposure || !counts(first + k, level.z, stress)) continue;
              peak.exposure = exposure;
              peak.point = first + k;
            }
          },
        );
      });
    },
  );
  return peaks
    .flat()
    .flatMap(({ point, ...peak }) => (peak.exposure > 0 ? [{ ...peak, site: () => siteOf(point) }] : []));
}

function climb(fields: Fields, peaksOn: PeaksOn, start: Peak): Peak {
  return STEPS.reduce((peak, step) => {
    const [site, height] = [peak.site(), { ...peak.height, checks: [peak.check] }];
    const heights = peak.check.criterion === 'delamination' ? [] : heightsAround(fields, height, step);
    return peaksOn([site, ...(site.around?.(step) ?? [])], [height, ...heights]).reduce(
      (best, other) => (other.exposure > TIE * best.exposure ? other : best),
      peak,
    );
  }, start);
}

function failureAt({ check: { criterion, mode, ply }, height: { level }, site, exposure }: Peak): Failure {
  const { at, averaged } = site();
  return {
    loadFactor: 1 / exposure,
    criterion,
    ...(mode && { mode }),
    ply: ply + 1,
    x: at[0],
    y: at[1],
    z: level.z,
    averaged,
  };
}
