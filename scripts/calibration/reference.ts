import { readExpansion } from '../../src/adapt/assess';
import { Attempts, planMeshes } from '../../src/adapt/attempts';
import { type Plan, planOrder, planMesh, startingPlan } from '../../src/adapt/plan';
import { planThickness } from '../../src/adapt/thicknessPlan';
import { GRADING } from '../../src/base/tuning';
import type { Case } from '../../src/case/case';
import type { Summary } from '../../src/fields/solution';
import { heap, HEAP_CAPACITY } from '../../src/linalg/heap';
import { solveDirect } from '../../src/pgd/methods/direct';
import { SOLID, type Theory } from '../../src/pgd/methods/theory';
import { solve } from '../../src/solve/solve';
import type { Family } from './parts';

export type Values = Pick<Summary, 'probes' | 'strength'>;

/** With more thickness functions than this, one factor of them all takes minutes. */
const MOST_FOR_DIRECT = 70;

const DIRECT: Theory = {
  ...SOLID,
  solve: (model, monitor) => ({
    terms: solveDirect(model, monitor),
    groups: [],
    energy: 0,
    truncation: 0,
    gain: 0,
    corrections: [],
    exhausted: false,
  }),
};

/**
 * `exact` where it applies. Otherwise the `direct` solution, on a mesh whose lines are not those of `auto`, with thinner
 * layers and higher orders. Where one factor would be too large, modes are added until they give the same.
 */
export function referenceOf(source: Case, family: Family): Values {
  const solver = {
    ...source.solver,
    tolerance: 0.01,
    fixedPointTolerance: 1e-5,
    maxIterations: 400,
    maxModes: 120,
  };
  if (family === 'cross-ply plate')
    return solve({ ...source, solver: { ...solver, method: 'exact' } }).summary;

  const problem = { ...source, solver };
  const isStrip = family === 'strip';
  const start = startingPlan(problem, false);
  const plan: Plan = {
    ...start,
    finest: start.finest.map((finest) => finest / GRADING ** (isStrip ? 2 : 1)),
    anchor: 0.8 * start.anchor,
    size: start.size * (isStrip ? 0.5 : 0.8),
    truncation: isStrip ? 1e-6 : 3e-5,
  };
  plan.order = isStrip
    ? 9
    : Math.max(6, Math.min(8, planOrder(problem, start, planMesh(problem, start)) + 3));
  plan.thicknessOrder = Math.max(5, planThickness(problem, plan).order + 2);
  const meshes = planMeshes(problem, plan, false);
  const theory = isStrip && meshes.space.size <= MOST_FOR_DIRECT ? DIRECT : SOLID;
  return heap.scoped(() =>
    readExpansion(new Attempts(problem, theory, { memoryLimit: 0.95 * HEAP_CAPACITY }).solve(plan, meshes)),
  );
}
