import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/index';
import { heap } from '../../src/linalg/heap';
import { ELASTICITY } from '../../src/pgd/form/elasticity';
import { blockOf, termsOfBlock } from '../../src/pgd/methods/block';
import { discretise } from '../../src/pgd/model/discretisation';
import { buildModel } from '../../src/pgd/model/model';
import { layOut } from '../../src/pgd/model/terms';
import { internalForces } from '../../src/pgd/solve/planeStrains';
import { ThicknessSpace } from '../../src/section/thicknessSpace';
import { caseOf, PAGANO, plies, relative, run, solutionOf } from './support';

const square = (layers, rest) => ({
  geometry: { shape: 'rectangle', length: 100, width: 100 },
  layers,
  supports: { all: 'clamped' },
  loads: [{ face: 'top', pressure: 1e-9 }],
  probes: { centre: { x: 50, y: 50 } },
  ...rest,
});
const steel = (thickness) => [{ material: 'steel', thickness }];
const rigidity = (t) => (200000 * t ** 3) / 12 / 0.91;

describe('the block sizes itself', () => {
  const mesh = { elements: 2, order: 5, boundaryLayer: [2], thicknessOrder: 2 };
  const correctorsOf = (layers) =>
    solutionOf(square(layers, { mesh: { ...mesh, order: 2 }, solver: { method: 'block' } })).modes.filter(
      ({ label }) => label.includes('corrector'),
    ).length;

  it('with 1 corrector when homogeneous, 2 for a cross-ply, 3 for a symmetric stack and 6 in general', () => {
    const stacks = [
      steel(1),
      plies([0, 90, 90, 0], 1),
      plies([0, 45, -45, 90, 90, -45, 45, 0], 1),
      plies([0, 30, -60], 1),
    ];
    expect(stacks.map(correctorsOf)).toEqual([1, 2, 3, 6]);
  });

  it('so that it reaches plate theory on [0/30/-60], where one corrector misses it', () => {
    const energy = (solver) => run(square(plies([0, 30, -60], 0.01), { mesh, solver })).strainEnergy;
    const limit = energy({ method: 'kirchhoff' });
    expect(relative(energy({ method: 'block', correctors: 1 }), limit)).toBeGreaterThan(5e-3);
    expect(relative(energy({ method: 'block' }), limit)).toBeLessThan(5e-4);
  });
});

