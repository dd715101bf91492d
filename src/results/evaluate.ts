import { createLocator } from '../plane/locate';
import { columnAt, levelAt, stateAt } from './sample';
import type { PlaneGrid, Solution, State } from './solution';

export interface Position {
  x: number;
  /** 0 by default, which is all that a strip needs. */
  y?: number;
  /** 0, the mid-plane, by default. */
  z?: number;
  /** The ply to read on an interface: the one above by default. */
  side?: 'above' | 'below';
}

const locators = new WeakMap<PlaneGrid, ReturnType<typeof createLocator>>();

/** Displacements and stresses in plate axes at any point. Throws a RangeError outside the part. */
export function evaluate({ fields }: Solution, { x, y = 0, z = 0, side }: Position): State {
  if (!locators.has(fields.plane)) locators.set(fields.plane, createLocator(fields.plane));
  const location = Number.isFinite(x + y) ? locators.get(fields.plane)!(x, y) : undefined;
  const within = Math.abs(z) <= -fields.thickness.z[0] * (1 + 1e-9);
  if (!location || !within) throw new RangeError(`The point (${x}, ${y}, ${z}) is outside the part.`);
  return stateAt(fields, columnAt(fields, location), levelAt(fields, z, side));
}
