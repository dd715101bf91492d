import { describe, expect, it } from 'vitest';
import references from './references.json';
import { createLocator } from '../../src/fields/locate';
import { columnAt, levelAt, stateAt } from '../../src/fields/sample';
import { QUANTITIES } from '../../src/fields/solution';
import { plyStiffness } from '../../src/section/stiffness';
import { exactRefusal } from '../../src/theory/exact/refusal';
import { solveExact } from '../../src/theory/exact/solveExact';
import { caseOf, exactOf, gridsOf } from './exactOf';

const ply = { E1: 25, E2: 1, G12: 0.5, G23: 0.2, nu12: 0.25, nu23: 0.25 };
const solid = { E: 1000, nu: 0.3 };
const strip = { shape: 'strip', length: 1 };
const rectangle = { shape: 'rectangle', length: 1, width: 2 };
const slab = (geometry, thickness, loads, material = solid) => ({
  geometry,
  materials: { material },
  layers: [{ material: 'material', thickness }],
  supports: { all: 'simple' },
  loads,
});
const laminate = (geometry, layup, loads, support = 'simple') => ({
  geometry,
  materials: { ply },
  layers: [{ material: 'ply', layup, plyThickness: 0.1 }],
  supports: { all: support },
  loads,
});
const pressure = [{ face: 'top', pressure: 1 }];
const expectRatio = (value, expected, tolerance) =>
  expect(Math.abs(value / expected - 1)).toBeLessThan(tolerance);

describe('against an independent transfer-matrix program, to its eight digits', () => {
  it.each(references)('$name', ({ name, case: lines, expected }) => {
    const exact = exactOf(lines.join('\n'));
    for (const [path, value] of Object.entries(expected)) {
      const [, probe, quantity] = path.split('.');
      const at = exact.source.probes.find((candidate) => candidate.name === probe);
      const found = at ? exact.stateAt(at.x, at.y, at.z)[quantity] : exact.strainEnergy;
      // The graded reference has five digits; the next test pins the rest.
      expectRatio(found, value, name.includes('graded') ? 2e-5 : 1e-7);
    }
  });
});

it('gives for a graded plate the limit of many homogeneous layers', () => {
  const graded = slab(rectangle, 0.2, [{ face: 'top', pressure: 'sin(pi*x) * sin(pi*y/2)' }], {
    E: '70 + 310*zeta^2',
    nu: 0.3,
  });
  const [coarse, fine] = [100, 200].map((count) => {
    const zetas = Array.from({ length: count }, (_, k) => (k + 0.5) / count);
    const materials = Object.fromEntries(
      zetas.map((zeta, k) => [`m${k}`, { E: 70 + 310 * zeta ** 2, nu: 0.3 }]),
    );
    const layers = zetas.map((_, k) => ({ material: `m${k}`, thickness: 0.2 / count }));
    return exactOf({ ...graded, materials, layers }).strainEnergy;
  });
  expectRatio(exactOf(graded).strainEnergy, (4 * fine - coarse) / 3, 1e-8);
});

describe('at L/t = 100,000', () => {
  const t = 1e-5;
  const rigidity = (1000 * t ** 3) / (12 * (1 - 0.3 ** 2));

  it('is plate theory for a strip under a uniform load', () => {
    const exact = exactOf(slab(strip, t, pressure));
    expectRatio(exact.stateAt(0.5, 0, 0).uz, -5 / (384 * rigidity), 1e-8);
    expectRatio(exact.strainEnergy, 1 / (240 * rigidity), 1e-8);
    expectRatio(exact.stateAt(0.5, 0, -t / 2).sxx, 0.75 / t ** 2, 1e-8);
    expectRatio(exact.stateAt(0.25, 0, 0).sxz, -0.375 / t, 1e-5);
  });

  it("is Navier's solution for a plate", () => {
    const exact = exactOf(slab(rectangle, t, [{ face: 'top', traction: { z: 'sin(pi*x) * sin(pi*y/2)' } }]));
    const centre = exact.stateAt(0.5, 1, t / 4);
    expectRatio(centre.uz, 1 / (rigidity * (1.25 * Math.PI ** 2) ** 2), 1e-8);
    expectRatio(centre.szz, 27 / 32, 1e-8);
  });
});

