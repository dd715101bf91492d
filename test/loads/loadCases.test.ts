import { describe, expect, it } from 'vitest';
import { loadingsOf } from '../../src/case/loadings';
import { evaluate, solutionOf as caseIn, solve } from '../../src/index';
import { plies } from '../solver/support';
import {
  caseOf,
  E,
  expectNear,
  MATERIALS,
  plate,
  run,
  solutionOf,
  solved,
  steel,
  STRENGTH,
  strip,
} from './support';

const judged = {
  materials: {
    ...MATERIALS,
    carbon: { ...MATERIALS.carbon, strength: STRENGTH },
    steel: { ...MATERIALS.steel, yield: 300 },
  },
};

describe('the loadings that are solved', () => {
  const countOf = (loadCases) =>
    loadingsOf(caseOf(strip(100, steel(2), { supports: { all: 'clamped' }, loadCases }))).loadings.length;
  const many = (loadsOf) =>
    Object.fromEntries(Array.from({ length: 50 }, (_, k) => [`c${k}`, loadsOf(k + 1)]));

  it.each([
    [1, (k) => [{ face: 'top', pressure: `${k} kPa * sin(x / 30)` }]],
    [
      1,
      (k) => [
        { face: 'top', pressure: k },
        { edge: 'right', moment: -2 * k },
      ],
    ],
    [2, (k) => [{ face: 'top', pressure: `${k} + ${k * k} * x / length` }]],
    [3, (k) => [{ face: 'top', pressure: k }, { running: { Nx: k * k } }, { temperature: -k }]],
    [50, (k) => [{ face: 'top', pressure: `sin(${k} * x / 100)` }]],
    [50, (k) => [{ face: 'top', pressure: 1, patch: { x: [k, k + 5] } }]],
  ])('are %d for fifty cases of %s', (count, loadsOf) => expect(countOf(many(loadsOf))).toBe(count));
});

describe('each load case', () => {
  const common = strip(60, plies([0, 90, 0], 3), {
    ...judged,
    solver: { tolerance: 0.05 },
    strength: { ignore: { right: 5 } },
    supports: { left: 'symmetry', roller: { face: 'bottom', x: 50, contact: 3, uz: -0.01 } },
    probes: { p: { x: 20, z: 0.2 }, under: { x: 50, z: 'bottom' } },
  });
  const cure = { temperature: -30 };
  const loadCases = {
    none: [],
    push: [{ face: 'top', pressure: '0.2 + x / 100' }],
    hot: [{ face: 'top', pressure: -0.1 }, { temperature: '45 + 5 * z' }],
    pull: [
      { edge: 'right', force: { x: 90 } },
      { face: 'top', pressure: 'x / 50' },
    ],
    both: [
      { edge: 'right', force: { x: -45 } },
      { face: 'top', pressure: '0.3 - x / 25' },
    ],
    more: [{ face: 'top', pressure: 0.4 }],
  };
  const all = solutionOf({ ...common, loads: [cure], loadCases });

  it.each(Object.keys(loadCases))('is what a solve of it alone gives: %s', (name) => {
    const [alone, shared] = [
      solved({ ...common, loads: [cure, ...loadCases[name]] }),
      all.summary.loadCases[name],
    ];
    const expectAlike = ([a, barA], [b, barB]) =>
      expect(Math.abs(a - b), `${a} and ${b}`).toBeLessThanOrEqual(barA + barB);
    for (const probe of ['p', 'under'])
      for (const quantity of ['uz', 'sxx', 'sxz', 'szz', 'mises', 'e22', 'Mx'])
        expectAlike(
          ...[alone, shared].map(({ probes }) => [probes[probe][quantity], probes[probe].error[quantity]]),
        );
    // With nothing else to scale, the load factor scales a rigid settlement, which breaks nothing.
    if (name === 'none')
      for (const { warnings } of [alone, shared])
        expect(warnings.join()).toMatch(/no strength result.*rigid body/);
    else expectAlike(...[alone, shared].map(({ strength: { first } }) => [first.loadFactor, first.error]));
    expectAlike(...[alone, shared].map(({ supports: { left } }) => [left.moment[1], left.error.moment[1]]));
    // An energy's error is the square of the tolerance.
    expectNear(shared.strainEnergy, alone.strainEnergy, 0.05 ** 2);
    expect(evaluate(caseIn(all, name), { x: 20, z: 0.2 }).sxx).toBeCloseTo(shared.probes.p.sxx, 9);
  });

  it('gives way to the one with the lowest load factor', () => {
    const { loadCases: results, governing, ...top } = all.summary;
    const lowest = Math.min(
      ...Object.values(results).map(({ strength }) => strength?.first.loadFactor ?? Infinity),
    );
    expect(top.strength.first.loadFactor).toBe(lowest);
    expect(top).toEqual(results[governing]);
  });

  it('can be solved by name', () => {
    const problem = caseOf({ ...common, loadCases });
    expect(Object.keys(solve(problem, { loadCase: 'hot' }).summary.loadCases)).toEqual(['hot']);
    expect(() => solve(problem, { loadCase: 'pusj' })).toThrow(/no load case "pusj"\. Did you mean push/);
  });
});

it.each(['auto', 'kirchhoff', 'block', 'exact'])(
  '%s takes load cases, and without strengths the first governs',
  (method) => {
    const loadCases = { small: [{ face: 'top', pressure: 1e-5 }], large: [{ face: 'top', pressure: 3e-5 }] };
    const summary = run(
      strip(100, steel(0.1), {
        supports: { all: 'simple' },
        loadCases,
        probes: { p: { x: 50 } },
        solver: { method },
      }),
    );
    expect(summary.governing).toBe('small');
    expectNear(
      summary.loadCases.large.probes.p.uz,
      (-5 * 3e-5 * 100 ** 4 * 12 * 0.91) / (384 * E * 0.1 ** 3),
      1e-4,
    );
  },
);

describe('the load factor', () => {
  // Between two walls, a bar's stress is -E α ΔT along it and nothing across.
  const bar = (loads, rest = {}) =>
    plate(50, 20, steel(2), { ...judged, supports: { left: { ux: 0 }, right: { ux: 0 } }, loads, ...rest });
  const across = ['front', 'back'].map((edge, k) => ({ edge, force: { y: (2 * k - 1) * 50 * 2 * 10 } }));

  it('scales the mechanical loads, and leaves the heat', () => {
    const { first, margin } = solved(
      bar([{ temperature: 50 }, ...across], { strength: { safetyFactor: 1.5 } }),
    ).strength;
    // σxx = -120 + 3 λ and σyy = 10 λ, in von Mises.
    expectNear(
      first.loadFactor,
      (-480 + Math.sqrt(480 ** 2 + 4 * 79 * (300 ** 2 - 120 ** 2))) / (2 * 79),
      1e-5,
    );
    expectNear(first.usedBeforeLoading, 0.4, 1e-5);
    expectNear(margin, first.loadFactor / 1.5 - 1, 1e-12);
  });

  it('scales the heat where there is nothing else', () =>
    expectNear(solved(bar([{ temperature: 50 }])).strength.first.loadFactor, 2.5, 1e-5));

  it('is zero, with a warning, where the heat alone breaks the part', () => {
    const { strength, warnings } = solved(bar([{ temperature: 150 }, ...across]));
    expect(strength.first.loadFactor).toBe(0);
    expect(warnings).toEqual([expect.stringMatching(/alone use 120 % of the strength/)]);
  });
});
