import { X, Y, Z } from '../../numerics/tensor';
import { densityAt } from '../../section/stiffness';
import { type Channel, dz, type Form, times, value } from './form';

function massOf(motion: (axis: number) => Channel[]): Form {
  return [X, Y, Z].map((axis) => ({
    entries: [motion(axis)],
    moduli: (ply, z) => Float64Array.of(densityAt(ply, z)),
  }));
}

/** ∫ ρ u · u */
export const MASS = massOf((axis) => [value(axis)]);

/** Classical plate theory gives the turning of a section no inertia: all of it moves as the mid-plane does, u - z ∂z u. */
export const PLATE_MASS = massOf((axis) => [value(axis), times((_, z) => -z, dz(axis))]);
