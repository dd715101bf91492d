import type { Case } from '../case/case';
import { X, Y, Z } from '../numerics/tensor';
import { stackTraits, type StackTraits } from './traits';

/** What the stack and the loads together will make the part do. */
export interface StaticResponse extends StackTraits {
  bending: boolean;
  stretching: boolean;
  /** The displacement components that are not zero throughout: a cross-ply strip has no uy. */
  axes: number[];
  /** Some support prescribes a displacement other than zero. */
  displaced: boolean;
}

const known = new WeakMap<Case, StaticResponse>();

export function responseOf(problem: Case): StaticResponse {
  if (!known.has(problem)) known.set(problem, findResponse(problem));
  return known.get(problem)!;
}

function findResponse({ plies, loads, supports, geometry }: Case): StaticResponse {
  const traits = stackTraits(plies);
  const prescribed = supports.map(({ condition }) =>
    typeof condition === 'object' ? [condition.ux, condition.uy, condition.uz] : [],
  );
  const pushed = [X, Y, Z].map(
    (axis) =>
      prescribed.some((values) => values[axis]) ||
      loads.some((load) => (load.kind === 'force' ? load.force : load.vector)[axis]),
  );
  const offCentre = loads.some((load) => 'face' in load || load.vector.some((part) => part?.variesWithZ));
  return {
    ...traits,
    bending: !traits.symmetric || pushed[Z] || offCentre || !(pushed[X] || pushed[Y]),
    stretching: !traits.symmetric || pushed[X] || pushed[Y],
    axes: geometry.shape === 'strip' && traits.crossPly && !pushed[Y] ? [X, Z] : [X, Y, Z],
    displaced: prescribed.some((values) => values.some(Boolean)),
  };
}
