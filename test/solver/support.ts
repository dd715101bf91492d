import { randomFrom } from '../../scripts/calibration/random';
import { parseCase, solve } from '../../src/index';

export { randomFrom };

export const CARBON = {
  E1: 140000,
  E2: 10000,
  E3: 10000,
  G12: 5000,
  G13: 5000,
  G23: 3400,
  nu12: 0.3,
  nu13: 0.3,
  nu23: 0.47,
};
export const PAGANO = {
  E1: 25,
  E2: 1,
  E3: 1,
  G12: 0.5,
  G13: 0.5,
  G23: 0.2,
  nu12: 0.25,
  nu13: 0.25,
  nu23: 0.25,
};
export const MATERIALS = { carbon: CARBON, steel: { E: 200000, nu: 0.3 }, foam: { E: 100, nu: 0.3 } };

/** A case from its description as an object; JSON is YAML. */
export function caseOf(description, set = {}) {
  const text =
    typeof description === 'string'
      ? description
      : JSON.stringify({ units: 'mm', materials: MATERIALS, ...description });
  const parsed = parseCase(text, { set });
  if (!parsed.case) throw new Error(parsed.diagnostics.map(({ message }) => message).join('\n'));
  return parsed.case;
}

export const solutionOf = (description, set = {}) => solve(caseOf(description, set));
export const run = (description, set = {}) => solutionOf(description, set).summary;

export const relative = (value, reference) => Math.abs(value / reference - 1);

export const plies = (angles, thickness) =>
  angles.map((angle) => ({ material: 'carbon', angle, thickness: thickness / angles.length }));

/** A plate or a strip, 100 long, with a random stack, slenderness, supports and load. It is never a mechanism. */
export function randomCase(seed, shape = 'rectangle', [thickest, thinnest] = [2, 1e4]) {
  const { between, pick, next } = randomFrom(seed);
  const thickness = 100 / (thickest * (thinnest / thickest) ** (next() ** 2));
  const angle = () => pick([0, 90, 45, -45, Math.round(between(-90, 90))]);
  const layers = pick([
    () => [{ material: 'steel', thickness }],
    () => plies(Array.from({ length: pick([2, 3, 4]) }, angle), thickness),
    () => plies(Array.from({ length: pick([2, 3, 4]) }, angle), thickness),
    () => [
      { material: 'carbon', angle: angle(), thickness: 0.1 * thickness },
      { material: 'foam', thickness: 0.83 * thickness },
      { material: pick(['steel', 'carbon']), thickness: 0.07 * thickness },
    ],
  ])();
  const condition = () => pick(['clamped', 'simple', 'simple-soft', 'free', 'symmetry']);
  const strip = shape === 'strip';
  const held =
    next() < 0.5
      ? { left: 'clamped', right: condition() }
      : { left: pick(['simple', 'simple-soft']), right: pick(['simple', 'clamped']) };
  const supports = strip ? held : { ...held, front: condition(), back: condition() };
  const load = pick([
    { face: 'top', pressure: 1 },
    { face: 'bottom', pressure: '1 + sin(x / 17)' },
    { face: 'top', pressure: 1, patch: strip ? { x: [25, 50] } : { x: [25, 50], y: [20, 60] } },
    { bodyForce: { z: '-x / 100' } },
  ]);
  const geometry = strip ? { shape, length: 100 } : { shape, length: 100, width: 80 };
  return { geometry, layers, supports, loads: [load] };
}