it("gives Flamant's and Boussinesq's stresses close under a force on a deep block", () => {
  const force = (at) => [{ face: 'top', force: { z: -1 }, at }];
  const [depth, top] = [0.005, 1];
  const line = exactOf(slab(strip, 2, force({ x: 0.5 })));
  expectRatio(line.stateAt(0.5 + depth, 0, top - depth).szz, -2 / (4 * Math.PI * depth), 1e-4);
  const point = exactOf(slab(rectangle, 2, force({ x: 0.5, y: 1 })));
  expectRatio(point.stateAt(0.5, 1, top - depth).szz, -3 / (2 * Math.PI * depth ** 2), 1e-4);
});

it("gives Meyer-Piening's deflection of a sandwich under a patch", () => {
  const constants = (E1, E2, E3, G, nu) => ({
    E1,
    E2,
    E3,
    G12: G,
    G13: G,
    G23: G,
    nu12: nu,
    nu13: nu,
    nu23: nu,
  });
  const exact = exactOf({
    units: 'mm',
    geometry: { shape: 'rectangle', length: 100, width: 200 },
    materials: { skin: constants(70000, 71000, 69000, 26000, 0.3), core: constants(3, 3, 2.8, 1, 0.25) },
    layers: [
      ['skin', 0.5],
      ['core', 11.4],
      ['skin', 0.1],
    ].map(([material, thickness]) => ({ material, thickness })),
    supports: { all: 'simple' },
    loads: [{ face: 'top', pressure: 1, patch: { x: [47.5, 52.5], y: [90, 110] } }],
  });
  expectRatio(exact.stateAt(50, 100, 6).uz, -3.789, 3e-3);
  expect(exact.seriesError).toBeLessThan(1e-3);
  expect([exact.stateAt(52.4, 100, 6).szz, exact.stateAt(52.6, 100, 6).szz]).toEqual([-1, 0]);
});

describe('under shear, body and uneven loads', () => {
  const mixed = [
    { face: 'top', traction: { x: '1 + y', y: 'x^2', z: 'exp(x*y)' } },
    { face: 'bottom', pressure: 2, patch: { x: [-1, 0.8] } },
    { bodyForce: { x: 3, y: 'x', z: -5 } },
  ];
  const waves = [
    { face: 'bottom', traction: { x: 'cos(pi*x)', y: 'cos(2*pi*x)', z: 'x' } },
    { bodyForce: { z: -5 } },
  ];
  // Each with its body force and its tractions on the bottom face at (0.4, 0.7), and its total load.
  const cases = [
    [
      laminate(rectangle, '[0/90]', mixed),
      [3, 0.4, -5],
      [0, 0, 2],
      [5.2, 2 / 3 + 0.2, 3.683871510540412 + 3.2 - 2],
    ],
    [
      laminate(strip, '[30/-50]', waves, 'simple-soft'),
      [0, 0, -5],
      [Math.cos(0.4 * Math.PI), Math.cos(0.8 * Math.PI), 0.4],
      [0, 0, -0.5],
    ],
  ];

  it.each(cases)('satisfies the equations of elasticity in case %#', (description, body, traction, total) => {
    const exact = exactOf(description);
    const point = [0.4, 0.7, 0.03];
    const step = 1e-4;
    const slopes = [0, 1, 2].map((axis) => {
      const [before, after] = [-step, step].map((shift) =>
        exact.stateAt(...point.with(axis, point[axis] + shift)),
      );
      return Object.fromEntries(QUANTITIES.map((name) => [name, (after[name] - before[name]) / (2 * step)]));
    });
    const [dx, dy, dz] = slopes;
    expect(dx.sxx + dy.sxy + dz.sxz).toBeCloseTo(-body[0], 2);
    expect(dx.sxy + dy.syy + dz.syz).toBeCloseTo(-body[1], 2);
    expect(dx.sxz + dy.syz + dz.szz).toBeCloseTo(-body[2], 2);

    const strain = [dx.ux, dy.uy, dz.uz, dz.uy + dy.uz, dz.ux + dx.uz, dy.ux + dx.uy];
    const stiffness = plyStiffness(exact.source.plies[1], point[2]);
    QUANTITIES.slice(3).forEach((name, row) => {
      expect(exact.stateAt(...point)[name]).toBeCloseTo(
        strain.reduce((sum, value, k) => sum + stiffness[6 * row + k] * value, 0),
        3,
      );
    });

    const nearFace = exact.stateAt(0.4, 0.7, -0.1 + 1e-8);
    [nearFace.sxz, nearFace.syz, nearFace.szz].forEach((stress, k) =>
      expect(-stress).toBeCloseTo(traction[k], 3),
    );
    total.forEach((load, k) => {
      expect(Object.values(exact.reactions).reduce((sum, reaction) => sum + reaction[k], load)).toBeCloseTo(
        0,
        4,
      );
    });
  });

  it.each(cases)('puts the same fields on the grids in case %#', (description) => {
    const exact = exactOf(description);
    const locate = createLocator(exact.plane);
    for (const [point, level] of [
      [6, 0],
      [7, 2],
      [8, 9],
    ]) {
      const [x, y, z] = [exact.plane.x[point], exact.plane.y[point], exact.thickness.z[level]];
      const [onGrid, summed] = [
        stateAt(exact, columnAt(exact, locate(x, y)), levelAt(exact, z)),
        exact.stateAt(x, y, z),
      ];
      for (const kind of [QUANTITIES.slice(0, 3), QUANTITIES.slice(3)]) {
        const largest = Math.max(...kind.map((name) => Math.abs(summed[name])));
        for (const name of kind)
          expect(Math.abs(onGrid[name] - summed[name]), name).toBeLessThan(1e-3 * largest);
      }
    }
  });
});

