// The library's `solve` and `evaluate`. A solution is plain data, so the way to resolve its maps is kept beside it.
import type { Case } from '../case/case';
import { type Position, stateIn } from '../fields/evaluate';
import { loadCaseIn, type Maps, resolvesAll, withMaps } from '../fields/maps';
import type { Fields, Solution, State } from '../fields/solution';
import { mapsOrReason } from './maps';
import { solve as solveCase, type SolveOptions } from './solve';

/** By the grid, which the solutions of all the load cases share. */
const resolvers = new WeakMap<Fields['plane'], (solution: Solution) => Fields>();

/** Solves a checked case on the calling thread. Throws a CaseError if the case cannot be solved as it is written. */
export function solve(source: Case, options: SolveOptions = {}): Solution {
  const solution = solveCase(source, options);
  if (solution.fields.unresolved) resolvers.set(solution.fields.plane, resolverOf(source, options));
  return solution;
}

/** Each load case is resolved, or tried, only once. */
function resolverOf(source: Case, { memoryLimit, loadCase }: SolveOptions): (solution: Solution) => Fields {
  const known = new Map<string | undefined, Fields>();
  let maps: Maps | undefined;
  return (solution) => {
    const shownCase = loadCaseIn(solution.summary);
    if (!known.has(shownCase)) {
      if (!maps || !resolvesAll(maps, shownCase))
        ({ maps } = mapsOrReason(source, solution, { memoryLimit, loadCase, shownCase }));
      known.set(shownCase, (maps ? withMaps(solution, maps) : solution).fields);
    }
    return known.get(shownCase)!;
  };
}

/**
 * Displacements and stresses in plate axes at any point. Throws a RangeError outside the part. The first point in a boundary
 * layer starts a local solve of all the layers. The value is marked as `unresolved` if that cannot be done: in a copy of a
 * solution, after a stop, or for lack of memory.
 */
export function evaluate(solution: Solution, position: Position): State & { unresolved?: true } {
  const state = stateIn(solution.fields, position);
  const resolve = state.unresolved && resolvers.get(solution.fields.plane);
  return resolve ? stateIn(resolve(solution), position) : state;
}
