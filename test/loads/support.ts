import { expect } from 'vitest';
import { CARBON, caseOf, run, solutionOf } from '../solver/support';

export const [E, NU, ALPHA, RHO] = [200000, 0.3, 12e-6, 7.85e-9];
/** The modulus of a strip, which cannot contract across its width. */
export const E_STRIP = E / (1 - NU ** 2);
export const rigidity = (t) => (E_STRIP * t ** 3) / 12;

export const STRENGTH = { Xt: 2200, Xc: 1400, Yt: 60, Yc: 200, S12: 90 };
export const MATERIALS = {
  steel: { E, nu: NU, alpha: ALPHA, density: RHO },
  carbon: { ...CARBON, alpha1: -5e-7, alpha2: 28e-6, beta1: 0, beta2: 0.4, density: 1.58e-9 },
  foam: { core: 'foam', E: 135, G: 35, alpha: 4e-5, density: 1e-10 },
};

export const steel = (thickness) => [{ material: 'steel', thickness }];
export const strip = (length, layers, rest) => ({
  materials: MATERIALS,
  geometry: { shape: 'strip', length },
  layers,
  ...rest,
});
export const plate = (length, width, layers, rest) => ({
  materials: MATERIALS,
  geometry: { shape: 'rectangle', length, width },
  layers,
  ...rest,
});

/** The summary of a solve that converges. */
export function solved(description) {
  const summary = run(description);
  expect(summary.converged, summary.warnings.join()).toBe(true);
  return summary;
}

export function expectNear(value, expected, within, scale = expected) {
  expect(Math.abs(value - expected), `${value} against ${expected}`).toBeLessThanOrEqual(
    within * Math.abs(scale),
  );
}

export { caseOf, run, solutionOf };
