import type { Case } from '../case/case';
import type { Fault } from '../base/fault';
import { heap } from '../linalg/heap';
import { sum } from '../linalg/vectors';
import { spanOf } from '../plane/baseMesh';
import { boundingBox } from '../geometry/outline';
import { type Plan, planMesh, planOrder, startingPlan } from './plan';
import type { Progress } from '../fields/solution';
import { planThickness } from './thicknessPlan';
import type { Constitution } from '../section/thicknessSpace';
import { enrich, type Enriched, type Inheritance } from '../pgd/methods/enrich';
import { estimateLocalError, localTolerance, refineLocally } from './localError';
import { checkSize, sizeOf, TooLargeError } from '../pgd/model/memory';
import { checkingOrder, estimateMeshError, type MeshError, weighCorners } from './meshError';
import { buildModel, type Discretisation, type Model } from '../pgd/model/model';
import { Monitor } from '../pgd/methods/monitor';
import { refinePlan } from './refine';
import { localDoubt, MOST_NODES, type Obstacle, shortfall } from './limits';
import { thicknessGram } from '../pgd/solve/thicknessStrains';

export interface Context {
  memoryLimit: number;
  onProgress?: (progress: Progress) => void;
}

/** The equations to solve on each mesh. */
export interface Theory {
  /** A plate theory has no boundary layers, and no error through the thickness. */
  plate: boolean;
  constitution?: Constitution;
  gramOf: Discretisation['gramOf'];
  /** About how many fields it factorises together. */
  fields: number;
  solve: (model: Model, monitor: Monitor, plan: Plan, inheritance?: Inheritance) => Enriched;
}

export const ELASTICITY: Theory = {
  plate: false,
  gramOf: thicknessGram,
  fields: 9,
  solve: (model, monitor, { truncation }, inheritance) => enrich(model, monitor, truncation, inheritance),
};

export interface Adapted extends Enriched {
  plan: Plan;
  model: Model;
  monitor: Monitor;
  parts: MeshError;
  meshError: number;
  /** What kept the error above the tolerance, if it is. */
  limit?: Fault;
}

const MOST_MESHES = 9;
const MOST_LOCAL_STEPS = 3;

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

export function discretise(problem: Case, plan: Plan, { constitution, gramOf }: Theory): Discretisation {
  const mesh = planMesh(problem, plan);
  const space = planThickness(problem, plan, constitution);
  return {
    mesh,
    order: planOrder(problem, plan, mesh),
    selective: problem.mesh.integration === 'selective',
    space,
    gramOf,
  };
}

/** Solves, estimates the mesh error and refines, until the tolerance is met or something stops it. The last model stays on the heap. */
export function adapt(problem: Case, theory: Theory, { memoryLimit, onProgress }: Context): Adapted {
  const { tolerance } = problem.solver;
  const base = heap.top;
  const attempt = (plan: Plan, discretisation: Discretisation, inheritance?: Inheritance): Adapted => {
    const { mesh, order } = discretisation;
    checkSize(sizeOf(mesh, checkingOrder(order, mesh.cells.length)), theory.fields, memoryLimit);
    heap.top = base;
    const monitor = new Monitor(problem.solver, onProgress);
    monitor.report(`${mesh.cells.length} elements of order ${order}`);
    const model = buildModel(problem, discretisation, memoryLimit);
    const solved = theory.solve(model, monitor, plan, inheritance);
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
  let best = attempt(first, discretise(problem, first, theory));
  /** Solves again on a finer plan, or says why not. */
  const advance = (plan: Plan): Obstacle | undefined => {
    const next = discretise(problem, plan, theory);
    const { dimension, elements, order } = sizeOf(next.mesh, next.order);
    if (elements * order ** dimension > MOST_NODES) return 'nodes';
    try {
      const earlier = best.monitor.history;
      best = attempt(plan, next, { space: best.model.space, terms: best.terms });
      best.monitor.follow(earlier);
      return undefined;
    } catch (failure) {
      if (!(failure instanceof TooLargeError)) throw failure;
      heap.top = base;
      best.model = buildModel(problem, best.model, memoryLimit);
      return 'memory';
    }
  };

  for (let [meshes, localSteps] = [1, 0]; best.monitor.shortfalls.length === 0; meshes++) {
    const error = Math.hypot(best.truncation, best.meshError);
    if (error > tolerance) {
      const plan = nextPlan(problem, best);
      const obstacle = typeof plan === 'string' ? plan : meshes >= MOST_MESHES ? 'singular' : advance(plan);
      if (obstacle) return { ...best, limit: shortfall(obstacle, error, tolerance) };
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

function nextPlan(problem: Case, best: Adapted): Plan | Obstacle {
  const { tolerance } = problem.solver;
  if (best.truncation > 0.8 * tolerance) return best.exhausted ? 'modes' : 'round-off';
  const given = Object.entries(problem.mesh).some(
    ([key, value]) => key !== 'integration' && value !== undefined,
  );
  const budget = tolerance ** 2 - best.truncation ** 2;
  return refinePlan(problem, best.plan, best.model, best.parts, budget) ?? (given ? 'given' : 'singular');
}
