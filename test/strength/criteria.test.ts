import { describe, expect, it } from 'vitest';
import { numberNodes } from '../../src/plane/nodes';
import { meshOutline } from '../../src/plane/mesher/mesh';
import { polar } from '../../src/geometry/vector';
import { rectangleMesh, stripMesh } from '../../src/plane/tensorMesh';
import { QUANTITIES } from '../../src/fields/solution';
import { searchForFailure } from '../../src/strength/assess';
import { exposureMap } from '../../src/strength/map';

const assessStrength = (...given) => searchForFailure(...given).report;

const strength = { Xt: 2000, Xc: 1000, Yt: 50, Yc: 200, Zt: 40, Zc: 250, S12: 80, S13: 70, S23: 60 };
const SQUARE = rectangleMesh([0, 4, 10], [0, 10]);

/** Fields with given stresses, numbers or functions of x and y, that are the same through unit plies. */
function fieldsOf(
  stresses,
  { plies = [{ strength }, { strength }], mesh = SQUARE, singularities = [] } = {},
) {
  const plane = numberNodes(mesh, 6).grid;
  const z = Float64Array.from(plies.flatMap((_, k) => [k, k + 1]));
  const valueOf = (stress = 0, k) => (typeof stress === 'number' ? stress : stress(plane.x[k], plane.y[k]));
  return {
    plane,
    thickness: { order: 1, ply: Int32Array.from(plies.keys()), z },
    plies: plies.map((ply, k) => ({ material: 'tape', angle: 0, bottom: k, top: k + 1, ...ply })),
    planes: QUANTITIES.map((name) => plane.x.map((_, k) => valueOf(stresses[name], k))),
    quantities: Object.fromEntries(
      QUANTITIES.map((name, k) => [name, { planeIndex: [k], profiles: [z.map(() => 1)] }]),
    ),
    singularities,
  };
}

function verdicts(stresses, options) {
  const { plies, interfaces } = assessStrength(fieldsOf(stresses, options));
  const lowest = [...plies, ...interfaces].filter(({ ply }) => ply === 1);
  return Object.fromEntries(lowest.map((failure) => [failure.criterion, failure]));
}

const failure = (loadFactor, rest) =>
  expect.objectContaining({ loadFactor: expect.closeTo(loadFactor, 6), ...rest });

describe('the criteria', () => {
  it.each([
    [{ sxx: 1 }, 2000, 'tension 11', 'fibre tension'],
    [{ sxx: -1 }, 1000, 'compression 11', 'fibre compression'],
    [{ syy: 1 }, 50, 'tension 22', 'matrix tension'],
    [{ syy: -1 }, 200, 'compression 22', 'matrix compression'],
    [{ szz: 1 }, 40, 'tension 33', 'matrix tension'],
    [{ szz: -1 }, 250, 'compression 33', 'matrix compression'],
    [{ sxy: -1 }, 80, 'shear 12', 'matrix tension'],
    [{ sxz: 1 }, 70, 'shear 13', 'matrix tension'],
    [{ syz: 1 }, 60, 'shear 23', 'matrix tension'],
  ])('all give the strength under %o alone', (stresses, limit, component, mode) => {
    expect(verdicts(stresses)).toMatchObject({
      'maximum stress': failure(limit, { mode: component }),
      'Tsai-Wu': failure(limit),
      Hashin: failure(limit, { mode }),
    });
  });

  it('combine stresses as their formulas do', () => {
    // (600 / 2000)² + (32 / 80)² = 1/4.
    expect(verdicts({ sxx: 600, sxy: 32 }).Hashin).toEqual(failure(2, { mode: 'fibre tension' }));
    // ((15 + 10) / 50)² + (15² - 15 · 10) / 60², with σ33 = 8 scaled by Yt / Zt.
    expect(verdicts({ syy: 15, szz: 8, syz: 15 }).Hashin).toEqual(failure((1 / 4 + 1 / 48) ** -0.5));
    // -((200 / 120)² - 1) 90 / 200 λ + ((90 / 120)² + (40 / 80)²) λ² = 1.
    expect(verdicts({ syy: -90, sxy: 40 }).Hashin).toEqual(failure((0.8 + Math.sqrt(0.64 + 3.25)) / 1.625));
    // Linear part -0.5 + 0.3; quadratic part 0.5 + 0.04 - √(0.5 · 0.04) + 0.25.
    const quadratic = 0.79 - Math.sqrt(0.02);
    expect(verdicts({ sxx: 1000, syy: 20, sxy: 40 })['Tsai-Wu']).toEqual(
      failure((0.2 + Math.sqrt(0.04 + 4 * quadratic)) / (2 * quadratic)),
    );
  });

  it('open an interface in tension and shear, not in compression', () => {
    // (8 / 40)² + (28 / 70)² + (24 / 60)² = 0.6².
    expect(verdicts({ szz: 8, sxz: 28, syz: 24 }).delamination).toEqual(failure(1 / 0.6, { z: 1 }));
    expect(verdicts({ szz: -100, sxz: 35 }).delamination).toEqual(failure(2));
    expect(verdicts({ szz: -100 }).delamination).toBeUndefined();
    expect(verdicts({ sxz: 30 }, { plies: [{ strength }, { strength, angle: 90 }] }).delamination).toEqual(
      failure(2),
    );
  });

  it('yield a metal by von Mises, whatever the mean stress', () => {
    const metal = { plies: [{ yield: 300 }, { yield: 300 }] };
    expect(verdicts({ sxx: 600, syy: 500, szz: 500 }, metal)).toEqual({ 'von Mises': failure(3) });
    expect(verdicts({ syz: 100 }, metal)).toEqual({ 'von Mises': failure(Math.sqrt(3)) });
  });

  it("work in the ply's axes", () => {
    const turned = (angle) => verdicts({ sxy: 10 }, { plies: [{ strength, angle }] })['maximum stress'];
    expect(turned(45)).toEqual(failure(20, { mode: 'compression 22' }));
    expect(turned(-45)).toEqual(failure(5, { mode: 'tension 22' }));
  });
});

