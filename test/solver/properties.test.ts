import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/index';
import { CARBON, plies, randomCase, randomFrom, relative, run, solutionOf } from './support';

const SEEDS = [1, 2, 3, 4];
const SMALL = { elements: [3, 3], order: 3, boundaryLayer: false, thicknessOrder: 2, thicknessElements: 1 };
const direct = (description) => ({ ...description, mesh: SMALL, solver: { method: 'direct' } });

/** An unsymmetric angle-ply plate with unlike supports and loads on no axis of symmetry. */
function lopsidedPlate(seed) {
  const { between } = randomFrom(seed);
  return direct({
    geometry: { shape: 'rectangle', length: 100, width: 80 },
    layers: plies([between(-90, 90), between(-90, 90), between(-90, 90)], between(1, 12)),
    supports: { left: 'clamped', front: 'simple', back: 'simple-soft' },
    loads: [{ face: 'top', traction: { x: 0.3, y: -0.2, z: 1 }, patch: { x: [30, 90], y: [10, 50] } }],
  });
}

/** Displacements agree to `digits` of the largest, and stresses likewise. */
function expectSame(state, expected, digits = 6) {
  for (const kind of ['u', 's']) {
    const names = Object.keys(expected).filter((name) => name[0] === kind);
    const scale = Math.max(...names.map((name) => Math.abs(expected[name])));
    for (const name of names) expect(state[name] / scale, name).toBeCloseTo(expected[name] / scale, digits);
  }
}

const POINT = { x: 61, y: 33, z: 0.21 };

describe.each(SEEDS)('seed %i', (seed) => {
  const plate = lopsidedPlate(seed);
  const state = evaluate(solutionOf(plate), POINT);

  it('reciprocity', () => {
    const half = plate.layers[0].thickness * 1.5;
    const [a, b] = [
      { x: 70, y: 20 },
      { x: 45, y: 62 },
    ];
    const underA = solutionOf({ ...plate, loads: [{ face: 'top', force: { z: 1 }, at: a }] });
    const underB = solutionOf({ ...plate, loads: [{ face: 'bottom', force: { y: 1 }, at: b }] });
    expect(
      relative(evaluate(underA, { ...b, z: -half }).uy, evaluate(underB, { ...a, z: half }).uz),
    ).toBeLessThan(1e-7);
  });

  it('superposition', () => {
    const other = [{ bodyForce: { x: 'z', z: 'y / 80' } }, { edge: 'right', traction: { y: 2 } }];
    const [second, both] = [other, [...plate.loads, ...other]].map((loads) =>
      evaluate(solutionOf({ ...plate, loads }), POINT),
    );
    expectSame(
      both,
      Object.fromEntries(Object.keys(state).map((name) => [name, state[name] + second[name]])),
    );
  });

  it('a quarter turn turns the answer', () => {
    const turned = solutionOf({
      ...plate,
      geometry: { shape: 'rectangle', length: 80, width: 100 },
      layers: plate.layers.map((ply) => ({ ...ply, angle: ply.angle + 90 })),
      supports: { front: 'clamped', right: 'simple', left: 'simple-soft' },
      loads: [{ face: 'top', traction: { x: 0.2, y: 0.3, z: 1 }, patch: { x: [30, 70], y: [30, 90] } }],
    });
    const { ux, uy, uz, sxx, syy, szz, sxy, sxz, syz } = state;
    const expected = { ux: -uy, uy: ux, uz, sxx: syy, syy: sxx, szz, sxy: -sxy, sxz: -syz, syz: sxz };
    expectSame(evaluate(turned, { x: 80 - POINT.y, y: POINT.x, z: POINT.z }), expected);
  });

  it('a mirror in z, with the plies reversed, mirrors the answer', () => {
    const loads = [{ ...plate.loads[0], face: 'bottom', traction: { x: 0.3, y: -0.2, z: -1 } }];
    const mirrored = solutionOf({ ...plate, layers: plate.layers.toReversed(), loads });
    expectSame(evaluate(mirrored, { ...POINT, z: -POINT.z }), {
      ...state,
      uz: -state.uz,
      sxz: -state.sxz,
      syz: -state.syz,
    });
  });

  it('splitting every ply is the same as two elements in each', () => {
    const halves = plate.layers.flatMap((ply) =>
      [1, 2].map(() => ({ ...ply, thickness: ply.thickness / 2 })),
    );
    const refined = solutionOf({ ...plate, mesh: { ...SMALL, thicknessElements: 2 } });
    expectSame(evaluate(solutionOf({ ...plate, layers: halves }), POINT), evaluate(refined, POINT));
  });

  it('no separated method holds more energy than direct', () => {
    const limit = run(plate).strainEnergy;
    const solvers = [
      { method: 'greedy' },
      { method: 'block' },
      { method: 'block', modes: 2 },
      { method: 'auto' },
    ];
    for (const solver of solvers)
      expect(run({ ...plate, solver }).strainEnergy).toBeLessThanOrEqual(limit * (1 + 1e-9));
  });
});

