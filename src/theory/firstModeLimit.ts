import type { Fault } from '../base/fault';
import type { Case } from '../case/case';
import { heap } from '../linalg/heap';
import { addScaled, scaled } from '../linalg/vectors';
import { XX, Z, ZZ } from '../numerics/tensor';
import type { Monitor } from '../pgd/methods/monitor';
import { type Model, newTerm, withThicknessSpace } from '../pgd/model/model';
import { layOut, type Layout, type ModeTag, type Term } from '../pgd/model/terms';
import { solvePlaneExactly } from '../pgd/solve/planeSolve';
import { planeGrams } from '../pgd/solve/planeStrains';
import { thicknessGram } from '../pgd/solve/thicknessStrains';
import { driversOf } from '../section/response';
import { ThicknessSpace } from '../section/thicknessSpace';
import { withRigidShear } from './kirchhoff';

/** A reference is iterated far beyond the case's own η. */
const TOLERANCE = 1e-8;

export function firstModeLimitObstacle(problem: Case): Fault | undefined {
  const { symmetric, crossPly, stretching, displaced } = driversOf(problem);
  const reasons = [
    problem.geometry.shape !== 'strip' && 'this is a plate',
    !symmetric && 'this stack is not symmetric',
    !crossPly && 'this stack has angle plies',
    (stretching || displaced) && 'this case has in-plane loads or prescribed displacements',
  ];
  const reason = reasons.find(Boolean);
  const scope = '`first-mode-limit` is for symmetric cross-ply strips under transverse loads';
  return reason
    ? {
        message: `${scope}, and ${reason}. Use \`greedy\` to see one mode itself.`,
        path: ['solver', 'method'],
      }
    : undefined;
}

/**
 * The limit of one standard mode as t → 0: ux = -z w' and uz = w (1 + μ s), with s' = z C13 / C33. For a given μ that
 * is a w'''' - b (2 μ w'' - μ² w) = p; for a given w the best μ is ∫ w w'' / ∫ w². Returns the plate terms with the
 * model that holds μ, and the term μ w s, which strains the section but vanishes beside w.
 */
export function solveFirstModeLimit(
  plate: Model,
  monitor: Monitor,
): { model: Model; terms: Term[]; extra: Term[] } {
  const space = new ThicknessSpace(
    plate.space.plies,
    plate.space.segments,
    plate.space.plies.some((ply) => ply.material.graded) ? 8 : 2,
  );
  const corrector = space.primitive(
    space.z.map((z, q) => (z * space.stiffness[q][6 * XX + ZZ]) / space.stiffness[q][7 * ZZ]),
  );
  corrector[0] -= space.mean(corrector);
  let mu = 0;
  const withCorrector = (layout: Layout): Layout => ({
    ...layout,
    fields: layout.fields.map((field) =>
      field.axis === Z
        ? { ...field, term: { ...field.term, thickness: addScaled(space.constant(), mu, corrector) } }
        : field,
    ),
  });
  const gramOf: Model['gramOf'] = (model, test, trial) =>
    withRigidShear(model, test, trial, thicknessGram(model, withCorrector(test), withCorrector(trial)));
  const model = withThicknessSpace({ ...plate, gramOf }, space);

  const mode: ModeTag = { kind: 'theory', label: 'First mode' };
  const terms = [
    newTerm(model, model.families[0], mode, space.linear()),
    newTerm(model, model.families[1], mode),
  ];
  const step = (): number => {
    monitor.check(solvePlaneExactly(model, terms));
    const previous = mu;
    mu = heap.scoped(() => {
      const layout = layOut(model.channels, terms);
      const [gram] = planeGrams(model, layout, [layout]);
      // Strain row 0 is the slope of the rotation, -w'', and row 1 is w.
      const [mixed, square] = [heap.words[gram + 1], heap.words[gram + layout.rows + 1]];
      return square > 0 ? -mixed / square : 0;
    });
    return mu === previous ? 0 : Math.abs(1 - previous / mu);
  };
  monitor.iterate('μ', step, TOLERANCE);
  const extra = newTerm(model, model.families[1], mode, corrector);
  return { model, terms, extra: [{ ...extra, plane: scaled(terms[1].plane, mu) }] };
}
