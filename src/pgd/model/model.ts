import type { Case } from '../../case/case';
import type { QuadMesh } from '../../geometry/quadMesh';
import { analyse, type Analysis } from '../../linalg/analyse';
import { dissectChain, type Dissection, dissectMesh } from '../../linalg/dissect';
import type { Address } from '../../linalg/heap';
import { X, Y, Z } from '../../numerics/tensor';
import { numberNodes, type PlaneNodes } from '../../plane/nodes';
import { buildOperators, type PlaneOperators } from '../../plane/operators';
import { restrain, type Restraint } from '../../plane/restraints';
import { driversOf } from '../../section/response';
import type { ThicknessSpace } from '../../section/thicknessSpace';
import { type ElementMatrices, planeMatrices, thicknessMatrices } from './elementMatrices';
import { type LoadTerm, separateLoads } from './loads';
import { anchors, openMotions, relief, type RigidMotion } from './rigidMotions';
import { spreadForces } from './spreadForces';
import { activeChannels, type Channel, type Family, type Layout, type ModeTag, type Term } from './terms';

/** How a case is made discrete. */
export interface Discretisation {
  mesh: QuadMesh;
  order: number;
  selective: boolean;
  space: ThicknessSpace;
  /** Gives the thickness factors of the stiffness: `thicknessGram`, unless a theory has its own. */
  gramOf: (model: Model, test: Layout, trial: Layout) => Address;
}

/** A case on a mesh: all that the in-plane and the thickness solves need. Parts of it live on the heap. */
export interface Model extends Discretisation {
  problem: Case;
  memoryLimit: number;
  nodes: PlaneNodes;
  operators: PlaneOperators;
  families: Family[];
  channels: Channel[];
  loads: LoadTerm[];
  restraints: Restraint[];
  motions: RigidMotion[];
  anchors: { node: number; axis: number }[];
  analysis: Analysis;
  planeMatrices: ElementMatrices;
  thicknessMatrices: ElementMatrices;
}

const SEPARATE: Family[] = [[X], [Y], [Z]];
const TIED: Family[] = [[X, Y], SEPARATE[Z]];
const dissections = new WeakMap<QuadMesh, Dissection>();

export function buildModel(source: Case, discretisation: Discretisation, memoryLimit: number): Model {
  const { mesh, order, selective, space, gramOf } = discretisation;
  const { axes } = driversOf(source);
  const nodes = numberNodes(mesh, order);
  const problem = spreadForces(source, nodes);
  const restraints = restrain(nodes, problem.supports);
  const operators = buildOperators(nodes, restraints, selective);
  const channels = activeChannels(axes, nodes.grid.dimension, operators.distorted);
  const families = restraints.list.some(({ slant }) => slant) ? TIED : axes.map((axis) => SEPARATE[axis]);
  const motions = openMotions(nodes, restraints.list, axes);

  const fixed = new Uint8Array(nodes.count);
  for (const { node, held } of restraints.list) fixed[node] = Number(axes.every((axis) => held[axis]));
  if (!dissections.has(mesh)) dissections.set(mesh, dissect(nodes));
  return {
    mesh,
    order,
    selective,
    space,
    gramOf,
    problem,
    memoryLimit,
    nodes,
    operators,
    families,
    channels,
    loads: balancedLoads(problem, nodes, space, motions),
    restraints: restraints.list,
    motions,
    anchors: anchors(motions, restraints.list),
    analysis: analyse(dissections.get(mesh)!, nodes.connectivity, nodes.perElement, fixed),
    planeMatrices: planeMatrices(channels, operators, nodes.perElement),
    thicknessMatrices: thicknessMatrices(channels, families, space),
  };
}

/** The same in-plane mesh with another thickness mesh. */
export function withThicknessSpace(model: Model, space: ThicknessSpace): Model {
  const { problem, nodes, motions, channels, families } = model;
  return {
    ...model,
    space,
    loads: balancedLoads(problem, nodes, space, motions),
    thicknessMatrices: thicknessMatrices(channels, families, space),
  };
}

function balancedLoads(
  problem: Case,
  nodes: PlaneNodes,
  space: ThicknessSpace,
  motions: RigidMotion[],
): LoadTerm[] {
  const loads = separateLoads(problem.loads, nodes, space);
  return [...loads, ...relief(motions, loads, space)];
}

/** Leaves hold one element, or a few where elements have so few nodes that a front for each would not pay. */
export function dissect({ mesh, grid, neighbours }: PlaneNodes): Dissection {
  if (grid.dimension === 1) return dissectChain(grid.elements, grid.order <= 2 ? 4 : 1);
  const centres = mesh.cells.map(({ map }) => map(0.5, 0.5));
  const [x, y] = [X, Y].map((axis) => Float64Array.from(centres, (centre) => centre[axis]));
  return dissectMesh(neighbours, x, y, [8, 4][grid.order - 1] ?? 1);
}

/** A term with a given thickness function, or the constant, and a zero in-plane function. */
export function newTerm(model: Model, family: Family, mode: ModeTag, thickness?: Float64Array): Term {
  const plane = new Float64Array(family.length * model.nodes.count);
  return { family, plane, thickness: thickness ?? model.space.constant(), constant: !thickness, mode };
}
