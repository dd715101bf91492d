import { MOST_SUBLAMINATES } from '../../base/tuning';
import type { Ply } from '../../case/case';
import { crackBelow } from '../../case/sections';
import { liesInWedge } from '../../geometry/extent';
import { middleOf } from '../../geometry/heights';
import { sum } from '../../linalg/vectors';
import { applied, IN_PLANE, XX, XY, Y, Z, ZZ } from '../../numerics/tensor';
import { ArmSpace } from '../../section/armSpace';
import { poissonCorrectors, shearWarping, sublaminateDerivatives } from '../../section/blockFunctions';
import { responseOf } from '../../section/response';
import { ThicknessSpace } from '../../section/thicknessSpace';
import { IndependentFunctions } from '../model/dofMap';
import { climateStrains } from '../model/initialStrains';
import { type Model, newTerm } from '../model/model';
import { type Family, groupByMode, type ModeTag, type Term } from '../model/terms';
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

/** A thickness function that the block may take for some families. Those with one `name` and `number` make a mode. */
interface Candidate {
  part: 'bending' | 'correctors';
  name: string;
  number: string;
  role?: ModeTag['role'];
  families: Family[];
  r: Float64Array;
  isOfWedge?: boolean;
}

/** The part of a warping shape that the functions of another section may miss. The modes supply it. */
const WARPING_ACCURACY = 0.1;

export function blockOf(model: Model, shape: BlockShape, kind: ModeTag['kind'] = 'block'): Block {
  const { space, families } = model;
  const inPlane = families.filter((family) => !family.includes(Z));
  const tags = new Map<string, ModeTag>();
  const tag = (label: string, role?: ModeTag['role']): ModeTag =>
    tags.get(label) ?? tags.set(label, { kind, label, role }).get(label)!;

  const deflection = [newTerm(model, families[families.length - 1], tag('Bending'))];
  const stretching = shape.stretching
    ? inPlane.map((family) => newTerm(model, family, tag('Stretching')))
    : [];
  const turning = shape.bending
    ? inPlane.map((family) => newTerm(model, family, tag('Bending'), space.linear()))
    : [];
  const plate = [...deflection, ...stretching, ...turning];
  const candidates = model.dofs
    ? candidatesOfSections(model, shape, plate)
    : candidatesIn(model, space, shape);
  const [bending, correctors] = (['bending', 'correctors'] as const).map((wanted) =>
    candidates.flatMap(({ part, name, number, role, families: some, r, isOfWedge }) => {
      const numbers = [
        ...new Set(candidates.flatMap((other) => (other.name === name ? [other.number] : []))),
      ];
      const label = numbers.length > 1 ? `${name} ${numbers.indexOf(number) + 1}` : name;
      return (part === wanted ? some : []).map((family): Term => ({
        ...newTerm(model, family, tag(label, role), r.slice()),
        ...(isOfWedge && { inWedge: r }),
      }));
    }),
  );

  const independent = new Set(orthogonaliseTerms(model, [], [...plate, ...bending, ...correctors]));
  const kept = (terms: Term[]): Term[] => terms.filter((term) => independent.has(term));
  return { deflection, stretching, bending: kept([...turning, ...bending]), correctors: kept(correctors) };
}

