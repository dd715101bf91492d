import { describe, expect, it } from 'vitest';
import { ALPHA, E, expectNear, NU, plate, rigidity, run, solved, steel, strip } from '../loads/support';
import { plies } from '../solver/support';
import { navier, range } from './navier';
import { expectValues, MATERIALS, sandwich } from './support';

const simple = (running, count, more = {}) => ({
  materials: MATERIALS,
  supports: { all: 'simple', ...more },
  loads: [{ running }],
  buckling: { count },
});
const euler = (length, thickness) => (Math.PI ** 2 * rigidity(thickness)) / length ** 2;
/** Beam theory leaves out shear and the ends' layers. */
const OF_BEAMS = 5e-4;

describe('the lowest factor is found, against exact 3D waves', () => {
  it('where a load pulls one way and pushes the other', () => {
    const description = plate(120, 100, plies([0, 90, 0], 2), simple({ Nx: 30, Ny: -1 }, 3));
    expectValues(description, navier(description, [1, 2], range(1, 16)));
  });

  it('for a double value', () => {
    const description = plate(100, 100, steel(8), simple({ Nx: -1, Ny: -1 }, 3));
    expectValues(description, navier(description, [1, 2, 3], [1, 2, 3]));
  });

  it('for the wrinkles of a strip', () => {
    const description = strip(300, sandwich(steel(0.2)[0], 30), simple({ Nx: -100 }, 3));
    expectValues(description, navier(description, [1, 2, ...range(38, 56)], [0]));
  });

  it('for the wrinkles of a panel, which lie only a little below its buckling as a whole', () => {
    const description = plate(130, 60, sandwich(steel(0.25)[0], 9), simple({ Ny: -100 }, 1));
    expectValues(description, navier(description, [1], range(1, 12)));
  });

  it('for the short waves of a strip on a stiff foundation', () => {
    const description = strip(
      1000,
      steel(0.5),
      simple({ Nx: -100 }, 2, { ground: { face: 'bottom', spring: { z: 3 } } }),
    );
    expectValues(description, navier(description, range(55, 66), [0]));
  });
});

describe('against the theory of beams and plates', () => {
  it('a column under its own weight buckles at Greenhill’s 7.837 D / L³', () => {
    const description = strip(1000, steel(1), {
      supports: { left: 'clamped' },
      loads: [{ bodyForce: { x: -1e-4 } }],
      buckling: { count: 1 },
    });
    expectValues(description, [(7.8373 * rigidity(1)) / 1e9 / 1e-4], OF_BEAMS);
  });

  it('a free column buckles as a pinned one, with a warning that it topples', () => {
    const loads = [
      { edge: 'left', force: { x: 1 } },
      { edge: 'right', force: { x: -1 } },
    ];
    const { warnings } = expectValues(
      strip(500, steel(1), { loads, buckling: { count: 2 } }),
      [1, 4].map((k) => k * euler(500, 1)),
      OF_BEAMS,
    );
    expect(warnings.join()).toMatch(/turn out of its plane/);
  });

  it('a column on two rollers buckles span by span', () => {
    const roller = (x) => ({ face: 'bottom', x, uz: 0 });
    const supports = { left: { ux: 0, uy: 0 }, a: roller(300), b: roller(900) };
    const description = strip(1200, steel(1), {
      supports: { ...supports, right: { ux: -0.012, uy: 0 } },
      buckling: { count: 1 },
    });
    const force = ((E / (1 - NU ** 2)) * 0.012) / 1200;
    // Each end keeps its slope and is free to deflect, as on a line of symmetry between two spans of 600.
    expectValues(description, [euler(600, 1) / force], OF_BEAMS);
  });

  it('a deep cantilever tips sideways at Prandtl’s 4.013 √(EI GJ) / L²', () => {
    const [length, depth] = [2000, 40];
    const description = plate(length, depth, steel(1), {
      supports: { left: 'clamped' },
      loads: [{ edge: 'right', force: { y: 1 } }],
      buckling: { count: 1 },
      solver: { tolerance: 0.03 },
    });
    const stiffness = Math.sqrt(((E * depth) / 12) * (E / 2.6) * (depth / 3 - 0.21));
    // The clamp stops warping over about half the depth, which stiffens it by 1 %.
    expectNear(run(description).buckling[0].loadFactor, (1.01 * 4.013 * stiffness) / length ** 2, 0.01);
  });

  it('a clamped disc buckles at 14.68 D / R²', () => {
    const description = {
      ...plate(0, 0, steel(0.2), {
        supports: { all: 'clamped' },
        loads: [{ running: { Nx: -1, Ny: -1 } }],
        buckling: { count: 3 },
      }),
      geometry: { shape: 'disc', radius: 200 },
    };
    expectValues(
      description,
      [14.682, 26.3746, 26.3746].map((k) => (k * rigidity(0.2)) / 200 ** 2),
      OF_BEAMS,
    );
  });

  it('a pressure all round buckles nothing, since it follows its surfaces', () => {
    const loads = [
      { face: 'both', pressure: 1 },
      { edge: 'right', pressure: 1 },
    ];
    const summary = solved(
      strip(100, steel(2), { supports: { left: { ux: 0, uy: 0 } }, loads, buckling: { count: 1 } }),
    );
    expect(summary.buckling).toEqual([]);
    expect(summary.warnings.join()).toMatch(/turns with its edge/);
  });
});

