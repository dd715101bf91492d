import { expect, it } from 'vitest';
import { run } from '../solver/support';

const NU = 0.3;
const materials = { steel: { E: 200000, nu: NU, yield: 300 } };

/** The von Mises stress at a depth below the middle of a unit pressure on a strip of half-width 1, on a half-plane (Flamant). */
function belowStrip(depth) {
  const angle = 2 * Math.atan(1 / depth);
  const [down, across] = [1, -1].map((sign) => (angle + sign * Math.sin(angle)) / Math.PI);
  const along = NU * (down + across);
  return Math.sqrt(((down - across) ** 2 + (across - along) ** 2 + (along - down) ** 2) / 2);
}

it.each([0.2, 0.5])(
  'a narrow load of half-width %d on a thick block yields below the face, as a half-plane does',
  (a) => {
    const { first } = run({
      materials,
      geometry: { shape: 'strip', length: 400 },
      layers: [{ material: 'steel', thickness: 200 }],
      supports: { left: 'symmetry', right: 'symmetry' },
      loads: [{ face: 'both', pressure: 1, patch: { x: [200 - a, 200 + a] } }],
    }).strength;
    const peak = Math.max(...Array.from({ length: 300 }, (_, k) => belowStrip((k + 1) / 100)));
    expect(Math.abs(first.loadFactor - 300 / peak)).toBeLessThan(first.error);
    expect(first.error).toBeLessThan(0.03 * first.loadFactor);
    expect((100 - Math.abs(first.z)) / a).toBeCloseTo(0.8, 0);
  },
);

it("the verdict under a square pad is not drawn to the pad's corners as the mesh is refined", () => {
  const [usual, tight] = [0.03, 0.004].map(
    (tolerance) =>
      run({
        materials,
        geometry: { shape: 'rectangle', length: 50, width: 35 },
        layers: [{ material: 'steel', thickness: 21 }],
        supports: { left: 'symmetry', front: 'symmetry', right: 'simple', back: 'simple' },
        loads: [{ face: 'top', pressure: 1, patch: { x: [0, 8], y: [0, 8] } }],
        solver: { tolerance },
      }).strength.first,
  );
  expect(Math.abs(usual.loadFactor - tight.loadFactor)).toBeLessThan(usual.error);
  expect(Math.hypot(tight.x - 8, tight.y - 8)).toBeGreaterThan(2);
});