describe('a distorted element', () => {
  it.each([1, 2, 3, 4])('of order %i has six motions without energy, and no more', (order) => {
    const vertices = [
      [0, 0],
      [3, 0.4],
      [2.2, 2.6],
      [-0.5, 1.5],
    ];
    const map = (u, v) =>
      [0, 1].map(
        (k) =>
          (1 - v) * ((1 - u) * vertices[0][k] + u * vertices[1][k]) +
          v * (u * vertices[2][k] + (1 - u) * vertices[3][k]),
      );
    const mesh = { vertices, cells: [{ corners: [0, 1, 2, 3], map }], edges: new Map() };
    const problem = caseOf(square(steel(1), { supports: {} }));
    const space = new ThicknessSpace(problem.plies, [{ ply: 0, bottom: -0.5, top: 0.5 }], 2);
    const stiffness = heap.scoped(() => {
      const model = buildModel(problem, discretise(problem, { mesh, order, space }), ELASTICITY, Infinity);
      const terms = termsOfBlock(
        blockOf(model, { correctors: 1, bending: true, stretching: true, shear: 'plane' }),
      );
      const layout = layOut(model.form, terms);
      return layout.fields.flatMap(({ plane }) =>
        Array.from(plane, (_, node) => {
          plane[node] = 1;
          const column = internalForces(model, layout, terms).flatMap((forces) => [...forces]);
          plane[node] = 0;
          return column;
        }),
      );
    });
    const values = new EigenvalueDecomposition(new Matrix(stiffness), { assumeSymmetric: true })
      .realEigenvalues;
    expect(values.filter((value) => value < 1e-9 * values.at(-1))).toHaveLength(6);
  });

  it.each([
    [2, 8, 3e-3],
    [4, 40, 3e-4],
  ])('of order %i does not lock at L/t = 1e4', (order, size, within) => {
    // Woinowsky-Krieger's equilateral triangle of height a, at its centroid: q a⁴ / (972 D).
    const points = [
      [100, 0],
      [-50, 50 * Math.sqrt(3)],
      [-50, -50 * Math.sqrt(3)],
    ];
    const { probes } = run(
      square(steel(0.015), {
        geometry: { shape: 'polygon', points },
        supports: { all: 'simple' },
        probes: { centre: { x: 0, y: 0 } },
        mesh: { order, size, boundaryLayer: false },
        solver: { method: 'block' },
      }),
    );
    expect(relative(probes.centre.uz, (-1e-9 * 150 ** 4) / 972 / rigidity(0.015))).toBeLessThan(within);
  });

  it('on a simply supported circle is not clamped by the kinks of a low order', () => {
    const disc = {
      geometry: { shape: 'disc', radius: 100 },
      supports: { all: 'simple' },
      probes: { centre: { x: 0, y: 0 } },
    };
    const { probes } = run(
      square(steel(0.02), {
        ...disc,
        mesh: { order: 2, size: 20, boundaryLayer: false },
        solver: { method: 'block' },
      }),
    );
    expect(relative(probes.centre.uz, (-1e-9 * 100 ** 4 * 5.3) / 1.3 / 64 / rigidity(0.02))).toBeLessThan(
      0.01,
    );
  });
});

describe('against the exact solution', () => {
  const pagano = (slenderness, angles) =>
    square(plies(angles, 100 / slenderness), {
      materials: { carbon: PAGANO },
      supports: { all: 'simple' },
      loads: [{ face: 'top', traction: { z: 'sin(pi * x / 100) * sin(pi * y / 100)' } }],
      probes: { centre: { x: 50, y: 50 }, inside: { x: 20, y: 30, z: '0.1234 * thickness' } },
    });

  it("Pagano's plate has no round-off drift at L/t = 1e5", () => {
    const [auto, exact] = ['auto', 'exact'].map((method) =>
      run({ ...pagano(1e5, [0, 90, 90, 0]), solver: { method } }),
    );
    expect(auto.converged).toBe(true);
    expect(relative(auto.probes.centre.uz, exact.probes.centre.uz)).toBeLessThan(1e-5);
    expect(relative(auto.strainEnergy, exact.strainEnergy)).toBeLessThan(1e-5);
  });

  it.each([2, 1e4])('200 plies at L/t = %i', (slenderness) => {
    const stack = pagano(
      slenderness,
      Array.from({ length: 200 }, (_, k) => (k % 3 === 0 ? 90 : 0)),
    );
    const [auto, exact] = ['auto', 'exact'].map((method) => run({ ...stack, solver: { method } }));
    expect(auto.converged).toBe(true);
    for (const name of ['uz', 'sxx', 'sxz', 'syz', 'szz'])
      expect(relative(auto.probes.inside[name], exact.probes.inside[name]), name).toBeLessThan(5e-3);
  });

  it("the series' field has its own σzz near the edges under a uniform load, and so has auto", () => {
    const uniform = {
      ...pagano(500, [0, 90]),
      loads: [{ face: 'top', pressure: 1 }],
      probes: { near: { x: 94, y: 87, z: -0.01 } },
    };
    const [auto, exact] = ['auto', 'exact'].map((method) => solutionOf({ ...uniform, solver: { method } }));
    for (const solution of [auto, exact])
      expect(evaluate(solution, uniform.probes.near).szz).toBeCloseTo(exact.summary.probes.near.szz, 2);
  });

  it('a patch on a thick cross-ply, with the transverse stresses under it and beside it', () => {
    const patch = {
      ...pagano(8, [0, 90, 0]),
      loads: [{ face: 'top', pressure: 1, patch: { x: [30, 55], y: [40, 80] } }],
    };
    const [auto, exact] = ['auto', 'exact'].map((method) => solutionOf({ ...patch, solver: { method } }));
    expect(relative(auto.summary.strainEnergy, exact.summary.strainEnergy)).toBeLessThan(2e-4);
    for (const point of [
      { x: 42, y: 60, z: 3 },
      { x: 58, y: 50, z: -1 },
      { x: 20, y: 20, z: 0 },
    ]) {
      for (const name of ['sxz', 'syz', 'szz'])
        expect(Math.abs(evaluate(auto, point)[name] - evaluate(exact, point)[name]), name).toBeLessThan(0.01);
    }
  });
});

