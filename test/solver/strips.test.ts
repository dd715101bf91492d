import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/index';
import { PAGANO, plies, relative, run, solutionOf } from './support';

const [E, NU, L] = [200000, 0.3, 100];
const MODULUS = E / (1 - NU ** 2);
const rigidity = (t) => (MODULUS * t ** 3) / 12;
const strip = (t, rest) => ({
  geometry: { shape: 'strip', length: L },
  layers: [{ material: 'steel', thickness: t }],
  probes: { centre: { x: L / 2 }, tip: { x: L } },
  ...rest,
});
const SINE = [{ face: 'top', traction: { z: 'sin(pi * x / length)' } }];
const UNIFORM = [{ face: 'both', traction: { z: 0.5 } }];
const PUBLISHED = { elements: 64, order: 2, boundaryLayer: true, thicknessOrder: 4, thicknessElements: 1 };

describe('load forms against beam theory, at L/t = 2000', () => {
  const t = 0.05;
  const D = rigidity(t);
  const cantilever = { left: 'clamped' };
  const cases = [
    [
      'a line force',
      { all: 'simple' },
      { face: 'top', force: { z: 1 }, at: { x: 50 } },
      'centre',
      L ** 3 / 48 / D,
    ],
    ['a tip force', cantilever, { face: 'bottom', force: { z: 1 }, at: { x: 100 } }, 'tip', L ** 3 / 3 / D],
    ['an edge shear', cantilever, { edge: 'right', traction: { z: 1 / t } }, 'tip', L ** 3 / 3 / D],
    [
      'an edge moment',
      cantilever,
      { edge: 'right', traction: { x: `-12 * z / ${t ** 3}` } },
      'tip',
      L ** 2 / 2 / D,
    ],
    ['a body force', cantilever, { bodyForce: { z: 1 / t } }, 'tip', L ** 4 / 8 / D],
    [
      'a body force that varies in x and z',
      cantilever,
      { bodyForce: { z: `x * (1 + z / ${t}) / ${t}` } },
      'tip',
      (11 * L ** 5) / 120 / D,
    ],
    [
      'a patch',
      cantilever,
      { face: 'bottom', pressure: 1, patch: { x: [0, 37] } },
      'tip',
      (37 ** 3 * (4 * L - 37)) / 24 / D,
    ],
    [
      'a shear on one face',
      cantilever,
      { face: 'top', traction: { x: 1 } },
      'centre',
      (-5 * t * L ** 3) / 96 / D,
    ],
  ];
  it('the free end under a shear on one face is within its bars, although round-off limits them', () => {
    const loads = [{ face: 'top', traction: { x: 1 } }];
    const { uz, sxz, error } = run(strip(t, { supports: cantilever, loads })).probes.tip;
    expect(relative(uz, (-t * L ** 3) / 6 / D)).toBeLessThan(5e-4);
    expect(Math.abs(sxz)).toBeLessThan(error.sxz);
  });

  it('the shear on the loaded end is the traction, although round-off stops its refinement', () => {
    const loads = [{ edge: 'right', traction: { z: 1 / t } }];
    const { sxz, error } = run(strip(t, { supports: cantilever, loads })).probes.tip;
    expect(Math.abs(sxz - 1 / t)).toBeLessThan(error.sxz);
    expect(error.sxz).toBeLessThan(0.06 / t);
  });

  for (const method of ['auto', 'block', 'direct', 'kirchhoff']) {
    it.each(cases)(`${method}: %s`, (_, supports, load, probe, deflection) => {
      const probes = { centre: { x: L / 2 }, ...(probe === 'tip' && { tip: { x: L } }) };
      const summary = run(strip(t, { supports, loads: [load], probes, solver: { method } }));
      expect(summary.converged).toBe(true);
      expect(relative(summary.probes[probe].uz, deflection)).toBeLessThan(5e-4);
      expect(summary.balance.imbalance).toBeLessThan(1e-6);
    });
  }

  it('integrates a patch that cuts the elements', () => {
    const [, supports, load, , deflection] = cases[6];
    const summary = run(
      strip(t, { supports, loads: [load], mesh: { elements: 3 }, solver: { method: 'kirchhoff' } }),
    );
    expect(relative(summary.probes.tip.uz, deflection)).toBeLessThan(1e-7);
  });

  it('finds a narrow load between the integration points', () => {
    const summary = run(
      strip(t, { supports: cantilever, loads: [{ face: 'top', pressure: 'exp(-((x - 43) / 0.3)^2)' }] }),
    );
    expect(relative(summary.reactions.left[2], 0.3 * Math.sqrt(Math.PI))).toBeLessThan(1e-5);
  });

  it.each(['auto', 'block', 'direct', 'kirchhoff'])('%s: a prescribed settlement', (method) => {
    const summary = run(strip(t, { supports: { left: 'clamped', right: { uz: 0.01 } }, solver: { method } }));
    expect(summary.probes.tip.uz).toBeCloseTo(0.01, 12);
    expect(relative(summary.reactions.right[2], (3 * D * 0.01) / L ** 3)).toBeLessThan(1e-4);
  });

  it.each(['auto', 'block', 'greedy', 'direct', 'kirchhoff', 'asymptotic'])(
    '%s: a prescribed stretch',
    (method) => {
      const summary = run(
        strip(1, { supports: { left: { ux: 0 }, right: { ux: 0.1 } }, solver: { method } }),
      );
      expect(relative(summary.probes.centre.sxx, MODULUS * 1e-3)).toBeLessThan(1e-6);
      expect(relative(summary.probes.centre.syy, NU * MODULUS * 1e-3)).toBeLessThan(1e-6);
    },
  );

  it.each(['auto', 'block', 'greedy'])(
    '%s: balanced loads on a free strip leave it centred, without added stress',
    (method) => {
      const loads = [
        { edge: 'left', traction: { x: -7 } },
        { edge: 'right', traction: { x: 7 } },
      ];
      const { probes, extremes } = run(strip(1, { loads, solver: { method } }));
      expect(relative(probes.tip.ux, (7 * L) / 2 / MODULUS)).toBeLessThan(1e-6);
      expect(Math.abs(probes.tip.uz)).toBeLessThan(1e-9);
      for (const { value } of Object.values(extremes.sxx)) expect(relative(value, 7)).toBeLessThan(1e-4);
    },
  );
});

