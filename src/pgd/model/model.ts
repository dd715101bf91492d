import type { Case, Load } from '../../case/case';
import type { PlaneNodes } from '../../plane/nodes';
import type { Form } from '../form/form';
import { type DiscreteForm, discretiseForm } from './discreteForm';
import type { Discretisation } from './discretisation';
import { type ElementMatrices, planeMatrices, thicknessMatrices } from './elementMatrices';
import { type LoadTerm, separateLoads } from './loads';
import { relief } from './rigidMotions';
import { spreadForces } from './spreadForces';
import type { Family, ModeTag, Term } from './terms';

/** The right-hand side: the loads as they act on this mesh, and their work in separated form. */
export interface LoadCase {
  loads: Load[];
  terms: LoadTerm[];
}

/** A form and a load case on a discretisation: all that the two solves need. Parts of it live on the heap. */
export interface Model extends Discretisation {
  problem: Case;
  memoryLimit: number;
  form: DiscreteForm;
  loadCase: LoadCase;
  planeMatrices: ElementMatrices;
  thicknessMatrices: ElementMatrices;
  /** The pivots that round-off has cost its factorisations so far. */
  lostPivots: { plane: number; thickness: number };
}

const spread = new WeakMap<PlaneNodes, Load[]>();

export function buildModel(
  problem: Case,
  discretisation: Discretisation,
  source: Form,
  memoryLimit: number,
): Model {
  const { nodes, space, motions } = discretisation;
  const form = discretiseForm(source, discretisation);
  if (!spread.has(nodes)) spread.set(nodes, spreadForces(problem, nodes));
  const loads = spread.get(nodes)!;
  const terms = separateLoads(loads, nodes, space);
  return {
    ...discretisation,
    problem,
    memoryLimit,
    form,
    lostPivots: { plane: 0, thickness: 0 },
    loadCase: { loads, terms: [...terms, ...relief(motions, terms, space)] },
    planeMatrices: planeMatrices(form, discretisation),
    thicknessMatrices: thicknessMatrices(form, discretisation),
  };
}

/** A term with a given thickness function, or the constant, and a zero in-plane function. */
export function newTerm(model: Model, family: Family, mode: ModeTag, thickness?: Float64Array): Term {
  const plane = new Float64Array(family.length * model.nodes.count);
  return { family, plane, thickness: thickness ?? model.space.constant(), constant: !thickness, mode };
}
