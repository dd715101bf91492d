import { describe, expect, it } from 'vitest';
import { CaseError, checkCase, evaluate, solve } from '../../src/index';
import { caseOf, MATERIALS, plies, run, solutionOf } from './support';

const STRIP = {
  geometry: { shape: 'strip', length: 100 },
  layers: plies([0, 90, 90, 0], 5),
  supports: { all: 'clamped' },
  loads: [{ face: 'top', pressure: 0.01 }],
  probes: { centre: { x: 50 } },
};
const PLATE = { ...STRIP, geometry: { shape: 'rectangle', length: 100, width: 60 }, probes: {} };

describe('an answer short of what was asked says so', () => {
  it.each([
    [
      'block',
      { method: 'block', maxIterations: 1, fixedPointTolerance: 1e-9 },
      {},
      /did not converge in 1 iteration/,
    ],
    [
      'greedy',
      { method: 'greedy', modes: 2, maxIterations: 2, fixedPointTolerance: 1e-9 },
      {},
      /Mode 1 did not converge/,
    ],
    ['too few modes', { maxModes: 5, tolerance: 0.002 }, {}, /maxModes/],
    ['a coarse mesh', {}, { elements: 2, order: 2, boundaryLayer: false }, /mesh that the case sets/],
  ])('%s', (_, solver, mesh, message) => {
    const summary = run({ ...STRIP, solver, mesh });
    expect(summary.converged).toBe(false);
    expect(summary.warnings[0]).toMatch(message);
    expect(summary.probes.centre.uz).toBeLessThan(0);
  });

  it('a part too thin for double precision is not called converged with a wrong deflection', () => {
    for (const t of [1e-4, 1e-5, 1e-6, 1e-7]) {
      const { converged, probes } = run({
        ...STRIP,
        layers: [{ material: 'steel', thickness: t }],
        supports: { left: 'clamped' },
        probes: { tip: { x: 100 } },
      });
      const error = Math.abs(probes.tip.uz / ((-0.01 * 100 ** 4 * 12 * 0.91) / 8 / 200000 / t ** 3) - 1);
      expect(!converged || error < 1e-3, `t = ${t}: ${error}`).toBe(true);
    }
  });
});

describe('a zero load gives zero', () => {
  it.each(['auto', 'block', 'greedy', 'direct', 'kirchhoff', 'asymptotic', 'first-mode-limit', 'exact'])(
    '%s',
    (method) => {
      for (const loads of [[], [{ face: 'top', pressure: 0 }]]) {
        const summary = run({ ...STRIP, supports: { all: 'simple' }, loads, solver: { method } });
        expect(summary).toMatchObject({ converged: true, strainEnergy: 0 });
        for (const { min, max } of Object.values(summary.extremes))
          expect([min.value, max.value]).toEqual([0, 0]);
      }
    },
  );

  it('and so does a rigid settlement, apart from the motion', () => {
    const summary = run({ ...STRIP, loads: [], supports: { all: { uz: 0.5 } } });
    expect(summary.converged).toBe(true);
    expect(summary.probes.centre.uz).toBeCloseTo(0.5, 9);
    expect(Math.abs(summary.extremes.sxx.max.value)).toBeLessThan(1e-6);
    const { sxx, error } = summary.probes.centre;
    expect(Math.abs(sxx)).toBeLessThan(error.sxx);
    expect(error.sxx).toBeLessThan(1e-6);
  });
});

describe('a case that cannot be solved names the cause', () => {
  it.each([
    [{ ...STRIP, supports: {} }, /translate along z/],
    [{ ...STRIP, supports: { right: 'simple' } }, /rotate about the line x = 100/],
    [{ ...STRIP, supports: { all: 'simple' }, loads: [{ bodyForce: { x: 1 } }] }, /translate along x/],
    [{ ...PLATE, supports: { back: 'simple' } }, /rotate about the line along x through \(0, 60\)/],
    [
      { ...PLATE, supports: { all: 'simple-soft' }, loads: [{ bodyForce: { y: 'x - 50' } }] },
      /rotate in its plane about the point \(50, 30\)/,
    ],
    [{ ...PLATE, supports: { left: { ux: 1 }, front: 'clamped' } }, /"left" and "front" prescribe different/],
  ])('a mechanism or a conflict, the same in check and solve: %#', (description, message) => {
    expect(() => run(description)).toThrow(message);
    expect(
      checkCase(JSON.stringify({ units: 'mm', materials: MATERIALS, ...description })).diagnostics[0].message,
    ).toMatch(message);
  });

  it.each([
    [{ ...PLATE, solver: { method: 'first-mode-limit' } }, /this is a plate/],
    [{ ...STRIP, layers: plies([0, 90], 1), solver: { method: 'first-mode-limit' } }, /not symmetric/],
    [{ ...STRIP, solver: { method: 'exact' } }, /simpl/],
  ])('a method that does not apply: %#', (description, message) => {
    expect(() => run(description)).toThrow(message);
  });

  it.each([
    [{ mesh: { elements: 900, order: 8 } }, undefined],
    [{ layers: plies(new Array(100).fill(0), 5), solver: { method: 'direct' } }, undefined],
    [{}, 2 ** 20],
  ])('too large for memory, before any work: %#', (change, memoryLimit) => {
    const attempt = () =>
      solve(caseOf({ ...PLATE, ...change }), { memoryLimit, onProgress: () => expect.unreachable() });
    expect(attempt).toThrow(CaseError);
    expect(attempt).toThrow(/too large: [\d,]+ in-plane unknowns need about [\d,]+ MB, and the limit is/);
  });

  it('evaluate takes a face by name, and asks for y on a plate', () => {
    const strip = solutionOf(STRIP);
    expect(evaluate(strip, { x: 50, z: 'top' })).toEqual(evaluate(strip, { x: 50, z: 2.5 }));
    expect(() => evaluate(solutionOf(PLATE), { x: 50 })).toThrow(/needs y/);
  });

  it('evaluate refuses a point outside the part', () => {
    const solution = solutionOf(STRIP);
    for (const point of [{ x: 100.5 }, { x: 50, z: 2.6 }, { x: NaN }])
      expect(() => evaluate(solution, point)).toThrow(RangeError);
  });
});

describe('warnings', () => {
  it('of a deflection too large for linear theory', () => {
    expect(run(STRIP).warnings).toEqual([]);
    expect(run({ ...STRIP, loads: [{ face: 'top', pressure: 30 }] }).warnings.join()).toMatch(
      /too large for linear theory/,
    );
  });

  it('of a probe on a singular edge', () => {
    expect(run({ ...STRIP, probes: { root: { x: 0, z: 'top' } } }).warnings.join()).toMatch(
      /"root" is on a singular/,
    );
  });
});
