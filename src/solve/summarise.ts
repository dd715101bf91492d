import { CaseError } from '../base/fault';
import type { Case, Probe } from '../case/case';
import { readProbes } from '../results/probes';
import { singularityNear } from '../fields/singularities';
import type { PlyInfo, Singularity, Solution, State, Summary } from '../fields/solution';
import type { Monitor } from '../pgd/methods/monitor';
import { findExtremes } from '../results/extremes';
import { warningsOn } from '../results/warnings';
import { assessStrength } from '../strength/assess';

/** The parts of a solution that each method finds in its own way. */
export interface SolutionParts
  extends
    Pick<Solution, 'fields' | 'modes'>,
    Pick<Summary, 'strainEnergy' | 'error' | 'reactions' | 'balance' | 'mesh'> {
  modeCount: number;
  monitor: Monitor;
  /** A closed form's own value at a probe, which is better than that of `fields`. */
  stateAt?: (probe: Probe) => State;
}

export function describePlies({ plies }: Case): PlyInfo[] {
  return plies.map(({ material, angle, bottom, top }) => ({
    material: material.name,
    angle,
    bottom,
    top,
    strength: material.strength,
    yield: material.yield,
  }));
}

export function summarise(problem: Case, parts: SolutionParts): Solution {
  const { fields, modes, monitor, strainEnergy, error, reactions, balance, mesh } = parts;
  const { title, units, thickness, solver } = problem;
  const reach = ({ layer = 0 }: Singularity): number => Math.max(thickness / 2, layer);
  const extremes = findExtremes(fields, (x, y, name) => {
    const cause = singularityNear(fields.singularities, [x, y], reach)?.cause;
    // Only a concentrated force makes the displacement unbounded too.
    return name.startsWith('u') ? cause === 'point force' && name === 'uz' : cause !== undefined;
  });
  const probes = readProbes(problem, parts, parts.stateAt);
  rejectOverflow({ strainEnergy, error, extremes, probes, reactions });
  const strength = assessStrength(fields, problem.averagingDistance);
  const warnings = [
    ...monitor.shortfalls,
    ...monitor.remarks,
    ...warningsOn(problem, { extremes, probes, strength, balance }),
  ];
  const summary: Summary = {
    title,
    units,
    method: solver.method,
    converged: monitor.shortfalls.length === 0,
    strainEnergy,
    modes: parts.modeCount,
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
  return { summary, warnings, fields, modes, history: monitor.history };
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
