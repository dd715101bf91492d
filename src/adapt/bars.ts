import type { Path } from '../base/fault';
import type { Point } from '../geometry/quadMesh';
import type { Readings } from '../results/readings';
import type { Gap } from './gaps';

/** The bar that is widest beside its target. */
export interface WidestBar {
  excess: number;
  subject: string;
  path: Path;
  at: Point;
}

/** A bar is these multiples of a gap's `here` and `near`. */
export type BarWeights = Record<'probe' | 'verdict', { here: number; near: number }>;

export function barOf({ of, here, near, slowness, unseen }: Gap, weights: BarWeights): number {
  const own = weights[of === 'verdict' ? 'verdict' : 'probe'];
  return slowness * (own.here * here + own.near * near) + unseen;
}

/** A copy of some readings with their bars. A probe is singular where its stresses have none. */
export function withBars(
  source: Readings,
  gaps: Gap[],
  weights: BarWeights,
): { readings: Readings; widest?: WidestBar } {
  const { probes, strength, supports } = structuredClone({
    probes: source.probes,
    strength: source.strength,
    supports: source.supports,
  });
  let widest: WidestBar | undefined;
  for (const gap of gaps) {
    const { of, at, target } = gap;
    const bar = barOf(gap, weights);
    if (of === 'verdict')
      [strength!.first.error, strength!.marginError] = [bar, bar / strength!.safetyFactor];
    else if ('probe' in of) probes[of.probe].error[of.name] = bar;
    else {
      (supports[of.support].error ??= { force: [0, 0, 0], moment: [0, 0, 0] })[of.part][of.axis] = bar;
      continue;
    }
    const excess = target > 0 ? bar / target : 0;
    if (widest && widest.excess >= excess) continue;
    widest =
      of === 'verdict'
        ? { excess, at, subject: 'the load factor', path: ['strength'] }
        : { excess, at, subject: `${of.name} at the probe "${of.probe}"`, path: ['probes', of.probe] };
  }
  for (const probe of Object.values(probes)) probe.singular = probe.error.sxx === null;
  return { readings: { probes, strength, supports }, widest };
}
