import type { Fault } from '../base/fault';
import { MOST_LOCAL_STEPS, MOST_MESHES, MOST_NODES } from '../base/tuning';
import type { Case } from '../case/case';
import type { Progress } from '../fields/solution';
import { boundingBox } from '../geometry/outline';
import { heap } from '../linalg/heap';
import { sum } from '../linalg/vectors';
import type { Expansion, Inheritance } from '../pgd/methods/enrich';
import { Monitor } from '../pgd/methods/monitor';
import type { Theory } from '../pgd/methods/theory';
import { discretise, type Meshes } from '../pgd/model/discretisation';
import { checkSize, sizeOf, TooLargeError } from '../pgd/model/memory';
import { buildModel, type Model } from '../pgd/model/model';
import { spanOf } from '../plane/baseMesh';
import { type Limitation, localDoubt, shortfall } from './limits';
import { estimateLocalError, localTolerance, refineLocally } from './localError';
import { checkingOrder, estimateMeshError, type MeshError, weighCorners } from './meshError';
import { type Plan, planMesh, planOrder, startingPlan } from './plan';
import { refinePlan } from './refine';
import { planThickness } from './thicknessPlan';

export interface Context {
  memoryLimit: number;
  onProgress?: (progress: Progress) => void;
}

export interface Adapted extends Expansion {
  plan: Plan;
  model: Model;
  monitor: Monitor;
  parts: MeshError;
  meshError: number;
  /** What kept the error above the tolerance, if it is. */
  limit?: Fault;
}

/** Refuses a mesh whose size in the case is already too large, before any of it is made. */
export function checkRequestedSize({ mesh, geometry }: Case, fields: number, memoryLimit: number): void {
  const dimension = geometry.shape === 'strip' ? 1 : 2;
  const { x } = boundingBox(geometry);
  const bySize = mesh.size
    ? ((x[1] - x[0]) / mesh.size) * (dimension === 1 ? 1 : spanOf(geometry) / mesh.size / 4)
    : 1;
  const elements = mesh.elements ? mesh.elements[0] * mesh.elements[1] : Math.max(1, bySize);
  checkSize({ dimension, elements, order: mesh.order ?? 2 }, fields, memoryLimit);
}

export function planMeshes(problem: Case, plan: Plan, plate: boolean): Meshes {
  const mesh = planMesh(problem, plan);
  return { mesh, order: planOrder(problem, plan, mesh), space: planThickness(problem, plan, plate) };
}

/** Solves, estimates the mesh error and refines, until the tolerance is met or something stops it. The last model stays on the heap. */
export function adapt(problem: Case, theory: Theory, { memoryLimit, onProgress }: Context): Adapted {
  const { tolerance } = problem.solver;
  const release = heap.mark();
  const modelOn = (meshes: Meshes): Model =>
    buildModel(problem, discretise(problem, meshes), theory.form(problem), memoryLimit);
  const attempt = (plan: Plan, meshes: Meshes, inheritance?: Inheritance): Adapted => {
    const { mesh, order } = meshes;
    checkSize(sizeOf(mesh, checkingOrder(order, mesh.cells.length)), theory.fields, memoryLimit);
    release();
    const monitor = new Monitor(problem.solver, onProgress);
    monitor.report(`${mesh.cells.length} elements of order ${order}`);
    const model = modelOn(meshes);
    const solved = theory.solve(model, monitor, plan.truncation, inheritance);
    monitor.report('Estimating the mesh error');
    const parts = estimateMeshError(model, solved, !theory.plate);
    weighCorners(plan.features, model, parts);
    return {
      ...solved,
      plan,
      model,
      monitor,
      parts,
      meshError: Math.sqrt(sum(parts.plane) + sum(parts.thickness)),
    };
  };

  const first = startingPlan(problem, theory.plate);
  let best = attempt(first, planMeshes(problem, first, theory.plate));
  /** Solves again on a finer plan, or says why not. */
  const advance = (plan: Plan): Limitation | undefined => {
    const next = planMeshes(problem, plan, theory.plate);
    const { dimension, elements, order } = sizeOf(next.mesh, next.order);
    if (elements * order ** dimension > MOST_NODES) return 'nodes';
    try {
      const earlier = best.monitor.history;
      best = attempt(plan, next, { space: best.model.space, terms: best.terms });
      best.monitor.follow(earlier);
      return undefined;
    } catch (failure) {
      if (!(failure instanceof TooLargeError)) throw failure;
      release();
      best.model = modelOn(best.model);
      return 'memory';
    }
  };

  for (let [meshes, localSteps] = [1, 0]; best.monitor.shortfalls.length === 0; meshes++) {
    const error = Math.hypot(best.truncation, best.meshError);
    if (error > tolerance) {
      const plan = nextPlan(problem, best);
      const limitation = typeof plan === 'string' ? plan : meshes >= MOST_MESHES ? 'singular' : advance(plan);
      if (limitation) return { ...best, limit: shortfall(limitation, error, tolerance) };
      continue;
    }
    if (theory.plate) break;
    const local = estimateLocalError(best.model, best.plan, best, best.parts);
    if (local.worst <= localTolerance(problem)) break;
    const plan = localSteps++ < MOST_LOCAL_STEPS && refineLocally(best.model, best.plan, best, local);
    if (plan && !advance(plan)) continue;
    best.monitor.remarks.push(...localDoubt(problem, local));
    break;
  }
  return best;
}

function nextPlan(problem: Case, best: Adapted): Plan | Limitation {
  const { tolerance } = problem.solver;
  if (best.truncation > 0.8 * tolerance) return best.exhausted ? 'modes' : 'round-off';
  const given = Object.entries(problem.mesh).some(
    ([key, value]) => key !== 'integration' && value !== undefined,
  );
  const budget = tolerance ** 2 - best.truncation ** 2;
  return refinePlan(problem, best.plan, best.model, best.parts, budget) ?? (given ? 'given' : 'singular');
}
