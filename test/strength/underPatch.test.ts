import { expect, it } from 'vitest';
import { run } from '../solver/support';

const NU = 0.3;
const materials = { steel: { E: 200000, nu: NU, yield: 300 } };

/**
 * The von Mises stress at a depth below the middle of a unit pressure of half-width a, on both faces of the block below.
 * This is Filon's series, with each cosh and sinh divided by its exponential.
 */
function belowLoad(a, depth) {
  const [h, period] = [100, 400];
  const z = h - depth;
  let down = (-2 * a) / period;
  let across = (NU / (1 - NU)) * down;
  for (let k = (2 * Math.PI) / period; k * depth < 30; k += (2 * Math.PI) / period) {
    const [e, f] = [Math.exp(-2 * k * h), Math.exp(-2 * k * z)];
    const pressure = (4 * Math.sin(k * a)) / (k * period);
    const scale = (pressure * Math.exp(-k * depth)) / (1 - e * e + 4 * k * h * e);
    const [common, own] = [k * h * (1 + e) * (1 + f) - k * z * (1 - f) * (1 - e), (1 - e) * (1 + f)];
    down -= scale * (common + own);
    across += scale * (common - own);
  }
  const along = NU * (down + across);
  return Math.sqrt(((down - across) ** 2 + (across - along) ** 2 + (along - down) ** 2) / 2);
}

it.each([0.2, 0.5])(
  'a narrow load of half-width %d on a thick block yields below the face, as the exact series says',
  (a) => {
    const { first } = run({
      materials,
      geometry: { shape: 'strip', length: 400 },
      layers: [{ material: 'steel', thickness: 200 }],
      supports: { left: 'symmetry', right: 'symmetry' },
      loads: [{ face: 'both', pressure: 1, patch: { x: [200 - a, 200 + a] } }],
    }).strength;
    const peak = Math.max(...Array.from({ length: 150 }, (_, k) => belowLoad(a, a * (0.2 + k / 100))));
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
