import type { Case } from '../case/case';
import { CaseError } from '../base/fault';
import { scaled, sum } from '../linalg/vectors';
import { adapt, checkRequestedSize, type Context, discretise, ELASTICITY } from '../adapt/adapt';
import { solveBlock } from '../pgd/methods/block';
import { solveDirect } from '../pgd/methods/direct';
import { driversOf } from '../section/response';
import { addGreedyModes, solveGreedy } from '../pgd/methods/greedy';
import { checkSize, sizeOf } from '../pgd/model/memory';
import { buildModel, type Discretisation, type Model } from '../pgd/model/model';
import { Monitor } from '../pgd/methods/monitor';
import { elementEnergies } from '../pgd/solve/planeStrains';
import type { Term } from '../pgd/model/terms';
import { startingPlan } from '../adapt/plan';
import { percent } from '../base/format';
import type { Solved } from './separatedSolution';
import { firstModeLimitObstacle, solveFirstModeLimit } from '../theory/firstModeLimit';
import { forPlateTheory, KIRCHHOFF } from '../theory/kirchhoff';

/** Runs any method but `exact`. The model that it returns is still on the heap. */
export function runMethod(problem: Case, context: Context): Solved {
  checkRequestedSize(problem, 3, context.memoryLimit);
  switch (problem.solver.method) {
    case 'auto':
      return adaptive(problem, context, false);
    case 'kirchhoff':
    case 'asymptotic':
      return adaptive(forPlateTheory(problem), context, true);
    case 'first-mode-limit': {
      const obstacle = firstModeLimitObstacle(problem);
      if (obstacle) throw new CaseError(obstacle.message, obstacle.path);
      const plate = adaptive(forPlateTheory(problem), context, true);
      return { ...plate, ...solveFirstModeLimit(plate.model, plate.monitor) };
    }
    default:
      return onOneMesh(problem, context);
  }
}

function adaptive(problem: Case, context: Context, plate: boolean): Solved {
  const { model, plan, monitor, terms, truncation, meshError, limit } = adapt(
    problem,
    plate ? KIRCHHOFF : ELASTICITY,
    context,
  );
  if (limit) monitor.shortfalls.push(limit);
  return {
    model,
    plan,
    monitor,
    terms,
    error: { truncation: plate ? null : truncation, mesh: meshError },
    plate,
  };
}

/** `block`, `greedy` and `direct` run on the mesh that the case sets. If it sets none, `auto` finds one, and serves as their yardstick. */
function onOneMesh(problem: Case, context: Context): Solved {
  const { mesh, solver } = problem;
  const monitor = new Monitor(solver, context.onProgress);
  const plan = startingPlan(problem, false);
  const discretisation = discretise(problem, plan, ELASTICITY);
  checkSize(
    sizeOf(discretisation.mesh, discretisation.order),
    fieldsNeeded(problem, discretisation),
    context.memoryLimit,
  );
  const truncation = solver.method === 'direct' ? 0 : null;
  if (mesh.order !== undefined && (mesh.elements ?? mesh.size) !== undefined) {
    const model = buildModel(problem, discretisation, context.memoryLimit);
    return {
      model,
      plan,
      monitor,
      terms: termsOf(model, monitor),
      error: { truncation, mesh: null },
      plate: false,
    };
  }

  const settings = { ...solver, correctors: 'auto' as const, maxIterations: 200, maxModes: 60 };
  const auto = adapt({ ...problem, solver: settings }, ELASTICITY, { memoryLimit: context.memoryLimit });
  const model = { ...auto.model, problem: { ...auto.model.problem, solver } };
  const terms = termsOf(model, monitor);
  if (auto.limit) monitor.shortfalls.push(auto.limit);
  const opposite = auto.terms.map((term) => ({ ...term, plane: scaled(term.plane, -1) }));
  const gap = (): number =>
    Math.sqrt(Math.max(0, sum(elementEnergies(model, [...terms, ...opposite]))) / (auto.energy || 1));
  const error = { truncation: truncation ?? Math.hypot(gap(), auto.truncation), mesh: auto.meshError };
  if (error.truncation > solver.tolerance) {
    const message = `\`${solver.method}\` leaves an error of about ${percent(error.truncation)} here. \`auto\` adds the modes that the tolerance needs.`;
    monitor.remarks.push({ message, path: ['solver', 'method'] });
  }
  return { model, plan: auto.plan, monitor, terms, error, plate: false };
}

function fieldsNeeded(problem: Case, { space }: Discretisation): number {
  return driversOf(problem).axes.length * (problem.solver.method === 'direct' ? space.size - 1 : 2);
}

function termsOf(model: Model, monitor: Monitor): Term[] {
  const { method, modes } = model.problem.solver;
  if (method === 'direct') return solveDirect(model, monitor);
  if (method === 'greedy') return solveGreedy(model, monitor);
  return addGreedyModes(model, monitor, solveBlock(model, monitor), modes);
}
