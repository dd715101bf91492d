import type { Spring } from '../../case/case';
import { beyond } from '../../geometry/shapes';
import { type Form, value } from './form';

/** ∫ u · k u, on a face or on the cut face of an edge. */
export function springForm(springs: Spring[]): Form {
  return springs.flatMap((spring): Form => {
    const [x, y, z] = spring.stiffness;
    const moduli = Float64Array.of(x, 0, 0, 0, y, 0, 0, 0, z);
    const piece = {
      entries: Object.fromEntries(
        spring.stiffness.flatMap((k, axis) => (k > 0 ? [[axis, [value(axis)]]] : [])),
      ),
      moduli: (): Float64Array => moduli,
    };
    if ('edge' in spring)
      return [0, 1, 2, 3].map((side) => ({ ...piece, edge: { name: spring.edge, side } }));
    const { face, patch } = spring;
    return [{ ...piece, face, planeWeight: patch && ((...at): number => Number(beyond(patch, at) < 0)) }];
  });
}
