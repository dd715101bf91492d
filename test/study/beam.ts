import { caseText } from '../case/cases';

/** A simply supported strip, 40 mm long, by plate theory. */
export function beam(vary, more = '') {
  return caseText({
    parameters: '{t: 2, p: 1e-4}',
    materials: '{solid: {E: 1000, nu: 0}}',
    layers: '[{material: solid, thickness: t}]',
    loads: '[{face: top, pressure: p}]',
    probes: '{centre: {x: 20}}',
    solver: '{method: kirchhoff}',
    study: `{vary: {${vary}}${more}}`,
  });
}

/** w = 5 p L⁴ / (384 D), with D = E t³ / 12. */
export function deflection({ t = 2, p = 1e-4 }) {
  return (-5 * p * 40 ** 4 * 12) / (384 * 1000 * t ** 3);
}
