import { describe, expect, it } from 'vitest';
import { randomCase, randomFrom, relative, run as runPlain } from '../solver/support';
import { plate, ply, run, strip } from './support';

const STRESSES = ['sxx', 'syy', 'szz', 'syz', 'sxz', 'sxy'];

function expectSameProbes(ours, theirs) {
  for (const [name, probe] of Object.entries(theirs.probes))
    for (const quantity of ['ux', 'uz', ...STRESSES]) {
      const bars = probe.error[quantity] + ours.probes[name].error[quantity];
      expect(
        Math.abs(ours.probes[name][quantity] - probe[quantity]),
        `${name}.${quantity}`,
      ).toBeLessThanOrEqual(bars);
    }
}

describe.each([1, 2, 3, 4, 5, 6])('the seeded part %i', (seed) => {
  const shape = seed > 4 ? 'rectangle' : 'strip';
  const y = shape === 'strip' ? {} : { y: 37 };
  const base = {
    ...randomCase(seed, shape, [8, 1e3]),
    probes: { a: { x: 62, ...y, z: 'top' }, b: { x: 38, ...y, z: 'bottom' } },
  };
  const withFirst = (zone, more) =>
    runPlain({
      ...base,
      zones: { zone },
      layers: base.layers.with(0, { ...base.layers[0], within: 'zone', ...more }),
    });

  it('does not change under a zone that covers it', () =>
    expectSameProbes(withFirst({ x: [-5, 120] }, { ramp: 50 }), runPlain(base)));

  it('does not change where a layer is the same elsewhere', () => {
    const [{ material, angle = 0 }] = base.layers;
    const zone = shape === 'strip' ? { x: [30, 70] } : { x: 55, y: 40, radius: 20 };
    expectSameProbes(withFirst(zone, { elsewhere: { material, angle } }), runPlain(base));
  });
});

describe.each([1, 2, 3])('the seeded ramp %i', (seed) => {
  const { between, pick } = randomFrom(seed);
  const isPlate = seed === 3;
  const angle = () => Math.round(between(-90, 90));
  const wedge = between(0.5, 2);
  const pad = { within: 'pad', ramp: wedge * between(2, 8), rampMaterial: pick(['resin', 'carbon']) };
  const layers = [ply(angle(), 1), ply(angle(), wedge, pad), ply(angle(), 0.7)];
  const y = isPlate ? { y: 20 } : {};
  const part = (more) =>
    isPlate
      ? plate(80, 40, { zones: { pad: { x: 40, y: 20, radius: 6 } }, layers, ...more })
      : strip(80, { zones: { pad: { x: [34, 46] } }, layers, ...more });
  const probes = {
    cover: { x: 46 + pad.ramp / 3, ...y, z: 'top' },
    base: { x: 34 - pad.ramp / 2, ...y, z: 'bottom' },
  };

  it('has no stress under a rigid motion', () => {
    const motion = { ux: '0.1 + 0.01 * z', uy: 0.2, uz: '0.3 - 0.01 * x' };
    const summary = run(part({ supports: { left: motion, right: motion }, probes }));
    for (const probe of Object.values(summary.probes)) {
      expect(probe.ux).toBeCloseTo(0.1 + 0.01 * probe.z, 6);
      // The rotation as a strain would give 1400.
      for (const name of STRESSES) expect(Math.abs(probe[name]), name).toBeLessThan(1e-3);
    }
  });

  it('has exactly no stress when its one support turns it', () => {
    const summary = run(part({ supports: { left: { ux: '0.3 + 0.01 * z', uy: 0, uz: 0.2 } }, probes }));
    for (const probe of Object.values(summary.probes)) {
      expect(probe.uz).toBeCloseTo(0.2 - 0.01 * probe.x, 6);
      for (const name of STRESSES) expect(Math.abs(probe[name]), name).toBe(0);
    }
  });

  it('has reactions that balance a pressure and its weight', () => {
    const loads = [{ face: 'top', pressure: 0.2 }, { gravity: { y: 1e6 } }];
    const { reactions, mass } = run(
      part({ supports: { left: 'clamped' }, loads, solver: { tolerance: 0.05 } }),
    );
    const area = isPlate ? 80 * 40 : 80;
    const [r, R] = [6, 6 + pad.ramp];
    const wedgeVolume = isPlate
      ? (Math.PI * wedge * (R * R + R * r + r * r)) / 3 - Math.PI * r * r * wedge
      : wedge * pad.ramp;
    const fullVolume = 1.7 * area + wedge * (isPlate ? Math.PI * r * r : 12);
    const expected = 1.6e-9 * fullVolume + (pad.rampMaterial === 'resin' ? 1.2e-9 : 1.6e-9) * wedgeVolume;
    expect(relative(mass, expected)).toBeLessThan(1e-4);
    expect(relative(reactions.left[1], -1e6 * expected)).toBeLessThan(1e-4);
    expect(relative(reactions.left[2], 0.2 * area)).toBeLessThan(1e-4);
    // The pressures on the two slopes cancel along x.
    expect(Math.abs(reactions.left[0])).toBeLessThan(1e-4 * 0.2 * area);
  });
});