describe('what is reported', () => {
  it("a simply supported square gives each edge a quarter of the load, and Navier's peak stress at the centre", () => {
    const { reactions, balance, extremes } = run(
      square(steel(0.5), { supports: { all: 'simple' }, loads: [{ face: 'top', pressure: 1e-4 }] }),
    );
    for (const edge of ['left', 'right', 'front', 'back']) expect(reactions[edge][2]).toBeCloseTo(0.25, 5);
    expect(balance.load[2]).toBeCloseTo(-1, 10);
    expect(balance.imbalance).toBeLessThan(1e-7);
    expect(extremes.sxx.max).toMatchObject({
      x: expect.closeTo(50, 0),
      y: expect.closeTo(50, 0),
      z: -0.25,
      ply: 1,
      singular: false,
    });
    expect(relative(extremes.sxx.max.value, (6 * 0.04789) / 0.5 ** 2)).toBeLessThan(1e-3);
  });

  it('peaks on a clamped edge and under a point force are flagged, and the deflection is still right', () => {
    expect(run(square(steel(5))).extremes.sxx.max.singular).toBe(true);
    const summary = run(
      square(steel(0.2), {
        supports: { all: 'simple' },
        loads: [{ face: 'top', force: { z: -0.1 }, at: { x: 50, y: 50 } }],
      }),
    );
    expect(summary.converged).toBe(true);
    expect(summary.extremes.sxx.min.singular).toBe(true);
    expect(summary.warnings.join()).toMatch(/concentrated force/);
    expect(relative(summary.probes.centre.uz, (-0.0116008 * 0.1 * 100 ** 2) / rigidity(0.2))).toBeLessThan(
      1e-3,
    );
  });

  it("a plate twisted by its free corner has plate theory's deflection, P a b / (2 (1 - ν) D)", () => {
    const loads = [{ face: 'top', force: { z: 1e-6 }, at: { x: 100, y: 100 } }];
    const description = square(steel(0.02), {
      supports: { left: 'simple-soft', front: 'simple-soft' },
      loads,
    });
    for (const method of ['auto', 'kirchhoff']) {
      expect(
        relative(
          run({ ...description, solver: { method } }).probes.centre.uz,
          (1e-6 * 50 * 50) / 1.4 / rigidity(0.02),
        ),
      ).toBeLessThan(1e-3);
    }
  });
});

it('a plate that two rollers only tilt has no stress', () => {
  const roller = (x, uz) => ({ face: 'bottom', x, contact: 2, uz });
  const { probes, accuracy } = run({
    geometry: { shape: 'rectangle', length: 120, width: 40 },
    layers: plies([0, 90, 90, 0], 1.2),
    supports: { near: roller(10, 0.1), far: roller(110, 0.5) },
    probes: { p: { x: 85, y: 20, z: 'top' } },
  });
  expect(accuracy).toBe('met');
  expect(probes.p.uz).toBeCloseTo(0.4, 6);
  expect(Math.abs(probes.p.sxx)).toBe(0);
});
