// What `auto` says when it stops short.
import type { Fault } from '../base/fault';
import { percent } from '../base/format';
import { MOST_NODES, NOTABLE_LOCAL_ERROR } from '../base/tuning';
import type { Case } from '../case/case';
import type { LocalError } from './localError';

const TOLERANCE = ['solver', 'tolerance'];
const LIMITATIONS = {
  modes: { cause: 'The number of modes limits it: raise solver.maxModes.', path: ['solver', 'maxModes'] },
  'round-off': { cause: 'Round-off limits it: further modes add nothing.', path: TOLERANCE },
  given: {
    cause: 'The mesh that the case sets limits it: refine it, or leave its keys out.',
    path: ['mesh'],
  },
  singular: {
    cause:
      'The mesh limits it, and refining has stopped paying: a sharp corner or load makes the solution singular.',
    path: TOLERANCE,
  },
  nodes: {
    cause: `The mesh limits it: refinement stops at ${MOST_NODES} nodes. For a finer mesh, set mesh.size and mesh.order.`,
    path: TOLERANCE,
  },
  memory: { cause: 'Memory limits it: a finer mesh would not fit.', path: TOLERANCE },
};

export type Limitation = keyof typeof LIMITATIONS;

export function shortfall(limitation: Limitation, error: number, tolerance: number): Fault {
  const { cause, path } = LIMITATIONS[limitation];
  return {
    message: `The estimated error is ${percent(error)}, above the tolerance of ${percent(tolerance)}. ${cause}`,
    path,
  };
}

export function localDoubt({ geometry }: Case, { worst, at }: LocalError): Fault[] {
  if (worst < NOTABLE_LOCAL_ERROR) return [];
  const [x, y] = at.map((coordinate) => Number(coordinate.toPrecision(4)));
  const place = geometry.shape === 'strip' ? `x = ${x}` : `(${x}, ${y})`;
  const message = `Near ${place} the stresses may be off by ${percent(worst)} of the largest, and a load factor there by more, although the part as a whole meets the tolerance. Refine the mesh.`;
  return [{ message, path: ['mesh'] }];
}
