import { expect, it } from 'vitest';
import { plies, run } from './support';

/** Half of a stretched [0/90]s coupon with plies of thickness 1. Its edge at y = 0 is free. */
const coupon = (distances) => ({
  geometry: { shape: 'rectangle', length: 20, width: 10 },
  layers: plies([0, 90, 90, 0], 4),
  supports: { left: { ux: 0 }, right: { ux: 0.02 }, back: 'symmetry' },
  probes: Object.fromEntries(distances.map((y, k) => [`p${k}`, { x: 10, y, z: 1 }])),
});

/** [y, σyz, σzz] on the interface, from CalculiX with 48 × 48 graded C3D20 bricks on a quarter of the section. Half as many each way differ by 0.004. */
const BRICKS = [
  [0.5, 1.1034, 0.3306],
  [1, 0.8366, -0.0865],
  [2, 0.5183, -0.2185],
];

it('a probe in the boundary layer of a free edge has the interlaminar stresses of solid elements', () => {
  const { probes } = run({ ...coupon(BRICKS.map(([y]) => y)), solver: { tolerance: 0.005 } });
  BRICKS.forEach(([, syz, szz], k) => {
    const probe = probes[`p${k}`];
    expect(probe.singular).toBe(false);
    expect(Math.abs(probe.syz - syz)).toBeLessThan(0.01);
    expect(Math.abs(probe.szz - szz)).toBeLessThan(0.01);
  });
});

it('a probe on the edge itself is flagged, and does not refine the mesh', () => {
  const summary = run(coupon([0]));
  expect(summary.probes.p0.singular).toBe(true);
  expect(summary.mesh).toEqual(run(coupon([])).mesh);
});
