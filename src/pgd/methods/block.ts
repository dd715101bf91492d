import { applied, IN_PLANE, XX, XY, Y, Z, ZZ } from '../../numerics/tensor';
import { poissonCorrectors, shearWarping, sublaminateDerivatives } from '../../section/blockFunctions';
import { responseOf } from '../../section/response';
import { climateStrains } from '../model/initialStrains';
import { type Model, newTerm } from '../model/model';
import { groupByMode, type ModeTag, type Term } from '../model/terms';
import { solvePlaneExactly } from '../solve/planeSolve';
import { orthogonaliseTerms } from '../solve/thicknessBasis';
import { alternate } from './alternate';
import type { Monitor } from './monitor';

export interface BlockShape {
  correctors: 'auto' | number;
  bending: boolean;
  stretching: boolean;
  /** The part of the energy that the smallest correctors may take with them. */
  leftOut?: number;
  /** How the section may deform in shear: by one warping shape, or with each skin and core of a sandwich on its own. */
  shear: 'plane' | 'warping' | 'sublaminates';
}

/** The block's terms by their part. Constants come first, and the thickness functions are orthogonal in this order. */
export type Block = Record<'deflection' | 'stretching' | 'bending' | 'correctors', Term[]>;

export function blockOf(model: Model, shape: BlockShape, kind: ModeTag['kind'] = 'block'): Block {
  const { space, families } = model;
  const inPlane = families.filter((family) => !family.includes(Z));
  const vertical = families[families.length - 1];
  const tags = new Map<string, ModeTag>();
  const tag = (label: string, role?: ModeTag['role']): ModeTag =>
    tags.get(label) ?? tags.set(label, { kind, label, role }).get(label)!;
  const numbered = (label: string, index: number, count: number, role?: ModeTag['role']): ModeTag =>
    tag(count > 1 ? `${label} ${index + 1}` : label, role);

  const deflection = [newTerm(model, vertical, tag('Bending'))];
  const stretching = shape.stretching
    ? inPlane.map((family) => newTerm(model, family, tag('Stretching')))
    : [];
  const bending = shape.bending
    ? inPlane.map((family) => newTerm(model, family, tag('Bending'), space.linear()))
    : [];
  if (shape.bending && shape.shear === 'warping') {
    for (const family of inPlane) {
      bending.push(
        ...family.map((axis, k) =>
          newTerm(
            model,
            family,
            numbered('Shear warping', k, family.length, 'warping'),
            shearWarping(space, axis),
          ),
        ),
      );
    }
  }
  if (shape.bending && shape.shear === 'sublaminates') {
    // The function z already spans one of these, so the first is left out. A core also changes its thickness, which lets each skin bend alone.
    sublaminateDerivatives(space)
      .slice(1)
      .forEach(({ derivatives, soft }, k, all) => {
        const mode = numbered('Sandwich kinematics', k, all.length);
        bending.push(
          ...(soft ? families : inPlane).map((family) =>
            newTerm(model, family, mode, space.antiderivative(derivatives)),
          ),
        );
      });
  }

  const strains = model.nodes.grid.dimension === 2 ? IN_PLANE : families.flat().includes(Y) ? [XX, XY] : [XX];
  const needed = shape.correctors === 0 ? [] : poissonCorrectors(space, strains, shape);
  // With ν = 0 the thin limit needs none, but one that is asked for still serves a thick part.
  const offered = needed.length > 0 ? needed : [space.antiderivative(space.z)];
  const chosen = shape.correctors === 'auto' ? needed : offered.slice(0, shape.correctors);
  const correctors = chosen.map((corrector, k) =>
    newTerm(model, vertical, numbered('Poisson corrector', k, chosen.length, 'corrector'), corrector),
  );

  const swelling = shape.correctors === 0 ? [] : freeThickening(model);
  correctors.push(
    ...swelling.map((corrector, k) =>
      newTerm(model, vertical, numbered('Free expansion', k, swelling.length, 'corrector'), corrector),
    ),
  );
  const independent = new Set(
    orthogonaliseTerms(model, [], [...deflection, ...stretching, ...bending, ...correctors]),
  );
  const kept = (terms: Term[]): Term[] => terms.filter((term) => independent.has(term));
  return { deflection, stretching, bending: kept(bending), correctors: kept(correctors) };
}

/** The changes of thickness that leave σzz = 0 under heat and moisture: ∂z uz = -(C e)_zz / C_zzzz. */
function freeThickening({ loadCase, nodes, space }: Model): Float64Array[] {
  return climateStrains(loadCase.loading.loads, nodes, space.points).map(({ strains }) =>
    space.antiderivative(
      strains.map((strain, q) => applied(space.stiffness[q], strain)[ZZ] / space.stiffness[q][7 * ZZ]),
    ),
  );
}

export function termsOfBlock({ deflection, stretching, bending, correctors }: Block): Term[] {
  return [...deflection, ...stretching, ...bending, ...correctors];
}

/** The block PGD: the fixed point over all the terms that the thin limit needs, at once. */
export function solveBlock(model: Model, monitor: Monitor): Term[] {
  const { correctors } = model.problem.solver;
  const { bending, stretching, sandwich } = responseOf(model.problem);
  const shear = correctors === 'auto' && sandwich ? 'warping' : 'plane';
  const start = termsOfBlock(blockOf(model, { correctors, bending, stretching, shear }));
  const solved = solvePlaneExactly(model, start);
  monitor.check(solved);
  const { terms } = alternate(model, monitor, 'The block', { terms: start, energy: solved.energy });
  monitor.history.enrichment.push({ modes: groupByMode(terms).size, size: 1, error: null });
  return terms;
}
