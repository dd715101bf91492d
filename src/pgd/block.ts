import { poissonCorrectors, shearWarping } from '../section/blockFunctions';
import { IN_PLANE, XX, XY } from '../section/stiffness';
import { alternate } from './alternate';
import { driversOf } from './drivers';
import { type Model, newTerm } from './model';
import type { Monitor } from './monitor';
import { orthonormalise } from './orthonormalise';
import { solvePlaneExactly } from './planeSolve';
import { groupByMode, type ModeTag, type Term, Y, Z } from './terms';

export interface BlockShape {
  correctors: 'auto' | number;
  bending: boolean;
  stretching: boolean;
  warping: boolean;
}

/** Beyond this ratio of shear moduli a stack is a sandwich, whose section does not stay plane. */
const SANDWICH_CONTRAST = 10;

export const CORRECTOR = 'Poisson corrector';

/** The block's starting terms, in the two groups that a symmetric stack does not couple: bending and stretching. */
export function blockTerms(
  model: Model,
  shape: BlockShape,
  kind: ModeTag['kind'] = 'block',
): [Term[], Term[]] {
  const { space, families } = model;
  const inPlane = families.filter((family) => !family.includes(Z));
  const vertical = families[families.length - 1];
  const tags = new Map<string, ModeTag>();
  const tag = (label: string): ModeTag => tags.get(label) ?? tags.set(label, { kind, label }).get(label)!;

  const bending = [newTerm(model, vertical, tag('Bending'))];
  const stretching = shape.stretching
    ? inPlane.map((family) => newTerm(model, family, tag('Stretching')))
    : [];
  if (shape.bending)
    bending.push(...inPlane.map((family) => newTerm(model, family, tag('Bending'), space.linear())));

  const strains = model.nodes.grid.dimension === 2 ? IN_PLANE : families.flat().includes(Y) ? [XX, XY] : [XX];
  const found =
    shape.correctors === 0 ? { bending: [], stretching: [] } : poissonCorrectors(space, strains, shape);
  const correctors = [...found.bending, ...found.stretching];
  // With ν = 0 the thin limit needs none, but one that is asked for still serves a thick part.
  if (correctors.length === 0) correctors.push(space.primitive(space.z));
  const count =
    shape.correctors === 'auto' ? found.bending.length + found.stretching.length : shape.correctors;
  correctors.slice(0, count).forEach((corrector, k, taken) => {
    const term = newTerm(
      model,
      vertical,
      tag(taken.length > 1 ? `${CORRECTOR} ${k + 1}` : CORRECTOR),
      corrector,
    );
    (k >= found.bending.length && found.stretching.length > 0 ? stretching : bending).push(term);
  });

  for (const family of shape.warping && shape.bending ? inPlane : []) {
    family.forEach((axis, k) => {
      bending.push(
        newTerm(model, family, tag(k > 0 ? 'Shear warping 2' : 'Shear warping'), shearWarping(space, axis)),
      );
    });
  }
  // Constants come first, so that the others can be made orthogonal to them.
  const all = [...bending, ...stretching].sort((a, b) => Number(b.constant) - Number(a.constant));
  const independent = new Set(orthonormalise(model, [], all));
  return [
    bending.filter((term) => independent.has(term)),
    stretching.filter((term) => independent.has(term)),
  ];
}

/** The block PGD: the fixed point over all the terms that the thin limit needs, at once. */
export function solveBlock(model: Model, monitor: Monitor): { terms: Term[]; energy: number } {
  const { correctors } = model.problem.solver;
  const { bending, stretching, shearContrast } = driversOf(model.problem);
  const warping = correctors === 'auto' && shearContrast > SANDWICH_CONTRAST;
  const start = blockTerms(model, { correctors, bending, stretching, warping }).flat();
  const terms = start.sort((a, b) => Number(b.constant) - Number(a.constant));
  const solved = solvePlaneExactly(model, terms);
  monitor.check(solved);
  const block = alternate(model, monitor, 'The block', { terms, energy: solved.energy });
  monitor.history.enrichment.push({ modes: groupByMode(block.terms).size, size: 1, error: null });
  return block;
}