/** What one stack needs beside plate theory's functions. */
function candidatesIn(model: Model, space: ThicknessSpace, shape: BlockShape): Candidate[] {
  const { families, loadCase, nodes, problem } = model;
  const [inPlane, vertical] = [families.filter((family) => !family.includes(Z)), families.slice(-1)];
  const parts = sublaminateDerivatives(space);
  const isApart = shape.shear === 'sublaminates' && parts.length > 1 && parts.length <= MOST_SUBLAMINATES;
  const candidates: Candidate[] = [];
  if (shape.bending && isApart)
    // The function z already spans one of these, so the first is left out. A core also changes its thickness, which lets each skin bend alone.
    parts.slice(1).forEach(({ derivatives, soft }, k) =>
      candidates.push({
        part: 'bending',
        name: 'Sandwich kinematics',
        number: `${k}`,
        families: soft ? families : inPlane,
        r: space.antiderivative(derivatives),
      }),
    );
  else if (shape.bending && shape.shear !== 'plane')
    for (const family of inPlane)
      family.forEach((axis, k) =>
        candidates.push({
          part: 'bending',
          name: 'Shear warping',
          number: `${k}`,
          role: 'warping',
          families: [family],
          r: shearWarping(space, axis),
        }),
      );
  if (shape.correctors === 0) return candidates;

  const strains = nodes.grid.dimension === 2 ? IN_PLANE : families.flat().includes(Y) ? [XX, XY] : [XX];
  const needed = poissonCorrectors(space, strains, shape);
  // With ν = 0 the thin limit needs none, but one that is asked for still serves a thick part.
  const offered = needed.length > 0 ? needed : [space.antiderivative(space.z)];
  const chosen = shape.correctors === 'auto' ? needed : offered.slice(0, shape.correctors);
  // The changes of thickness that leave σzz = 0 under heat and moisture: ∂z uz = -(C e)_zz / C_zzzz.
  const swelling = climateStrains(problem, loadCase.loading.loads, nodes, space.points).map(
    ({ strains: initial }) =>
      space.antiderivative(
        initial.map((strain, q) => applied(space.stiffness[q], strain)[ZZ] / space.stiffness[q][7 * ZZ]),
      ),
  );
  for (const [name, functions] of [
    ['Poisson corrector', chosen],
    ['Free expansion', swelling],
  ] as const)
    functions.forEach((r, k) =>
      candidates.push({ part: 'correctors', name, number: `${k}`, role: 'corrector', families: vertical, r }),
    );
  return candidates;
}

/**
 * What each arm of each section needs, unless the functions before it already give that on the section. An arm that is apart
 * from the one below moves by itself. Each layer that thins has a function that differs across it, which the modes lack.
 */
function candidatesOfSections(model: Model, shape: BlockShape, plate: Term[]): Candidate[] {
  const { space, families, dofs, problem } = model;
  const inPlane = families.filter((family) => !family.includes(Z));
  const risingIn = (isInside: (ply: Ply) => boolean): Float64Array =>
    space.antiderivative(space.points.map(({ ply }) => Number(isInside(ply))));
  const plyCount = (stack: ArmSpace[]): number => sum(stack.map((arm) => arm.space.plies.length));
  const stacks = dofs!.stacks.toSorted((a, b) => plyCount(b) - plyCount(a));
  const offers = stacks.map((stack, s) =>
    stack.flatMap((arm, a): Candidate[] => {
      const [lowest, number] = [arm.space.plies[0].index, `${s} ${a}`];
      const gap = (ply: Ply): boolean =>
        ply.index < lowest &&
        ply.index > stack[a - 1].space.plies.at(-1)!.index &&
        !arm.section.vanished.includes(ply.index);
      const apart = { part: 'bending', name: 'Separate arm', number } as const;
      const crack = crackBelow(arm.section, a);
      return [
        ...(a > 0
          ? [
              {
                ...apart,
                families: crack?.isSliding ? inPlane : families,
                r: crack ? space.jump(crack.above) : risingIn(gap),
              },
              { ...apart, families: inPlane, r: arm.extend(arm.space.linear()) },
            ]
          : []),
        ...candidatesIn(model, arm.space, shape).map((one) => ({
          ...one,
          number: `${number} ${one.number}`,
          r: arm.extend(one.r),
        })),
      ];
    }),
  );
  const taken = problem.zoning!.wedges.map((wedge, k): Candidate => ({
    part: 'bending',
    name: 'Ramp',
    number: `${k}`,
    families,
    r: risingIn((ply) => liesInWedge(wedge, middleOf([ply]))),
    isOfWedge: true,
  }));
  // Those that are factorised with the plate come first, so that they hold no part of the others.
  for (const hasRole of [false, true]) {
    stacks.forEach((stack, s) => {
      const known = new Map(families.map((family) => [family, new IndependentFunctions(space, stack)]));
      for (const { family, thickness } of plate) known.get(family)!.take(thickness);
      for (const { families: some, r } of taken) for (const family of some) known.get(family)!.take(r);
      for (const offer of offers[s].filter(({ role }) => hasRole === !!role)) {
        const accuracy = offer.role === 'warping' ? WARPING_ACCURACY : 0;
        const some = offer.families.filter((family) => known.get(family)!.take(offer.r, accuracy));
        if (some.length > 0) taken.push({ ...offer, families: some });
      }
    });
  }
  return taken;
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
