import { BARS } from '../base/tuning';
import { type Case, isJudged } from '../case/case';
import { heap } from '../linalg/heap';
import { SOLID } from '../pgd/methods/theory';
import type { Readings } from '../results/readings';
import { adapt } from './adapt';
import type { Assessment } from './assess';
import type { Context } from './attempts';
import { barOf, withBars } from './bars';
import type { Gap } from './gaps';

import type { Adapted, Goal } from './review';

/** The reference's own bar takes the place of a gap's surroundings. */
const AGAINST_REFERENCE = { probe: { here: 1, near: 1 }, verdict: { here: 1, near: 1 } };

/**
 * `adapt` for a solid. Where the case sets the layers or the divisions, a higher order on the same elements may be blind
 * to what they miss, so the bars come from a solve that is free to choose its mesh.
 */
export function adaptSolid(problem: Case, context: Context, goal: Goal): Adapted {
  const { boundaryLayer, elements, thicknessElements, integration } = problem.mesh;
  const hasValues = problem.probes.length > 0 || problem.plies.some(({ material }) => isJudged(material));
  if (!hasValues || (boundaryLayer ?? elements ?? thicknessElements) === undefined)
    return adapt(problem, SOLID, context, goal);

  const solver = { ...problem.solver, ...AMPLE };
  const free = { ...problem, solver, mesh: { integration } };
  const reference = heap.scoped(
    () => adapt(free, SOLID, { memoryLimit: context.memoryLimit }).finer?.assessments,
  );
  const adapted = { ...adapt(problem, SOLID, context, goal), reference };
  const assessments = adapted.assessments?.map((own, k) => against(reference?.[k], own));
  const isShort = assessments?.some(({ widest }) => widest && widest.excess > 1);
  return { ...adapted, assessments, limitation: adapted.limitation ?? (isShort ? 'given' : undefined) };
}

/** Settings that keep no reference solution from converging. */
export const AMPLE = { correctors: 'auto', maxIterations: 200, maxModes: 60 } as const;

/** An assessment with the bars that a reference on another mesh gives, if there is one. */
export function against(reference: Assessment | undefined, own: Assessment): Assessment {
  if (!reference) return own;
  const valueOf = ({ probes, strength, supports }: Readings, { of }: Gap): number | undefined =>
    of === 'verdict'
      ? strength?.first.loadFactor
      : 'probe' in of
        ? probes[of.probe][of.name]
        : supports[of.support][of.part]![of.axis];
  const gaps = reference.gaps.flatMap((gap): Gap[] => {
    const [value, better] = [own, reference].map(({ readings }) => valueOf(readings, gap));
    return value === undefined
      ? []
      : [{ ...gap, here: Math.abs(value - better!), near: barOf(gap, BARS.finer), slowness: 1, unseen: 0 }];
  });
  return { ...own, gaps, ...withBars(own.readings, gaps, AGAINST_REFERENCE) };
}
