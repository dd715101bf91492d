import type { Case } from '../../src/case/case';
import { parseCase } from '../../src/case/parse';

/** What is compared: the centre deflection, and σyz 8 mm from the middle of a long edge. */
export interface Reading {
  deflection: number;
  shear: number;
}

/** From an independent program, on graded elements of order 4, converged in modes. */
const CONVERGED: Reading = { deflection: -0.092525707, shear: -1.6111136 };

export const EDGE_PROBE = { x: 75, y: 8, z: 0.125 };

/** The clamped 16-ply plate, with `mesh` and `solver` sections. */
export function plateText(settings: object): string {
  return JSON.stringify({
    units: 'mm',
    geometry: { shape: 'rectangle', length: 150, width: 100 },
    materials: {
      carbon: { E1: 140000, E2: 10000, G12: 5000, G23: 3400, nu12: 0.3, nu23: 0.47, density: 1.58e-9 },
    },
    layers: [{ material: 'carbon', layup: '[0/45/-45/90]2s', plyThickness: 0.25 }],
    supports: { all: 'clamped' },
    loads: [{ face: 'top', pressure: 0.1 }],
    probes: { centre: { x: 75, y: 50, z: -2 }, edge: EDGE_PROBE },
    ...settings,
  });
}

export function plateCase(settings: object): Case {
  return parseCase(plateText(settings)).case!;
}

export function errorsOf({ deflection, shear }: Reading): Reading {
  return {
    deflection: Math.abs(deflection / CONVERGED.deflection - 1),
    shear: Math.abs(shear / CONVERGED.shear - 1),
  };
}

export function isAccurate(reading: Reading, deflectionTolerance = 0.001): boolean {
  const { deflection, shear } = errorsOf(reading);
  return deflection <= deflectionTolerance && shear <= 0.02;
}
