import type { Case } from '../case/case';
import type { Fault } from '../case/fault';
import { heap } from '../linalg/heap';
import { sum } from '../linalg/vectors';
import { spanOf } from '../plane/baseMesh';
import { boundingBox } from '../plane/outline/check';
import { type Plan, planMesh, planOrder, startingPlan } from '../plane/plan';
import { percent } from '../results/format';
import type { Progress } from '../results/solution';
import { planThickness } from '../section/plan';
import type { Constitution } from '../section/thicknessSpace';
import { enrich, type Enriched, type Inheritance } from './enrich';
import { checkSize, sizeOf, TooLargeError } from './memory';
import { checkingOrder, estimateMeshError, type MeshError, weighCorners } from './meshError';
import { buildModel, type Discretisation, type Model } from './model';
import { Monitor } from './monitor';
import { refinePlan } from './refine';
import { thicknessGram } from './thicknessStrains';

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

/**
 * The truncation error aims at this part of the tolerance. A strip's modes cost next to nothing, and the stresses in a
 * boundary layer come from modes that hold little of the energy.
 */
const TRUNCATION_SHARE = { plate: 0.6, readsLayer: 0.15, strip: 0.1 };

export const ELASTICITY: Theory = {
  plate: false,
  gramOf: thicknessGram,
  fields: 9,
  solve: (model, monitor, { readsLayer }, inheritance) => {
    const share =
      TRUNCATION_SHARE[model.nodes.grid.dimension === 1 ? 'strip' : readsLayer ? 'readsLayer' : 'plate'];
    return enrich(model, monitor, share * model.problem.solver.tolerance, inheritance);
  },
};

export interface Adapted extends Enriched {
  plan: Plan;
  model: Model;
  monitor: Monitor;
  meshError: number;
  /** What kept the error above the tolerance, if it is. */
  limit?: Fault;
}

const MOST_MESHES = 9;
/** Refinement stops here rather than run for minutes. */
const MOST_NODES = 60_000;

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
  const attempt = (
    plan: Plan,
    discretisation: Discretisation,
    inheritance?: Inheritance,
  ): Adapted & { parts: MeshError } => {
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
  for (let meshes = 1; ; meshes++) {
    const error = Math.hypot(best.truncation, best.meshError);
    const stop = (cause: string, path: string[]): Adapted => {
      const message = `The estimated error is ${percent(error)}, above the tolerance of ${percent(tolerance)}. ${cause}`;
      return { ...best, limit: { message, path } };
    };
    if (error <= tolerance || best.monitor.shortfalls.length > 0) return best;
    if (best.truncation > 0.8 * tolerance) {
      if (best.exhausted)
        return stop('The number of modes limits it: raise solver.maxModes.', ['solver', 'maxModes']);
      return stop('Round-off limits it: further modes add nothing.', ['solver', 'tolerance']);
    }
    const plan = refinePlan(
      problem,
      best.plan,
      best.model,
      best.parts,
      tolerance ** 2 - best.truncation ** 2,
    );
    const slow =
      'The mesh limits it, and refining has stopped paying: a sharp corner or load makes the solution singular.';
    const given = Object.keys(problem.mesh).some(
      (key) => key !== 'integration' && problem.mesh[key as 'order'] !== undefined,
    );
    if (!plan && given)
      return stop('The mesh that the case sets limits it: refine it, or leave its keys out.', ['mesh']);
    if (!plan || meshes === MOST_MESHES) return stop(slow, ['solver', 'tolerance']);

    const next = discretise(problem, plan, theory);
    const { dimension, elements, order } = sizeOf(next.mesh, next.order);
    if (elements * order ** dimension > MOST_NODES) {
      const cause = `The mesh limits it: the next would pass ${MOST_NODES} nodes, which takes a \`mesh\` section.`;
      return stop(cause, ['solver', 'tolerance']);
    }
    try {
      const earlier = best.monitor.history.enrichment;
      best = attempt(plan, next, { space: best.model.space, terms: best.terms });
      // The inherited modes were found, and their errors estimated, on the earlier mesh.
      const { enrichment } = best.monitor.history;
      if (!theory.plate) enrichment.unshift(...earlier.filter(({ modes }) => modes < enrichment[0].modes));
    } catch (failure) {
      if (!(failure instanceof TooLargeError)) throw failure;
      heap.top = base;
      best.model = buildModel(problem, best.model, memoryLimit);
      return stop('Memory limits it: a finer mesh would not fit.', ['solver', 'tolerance']);
    }
  }
}
