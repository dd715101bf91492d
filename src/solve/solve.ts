import { CaseError } from '../base/fault';
import type { Case } from '../case/case';
import type { Progress, Solution } from '../fields/solution';
import { heap, HEAP_CAPACITY } from '../linalg/heap';
import { findMechanism } from '../pgd/model/mechanism';
import { DEFAULT_MEMORY_LIMIT } from '../pgd/model/memory';
import { exactSolution } from './exactSolution';
import { runMethod } from './methods';
import { separatedSolution } from './separatedSolution';

export interface SolveOptions {
  onProgress?: (progress: Progress) => void;
  /** In bytes. A case that would need more is refused. */
  memoryLimit?: number;
}

/** Solves a checked case on the calling thread. Throws a CaseError if the case cannot be solved as it stands. */
export function solve(problem: Case, options: SolveOptions = {}): Solution {
  const start = performance.now();
  const mechanism = findMechanism(problem);
  if (mechanism) throw new CaseError(mechanism.message, mechanism.path);
  const context = {
    ...options,
    memoryLimit: Math.min(options.memoryLimit ?? DEFAULT_MEMORY_LIMIT, 0.95 * HEAP_CAPACITY),
  };
  const solution =
    problem.solver.method === 'exact'
      ? exactSolution(problem)
      : heap.scoped(() => separatedSolution(runMethod(problem, context)));
  solution.summary.seconds = (performance.now() - start) / 1000;
  return solution;
}
