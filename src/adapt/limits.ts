// What `auto` says when it stops short.
import type { Fault } from '../base/fault';
import { percent } from '../base/format';
import { MOST_NODES } from '../base/tuning';
import type { Case } from '../case/case';
import type { Excess } from './assess';
import type { WidestBar } from './bars';
import type { MapError } from './mapError';

const TOLERANCE = ['solver', 'tolerance'];
const LIMITATIONS = {
  modes: { cause: 'The number of modes limits it: raise solver.maxModes.', path: ['solver', 'maxModes'] },
  'round-off': { cause: 'Round-off limits it: further modes add nothing.', path: TOLERANCE },
  slender: {
    cause: 'Round-off limits it: in so thin a part, finer elements make it worse.',
    path: TOLERANCE,
  },
  given: {
    cause: 'The mesh that the case sets limits it: refine it, or leave its keys out.',
    path: ['mesh'],
  },
  singular: {
    cause: 'A sharp corner or load limits it: the layers there are as thin as round-off allows.',
    path: TOLERANCE,
  },
  meshes: {
    cause:
      'Refinement stopped after its last allowed step. Loosen solver.tolerance, or start it from a finer mesh.size.',
    path: TOLERANCE,
  },
  order: {
    cause: 'The elements are at their highest order, and refinement found nothing else to change.',
    path: TOLERANCE,
  },
  nodes: {
    cause: `The mesh limits it: refinement stops at ${MOST_NODES} nodes. For a finer mesh, set mesh.size and mesh.order.`,
    path: TOLERANCE,
  },
  effort: {
    cause:
      'A finer mesh would take long. A probe there makes the solver refine it, and gives the values with their bars.',
    path: ['probes'],
  },
  prestress: {
    cause: 'The error of the stress that the loads cause limits it, as it does close to buckling.',
    path: TOLERANCE,
  },
  size: {
    cause:
      'The mesh limits it: a finer one would take too long. Loosen solver.tolerance, ask for fewer values, or model a smaller piece.',
    path: TOLERANCE,
  },
  memory: { cause: 'Memory limits it: a finer mesh would not fit.', path: TOLERANCE },
};

export type Limitation = keyof typeof LIMITATIONS;

/** What a limitation has left short of its target in one load case, whose error in the energy norm is `error`. */
export function faultsOf(
  problem: Case,
  limitation: Limitation,
  error: number,
  { widest, map }: Partial<Excess> = {},
): Record<'shortfalls' | 'remarks', Fault[]> {
  const { tolerance } = problem.solver;
  if (error > tolerance) return { shortfalls: [energyShortfall(limitation, error, tolerance)], remarks: [] };
  return {
    shortfalls: widest && widest.excess > 1 ? [barShortfall(limitation, widest)] : [],
    remarks: map && map.worst > 1 ? [mapDoubt(problem, limitation, map)] : [],
  };
}

function energyShortfall(limitation: Limitation, error: number, tolerance: number): Fault {
  const { cause, path } = LIMITATIONS[limitation];
  return {
    message: `The estimated error is ${percent(error)}, above the tolerance of ${percent(tolerance)}. ${cause}`,
    path,
  };
}

export function barShortfall(
  limitation: Limitation,
  { subject, excess, path }: Omit<WidestBar, 'at'>,
): Fault {
  return {
    message: `The error bar of ${subject} is ${Number(excess.toPrecision(2))} times what the tolerance asks. ${LIMITATIONS[limitation].cause}`,
    path,
  };
}

function mapDoubt({ geometry }: Case, limitation: Limitation, { error, at }: MapError): Fault {
  const [x, y] = at.map((coordinate) => Number(coordinate.toPrecision(4)));
  const place = geometry.shape === 'strip' ? `x = ${x}` : `(${x}, ${y})`;
  const { cause, path } = LIMITATIONS[limitation];
  return {
    message: `Near ${place} the stresses may be off by ${percent(error)} of the largest of their kind, although the part as a whole meets the tolerance. ${cause}`,
    path,
  };
}
