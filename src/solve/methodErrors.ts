// How the error of the published method, and that of standard PGD, falls as modes are added.
import { planMeshes } from '../adapt/planMesh';
import { gradedPlan } from '../adapt/plan';
import { CaseError } from '../base/fault';
import type { Case } from '../case/case';
import { loadingsOf } from '../case/loadings';
import type { Comparison } from '../fields/solution';
import { heap } from '../linalg/heap';
import { scaled, sum } from '../linalg/vectors';
import { solveBlock } from '../pgd/methods/block';
import { solveDirect } from '../pgd/methods/direct';
import { addGreedyModes, solveGreedy } from '../pgd/methods/greedy';
import { Monitor } from '../pgd/methods/monitor';
import { SOLID } from '../pgd/methods/theory';
import { discretise } from '../pgd/model/discretisation';
import { buildModel, underLoading } from '../pgd/model/model';
import { groupByMode, type Term } from '../pgd/model/terms';
import { elementEnergies } from '../pgd/solve/planeStrains';

/** Each method gets at least this many greedy modes. */
const MODES_SHOWN = 5;
/** The comparison is only an illustration, so a `direct` solve that needs more bytes than this is not made. */
const MEMORY_LIMIT = 100 * 2 ** 20;

/** Undefined unless the case is a strip under one loading, and names one of the two methods. */
export function errorsByModes(source: Case): Comparison['byModes'] {
  const { method } = source.solver;
  const modes = Math.max(MODES_SHOWN, source.solver.modes);
  const { envelope: problem, loadings } = loadingsOf({ ...source, solver: { ...source.solver, modes } });
  if (
    problem.geometry.shape !== 'strip' ||
    loadings.length > 1 ||
    (method !== 'block' && method !== 'greedy')
  )
    return undefined;
  try {
    return heap.scoped(() => {
      const meshes = planMeshes(problem, gradedPlan(problem), false);
      const whole = buildModel(problem, discretise(problem, meshes), SOLID.form(problem), MEMORY_LIMIT);
      const [model, monitor] = [underLoading(whole, loadings[0]), new Monitor(problem.solver)];
      const energyOf = (terms: Term[]): number => Math.max(0, sum(elementEnergies(model, terms)));
      const opposite = solveDirect(model, monitor).terms.map((term) => ({
        ...term,
        plane: scaled(term.plane, -1),
      }));
      const energy = energyOf(opposite);
      if (energy === 0) return undefined;
      const errorsOf = (terms: Term[], first: number): { modes: number; error: number }[] =>
        [...groupByMode(terms).values()]
          .map((_, k, all) => ({
            modes: k + 1,
            error: Math.sqrt(energyOf([...all.slice(0, k + 1).flat(), ...opposite]) / energy),
          }))
          .slice(first - 1);
      const block = solveBlock(model, monitor);
      return {
        block: errorsOf(addGreedyModes(model, monitor, block, modes), groupByMode(block).size),
        greedy: errorsOf(solveGreedy(model, monitor), 1),
      };
    });
  } catch (error) {
    if (error instanceof CaseError) return undefined;
    throw error;
  }
}
