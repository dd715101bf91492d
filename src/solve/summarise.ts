import { CaseError } from '../base/fault';
import type { Case } from '../case/case';
import type { Solution, Summary } from '../fields/solution';
import type { Monitor } from '../pgd/methods/monitor';
import { findExtremes } from '../results/extremes';
import type { Readings } from '../results/readings';
import { warningsOn } from '../results/warnings';

/** The parts of a solution that each method finds in its own way. */
export interface SolutionParts
  extends
    Readings,
    Pick<Solution, 'modes'>,
    Pick<Summary, 'strainEnergy' | 'error' | 'reactions' | 'balance' | 'mesh'> {
  modeCount: number;
  monitor: Monitor;
  /** Whether its bars and maps meet their targets. Left out if it has no estimate of them. */
  accurate?: boolean;
}

export function summarise(problem: Case, parts: SolutionParts): Solution {
  const {
    fields,
    probes,
    strength,
    accurate,
    modes,
    monitor,
    strainEnergy,
    error,
    reactions,
    balance,
    mesh,
  } = parts;
  const { title, units, thickness, solver } = problem;
  const layers = fields.singularities.map(({ layer = 0, cause }) => (cause === 'corner' ? 0 : layer));
  const extremes = findExtremes(
    fields,
    Number(layers.reduce((a, b) => Math.max(a, b), thickness / 2).toPrecision(3)),
  );
  const converged = monitor.shortfalls.length === 0;
  rejectOverflow({ strainEnergy, error, extremes, probes, reactions });

  const warnings = [
    ...monitor.shortfalls,
    ...monitor.remarks,
    ...warningsOn(problem, { extremes, probes, strength, balance }),
  ];
  const summary: Summary = {
    title,
    units,
    method: solver.method,
    converged,
    accuracy: !converged || accurate === false ? 'missed' : accurate ? 'met' : 'unknown',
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