it('draws fields under a force that do not ring', () => {
  const source = caseOf(
    slab({ ...rectangle, width: 1 }, 0.05, [{ face: 'top', force: { z: -1 }, at: { x: 0.5, y: 0.5 } }]),
  );
  const grids = gridsOf(source, 12, 6);
  const exact = { ...grids, ...solveExact(source, grids) };
  const onGrid = stateAt(
    exact,
    columnAt(exact, createLocator(exact.plane)(0.62, 0.5)),
    levelAt(exact, 0.025),
  );
  expectRatio(onGrid.syy, exact.stateAt(0.62, 0.5, 0.025).syy, 0.02);
});

it('shares the load between the edges', () => {
  const force = (x, y) => [{ face: 'top', force: { z: -1 }, at: { x, y } }];
  const upward = (description) =>
    Object.values(exactOf(description).reactions).map((reaction) => reaction[2]);
  const close = (...values) => values.map((value) => expect.closeTo(value, 5));
  expect(upward(slab(strip, 0.3, force(0.25)))).toEqual(close(0.75, 0.25));
  expect(upward(slab({ ...rectangle, width: 1 }, 0.3, pressure))).toEqual(close(0.25, 0.25, 0.25, 0.25));
  expect(upward(slab(rectangle, 0.3, force(1, 0.5)))).toEqual(close(0, 1, 0, 0));
});

it('gives zero for no load, and owns up to the infinite energy under a force', () => {
  const unloaded = exactOf(slab(rectangle, 0.1, [{ face: 'top', pressure: 0 }]));
  expect([unloaded.strainEnergy, unloaded.seriesError, unloaded.stateAt(0.5, 1, 0).uz]).toEqual([0, 0, 0]);
  expect(
    exactOf(slab(strip, 0.5, [{ face: 'top', force: { z: -1 }, at: { x: 0.5 } }])).seriesError,
  ).toBeGreaterThan(0.1);
});

it.each([
  [slab({ shape: 'disc', radius: 1 }, 0.1, pressure), /only for strips/],
  [laminate(rectangle, '[0/45]', pressure), /ply 2 couples/],
  [laminate(rectangle, '[0/90]', pressure, 'simple-soft'), /left edge is not/],
  [laminate(strip, '[0/90]', pressure, 'clamped'), /left end is not/],
  [laminate(strip, '[0/45]', pressure), /simple-soft/],
  [slab(strip, 0.1, [{ face: 'top', traction: { x: 1 } }]), /add up to zero/],
  [slab(rectangle, 0.1, [{ edge: 'left', traction: { z: 1 } }]), /no load on an edge/],
  [slab(rectangle, 0.1, [{ bodyForce: { x: 'z' } }]), /varies with z/],
])('says why it does not apply to case %#', (description, reason) => {
  expect(exactRefusal(caseOf(description)).message).toMatch(reason);
});
