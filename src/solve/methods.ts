import { adapt } from '../adapt/adapt';
import { assess, excessOf } from '../adapt/assess';
import { checkRequestedSize, type Context, planMeshes } from '../adapt/attempts';
import { startingPlan } from '../adapt/plan';
import { adaptSolid, against, AMPLE } from '../adapt/reference';
import { CaseError } from '../base/fault';
import { percent } from '../base/format';
import type { Case } from '../case/case';
import { scaled, sum } from '../linalg/vectors';
import { solveBlock } from '../pgd/methods/block';
import { solveDirect } from '../pgd/methods/direct';
import { addGreedyModes, solveGreedy } from '../pgd/methods/greedy';
import { Monitor } from '../pgd/methods/monitor';
import { SOLID } from '../pgd/methods/theory';
import { discretise, type Meshes } from '../pgd/model/discretisation';
import { checkSize, sizeOf } from '../pgd/model/memory';
import { buildModel, type Model } from '../pgd/model/model';
import type { Term } from '../pgd/model/terms';
import { elementEnergies } from '../pgd/solve/planeStrains';
import { responseOf } from '../section/response';
import { firstModeLimitRefusal, solveFirstModeLimit } from '../theory/firstModeLimit';
import { forPlateTheory, KIRCHHOFF } from '../theory/kirchhoff';
import { readRun, type Run } from './separatedSolution';

/** Runs any method but `exact`. The model that it returns is still on the heap. */
export function runMethod(problem: Case, context: Context): Run {
  checkRequestedSize(problem, 3, context.memoryLimit);
  switch (problem.solver.method) {
    case 'auto':
      return adaptive(problem, context, false);
    case 'kirchhoff':
    case 'asymptotic':
      return adaptive(forPlateTheory(problem), context, true);
    case 'first-mode-limit': {
      const limitation = firstModeLimitRefusal(problem);
      if (limitation) throw new CaseError(limitation.message, limitation.path);
      const plate = adaptive(forPlateTheory(problem), context, true);
      return { ...plate, ...solveFirstModeLimit(plate.model, plate.monitor) };
    }
    default:
      return onOneMesh(problem, context);
  }
}

function adaptive(problem: Case, context: Context, plate: boolean): Run {
  const adapted = plate ? adapt(problem, KIRCHHOFF, context) : adaptSolid(problem, context, 'values');
  const { monitor, truncation, meshError, limit } = adapted;
  if (limit) monitor.shortfalls.push(limit);
  return { ...adapted, error: { truncation: plate ? null : truncation, mesh: meshError }, plate };
}

/** `block`, `greedy` and `direct` run on the mesh that the case sets. If it sets none, `auto` finds one, and serves as their reference. */
function onOneMesh(problem: Case, context: Context): Run {
  const { mesh, solver } = problem;
  const monitor = new Monitor(solver, context.onProgress);
  const plan = startingPlan(problem, false);
  const meshes = planMeshes(problem, plan, false, context.memoryLimit);
  checkSize(sizeOf(meshes.mesh, meshes.order), fieldsNeeded(problem, meshes), context.memoryLimit);
  const truncation = solver.method === 'direct' ? 0 : null;
  if (mesh.order !== undefined && (mesh.elements ?? mesh.size) !== undefined) {
    const model = buildModel(problem, discretise(problem, meshes), SOLID.form(problem), context.memoryLimit);
    return {
      model,
      plan,
      monitor,
      terms: termsOf(model, monitor),
      error: { truncation, mesh: null },
      plate: false,
    };
  }

  const auto = adaptSolid(
    { ...problem, solver: { ...solver, ...AMPLE } },
    { memoryLimit: context.memoryLimit },
    'energy',
  );
  const model = { ...auto.model, problem: { ...auto.model.problem, solver } };
  const terms = termsOf(model, monitor);
  if (auto.limit) monitor.shortfalls.push(auto.limit);
  const opposite = auto.terms.map((term) => ({ ...term, plane: scaled(term.plane, -1) }));
  const gap = (): number =>
    Math.sqrt(Math.max(0, sum(elementEnergies(model, [...terms, ...opposite]))) / (auto.energy || 1));
  const error = { truncation: truncation ?? Math.hypot(gap(), auto.truncation), mesh: auto.meshError };
  const run: Run = { model, plan: auto.plan, monitor, terms, error, plate: false };
  const assessment = auto.finer && against(auto.reference, assess(run, readRun(run), auto.finer)[0]);
  const path = ['solver', 'method'];
  if (error.truncation > solver.tolerance) {
    const message = `\`${solver.method}\` leaves an error of about ${percent(error.truncation)} here. \`auto\` adds the modes that the tolerance needs.`;
    monitor.remarks.push({ message, path });
  } else if (assessment && excessOf(assessment) > 1) {
    const message = `\`${solver.method}\` meets the tolerance in the part as a whole, but not in every local stress. \`auto\` refines until it does.`;
    monitor.remarks.push({ message, path });
  }
  return { ...run, assessment };
}

function fieldsNeeded(problem: Case, { space }: Meshes): number {
  return responseOf(problem).axes.length * (problem.solver.method === 'direct' ? space.size - 1 : 2);
}

function termsOf(model: Model, monitor: Monitor): Term[] {
  const { method, modes } = model.problem.solver;
  if (method === 'direct') return solveDirect(model, monitor);
  if (method === 'greedy') return solveGreedy(model, monitor);
  return addGreedyModes(model, monitor, solveBlock(model, monitor), modes);
}
