// Curves have no error bars. This estimates how small a value the solve can tell from zero.
import { NEGLIGIBLE } from '../src/base/tuning';
import { DISPLACEMENTS, type Probed, type Quantity, type Summary } from '../src/fields/solution';
import type { Point } from '../src/geometry/quadMesh';
import { distance } from '../src/geometry/vector';
import { type Component, isStress, isTransverse } from './quantities';
import type { Scene } from './scene';

const IN_PLANE = ['sxx', 'syy', 'sxy'] as const;
const TRANSVERSE = ['sxz', 'syz', 'szz'] as const;

/** The solver's targets where a value vanishes, in tolerances of the peak of its kind. */
const TARGETS = { displacement: 0.125, stress: 0.5 };

function peakOf({ extremes }: Summary, names: readonly Quantity[]): number {
  return Math.max(
    ...names.flatMap((name) => Object.values(extremes[name]).map((end) => Math.abs((end.away ?? end).value))),
  );
}

/** At a probe it is the probe's error bar, if that is larger. Strains and resultants have only their round-off. */
export function resolutionOf(scene: Scene, component: Component, point?: Point): number {
  const { summary, thickness } = scene;
  const floor = scene.floorOf(component);
  if (scene.isEigenmode || summary.accuracy === 'unknown' || !/^[us]/.test(component)) return floor;
  const inPlane = peakOf(summary, IN_PLANE);
  const target = !isStress(component)
    ? TARGETS.displacement * peakOf(summary, DISPLACEMENTS)
    : TARGETS.stress *
      (isTransverse(component) ? Math.max(peakOf(summary, TRANSVERSE), NEGLIGIBLE * inPlane) : inPlane);
  const bars = Object.values(summary.probes).map(({ x, y, error }) =>
    point && distance(point, [x, y]) < 1e-6 * thickness ? (error[component as Probed] ?? 0) : 0,
  );
  return Math.max(floor, summary.tolerance * target, ...bars);
}
