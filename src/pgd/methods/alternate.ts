import { MODE_EMERGENCE } from '../../base/tuning';
import { addScaled, sum } from '../../linalg/vectors';
import type { Model } from '../model/model';
import type { Term } from '../model/terms';
import { solvePlaneExactly } from '../solve/planeSolve';
import { elementEnergies } from '../solve/planeStrains';
import { orthogonaliseTerms } from '../solve/thicknessBasis';
import { solveThickness } from '../solve/thicknessSolve';
import type { Monitor } from './monitor';

/** In-plane functions closer than this to dependent would give thickness functions that are nearly so too. */
const INDEPENDENCE = 1e-4;

/**
 * The PGD fixed point: from terms whose in-plane functions are solved, alternately solves for their thickness and
 * in-plane functions until they change by less than η in the energy norm. Constant thickness functions stay as they
 * are. `energy` is a(u, u) of the terms; a change below `noise`, in the same measure, counts as none.
 */
export function alternate(
  model: Model,
  monitor: Monitor,
  label: string,
  { terms, energy }: { terms: Term[]; energy: number },
  { frozen, noise }: { frozen: Term[]; noise: number } = { frozen: [], noise: 0 },
): { terms: Term[]; energy: number } {
  let iterations = 0;
  monitor.iterate(label, () => {
    const moving = terms.filter((term) => !term.constant);
    const { corrections } = solveThickness(model, [...frozen, ...terms], moving, INDEPENDENCE);
    for (const term of moving) {
      term.thickness = term.thickness.slice();
      for (const { parts, thickness } of corrections)
        addScaled(term.thickness, parts.get(term) ?? 0, thickness);
    }
    terms = orthogonaliseTerms(model, [], terms);
    const before = terms.map((term) => term.plane.slice());
    const solved = solvePlaneExactly(model, terms, frozen);
    monitor.check(solved);

    // The change is formed from the two small steps, since a difference of energies would lose it to round-off.
    const planeSteps = terms.map((term, k) => ({
      ...term,
      plane: addScaled(before[k], -1, term.plane).map((value) => -value),
    }));
    const change = sum(elementEnergies(model, [...corrections, ...planeSteps]));
    const relative =
      (++iterations >= MODE_EMERGENCE && change <= noise) || energy === 0 ? 0 : Math.sqrt(change / energy);
    energy = solved.energy;
    return relative;
  });
  return { terms, energy };
}
