import { expect, it } from 'vitest';
import { CARBON, plies, run } from './support';

const materials = {
  carbon: { ...CARBON, strength: { Xt: 2200, Xc: 1400, Yt: 60, Yc: 200, S12: 90 } },
  steel: { E: 200000, nu: 0.3, yield: 300 },
};
const square = { shape: 'rectangle', length: 50, width: 50 };
const steel = [{ material: 'steel', thickness: 2 }];
const loads = [{ face: 'top', pressure: 0.001 }];
const warnings = (description) =>
  run({ materials, loads, solver: { tolerance: 0.05 }, ...description }).warnings.join();

it('`symmetry` is queried where the plies are not their own mirror image', () => {
  const supports = { left: 'simple', front: 'simple', right: 'symmetry', back: 'symmetry' };
  expect(warnings({ geometry: square, supports, layers: plies([45, -45], 2) })).toMatch(/mirror image/);
  expect(warnings({ geometry: square, supports, layers: plies([0, 90], 2) })).toBe('');
  const half = {
    geometry: {
      shape: 'polygon',
      points: [
        [0, 0],
        [50, 0],
        [50, 50],
      ],
    },
    supports: { all: 'clamped', edge3: 'symmetry' },
  };
  expect(warnings({ ...half, layers: plies([45, -45], 2) })).toBe('');
  expect(warnings({ ...half, layers: plies([0, 90], 2) })).toMatch(/mirror image/);
});

it('a failure that a uniform traction causes in soft plies is put down to it', () => {
  const coupon = { geometry: square, layers: plies([0, 90, 90, 0], 1) };
  const pull = [{ edge: 'right', traction: { x: 100 } }];
  expect(warnings({ ...coupon, supports: { left: { ux: 0 } }, loads: pull })).toMatch(/at this loaded edge/);
  expect(warnings({ ...coupon, supports: { left: { ux: 0 }, right: { ux: 0.1 } }, loads: [] })).toBe('');
});

it('a failure at an obtuse corner is put down to its `simple` edges', () => {
  const points = [0, 1, 2, 3, 4, 5].map((k) =>
    [Math.cos, Math.sin].map((part) => 50 * part((k * Math.PI) / 3)),
  );
  const hexagon = { geometry: { shape: 'polygon', points }, layers: steel };
  expect(warnings({ ...hexagon, supports: { all: 'simple' } })).toMatch(/obtuse angle/);
  expect(warnings({ ...hexagon, supports: { all: 'simple-soft' } })).toBe('');
});

it('a failure under a point force says what size was assumed', () => {
  const beam = { geometry: { shape: 'strip', length: 50 }, layers: steel, supports: { all: 'simple' } };
  const force = { face: 'top', force: { z: -1 }, at: { x: 25 } };
  expect(warnings({ ...beam, loads: [force] })).toMatch(/only for the size that was assumed: 1 mm across/);
  expect(warnings({ ...beam, loads: [{ ...force, radius: 2 }] })).toBe('');
});

it('`strength.ignore` that leaves nothing says so', () => {
  const beam = { geometry: { shape: 'strip', length: 50 }, layers: steel, supports: { all: 'simple' } };
  expect(warnings({ ...beam, strength: { ignore: { all: 30 } } })).toMatch(/leaves out the whole part/);
});

it("plate theory's verdict is queried, and its shear is flagged where a clamp meets a free edge", () => {
  const cantilever = { geometry: square, layers: steel, supports: { left: 'clamped' } };
  const summary = run({ materials, loads, ...cantilever, solver: { method: 'kirchhoff' } });
  expect(summary.warnings.join()).toMatch(/Use "auto" for a strength check/);
  expect(summary.extremes.sxz.max.singular).toBe(true);
});

it('the shear on a curved `simple` edge is flagged, since the support keeps the thickness from changing', () => {
  const disc = {
    geometry: { shape: 'disc', radius: 100 },
    layers: steel,
    supports: { all: 'simple' },
    loads,
  };
  expect(run(disc).extremes.sxz.max.singular).toBe(true);
});
