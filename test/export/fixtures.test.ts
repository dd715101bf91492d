// CalculiX solves the exported bricks by its own elements, and takes heat, constraints and springs in its own way.
import { describe, expect, it } from 'vitest';
import { inScratchFolder, obtainCalculix, runCalculix } from '../../bench/peers';
import { calculixInput } from '../../src/exchange/calculix';
import { rectangleMesh } from '../../src/plane/tensorMesh';
import { caseOf, plate, run, strip } from '../loads/support';
import { plies } from '../solver/support';

const layers = plies([20, -50, 90], 3);

describe.skipIf(!obtainCalculix())('CalculiX agrees to 1 %', () => {
  function expectAgreement(description, mesh) {
    const summary = run(description);
    const ours = Object.values(summary.loadCases ?? [summary]).map(({ probes }) =>
      Object.values(probes).flatMap(({ ux, uy, uz }) => [ux, uy, uz]),
    );
    const theirs = inScratchFolder((folder) =>
      runCalculix(folder, calculixInput(caseOf(description), { mesh })),
    ).flat();
    expect(theirs).toHaveLength(ours.flat().length);
    ours.forEach((own, k) => {
      const gap = Math.max(...own.map((value, i) => Math.abs(value - theirs[k * own.length + i])));
      expect(gap / Math.max(...own.map(Math.abs)), `load case ${k + 1}`).toBeLessThan(0.01);
    });
  }

  it('on a strip with every fixture, in a step for each load case', () => {
    const supports = {
      grip: { patch: { x: [0, 8] }, ux: 0, uy: 0, uz: 0 },
      rib: { x: 25, uz: '0.002 * (1 + z / 20)' },
      roller: { face: 'top', x: 42, contact: 3, uz: -0.01 },
      foot: { face: 'bottom', patch: { x: [52, 58] }, ux: 0.003 },
      ground: { face: 'bottom', patch: { x: [62, 75] }, spring: { y: 5, z: 3 } },
      right: { spring: { x: 40, z: 2 } },
    };
    const loadCases = {
      heat: [{ temperature: '-60 + 15 * z + x' }],
      ends: [{ edge: 'right', force: { x: 60, y: 20, z: -3 }, moment: 25 }],
      inertia: [{ gravity: { x: '4000 g', z: '-9000 g' } }, { edge: 'right', pressure: '5 + 3 * z' }],
    };
    expectAgreement(
      strip(80, layers, {
        supports,
        loadCases,
        probes: { a: { x: 16, z: 'top' }, b: { x: 60 }, c: { x: 78, z: 'bottom' } },
        solver: { tolerance: 0.1 },
      }),
    );
  });

  it('on a damp plate that rests on a roller, a foot and an edge spring', () => {
    const supports = {
      left: { spring: { x: 900, y: 900 } },
      roller: { face: 'bottom', x: 6, contact: 4, uz: 0 },
      foot: { face: 'bottom', patch: { x: [20, 24], y: [0, 4] }, uz: 0 },
    };
    const description = plate(24, 12, layers, {
      supports,
      loads: [{ moisture: '0.002 * (1 + z / 3)' }, { face: 'top', pressure: 1 }],
      probes: { a: { x: 14, y: 6, z: 'top' }, b: { x: 22, y: 9, z: 'bottom' } },
      solver: { tolerance: 0.2 },
    });
    expectAgreement(
      description,
      rectangleMesh([0, 0.5, 2, 4, 6, 8, 11, 14, 17, 20, 22, 23.5, 24], [0, 0.5, 2, 4, 6, 9, 11.5, 12]),
    );
  });

  it('that running loads and cure leave a clamped plate in one state', () => {
    const loads = [{ running: { Nx: 80, Nxy: -30, My: 20 } }, { temperature: -90 }];
    const description = plate(20, 10, layers, {
      supports: { left: 'clamped' },
      loads,
      probes: { a: { x: 10, y: 0, z: 'top' }, b: { x: 10, y: 10, z: 'top' } },
      solver: { method: 'kirchhoff' },
    });
    const [a, b] = inScratchFolder((folder) =>
      runCalculix(
        folder,
        calculixInput(caseOf(description), { mesh: rectangleMesh([0, 5, 10, 20], [0, 5, 10]) }),
      ),
    );
    // The two differ by a rigid motion, which a strain does not feel.
    expect((b[1] - a[1]) / 10 / run(description).probes.a.eyy).toBeCloseTo(1, 3);
  });
});

it.each([
  [
    strip(50, layers, { loads: [{ temperature: 5 }, { moisture: 0.01 }] }),
    /temperature or moisture, but not both/,
  ],
  [strip(50, layers, { loads: [{ running: { Nx: 1 } }] }), /no running loads on a strip/],
  [
    plate(50, 20, layers, {
      supports: { a: { face: 'top', spring: { z: 1 } } },
      loads: [{ running: { Nx: 1 } }],
    }),
    /no running loads with a roller, a foot or a spring/,
  ],
])('the export names what it cannot take', (description, message) =>
  expect(() => calculixInput(caseOf(description))).toThrow(message),
);
