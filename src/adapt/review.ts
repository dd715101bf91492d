import type { Fault } from '../base/fault';
import {
  HOPELESS_MAP,
  MOST_LOCAL_STEPS,
  MOST_MAP_NODES,
  MOST_MAP_STEPS,
  MOST_RECHECKED_NODES,
} from '../base/tuning';
import type { Case } from '../case/case';
import { sum } from '../linalg/vectors';
import type { Meshes } from '../pgd/model/discretisation';
import { nodesOf } from '../pgd/model/memory';
import { assess, type Assessment, excessOf, readExpansion } from './assess';
import type { Attempt, Attempts } from './attempts';
import { finerOf } from './finer';
import type { Limitation } from './limits';
import { estimateMeshError, type MeshError, unseenPart, weighCorners } from './meshError';
import type { Plan } from './plan';
import { refinePlan } from './refine';
import { refineLocally } from './refineLocally';

export interface Adapted extends Attempt {
  meshError: number;
  /** A solid's values and their bars. */
  assessment?: Assessment;
  /** The finer solution that gave the bars. */
  finer?: Assessment;
  /** The solution on a free mesh that gave them instead. */
  reference?: Assessment;
  /** What kept the error or a bar above its target, if one is. */
  limit?: Fault;
}

/** How far to refine: until the part as a whole meets the tolerance, or until each value and map does too. */
export type Goal = 'energy' | 'values';

/** What an attempt's errors call for. */
export interface Review {
  adapted: Adapted;
  /** Undefined if nothing is left to do. */
  next?: { plan: Plan; meshes: Meshes } | Limitation;
  /** The finer model's solution, if it was solved. */
  solved?: Attempt;
  /** The best answer that it gives, if refinement goes no further. */
  answer?: Adapted;
}

/** The steps that refinement may still take: in all, and for bars and maps. */
export interface StepsLeft {
  meshes: number;
  local: number;
}

/** Estimates an attempt's error and, unless that calls for another mesh, finds its bars. */
export function review(
  attempts: Attempts,
  current: Attempt,
  goal: Goal,
  left: StepsLeft,
  before?: Adapted,
): Review {
  const { problem, theory } = attempts;
  const { model, plan, monitor } = current;
  monitor.report('Estimating the error');
  const finer = finerOf(model, current, theory.plate);
  const parts = estimateMeshError(finer);
  weighCorners(plan.features, model, parts);
  const meshError = Math.sqrt(sum(parts.plane) + sum(parts.thickness));
  const isSound = monitor.shortfalls.length === 0;
  const next =
    isSound && Math.hypot(current.truncation, meshError) > problem.solver.tolerance
      ? stepTo(attempts, left.meshes > 0 ? planForEnergy(problem, current, parts) : 'meshes')
      : undefined;
  if (typeof next === 'object' || theory.plate) return { adapted: { ...current, meshError }, next };

  // Without a load there is nothing to refine.
  const solved = current.energy > 0 ? attempts.solveFiner(finer, current, meshError) : { ...current };
  monitor.report('Recovering stresses');
  solved.readings = readExpansion(solved);
  const [own, better] = assess(current, current.readings ?? readExpansion(current), {
    readings: solved.readings,
    truncation: solved.truncation,
  });
  const adapted = { ...current, meshError, assessment: own, finer: better };
  if (next || !isSound || excessOf(own) <= 1) return { adapted, next };
  return goal === 'values'
    ? reviewValues(attempts, adapted, solved, left, before)
    : { adapted, next: 'meshes' };
}

/** For an attempt that meets the tolerance as a whole, but not in a bar or a map. `solved` is its finer solution. */
function reviewValues(
  attempts: Attempts,
  adapted: Adapted & { assessment: Assessment; finer: Assessment },
  solved: Attempt,
  left: StepsLeft,
  before?: Adapted,
): Review {
  const { problem } = attempts;
  const { model, plan, meshError, exhausted, assessment: own, finer: better } = adapted;
  const isOpen = problem.mesh.order === undefined && problem.mesh.thicknessOrder === undefined;
  const mayStand = isOpen && attempts.mayAdopt(solved);
  const answer = mayStand
    ? { ...adapted, ...solved, meshError: meshError * unseenPart(model), assessment: better }
    : adapted;
  // On a large model, a third solve to check the second would take longer than all before it.
  if (mayStand && excessOf(better) <= 1 && nodesOf(model) > MOST_RECHECKED_NODES) return { adapted: answer };

  const isForMap = (answer.assessment.widest?.excess ?? 0) <= 1;
  const hasSteps = left.local-- > (isForMap ? MOST_LOCAL_STEPS - MOST_MAP_STEPS : 0);
  if (exhausted || !hasSteps) return { adapted: answer, next: exhausted ? 'modes' : 'meshes' };
  const next = stepTo(
    attempts,
    refineLocally(model, plan, solved, own) ?? (isMeshGiven(problem) ? 'given' : 'order'),
  );
  if (typeof next === 'string') return { adapted: answer, next };
  const isStuck = own.map.worst > Math.max(HOPELESS_MAP, (before?.assessment?.map.worst ?? Infinity) / 2);
  return isForMap && (isStuck || nodesOf(next.meshes) > MOST_MAP_NODES)
    ? { adapted: answer, next: 'effort' }
    : { adapted, next, solved, answer };
}

function stepTo(attempts: Attempts, plan: Plan | Limitation): NonNullable<Review['next']> {
  if (typeof plan === 'string') return plan;
  const meshes = attempts.meshesOf(plan);
  return typeof meshes === 'string' ? meshes : { plan, meshes };
}

function planForEnergy(
  problem: Case,
  { truncation, exhausted, plan, model }: Attempt,
  parts: MeshError,
): Plan | Limitation {
  const { tolerance } = problem.solver;
  if (truncation > 0.8 * tolerance) return exhausted ? 'modes' : 'round-off';
  const budget = tolerance ** 2 - truncation ** 2;
  return refinePlan(problem, plan, model, parts, budget) ?? (isMeshGiven(problem) ? 'given' : 'singular');
}

function isMeshGiven({ mesh }: Case): boolean {
  return Object.entries(mesh).some(([key, value]) => key !== 'integration' && value !== undefined);
}
