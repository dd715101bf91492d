import type { Case } from '../case/case';
import { singularityNear } from '../fields/singularities';
import type { Feature } from '../plane/features';
import type { PlaneNodes } from '../plane/nodes';
import { singularitiesOf } from '../plane/singularities';

/** In thicknesses, halving: a probe further than the first is outside the edge's layer, and one within the last is on the edge. */
const RINGS = [1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64];

/** A distance that the probes near a singular feature, but not on it, all keep from it. Infinity if there are none. */
export function probeDistance(problem: Case, feature: Feature, nodes: PlaneNodes): number {
  const places = singularitiesOf(problem, [feature], nodes);
  const clearances = problem.probes.map(({ x, y }) => {
    const clear = RINGS.findIndex((ring) => !singularityNear(places, [x, y], ring * problem.thickness));
    return clear > 0 ? RINGS[clear] * problem.thickness : Infinity;
  });
  return clearances.reduce((a, b) => Math.min(a, b), Infinity);
}
