// What `auto` starts from: the block, and the modes of an earlier solve.
import { MOST_SUBLAMINATES } from '../../base/tuning';
import { Z } from '../../numerics/tensor';
import type { PlaneNodes } from '../../plane/nodes';
import { nodalTransfer } from '../../plane/raiseOrder';
import { responseOf } from '../../section/response';
import type { ThicknessSpace } from '../../section/thicknessSpace';
import { sublaminates } from '../../section/traits';
import { type Model, newTerm } from '../model/model';
import { fieldsOf, groupByMode, type ModeTag, type Term } from '../model/terms';
import { carryPrescribed } from '../solve/prescribed';
import { addTerms, orthogonaliseTerms } from '../solve/thicknessBasis';
import { type Block, blockOf, termsOfBlock } from './block';

/** Modes found on an earlier mesh, whose thickness functions give the next a head start. */
export interface Inheritance {
  space: ThicknessSpace;
  terms: Term[];
  /** If the terms solve the same loading, their nodes. They are then the first guess. */
  nodes?: PlaneNodes;
}

/** The terms that `auto` starts from, and the groups of them that are factorised together. */
export function startOf(model: Model, leftOut = 0): { terms: Term[]; groups: Term[][] } {
  const { block, apart } = autoBlock(model, leftOut);
  const terms = termsOfBlock(block);
  carryPrescribed(model, terms);
  const { symmetric, sandwich } = responseOf(model.problem);
  // The eigenfunctions precondition the warping as well as the plate's factor would, at a fraction of the cost.
  // A wedge that is no core is left to a small factor of its own.
  const isLeft = ({ mode, inWedge }: Term): boolean => mode.role === 'warping' || (!!inWedge && !sandwich);
  const flexure = [...block.deflection, ...block.bending.filter((term) => !isLeft(term))];
  // Two skins may also bend apart, which hardly couples with their bending together.
  const isPlain =
    !model.dofs &&
    sublaminates(model.space.plies)
      .map(({ soft }) => Number(soft))
      .join('') === '010';
  const [, core, skin] = groupByMode(flexure).keys();
  const denting =
    apart && isPlain && model.means.length === 0
      ? flexure.filter(({ mode, family }) => mode === skin || (mode === core && family.includes(Z)))
      : [];
  const together = flexure.filter((term) => !denting.includes(term));
  const splits = symmetric && (!apart || isPlain);
  const groups = splits ? [together, block.stretching] : [[...together, ...block.stretching]];
  return { terms, groups: denting.length > 0 ? [...groups, denting] : groups };
}

/** The block that `auto` starts from, and whether its skins and cores turn apart. */
export function autoBlock(model: Model, leftOut = 0): { block: Block; apart: boolean } {
  const { correctors } = model.problem.solver;
  const { bending, sandwich } = responseOf(model.problem);
  const apart = sandwich && sublaminates(model.space.plies).length <= MOST_SUBLAMINATES;
  const shear = sandwich ? 'sublaminates' : 'warping';
  return { block: blockOf(model, { correctors, bending, stretching: true, shear, leftOut }), apart };
}

export function inherit(model: Model, block: Term[], { space, terms }: Inheritance): Term[] {
  const inherited: Term[] = [];
  for (const [{ kind }, modeTerms] of groupByMode(terms)) {
    const known = [...block, ...inherited];
    const mode: ModeTag = { kind, label: `Mode ${groupByMode(known).size + 1}` };
    const usable = modeTerms.filter(({ family }) => kind === 'enrichment' && model.families.includes(family));
    const adopted = usable.map((term) =>
      newTerm(model, term.family, mode, model.space.adopt(space, term.thickness)),
    );
    inherited.push(...orthogonaliseTerms(model, known, adopted));
  }
  return inherited;
}

/** Sets the in-plane functions of some orthogonal terms to what they can hold of an earlier solution. */
export function startFrom(model: Model, terms: Term[], { space, terms: earlier, nodes }: Inheritance): void {
  if (!nodes) return;
  const transfer = nodalTransfer(nodes, model.nodes);
  for (const source of earlier) {
    const moved = {
      ...source,
      plane: new Float64Array(source.family.length * model.nodes.count),
      thickness: model.space.adopt(space, source.thickness),
    };
    fieldsOf(moved).forEach(({ plane }, f) => transfer(fieldsOf(source)[f].plane, plane));
    addTerms(model, terms, [moved]);
  }
}
