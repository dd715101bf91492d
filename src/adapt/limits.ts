// What a solve says when it stops short of its targets.
import type { Fault } from '../base/fault';
import { brief } from '../case/spelling';
import type { Fields } from '../fields/solution';
import type { Output } from './errorBars';
import type { CaseResult } from './global';

const TOLERANCE = ['solver', 'tolerance'];

const LIMITATIONS = {
  modes: 'The number of modes limits it: raise solver.maxModes.',
  stalled: 'Finer meshes did not narrow it. In a very thin part, round-off has this effect.',
  given: 'The mesh that the case sets limits it: refine it, or leave its keys out.',
  levels:
    'Refinement stopped after its last level. Loosen solver.tolerance, or start from a smaller mesh.size.',
  nodes:
    'A finer mesh would be too large. Loosen solver.tolerance, ask for fewer values, or model a smaller piece.',
  prestress: 'The error of the stress that the loads cause limits it, as it does close to buckling.',
  memory: 'Memory limits it: a finer mesh would not fit.',
  stopped: 'The solve was stopped, and this is the best answer so far.',
};

export type Limitation = keyof typeof LIMITATIONS;

/** Of the outputs that must meet their targets, the one that is furthest from it. */
export function worstOutput({ outputs }: Pick<CaseResult, 'outputs'>): Output {
  const required = (outputs ?? []).filter(({ isOptional }) => !isOptional);
  const none: Output = { subject: 'the solution', path: TOLERANCE, excess: outputs ? 0 : Infinity };
  return required.reduce((worst, output) => (output.excess > worst.excess ? output : worst), none);
}

export function shortfallOf(limitation: Limitation, { subject, excess, path }: Output): Fault {
  const error = Number.isFinite(excess)
    ? `The error bar of ${subject} is ${Number(excess.toPrecision(2))} times what the tolerance asks.`
    : `The error of ${subject} is not known.`;
  return {
    message: `${error} ${LIMITATIONS[limitation]}`,
    path: { modes: ['solver', 'maxModes'], given: ['mesh'] }[limitation as string] ?? path,
  };
}

/** A warning of the peak that is furthest from its target. */
export function roughPeak({ outputs = [] }: CaseResult, fields: Fields): Fault[] {
  const [worst] = outputs
    .filter(({ peak, excess }) => peak && excess > 1)
    .sort((a, b) => b.excess - a.excess);
  if (!worst) return [];
  const { at, error, isStress } = worst.peak!;
  const place = at
    .slice(0, fields.plane.dimension)
    .map((part) => brief(part, 4))
    .join(', ');
  const message = `Near (${place}) the ${isStress ? 'stresses' : 'displacements'} may be off by ${brief(100 * error, 2)} % of ${worst.subject}. A probe there gives the values with their error bars.`;
  return [{ message, path: worst.path }];
}
