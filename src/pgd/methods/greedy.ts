import { ROUND_OFF } from '../../base/tuning';
import { sum } from '../../linalg/vectors';
import { Z } from '../../numerics/tensor';
import { responseOf } from '../../section/response';
import { type Model, newTerm } from '../model/model';
import { groupByMode, type ModeTag, type Term } from '../model/terms';
import { solvePlaneExactly } from '../solve/planeSolve';
import { elementEnergies } from '../solve/planeStrains';
import { unsymmetricFunction } from '../solve/thicknessBasis';
import { alternate } from './alternate';
import { blockOf, termsOfBlock } from './block';
import type { Monitor } from './monitor';

/** Standard PGD: adds `count` modes to `terms`, one product for each component at a time, with earlier modes frozen. */
export function addGreedyModes(model: Model, monitor: Monitor, terms: Term[], count: number): Term[] {
  for (let added = 0; added < count; added++) {
    const number = groupByMode(terms).size + 1;
    const mode: ModeTag = { kind: 'greedy', label: `Mode ${number}` };
    const total = sum(elementEnergies(model, terms));
    const start = bestStart(model, monitor, mode, terms);

    const found = alternate(model, monitor, mode.label, start, {
      frozen: terms,
      noise: ROUND_OFF ** 2 * total,
    });
    if (terms.length > 0 && found.energy <= ROUND_OFF ** 2 * total) break;
    terms = [...terms, ...found.terms];
    const size = total > 0 ? Math.sqrt(found.energy / sum(elementEnergies(model, terms))) : 1;
    monitor.history.enrichment.push({ modes: number, size, error: null });
  }
  return terms;
}

/**
 * The published start is r_x = r_y = z, r_z = 1. It is blind to in-plane loads and to much of a later residual, so
 * those also try a stretching and a unsymmetricFunction start, and keep the one that takes the most energy.
 */
function bestStart(
  model: Model,
  monitor: Monitor,
  mode: ModeTag,
  frozen: Term[],
): { terms: Term[]; energy: number } {
  const { space, families } = model;
  const linear = space.linear().map((value) => (2 * value) / space.thickness);
  const starts = [(vertical: boolean): Float64Array => (vertical ? space.constant() : linear)];
  if (frozen.length > 0 || responseOf(model.problem).stretching) {
    starts.push((vertical) => (vertical ? linear : space.constant()));
    starts.push((vertical) => unsymmetricFunction(space, frozen.length + Number(vertical)));
  }
  const tried = starts.map((start) => {
    const terms = families.map((family) => newTerm(model, family, mode, start(family.includes(Z))));
    return { terms, ...solvePlaneExactly(model, terms, frozen) };
  });
  const best = tried.reduce((a, b) => (b.energy > a.energy ? b : a));
  if (frozen.length === 0) monitor.check(best);
  return best;
}

/** Greedy modes vanish on the supports, so prescribed displacements are carried ahead of them by plane sections. */
export function solveGreedy(model: Model, monitor: Monitor): Term[] {
  let lift: Term[] = [];
  if (model.loadCase.lifts.length > 0) {
    lift = termsOfBlock(
      blockOf(model, { correctors: 0, bending: true, stretching: true, shear: 'plane' }, 'lift'),
    );
    monitor.check(solvePlaneExactly(model, lift));
  }
  return addGreedyModes(model, monitor, lift, model.problem.solver.modes);
}
