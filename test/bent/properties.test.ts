// What must hold of any bent part, on seeded random ones.
import { describe, expect, it } from 'vitest';
import { expectNear, MATERIALS, run } from '../loads/support';
import { plies, randomFrom } from '../solver/support';

const DEGREE = Math.PI / 180;
const WIDTH = 12;

/** Every fourth is a plate. Both solves of a test take the same given mesh, so that they agree closely. */
function partOf(seed) {
  const { between, pick } = randomFrom(seed);
  const thickness = 2 * 10 ** between(-2, 0);
  const bend = () => ({ radius: between(2, 12), angle: pick([-1, 1]) * between(20, 110) });
  const profile = [{ length: between(5, 15) }, bend(), ...pick([[], [{ length: between(5, 15) }]]), bend()];
  const isPlate = seed % 4 === 0;
  const y = isPlate ? 4 : undefined;
  return {
    materials: MATERIALS,
    geometry: { shape: isPlate ? 'rectangle' : 'strip', width: isPlate ? WIDTH : undefined, profile },
    layers: plies([between(-90, 90), between(-90, 90)], thickness),
    supports: { left: 'clamped' },
    loads: [{ face: 'top', pressure: 0.01 }],
    probes: { tip: { x: 'length', y, z: 0 }, bend: { x: profile[0].length + 0.5, y, z: 0.2 * thickness } },
    mesh: { size: isPlate ? 8 : 1, order: isPlate ? 4 : 6, boundaryLayer: false, thicknessOrder: 3 },
    solver: { method: 'block', fixedPointTolerance: 1e-6 },
  };
}

const withProfile = (part, profile) => ({ ...part, geometry: { ...part.geometry, profile } });
const thicknessOf = ({ layers }) => 2 * layers[0].thickness;

/** The end of the mid-surface in the global x and z, and the angle that it has turned through, toward -z. */
function endOf(profile) {
  return profile.reduce(
    ({ x, z, turn }, { length, radius, angle }) => {
      if (length) return { x: x + length * Math.cos(turn), z: z - length * Math.sin(turn), turn };
      const [next, arm] = [turn + angle * DEGREE, radius * Math.sign(angle)];
      return {
        x: x + arm * (Math.sin(next) - Math.sin(turn)),
        z: z + arm * (Math.cos(next) - Math.cos(turn)),
        turn: next,
      };
    },
    { x: 0, z: 0, turn: 0 },
  );
}

function expectSame(one, other, within, signs = {}) {
  for (const [probe, names] of Object.entries({ tip: ['ux', 'uy', 'uz'], bend: ['sxx', 'syy', 'sxy'] })) {
    const scale = Math.hypot(...names.map((name) => one.probes[probe][name]));
    for (const name of names)
      expectNear((signs[name] ?? 1) * other.probes[probe][name], one.probes[probe][name], within, scale);
  }
}

describe.each([1, 2, 3, 4, 5, 6])('seed %d', (seed) => {
  const part = partOf(seed);
  const { profile } = part.geometry;
  const end = endOf(profile);

  it('a rigid motion gives no stress', () => {
    const [along, up, turn] = [0.02, -0.03, 0.001];
    const left = { ux: `${along} + ${turn} * z`, uy: 0.01, uz: up };
    const { probes } = run({ ...part, supports: { left }, loads: undefined, solver: { method: 'direct' } });
    const [x, z] = [along + turn * end.z, up - turn * end.x];
    const [c, s] = [Math.cos(end.turn), Math.sin(end.turn)];
    expectNear(probes.tip.ux, c * x - s * z, 1e-4, 0.05);
    expectNear(probes.tip.uy, 0.01, 1e-4, 0.05);
    expectNear(probes.tip.uz, s * x + c * z, 1e-4, 0.05);
    // The same motion, as a strain of the part, would give over 100 MPa.
    for (const name of ['sxx', 'syy', 'sxy']) expect(Math.abs(probes.bend[name])).toBeLessThan(0.02);
  });

  it('a huge radius gives the flat answer', () => {
    const flat = { ...part, geometry: { ...part.geometry, profile: undefined, length: 30 } };
    const curved = withProfile(part, [{ radius: 1e9, angle: 30 / 1e9 / DEGREE }]);
    expectSame(run(flat), run(curved), 1e-3);
  });

  it('splitting a segment changes nothing', () => {
    const halves = profile.flatMap((own) =>
      [0.3, 0.7].map((share) =>
        own.length ? { length: share * own.length } : { ...own, angle: share * own.angle },
      ),
    );
    expectSame(run(part), run(withProfile(part, halves)), 1e-6);
  });

  it('a mirrored profile gives the mirrored answer', () => {
    const mirrored = {
      ...withProfile(
        part,
        profile.map((own) => ({ ...own, angle: own.angle && -own.angle })),
      ),
      layers: part.layers.toReversed(),
      loads: [{ face: 'bottom', pressure: 0.01 }],
      probes: { ...part.probes, bend: { ...part.probes.bend, z: -part.probes.bend.z } },
    };
    expectSame(run(part), run(mirrored), 1e-4, { uz: -1 });
  });

  it('the reaction balances the pressure on the chord of the top face', () => {
    const half = thicknessOf(part) / 2;
    const chord = [end.x + half * Math.sin(end.turn), end.z + half * (Math.cos(end.turn) - 1)];
    const total = 0.01 * (part.geometry.width ?? 1);
    const { left } = run(part).reactions;
    [-chord[1], 0, chord[0]].forEach((size, axis) =>
      expectNear(left[axis], total * size, 1e-4, total * Math.hypot(...chord)),
    );
  });
});