it.each([1, 2, 3])(
  'the middle of a long zone has the stresses of the laminate theory of its stack: seed %i',
  (seed) => {
    const { between, pick } = randomFrom(seed);
    const stack = [0, 1, 2].map(() => ply(pick([0, 90]), between(0.3, 1)));
    const rest = {
      supports: { left: 'clamped' },
      loads: [{ edge: 'right', moment: 10 }, { temperature: -50 }],
      probes: { top: { x: 100, z: 'top' }, bottom: { x: 100, z: 'bottom' } },
    };
    const layers = stack.with(2, { ...stack[2], within: 'long', ...(seed > 1 && { ramp: 5 }) });
    const zoned = run(strip(200, { zones: { long: { x: [40, 160] } }, layers, ...rest }));
    const theory = run(strip(200, { layers: stack, ...rest, solver: { method: 'kirchhoff' } }));
    for (const face of ['top', 'bottom'])
      expect(Math.abs(zoned.probes[face].sxx - theory.probes[face].sxx)).toBeLessThan(
        2e-3 * Math.abs(theory.probes[face].sxx) + 0.02,
      );
  },
);

describe('a thin stepped cantilever does not lock', () => {
  // Beam theory: w = ∫ P (L - x)² / D dx, with D = E h³ / (12 (1 - ν²)).
  const deflection = (thicknessAt) => {
    let total = 0;
    for (let x = 0.005; x < 100; x += 0.01)
      total += (0.01 * (100 - x) ** 2 * 12 * 0.91) / (200000 * thicknessAt(x) ** 3);
    return total;
  };
  it.each(
    [1e2, 1e3, 1e4].flatMap((ratio) => [
      [ratio, 0],
      [ratio, 20],
    ]),
  )('at L/t = %d with a ramp of %d', (ratio, ramp) => {
    const t = 100 / ratio;
    const layers = [
      { material: 'steel', thickness: t / 4 },
      { material: 'steel', thickness: t / 2, within: 'root', ...(ramp && { ramp }) },
    ];
    const { probes } = run(
      strip(100, {
        zones: { root: { x: [0, 40] } },
        layers: ramp ? [...layers, layers[0]] : [layers[0], layers[0], layers[1]],
        supports: { left: 'clamped' },
        loads: [{ edge: 'right', force: { z: t ** 4 } }],
        probes: { tip: { x: 100, z: 'bottom' } },
      }),
    );
    const expected =
      t ** 4 * deflection((x) => (t / 2) * (1 + (x < 40 ? 1 : ramp ? Math.max(0, 1 - (x - 40) / ramp) : 0)));
    // The step of the thickest beam adds a local rotation of the order of t / L.
    expect(relative(probes.tip.uz, expected)).toBeLessThan(0.002 + 1.5 / ratio);
  });
});

it('the foot of a step is a singular place, where strength is checked on an average', () => {
  const { probes, strength } = run(
    strip(40, {
      materials: { steel: { E: 200000, nu: 0.3, yield: 300 } },
      zones: { root: { x: [0, 20] } },
      layers: [
        { material: 'steel', thickness: 2 },
        { material: 'steel', thickness: 2, within: 'root' },
      ],
      supports: { left: 'clamped' },
      loads: [{ edge: 'right', force: { z: -5 } }],
      probes: { foot: { x: 20, z: 0 } },
    }),
  );
  expect(probes.foot.singular).toBe(true);
  expect(strength.first).toMatchObject({ averaged: true, ply: 1 });
  expect(Math.abs(strength.first.x - 20)).toBeLessThan(1);
});