describe('the report', () => {
  it('names the weakest ply, and the materials that it could not judge', () => {
    const plies = [{ strength }, { material: 'foam' }, { strength, angle: 90 }];
    const report = assessStrength(fieldsOf({ sxx: 10 }, { plies }));
    expect(report).toMatchObject({
      first: failure(5, { ply: 3, averaged: false }),
      unassessed: ['foam'],
      averagingDistance: 0.75,
    });
  });

  it('is absent without strengths or without stress', () => {
    expect(assessStrength(fieldsOf({ sxx: 1 }, { plies: [{}] }))).toBeUndefined();
    expect(assessStrength(fieldsOf({}))).toBeUndefined();
  });

  it('finds a peak between the points of the grid', () => {
    const { first } = assessStrength(fieldsOf({ syy: (x, y) => 50 - (x - 6.3) ** 2 - (y - 3.9) ** 2 }));
    expect([first.loadFactor, first.x, first.y]).toEqual([
      expect.closeTo(1, 3),
      expect.closeTo(6.3, 0),
      expect.closeTo(3.9, 0),
    ]);
  });
});

describe('beside a singularity', () => {
  // 50 - 3 r falls to a mean of 47 over the first 2.
  const falling = (distance) => ({ syy: (x, y) => 50 - 3 * distance(x, y) });
  const rim = Array.from({ length: 8 }, (_, side) => ({
    cause: 'free edge',
    points: Array.from({ length: 9 }, (_, k) => polar([0, 0], 400, (Math.PI * (side + k / 8)) / 4)),
  }));
  const disc = meshOutline({ shape: 'disc', radius: 400, holes: [] }, { size: 400, patches: [], points: [] });

  it.each([
    [
      'a straight edge',
      falling((x) => x),
      SQUARE,
      [
        {
          cause: 'clamped edge',
          points: [
            [0, 0],
            [0, 10],
          ],
        },
      ],
      47,
    ],
    [
      'the end of a strip',
      falling((x) => 10 - x),
      stripMesh([0, 9, 10]),
      [{ cause: 'clamped edge', points: [[10, 0]] }],
      47,
    ],
    // 50 - (400² - r²) / 4000, whose mean over the last 2 is 50 - 0.2 + 1 / 3000.
    ['a curved edge', { syy: (x, y) => 10 + (x * x + y * y) / 4000 }, disc, rim, 49.8 + 1 / 3000],
    // 50 - r², whose mean over a disc of radius 2 is 48.
    [
      'a force',
      { syy: (x, y) => 50 - (x - 4) ** 2 - (y - 5) ** 2 },
      SQUARE,
      [{ cause: 'point force', points: [[4, 5]] }],
      48,
    ],
  ])(
    'the stress at %s is its mean over the distance, in the report and on the map',
    (_, stresses, mesh, singularities, mean) => {
      const fields = fieldsOf(stresses, { mesh, singularities });
      const { first } = assessStrength(fields, { averagingDistance: 2 });
      expect([first.loadFactor, first.averaged]).toEqual([expect.closeTo(50 / mean, 5), true]);
      expect(Math.max(...exposureMap(fields, { averagingDistance: 2 })())).toBeCloseTo(mean / 50, 5);
      expect(exposureMap(fields, { averagingDistance: 2 }).at([first.x, first.y])).toBeCloseTo(mean / 50, 5);
    },
  );
});

it('maps one ply or one criterion', () => {
  const fields = fieldsOf({ sxx: (x) => 100 * x }, { plies: [{ strength }, { strength, angle: 90 }] });
  const map = exposureMap(fields);
  const expected = (limit) => Array.from(fields.plane.x, (x) => expect.closeTo((100 * x) / limit, 9));
  expect([...map({ plyIndex: 0 })]).toEqual(expected(2000));
  expect([...map()]).toEqual(expected(50));
  expect([...map({ criterion: 'delamination' })]).toEqual(expected(Infinity));
});

it('reads the map exactly up to the border of what is left out, and not beyond it', () => {
  const side = [
    [10, 0],
    [10, 10],
  ];
  const map = exposureMap({ ...fieldsOf({ syy: 40 }), ignored: [{ points: side, distance: 3 }] });
  expect([5, 6.9, 7.1].map((x) => map.at([x, 5]))).toEqual([
    expect.closeTo(40 / 50, 9),
    expect.closeTo(40 / 50, 9),
    undefined,
  ]);
});
