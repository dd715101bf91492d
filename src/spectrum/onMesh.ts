// The eigenmodes on one mesh, with the thickness functions that each method has.
import { CaseError } from '../base/fault';
import { LEAST_ERROR_BAR } from '../base/tuning';
import { heap } from '../linalg/heap';
import { addScaled, peak } from '../linalg/vectors';
import { Z } from '../numerics/tensor';
import { blockOf, termsOfBlock } from '../pgd/methods/block';
import { wholeBasis } from '../pgd/methods/direct';
import {
  listed,
  type EigenmodeRequest,
  type Eigenmodes,
  EigenmodeSolver,
  shiftBelow,
} from '../pgd/methods/eigenmodes';
import { autoBlock, inherit, type Inheritance } from '../pgd/methods/start';
import { type Model, newTerm } from '../pgd/model/model';
import { fieldsOf, type ModeTag, type Term } from '../pgd/model/terms';
import { orthogonaliseTerms } from '../pgd/solve/thicknessBasis';
import { raiseOrder } from '../plane/raiseOrder';
import { responseOf } from '../section/response';
import type { Posed, Question } from './eigenproblem';
import type { Wave } from './waves';

export interface Solved extends Eigenmodes {
  terms: Term[];
  /** The values before any mode was added. */
  first: number[];
  /** What `EigenmodeSolver.confirm` said, if it was asked. */
  margin?: number;
}

/** The thickness functions that a method starts from. */
export function startingTerms({ problem, plate }: Question, model: Model, inheritance?: Inheritance): Term[] {
  const { method, correctors } = problem.solver;
  const plain = { correctors: 0, bending: true, stretching: true, shear: 'plane' } as const;
  if (plate) return termsOfBlock(blockOf(model, plain));
  if (method === 'direct') return orthogonaliseTerms(model, [], wholeBasis(model));
  if (method === 'block') {
    const shear = correctors === 'auto' && responseOf(problem).sandwich ? 'warping' : 'plane';
    return termsOfBlock(blockOf(model, { ...plain, correctors, shear }));
  }
  if (method === 'greedy') {
    if (model.motions.length > 0)
      throw new CaseError(
        'One standard mode cannot represent the rigid motions that these supports leave free. Use "auto".',
        ['solver', 'method'],
      );
    return termsOfBlock(blockOf(model, { ...plain, stretching: false }, 'greedy'));
  }
  // A factor of all the fields costs the cube of their number, and the error bars allow for this much.
  const block = termsOfBlock(autoBlock(model, LEAST_ERROR_BAR * problem.solver.tolerance).block);
  return [...block, ...(inheritance ? inherit(model, block, inheritance) : [])];
}

/** The thickness functions of a wrinkle, as modes. */
export function wrinkleModes(model: Model, { space, functions }: NonNullable<Wave['wrinkle']>): Inheritance {
  const terms = functions.flatMap((byAxis) => {
    const mode: ModeTag = { kind: 'enrichment', label: 'Wrinkle' };
    const sizes = byAxis.map((profile) => Math.abs(peak(space.sample(profile, false))));
    return model.families.flatMap((family) => {
      const axis = family.reduce((a, b) => (sizes[b] > sizes[a] ? b : a));
      return sizes[axis] > 0.02 * sizes[Z] ? [newTerm(model, family, mode, byAxis[axis])] : [];
    });
  });
  return { space, terms };
}

/** Solves, and improves the thickness functions as the method does. With `confirms`, it then counts the values by inertia. */
export function solveOnMesh(
  posed: Posed,
  terms: Term[],
  start: Term[][],
  request: EigenmodeRequest,
  confirms: (found: Solved) => boolean,
): Solved {
  const { method, maxIterations } = posed.a.problem.solver;
  let first: number[] | undefined;
  for (let [iteration, retries] = [1, 0]; ; iteration++) {
    const solved = heap.scoped((): Solved | undefined => {
      const solver = new EigenmodeSolver(posed, terms, request);
      const found = solver.solve(start);
      const attempt = {
        ...found,
        terms,
        first: (first ??= listed(found.shapes, Infinity).map(({ value }) => value)),
      };
      start = found.shapes.map((shape) => shape.terms);
      if (start.length > 0) request = { ...request, shift: shiftBelow(found.shapes) };
      const improved =
        method === 'auto'
          ? [...terms, ...solver.furtherModes(found)]
          : method === 'greedy'
            ? alternated(found, request)
            : undefined;
      if (improved?.some((term, k) => term !== terms[k]) && iteration < maxIterations) {
        terms = improved;
        return undefined;
      }
      if (!confirms(attempt)) return attempt;
      const margin = solver.confirm(found);
      if (margin !== undefined || retries++ === 2) return { ...attempt, margin };
      // A larger block, with new arbitrary vectors, finds what this one had no part of.
      request = { ...request, count: request.count + 2 };
      return undefined;
    });
    if (solved) return solved;
  }
}

/** Standard PGD: its one mode takes the thickness functions that are best for the lowest eigenmode, until that changes nothing. */
function alternated({ shapes: [lowest] }: Eigenmodes, { tolerance }: EigenmodeRequest): Term[] | undefined {
  if (!lowest?.step || lowest.step.gain < tolerance / 100) return undefined;
  return lowest.terms.map((term) => {
    const thickness = term.thickness.slice();
    for (const { parts, thickness: step } of lowest.step!.corrections)
      addScaled(thickness, parts.get(term) ?? 0, step);
    return { ...term, thickness, constant: false };
  });
}

/** Some terms on a model of the same elements. Lists that share thickness functions are raised in one call. */
export function raised(lists: Term[][], from: Pick<Model, 'nodes' | 'space'>, to: Model): Term[][] {
  const functions = lists[0].map(({ thickness }) => to.space.adopt(from.space, thickness));
  return lists.map((terms) =>
    terms.map((term, k) => {
      const raisedTerm = {
        ...term,
        thickness: functions[k],
        plane: new Float64Array(term.family.length * to.nodes.count),
      };
      const fields = fieldsOf(raisedTerm);
      fieldsOf(term).forEach(({ plane }, f) => raiseOrder(plane, from.nodes, to.nodes, fields[f].plane));
      return raisedTerm;
    }),
  );
}