describe('the thin limit', () => {
  const clamped = (slenderness, solver) =>
    run(strip(L / slenderness, { supports: { all: 'clamped' }, loads: UNIFORM, mesh: PUBLISHED, solver }))
      .probes.centre.uz /
    (L ** 4 / 384 / rigidity(L / slenderness));

  it('one greedy mode stays 13.4 % too stiff on a clamped strip, as its limit says', () => {
    for (const slenderness of [1e3, 1e4])
      expect(clamped(slenderness, { method: 'greedy' })).toBeCloseTo(0.866, 3);
    expect(clamped(20, { method: 'first-mode-limit' })).toBeCloseTo(0.866, 3);
  });

  it('the block tends to Kirchhoff-Love as (t/L)² when simply supported, and gets there when clamped', () => {
    const error = (slenderness) => {
      const { probes } = run(
        strip(L / slenderness, {
          supports: { all: 'simple' },
          loads: UNIFORM,
          mesh: PUBLISHED,
          solver: { method: 'block' },
        }),
      );
      return relative(probes.centre.uz, (5 * L ** 4) / 384 / rigidity(L / slenderness));
    };
    expect(Math.log10(error(20) / error(200))).toBeCloseTo(2, 1);
    expect(Math.abs(clamped(1e4, { method: 'block' }) - 1)).toBeLessThan(1e-4);
  });

  it('the block takes 2 or 3 iterations, and its modes have the published shapes', () => {
    const { history, modes, fields } = solutionOf(
      strip(5, {
        supports: { all: 'clamped' },
        loads: UNIFORM,
        mesh: PUBLISHED,
        solver: { method: 'block' },
      }),
    );
    expect(history.loops[0].changes.length).toBeLessThanOrEqual(3);
    const [[ux, uz], [corrector]] = modes.map(({ factors }) => factors);
    fields.thickness.z.forEach((z, k) => {
      expect(Math.abs(ux.profile[k] - z / 2.5)).toBeLessThan(0.01);
      expect(uz.profile[k]).toBe(1);
      expect(Math.abs(corrector.profile[k] - (1.5 * (z / 2.5) ** 2 - 0.5))).toBeLessThan(0.03);
    });
    const largest = Math.max(...ux.plane);
    ux.plane.forEach((value, k) =>
      expect(Math.abs(value - ux.kirchhoffSlope[k])).toBeLessThan(0.05 * largest),
    );
  });

  it.each(['auto', 'block', 'greedy', 'direct'])('%s has no round-off drift at L/t = 1e5', (method) => {
    const t = L / 1e5;
    const mesh = method === 'auto' ? {} : PUBLISHED;
    const summary = run(strip(t, { supports: { all: 'simple' }, loads: SINE, mesh, solver: { method } }));
    const deflection = (L / Math.PI) ** 4 / rigidity(t);
    expect(summary.converged).toBe(true);
    expect(relative(summary.probes.centre.uz, deflection)).toBeLessThan(1e-5);
    expect(relative(summary.strainEnergy, (deflection * L) / 4)).toBeLessThan(1e-5);
  });

  it('asymptotic adds ½ (z² - t²/12) ν/(1 - ν) w″', () => {
    const solution = solutionOf(
      strip(10, { supports: { all: 'simple' }, loads: SINE, solver: { method: 'asymptotic' } }),
    );
    const w = (L / Math.PI) ** 4 / rigidity(10);
    for (const z of [-5, 0, 3]) {
      const expected = w * (1 - (0.5 * (z ** 2 - 100 / 12) * NU * (Math.PI / L) ** 2) / (1 - NU));
      expect(relative(evaluate(solution, { x: 50, z }).uz, expected)).toBeLessThan(1e-7);
    }
  });
});

