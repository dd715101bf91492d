import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { E, expectNear, MATERIALS, NU, rigidity, run, solved, steel } from '../loads/support';

const bent = (profile, layers, rest) => ({
  materials: MATERIALS,
  geometry: { shape: 'strip', profile },
  layers,
  ...rest,
});
const { E1, E2, E3, nu12, nu23, alpha1, alpha2 } = MATERIALS.carbon;
const nu21 = (nu12 * E2) / E1;
const fibres = (thickness) => [{ material: 'carbon', thickness }];

/** Lekhnitskii's radial stress at radius r of an arc between a and b, under a moment that opens it. In plane strain. */
function radialStress(moment, a, b, r) {
  const k = Math.sqrt((1 / E3 - nu23 ** 2 / E2) / (1 / E1 - nu21 ** 2 / E2));
  const c = a / b;
  const [outer, inner] = [k + 1, k - 1].map((power) => (1 - c ** power) / (1 - c ** (2 * k)));
  const g =
    (1 - c * c) / 2 -
    (k / (k + 1)) * outer * (1 - c ** (k + 1)) +
    ((k * c * c) / (k - 1)) * inner * (1 - c ** (k - 1));
  return (-moment / (b * b * g)) * (1 - outer * (r / b) ** (k - 1) - inner * ((c * b) / r) ** (k + 1));
}

describe("σzz in a curved beam is Lekhnitskii's", () => {
  it.each([2, 6.4, 400])('on a long arc of inner radius %d', (innerRadius) => {
    const heights = [-1.5, -0.4, 1];
    const { probes } = solved(
      bent([{ innerRadius, angle: 340 }], fibres(4), {
        // The formula has no shear modulus. With carbon's own, the ends' disturbance would reach the middle of a tight arc.
        materials: { carbon: { ...MATERIALS.carbon, G13: 40000 } },
        loads: ['left', 'right'].map((edge) => ({ edge, moment: -500 })),
        probes: Object.fromEntries(heights.map((z, k) => [`p${k}`, { x: 'length / 2', z }])),
      }),
    );
    heights.forEach((z, k) =>
      expectNear(
        probes[`p${k}`].szz,
        radialStress(500, innerRadius, innerRadius + 4, innerRadius + 2 + z),
        0.003,
      ),
    );
  });

  it('in the example of ASTM D6415, apart from what its legs change', () => {
    const { probes } = solved(readFileSync('examples/curved-beam.pgd', 'utf8'));
    expectNear(probes.bend.szz, radialStress(600, 6.4, 10.6, 8.05), 0.02);
  });
});

it.each([90, -135])("an angle of %d° springs in by Radford's formula", (angle) => {
  const { bends } = solved(
    bent([{ length: 30 }, { radius: 8, angle }, { length: 30 }], fibres(2), {
      loads: [{ temperature: -150 }],
    }),
  );
  // A strip cannot shrink across its width, which adds to its other strains.
  const [round, through] = [alpha1 + nu21 * alpha2, alpha2 + nu23 * alpha2];
  const change = Math.abs(angle) * (round - through) * -150;
  expectNear(bends[0].change, change, 0.002);
  expect(Math.abs(bends[0].change - change)).toBeLessThanOrEqual(bends[0].error);
});

it("a thick tube under pressure has Lamé's stresses", () => {
  const [a, b, r] = [2, 6, 3];
  const { probes } = solved({
    materials: MATERIALS,
    geometry: { shape: 'tube', innerRadius: a, length: 6 },
    layers: steel(b - a),
    loads: [{ face: 'bottom', pressure: 10 }],
    probes: { p: { x: 3, y: 5, z: r - 4 } },
    solver: { tolerance: 0.03 },
  });
  const [hoop, radial] = [1, -1].map(
    (sign) => ((10 * a * a) / (b * b - a * a)) * (1 + (sign * b * b) / r ** 2),
  );
  expectNear(probes.p.syy, hoop, 0.005);
  expectNear(probes.p.szz, radial, 0.005);
  expectNear(probes.p.uz, (r * (hoop - NU * radial)) / E, 0.001);
});

describe('a quarter ring at R/t = 10⁴', () => {
  const tip = (solver) =>
    run(
      bent([{ radius: 100, angle: 90 }], steel(0.01), {
        supports: { left: 'clamped' },
        loads: [{ edge: 'right', force: { z: 1e-9 } }],
        probes: { tip: { x: 'length' } },
        mesh: { elements: 12, order: 4 },
        solver,
      }),
    ).probes.tip.uz;
  const castigliano = (1e-9 * Math.PI * 100 ** 3) / (4 * rigidity(0.01));

  it('is solved by the block alone', () => expectNear(tip({ method: 'block' }), castigliano, 2e-4));
  it('locks without its correctors', () =>
    expectNear(tip({ method: 'block', correctors: 0 }), (castigliano * (1 - 2 * NU)) / (1 - NU) ** 2, 2e-4));
});

it("a free ring has Hoppe's frequencies, each twice", () => {
  const { vibration } = solved({
    materials: MATERIALS,
    geometry: { shape: 'strip', closed: true, profile: [{ radius: 100, angle: 360 }] },
    layers: steel(0.2),
    vibration: { count: 4 },
  });
  const base = Math.sqrt(rigidity(0.2) / (MATERIALS.steel.density * 0.2)) / (2 * Math.PI * 100 ** 2);
  [2, 2, 3, 3].forEach((n, k) =>
    expectNear(vibration[k].frequency, (base * n * (n * n - 1)) / Math.hypot(n, 1), 2e-4),
  );
});
