import { expect, it } from 'vitest';
import { solve } from '../../src/index';
import { CARBON, caseOf, plies, relative, run } from '../solver/support';

const materials = {
  carbon: { ...CARBON, strength: { Xt: 2200, Xc: 1400, Yt: 60, Yc: 200, S12: 90 } },
  steel: { E: 200000, nu: 0.3, yield: 300 },
};

it('the verdict at the corner of an angle-ply cantilever settles, within its bar', () => {
  const cantilever = {
    materials,
    geometry: { shape: 'rectangle', length: 60, width: 30 },
    layers: plies([45, -45, -45, 45], 2),
    supports: { left: 'clamped' },
    loads: [{ face: 'top', pressure: 0.001 }],
  };
  const [loose, usual] = [0.05, 0.01].map(
    (tolerance) => run({ ...cantilever, solver: { tolerance } }).strength.first,
  );
  expect(Math.hypot(usual.x, Math.min(usual.y, 30 - usual.y))).toBeLessThan(1);
  expect(usual.error / usual.loadFactor).toBeLessThan(0.03);
  expect(relative(loose.loadFactor, usual.loadFactor)).toBeLessThan(0.03);
  expect(Math.abs(loose.loadFactor - usual.loadFactor)).toBeLessThan(loose.error + usual.error);
});

const CLAMPED = {
  materials,
  geometry: { shape: 'strip', length: 100 },
  layers: [{ material: 'steel', thickness: 1 }],
  supports: { left: 'clamped' },
  loads: [{ face: 'top', pressure: 0.001 }],
};
const bendingStress = (x) => 3 * 0.001 * (100 - x) ** 2;

it('`strength.ignore` moves the verdict to the border of what is left', () => {
  const { first } = run({ ...CLAMPED, strength: { ignore: { left: 20 } } }).strength;
  // In plane strain, σyy = ν σxx.
  const theory = 300 / (bendingStress(20) * Math.sqrt(1 - 0.3 + 0.3 ** 2));
  expect(Math.abs(first.loadFactor - theory)).toBeLessThan(first.error);
  expect(relative(first.loadFactor, theory)).toBeLessThan(0.005);
});

it("beside a singular peak stands the one away from it, which is beam theory's", () => {
  const { singular, away } = run(CLAMPED).extremes.sxx.max;
  expect([singular, away.distance]).toEqual([true, 2]);
  expect(relative(away.value, bendingStress(2))).toBeLessThan(0.02);
});

it('a sandwich strip has a singular free end, where the strength check takes a mean', () => {
  const solution = solve(
    caseOf({
      materials: { ...materials, foam: { E: 100, nu: 0.3, yield: 2 } },
      geometry: { shape: 'strip', length: 100 },
      layers: [2, 27, 4].map((thickness, k) => ({ material: k === 1 ? 'foam' : 'steel', thickness })),
      supports: { left: 'clamped' },
      loads: [{ face: 'top', pressure: 1, patch: { x: [36, 58] } }],
    }),
  );
  expect(solution.fields.singularities).toContainEqual(
    expect.objectContaining({ cause: 'free edge', points: [[100, 0]] }),
  );
});

it('a false peak of the rough search does not hide the failure at the clamp of a very thin plate', () => {
  const glass = {
    E1: 40000,
    E2: 9000,
    G12: 4000,
    nu12: 0.28,
    nu23: 0.4,
    strength: { Xt: 1000, Xc: 600, Yt: 35, Yc: 120, S12: 60 },
  };
  const { first } = run({
    materials: { glass },
    geometry: { shape: 'rectangle', length: 100, width: 70 },
    layers: [0, 79, 0, 90].map((angle) => ({ material: 'glass', angle, thickness: 0.01915418033714173 })),
    supports: { left: 'clamped', right: 'clamped' },
    loads: [
      {
        face: 'top',
        pressure: 1,
        patch: { x: [21.5790096425917, 44.09929067036137], y: [22.037505873013288, 26.43929146276787] },
      },
    ],
  }).strength;
  // The bending moment is greatest at the clamp, and the clamp also concentrates the stress.
  expect([first.x, first.averaged, first.ply]).toEqual([0, true, 4]);
});