describe('mesh convergence to the exact solution', () => {
  const pagano = strip(25, {
    materials: { carbon: PAGANO },
    layers: plies([0, 90], 25),
    supports: { all: 'simple' },
    loads: SINE,
  });
  const exact = run({ ...pagano, solver: { method: 'exact' } }).strainEnergy;
  const error = (mesh) =>
    Math.sqrt(
      relative(
        run({
          ...pagano,
          mesh: { boundaryLayer: false, integration: 'full', ...mesh },
          solver: { method: 'direct' },
        }).strainEnergy,
        exact,
      ),
    );

  it.each([1, 2, 3, 4])('in the plane, order %i converges at that rate', (order) => {
    const [coarse, fine] = [1, 2].map((k) =>
      error({ order, elements: k * [48, 12, 6, 4][order - 1], thicknessOrder: 10 }),
    );
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.15);
  });

  it.each([1, 2, 3])('through the thickness, order %i converges at that rate', (thicknessOrder) => {
    const [coarse, fine] = [8, 16].map((thicknessElements) =>
      error({ order: 8, elements: 3, thicknessOrder, thicknessElements }),
    );
    expect(Math.abs(Math.log2(coarse / fine) - thicknessOrder)).toBeLessThan(0.15);
  });

  it('each order up to 8 improves on the one before', () => {
    const errors = [1, 2, 3, 4, 5, 6, 7, 8].map((order) => error({ order, elements: 2, thicknessOrder: 10 }));
    errors.slice(1, 6).forEach((value, k) => expect(value).toBeLessThan(errors[k] / 2));
    expect(Math.max(errors[6], errors[7])).toBeLessThan(1e-5);
  });
});

describe('transverse stresses', () => {
  const loads = [
    { face: 'top', traction: { x: 'x / 50', y: 0.5, z: '-2 - x / 100' } },
    { face: 'bottom', pressure: 3, patch: { x: [20, 60] } },
  ];
  it.each(['auto', 'block', 'greedy', 'kirchhoff'])(
    '%s: are continuous across plies, and equal the tractions on the faces',
    (method) => {
      const solution = solutionOf(
        strip(6, { layers: plies([0, 50, 90], 6), supports: { left: 'clamped' }, loads, solver: { method } }),
      );
      for (const x of [0.01, 2, 31, 59.5, 77, 100]) {
        const [top, bottom] = [3, -3].map((z) => evaluate(solution, { x, z }));
        const expected = [
          [top, x / 50, 0.5, -2 - x / 100],
          [bottom, 0, 0, x > 20 && x < 60 ? -3 : 0],
        ];
        for (const [state, ...traction] of expected)
          ['sxz', 'syz', 'szz'].forEach((name, k) => expect(state[name]).toBeCloseTo(traction[k], 7));
        for (const z of [-1, 1]) {
          const [above, below] = ['above', 'below'].map((side) => evaluate(solution, { x, z, side }));
          for (const name of ['sxz', 'syz', 'szz']) expect(above[name]).toBeCloseTo(below[name], 7);
        }
      }
    },
  );

  it("follow Jourawski's parabola, and carry a body force", () => {
    const solution = solutionOf(
      strip(2, { supports: { left: 'clamped' }, loads: [{ bodyForce: { z: -1 } }] }),
    );
    for (const z of [-0.6, 0, 0.3]) {
      const { sxz, szz } = evaluate(solution, { x: 40, z });
      expect(relative(sxz, -1.5 * 60 * (1 - z ** 2))).toBeLessThan(1e-3);
      expect(szz).toBeCloseTo(-0.5 * z * (1 - z ** 2), 3);
    }
  });
});