describe('one verdict', () => {
  const column = (rest) => ({
    ...strip(200, steel(1), { supports: { all: 'simple' }, ...rest }),
    materials: { steel: { ...MATERIALS.steel, yield: 300 } },
  });
  const pushed = [{ running: { Nx: -1 } }];

  it('says which comes first, and the lowest load case governs', () => {
    const loadCases = { pull: [{ running: { Nx: 50 } }], push: pushed };
    const {
      governing,
      verdict,
      loadCases: each,
    } = solved(column({ loadCases, buckling: {}, strength: { safetyFactor: 2 } }));
    expect([governing, verdict.by, each.pull.verdict.by, each.pull.buckling]).toEqual([
      'push',
      'buckling',
      'failure',
      [],
    ]);
    expectNear(verdict.margin, euler(200, 1) / 2 - 1, 0.002);
    expectNear(verdict.next.loadFactor, 300, 0.01);
  });

  it('warns where buckling is not asked for and comes first, and only there', () => {
    expect(run(column({ loads: pushed })).warnings).toEqual([
      expect.stringContaining(`buckles at a load factor of about ${euler(200, 1).toPrecision(3)}`),
    ]);
    expect(run({ ...column({ loads: pushed }), layers: steel(20) }).warnings).toEqual([]);
    expect(run(column({ loads: [{ running: { Nx: 1 } }] })).warnings).toEqual([]);
  });

  it('warns on a part with no supports, at the load of a free column', () => {
    const materials = { steel: { E: 200000, nu: 0.3, yield: 300 } };
    const { warnings } = run(strip(200, steel(1), { materials, loads: [{ running: { Nx: -1 } }] }));
    expect(warnings.join()).toContain(`load factor of about ${euler(200, 1).toPrecision(3)}`);
  });

  it('is zero where heat buckles the part by itself', () => {
    const critical = (4 * euler(200, 1) * (1 - NU)) / (E * ALPHA);
    const loads = [{ temperature: 2 * critical }, { face: 'top', pressure: 1e-4 }];
    const { buckling, warnings } = run(
      strip(200, steel(1), { supports: { all: 'clamped' }, loads, buckling: {} }),
    );
    expect(buckling).toEqual([{ loadFactor: 0, error: 0 }]);
    expect(warnings.join()).toMatch(/by themselves, at 0\.(5|499)/);
  });
});

it('standard PGD buckles too late however thin the part is, and the block does not', () => {
  const description = strip(1000, steel(0.1), {
    supports: { all: 'clamped' },
    loads: [{ running: { Nx: -1 } }],
    buckling: { count: 1 },
  });
  const [greedy, block, plateTheory] = ['greedy', 'block', 'kirchhoff'].map(
    (method) => run({ ...description, solver: { method } }).buckling[0],
  );
  for (const { loadFactor } of [block, plateTheory]) expectNear(loadFactor, 4 * euler(1000, 0.1), 0.001);
  expect(greedy.loadFactor).toBeGreaterThan(1.05 * block.loadFactor);
  expect(greedy.error).toBeNull();
});
