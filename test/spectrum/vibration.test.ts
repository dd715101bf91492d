import { describe, expect, it } from 'vitest';
import { evaluate, parseCase, shapeOf } from '../../src/index';
import { expectNear, plate, RHO, rigidity, run, solutionOf, steel, strip } from '../loads/support';
import { plies } from '../solver/support';
import { navier, range } from './navier';
import { expectValues, MATERIALS, sandwich } from './support';

const hertz = (squared) => Math.sqrt(squared) / (2 * Math.PI);
const ofBeam = (length, roots) => roots.map((root) => hertz(((root / length) ** 4 * rigidity(1)) / RHO));
const OF_BEAMS = 3e-4;

describe('frequencies', () => {
  it('of a thick sandwich strip include those where the core breathes', () => {
    const description = strip(100, sandwich(steel(1)[0], 30), {
      materials: MATERIALS,
      supports: { all: 'simple' },
      vibration: { count: 12 },
    });
    // With no half-wave, the ends hold uy and uz, and leave the skins to slide against each other.
    const sliding = hertz((2 * (60 / 2.6)) / 30 / (RHO + (6e-11 * 30) / 6));
    const truths = [sliding, ...navier(description, range(1, 12), [0]).map(hertz)];
    expectValues(
      description,
      truths.sort((a, b) => a - b),
      1e-3,
    );
  });

  it('of a cross-ply plate agree with exact 3D waves', () => {
    const description = plate(150, 40, plies([0, 90, 90], 1), {
      supports: { all: 'simple' },
      vibration: { count: 8 },
    });
    expectValues(description, navier(description, range(1, 9), [1, 2]).map(hertz));
  });

  it('of a free strip leave out its rigid motions', () => {
    expectValues(
      strip(500, steel(1), { vibration: { count: 3 } }),
      ofBeam(500, [4.730041, 7.853205, 10.995608]),
      OF_BEAMS,
    );
  });

  it('of a strip on two rollers at the nodes of its free shape begin with that shape', () => {
    const supports = Object.fromEntries(
      [0.224158, 0.775842].map((at, k) => [`r${k}`, { face: 'bottom', x: 500 * at, uz: 0 }]),
    );
    expectValues(
      strip(500, steel(1), { supports, vibration: { count: 1 } }),
      ofBeam(500, [4.730041]),
      OF_BEAMS,
    );
  });

  it('rise under tension, as a string’s do, only with prestress', () => {
    const description = (prestress) =>
      strip(500, steel(1), {
        supports: { all: 'simple' },
        loads: [{ running: { Nx: 40 } }],
        vibration: { count: 2, prestress },
      });
    const unloaded = ofBeam(500, [Math.PI, 2 * Math.PI]);
    expectValues(description(false), unloaded, OF_BEAMS);
    expectValues(
      description(true),
      unloaded.map((own, k) => Math.hypot(own, ((k + 1) / 1000) * Math.sqrt(40 / RHO))),
      OF_BEAMS,
    );
  });

  it('are none beyond buckling, and that is said', () => {
    const summary = run(
      strip(500, steel(1), {
        supports: { all: 'simple' },
        loads: [{ running: { Nx: -1 } }],
        vibration: { prestress: true },
      }),
    );
    expect(summary).toMatchObject({
      converged: false,
      vibration: [],
      warnings: [expect.stringMatching(/loads buckle the part/)],
    });
  });

  it('come with a warning on a half model', () => {
    expect(
      run(
        strip(250, steel(1), { supports: { left: 'simple', right: 'symmetry' }, vibration: { count: 1 } }),
      ).warnings.join(),
    ).toMatch(/only symmetric modes/);
  });
});

it('a shape can be evaluated, and has a peak of 1', () => {
  const solution = solutionOf(strip(300, steel(1), { supports: { all: 'simple' }, vibration: { count: 2 } }));
  const [at75, at100] = [75, 100].map(
    (x) => evaluate(shapeOf(solution, 'vibration', 1), { x, y: 0, z: 0 }).uz,
  );
  expectNear(Math.abs(at75), 1, 0.01);
  expectNear(at100 / at75, Math.sin((2 * Math.PI) / 3), 0.001);
  expect(shapeOf(solution, 'buckling', 0)).toBeUndefined();
});

it.each([
  ['vibration: {count: 0}', /count/],
  ['vibration: {count: 51}', /50/],
  ['vibration: {count: 2.5}', /whole/],
  ['vibration:', /has no value/],
  ['buckling: {}', /Nothing can buckle/],
  ['vibration: {}\nsolver: {method: exact}', /solves no vibration/],
  [
    'vibration: {}\nlayers: [{material: bare, thickness: 1}]',
    /bare needs density, for the vibration on line 4/,
  ],
])('%j is refused', (section, message) => {
  const layers = section.includes('layers') ? '' : 'layers: [{material: steel, thickness: 1}]';
  const materials = '{steel: {E: 2e5, nu: 0.3, density: 7.85 g/cm^3}, bare: {E: 2e5, nu: 0.3}}';
  const { diagnostics } = parseCase(
    `units: mm\ngeometry: {shape: strip, length: 100}\nmaterials: ${materials}\n${section}\n${layers}`,
  );
  expect(diagnostics.filter(({ severity }) => severity === 'error').map((own) => own.message)).toEqual([
    expect.stringMatching(message),
  ]);
});
