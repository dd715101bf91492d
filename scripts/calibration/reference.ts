import { adapt } from '../../src/adapt/adapt';
import { responsesOf } from '../../src/adapt/assess';
import { planMeshes } from '../../src/adapt/attempts';
import type { Plan } from '../../src/adapt/plan';
import { GRADING } from '../../src/base/tuning';
import type { Case } from '../../src/case/case';
import { loadingsOf } from '../../src/case/loadings';
import type { Summary } from '../../src/fields/solution';
import { heap, HEAP_CAPACITY } from '../../src/linalg/heap';
import { solveDirect } from '../../src/pgd/methods/direct';
import { Monitor } from '../../src/pgd/methods/monitor';
import { SOLID, type Theory } from '../../src/pgd/methods/theory';
import { discretise } from '../../src/pgd/model/discretisation';
import { TooLargeError } from '../../src/pgd/model/memory';
import { buildModel, underLoading } from '../../src/pgd/model/model';
import { Factors } from '../../src/pgd/solve/preconditioner';
import { fieldsOfCase, readingsOfCase } from '../../src/results/superposition';
import { solve } from '../../src/solve/solve';
import type { Family } from './parts';

export type Values = Pick<Summary, 'probes' | 'strength'>;

/** With more thickness functions than this, one factor of them all takes minutes. */
const MOST_FOR_DIRECT = 70;

const DIRECT: Theory = {
  ...SOLID,
  solve: (model, monitor) => ({
    ...solveDirect(model, monitor),
    loadCase: model.loadCase,
    history: monitor.history,
    groups: [],
    energy: 0,
    truncation: 0,
    gain: 0,

    exhausted: false,
  }),
};

/**
 * `exact` where it applies. Otherwise the `direct` solution on a mesh finer than the one that `auto` ends with: other
 * lines, thinner layers and higher orders. Where one factor would be too large, modes are added until they give the same.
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

  const context = { memoryLimit: 0.95 * HEAP_CAPACITY };
  const isStrip = family === 'strip';
  const { plan: last, model, truncation } = heap.scoped(() => adapt(source, SOLID, context));
  const plan: Plan = {
    ...last,
    finest: last.finest.map((finest) => finest / GRADING ** (isStrip ? 2 : 1)),
    anchor: 0.8 * last.anchor,
    size: last.size * (isStrip ? 0.5 : 0.9),
    truncation: isStrip ? 1e-6 : Math.min(2e-4, Math.max(1e-5, truncation / 4)),
    order: isStrip ? 10 : Math.max(6, model.order + 1),
    thicknessOrder: Math.max(isStrip ? 7 : 5, model.space.order + 1),
  };
  const { envelope: problem, loadings, combinations } = loadingsOf({ ...source, solver });
  const solveOn = (own: Plan): Values => {
    const meshes = planMeshes(problem, own, false);
    const theory = isStrip && meshes.space.size <= MOST_FOR_DIRECT ? DIRECT : SOLID;
    return heap.scoped(() => {
      const model = buildModel(
        problem,
        discretise(problem, meshes),
        SOLID.form(problem),
        context.memoryLimit,
      );
      const monitor = new Monitor(solver);
      const responses = loadings.map((loading) =>
        heap.scoped(() =>
          theory.solve(underLoading(model, loading), monitor, own.truncation, () => new Factors(model)),
        ),
      );
      const all = responsesOf({ plan: own, model, responses });
      return readingsOfCase(all, combinations[0], fieldsOfCase(all, combinations[0]));
    });
  };
  try {
    return solveOn(plan);
  } catch (failure) {
    if (!(failure instanceof TooLargeError || failure instanceof RangeError)) throw failure;
    return solveOn({ ...plan, finest: last.finest, order: model.order + 1 });
  }
}
