import { CaseError } from '../base/fault';
import type { Case } from '../case/case';
import { singularityNear } from '../fields/singularities';
import type { Progress, Singularity, Solution, Summary } from '../fields/solution';
import { heap, HEAP_CAPACITY } from '../linalg/heap';
import { findMechanism } from '../pgd/model/mechanism';
import { DEFAULT_MEMORY_LIMIT } from '../pgd/model/memory';
import { findExtremes } from '../results/extremes';
import { readProbes } from '../results/probes';
import { warningsOn } from '../results/warnings';
import { assessStrength } from '../strength/assess';
import { exactAnswer } from './exactSolution';
import { runMethod } from './methods';
import { separatedAnswer } from './separatedSolution';
import type { Answer } from './summarise';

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
  const answer =
    problem.solver.method === 'exact'
      ? exactAnswer(problem)
      : heap.scoped(() => separatedAnswer(runMethod(problem, context)));
  const solution = summarise(problem, answer);
  solution.summary.seconds = (performance.now() - start) / 1000;
  return solution;
}

function summarise(problem: Case, answer: Answer): Solution {
  const { fields, modes, history, strainEnergy, error, reactions, balance, mesh } = answer;
  const { title, units, thickness, solver } = problem;
  const reach = ({ layer = 0 }: Singularity): number => Math.max(thickness / 2, layer);
  const extremes = findExtremes(fields, (x, y, name) => {
    const cause = singularityNear(fields.singularities, [x, y], reach)?.cause;
    // Only a concentrated force makes the displacement unbounded too.
    return name.startsWith('u') ? cause === 'point force' && name === 'uz' : cause !== undefined;
  });
  const probes = readProbes(problem, answer);
  rejectOverflow({ strainEnergy, error, extremes, probes, reactions });
  const strength = assessStrength(fields, problem.averagingDistance);
  const warnings = [
    ...answer.shortfalls,
    ...answer.remarks,
    ...warningsOn(problem, { extremes, probes, strength, balance }),
  ];
  const summary: Summary = {
    title,
    units,
    method: solver.method,
    converged: answer.shortfalls.length === 0,
    strainEnergy,
    modes: answer.modeCount,
    error,
    tolerance: solver.tolerance,
    probes,
    extremes,
    reactions,
    balance,
    mesh,
    strength,
    seconds: 0,
    warnings: warnings.map(({ message }) => message),
  };
  return { summary, warnings, fields, modes, history };
}

function rejectOverflow(value: unknown): void {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(rejectOverflow);
  else if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new CaseError(
      'The solution overflows: a size, a stiffness or a load is out of all proportion. Check their units.',
      [],
    );
  }
}
