import type { Fault } from '../base/fault';
import {
  HOPELESS_MAP,
  MOST_LOCAL_STEPS,
  MOST_MAP_NODES,
  MOST_MAP_STEPS,
  MOST_MESHES,
  MOST_RECHECKED_NODES,
  NEAR_ROUND_OFF,
} from '../base/tuning';
import type { Case } from '../case/case';
import { heap } from '../linalg/heap';
import { sum } from '../linalg/vectors';
import type { Theory } from '../pgd/methods/theory';
import type { Meshes } from '../pgd/model/discretisation';
import { TooLargeError } from '../pgd/model/memory';
import { assess, type Assessment, excessOf, readExpansion } from './assess';
import { type Attempt, Attempts, type Context, nodesOf } from './attempts';
import { finerOf } from './finer';
import { barShortfall, energyShortfall, type Limitation, mapDoubt } from './limits';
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
interface Review {
  adapted: Adapted;
  /** Undefined if nothing is left to do. */
  next?: { plan: Plan; meshes: Meshes } | Limitation;
  /** The finer model's solution, if it was solved. */
  solved?: Attempt;
  /** The best answer that it gives, if refinement goes no further. */
  answer?: Adapted;
}

/**
 * Solves, estimates the error on a finer model and refines, until the goal is met or something stops it. Once the energy
 * meets the tolerance, the finer model is solved too, and gives the bars. The last model stays on the heap.
 */
export function adapt(problem: Case, theory: Theory, context: Context, goal: Goal = 'values'): Adapted {
  const attempts = new Attempts(problem, theory, context);
  const left = { meshes: MOST_MESHES, local: MOST_LOCAL_STEPS };
  let [current, best]: [Attempt, Adapted?] = [attempts.first()];
  let last: Review | undefined;
  try {
    for (;;) {
      left.meshes--;
      const reviewed = heap.scoped(() => review(attempts, current, goal, left, last?.adapted));
      const { adapted, next, solved } = reviewed;
      if (last?.answer && isSpoilt(adapted, last.adapted))
        return withLimit(problem, attempts.restore(last.answer), 'slender', goal);
      if (typeof next !== 'object')
        return withLimit(
          problem,
          adapted.model === current.model ? adapted : attempts.restore(adapted),
          next,
          goal,
        );
      last = reviewed;
      if (solved || theory.plate || !best?.assessment) best = adapted;
      const isSolved =
        solved &&
        attempts.mayAdopt(solved) &&
        solved.truncation <= next.plan.truncation &&
        isSame(solved.model, next.meshes);
      current = isSolved
        ? attempts.restore({ ...solved, plan: next.plan })
        : attempts.solve(next.plan, next.meshes, solved ?? current);
    }
  } catch (failure) {
    if (!(failure instanceof TooLargeError && best)) throw failure;
    return withLimit(problem, attempts.restore(best), 'memory', goal);
  }
}

function review(
  attempts: Attempts,
  current: Attempt,
  goal: Goal,
  left: { meshes: number; local: number },
  before?: Adapted,
): Review {
  const { problem, theory } = attempts;
  const { model, plan, monitor } = current;
  const sized = (wanted: Plan | Limitation): Review['next'] => {
    const meshes = typeof wanted === 'string' ? wanted : attempts.meshesOf(wanted);
    return typeof meshes === 'string' ? meshes : { plan: wanted as Plan, meshes };
  };
  monitor.report('Estimating the error');
  const finer = finerOf(model, current, theory.plate);
  const parts = estimateMeshError(finer);
  weighCorners(plan.features, model, parts);
  const meshError = Math.sqrt(sum(parts.plane) + sum(parts.thickness));
  const isSound = monitor.shortfalls.length === 0;
  const next =
    isSound && Math.hypot(current.truncation, meshError) > problem.solver.tolerance
      ? sized(left.meshes > 0 ? planForEnergy(problem, current, parts) : 'meshes')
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

  // On a large model, a third solve to check the second would take longer than all before it.
  const isOpen = problem.mesh.order === undefined && problem.mesh.thicknessOrder === undefined;
  const mayStand = isOpen && goal === 'values' && attempts.mayAdopt(solved);
  const promoted = { ...adapted, ...solved, meshError: meshError * unseenPart(model), assessment: better };
  const answer = mayStand ? promoted : adapted;
  if (mayStand && excessOf(better) <= 1 && nodesOf(model) > MOST_RECHECKED_NODES) return { adapted: answer };

  const isForMap = ((mayStand ? better : own).widest?.excess ?? 0) <= 1;
  const hasSteps = goal === 'values' && left.local-- > (isForMap ? MOST_LOCAL_STEPS - MOST_MAP_STEPS : 0);
  const local = sized(
    current.exhausted
      ? 'modes'
      : hasSteps
        ? (refineLocally(model, plan, solved, own) ?? (isMeshGiven(problem) ? 'given' : 'order'))
        : 'meshes',
  );
  const isStuck = own.map.worst > Math.max(HOPELESS_MAP, (before?.assessment?.map.worst ?? Infinity) / 2);
  if (isForMap && typeof local === 'object' && (isStuck || nodesOf(local.meshes) > MOST_MAP_NODES))
    return { adapted: answer, next: 'effort' };
  return typeof local === 'object'
    ? { adapted, next: local, solved, answer }
    : { adapted: answer, next: local };
}

/** Whether a finer mesh has widened the bars although the modes were at the limit of precision. */
function isSpoilt({ assessment, truncation }: Adapted, before: Adapted): boolean {
  return (
    truncation < NEAR_ROUND_OFF &&
    excessOf(assessment ?? before.assessment!) > 2 * excessOf(before.assessment!)
  );
}

function isSame(one: Meshes, other: Meshes): boolean {
  return (
    one.mesh.cells.length === other.mesh.cells.length &&
    one.order === other.order &&
    one.space.size === other.space.size
  );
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

/** Says what is short of its target, and why. */
function withLimit(problem: Case, adapted: Adapted, limitation: Limitation | undefined, goal: Goal): Adapted {
  const { truncation, meshError, assessment, monitor } = adapted;
  const error = Math.hypot(truncation, meshError);
  if (!limitation) return adapted;
  if (error > problem.solver.tolerance)
    return { ...adapted, limit: energyShortfall(limitation, error, problem.solver.tolerance) };
  if (!assessment || goal === 'energy') return adapted;
  const { map, widest } = assessment;
  if (map.worst > 1) monitor.remarks.push(mapDoubt(problem, limitation, map));
  return widest && widest.excess > 1 ? { ...adapted, limit: barShortfall(limitation, widest) } : adapted;
}