describe('auto', () => {
  it.each(SEEDS)('a change of units changes only units (seed %i)', (seed) => {
    const inMillimetres = randomCase(seed + 10, 'strip');
    const [stress, length] = [1e6, 1e-3];
    const scale = (object, factor) =>
      Object.fromEntries(
        Object.entries(object).map(([key, value]) => [key, key.startsWith('nu') ? value : value * factor]),
      );
    const inMetres = {
      ...inMillimetres,
      units: 'm',
      geometry: { shape: 'strip', length: 100 * length },
      materials: { carbon: scale(CARBON, stress), steel: { E: 2e11, nu: 0.3 }, foam: { E: 1e8, nu: 0.3 } },
      layers: inMillimetres.layers.map((ply) => ({ ...ply, thickness: ply.thickness * length })),
    };
    const [a, b] = [
      [inMillimetres, 1],
      [inMetres, stress],
    ].map(([description, pressure]) => run({ ...description, loads: [{ face: 'top', pressure }] }));
    expect(b.mesh).toEqual(a.mesh);
    expect(relative(b.strainEnergy, a.strainEnergy * stress * length ** 2)).toBeLessThan(1e-7);
    expect(relative(b.extremes.uz.min.value, a.extremes.uz.min.value * length)).toBeLessThan(1e-5);
  });

  it('a plate turned by 25°, with slanted simple and symmetry edges, gives the turned answer', () => {
    const [plain, turned] = [0, 25].map((degrees) => {
      const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
      const turn = ([x, y]) => [c * x - s * y, s * x + c * y];
      const [x, y] = turn([35, 45]);
      return run({
        geometry: {
          shape: 'polygon',
          points: [
            [0, 0],
            [100, 0],
            [100, 80],
            [0, 80],
          ].map(turn),
        },
        layers: plies([degrees, degrees + 90], 2),
        supports: { all: 'simple', edge3: 'symmetry' },
        loads: [{ face: 'top', pressure: 0.01 }],
        probes: { p: { x, y, z: -0.4 } },
      }).probes.p;
    });
    for (const name of ['uz', 's11', 's22', 's12'])
      expect(relative(turned[name], plain[name]), name).toBeLessThan(3e-3);
    expect(relative(turned.s13, plain.s13)).toBeLessThan(0.02);
  });
});

describe('signs, from laminate theory by hand', () => {
  const [q11, q22] = [CARBON.E1, CARBON.E2].map(
    (modulus) => modulus / (1 - (CARBON.nu12 ** 2 * CARBON.E2) / CARBON.E1),
  );

  it.each(['auto', 'block', 'kirchhoff'])(
    '%s: [0/90] in tension curls toward its soft upper ply being longer',
    (method) => {
      // The stiff ply is below, so B < 0, and N alone gives the curvature -w'' = -B N / (A D - B²) > 0.
      const [a, b, d] = [(q11 + q22) / 2, (q22 - q11) / 8, (q11 + q22) / 24];
      const { probes } = run({
        geometry: { shape: 'strip', length: 1000 },
        layers: plies([0, 90], 1),
        supports: { left: 'symmetry' },
        loads: [{ edge: 'right', traction: { x: 1 } }],
        probes: { root: { x: 0 }, middle: { x: 500 } },
        solver: { method },
      });
      expect(
        relative(probes.middle.uz - probes.root.uz, ((b / (a * d - b * b)) * 500 ** 2) / 2),
      ).toBeLessThan(1e-3);
    },
  );

  it('a ply at +30° pulled along x shears with γxy = S16 σ < 0', () => {
    const [c, s] = [Math.sqrt(3) / 2, 0.5];
    const [s11, s22, s12, s66] = [1 / CARBON.E1, 1 / CARBON.E2, -CARBON.nu12 / CARBON.E1, 1 / CARBON.G12];
    const s16 = (2 * s11 - 2 * s12 - s66) * s * c ** 3 - (2 * s22 - 2 * s12 - s66) * s ** 3 * c;
    const { probes } = run({
      geometry: { shape: 'rectangle', length: 40, width: 20 },
      layers: plies([30], 1),
      loads: [
        { edge: 'left', traction: { x: -1 } },
        { edge: 'right', traction: { x: 1 } },
      ],
      probes: { o: { x: 10, y: 5 }, x: { x: 20, y: 5 }, y: { x: 10, y: 15 } },
    });
    expect(s16).toBeLessThan(0);
    expect(relative((probes.x.uy - probes.o.uy + probes.y.ux - probes.o.ux) / 10, s16)).toBeLessThan(1e-4);
    expect(probes.o.s11).toBeCloseTo(c * c, 4);
    expect(probes.o.s12).toBeCloseTo(-c * s, 4);
  });
});
