import type { Case, Contact } from '../../case/case';
import { type Bends, curvaturesIn } from '../../geometry/bends';
import { presenceAt } from '../../geometry/extent';
import { boundingBox } from '../../geometry/outline';
import type { Cell, QuadMesh } from '../../geometry/quadMesh';
import { analyse, type Analysis, type Unknowns } from '../../linalg/analyse';
import { dissectChain, type Dissection, dissectMesh, pruned } from '../../linalg/dissect';
import { X, Y, Z } from '../../numerics/tensor';
import type { MeanConstraint } from '../../plane/meanConstraints';
import { numberNodes, type PlaneNodes } from '../../plane/nodes';
import { buildOperators, type PlaneOperators } from '../../plane/operators';
import type { Restraint } from '../../plane/restraints';
import { responseOf } from '../../section/response';
import type { ThicknessSpace } from '../../section/thicknessSpace';
import { armsOf, type DofMap, dofMapOf } from './dofMap';
import { anchors, type RigidMotion } from './rigidMotions';
import { supportsOn } from './supports';
import type { Family } from './terms';

/** The meshes in the plane and through the thickness. */
export interface Meshes {
  mesh: QuadMesh;
  order: number;
  space: ThicknessSpace;
  /** See `buildOperators`. */
  fullShearBelow?: (cell: Cell) => number;
}

/** The unknowns on those meshes, less what the supports constrain. It knows no form and no load. Parts live on the heap. */
export interface Discretisation extends Meshes {
  nodes: PlaneNodes;
  operators: PlaneOperators;
  bends?: Bends;
  /** The distinct ones that the part has. */
  curvatures: number[];
  /** Where the stack varies. */
  dofs?: DofMap;
  axes: number[];
  families: Family[];
  restraints: Restraint[];
  means: MeanConstraint[];
  motions: RigidMotion[];
  anchors: { node: number; axis: number }[];
  analysis: Analysis;
  /** The same for a factor that has unknowns at only some nodes, which it numbers in the order of this list. */
  analysisWithin: (inside: number[]) => Analysis;
  /** The same for one whose nodes differ in their fields. */
  analysisOf: (unknowns: Unknowns) => Analysis;
  /** For each contact, the load whose work on a thickness function is its value on that face. */
  contactFaces: Map<Contact, Float64Array>;
}

const SEPARATE: Family[] = [[X], [Y], [Z]];
const TIED: Family[] = [[X, Y], SEPARATE[Z]];
const dissections = new WeakMap<QuadMesh, Dissection>();

export function discretise(
  problem: Case,
  { mesh, order, space, fullShearBelow }: Meshes,
  axes = responseOf(problem).axes,
): Discretisation {
  const { bends } = problem.geometry;
  const nodes = numberNodes(mesh, order);
  const { restraints, means, motions } = supportsOn(problem, nodes, axes);
  const fixed = new Uint8Array(nodes.count);
  for (const { node, constrained } of restraints.list)
    fixed[node] = Number(axes.every((axis) => constrained[axis]));
  if (!dissections.has(mesh)) dissections.set(mesh, dissect(problem, nodes));
  const dofs = problem.zoning && dofMapOf(problem.zoning.sections, nodes, space);
  const arms = armsOf({ dofs, space });
  const faceOf = ({ contact: { face }, section }: MeanConstraint): Float64Array =>
    arms.find((arm) => arm.place.section === section && arm.hasFace(face))!.onFace(face);
  const analysisOf = (unknowns?: Unknowns): Analysis =>
    analyse(dissections.get(mesh)!, nodes.connectivity, nodes.perElement, fixed, unknowns);
  return {
    dofs,
    contactFaces: new Map(
      [...new Map(means.map((mean) => [mean.contact, mean]))].map(([contact, mean]) => [
        contact,
        faceOf(mean),
      ]),
    ),
    mesh,
    order,
    space,
    nodes,
    bends,
    curvatures: bends ? curvaturesIn(bends, boundingBox(problem.geometry)) : [0],
    axes,
    means,
    motions,
    operators: buildOperators(
      nodes,
      restraints,
      problem.mesh.integration === 'selective',
      problem.springs.some((spring) => 'edge' in spring) ||
        (!!problem.isPerturbed && problem.loads.some(({ kind }) => kind === 'edge pressure')),
      fullShearBelow,
    ),
    families: restraints.list.some(({ slant }) => slant) ? TIED : axes.map((axis) => SEPARATE[axis]),
    restraints: restraints.list,
    anchors: anchors(motions, restraints.list),
    analysis: analysisOf(),
    analysisOf,
    analysisWithin: (inside) => analyseWithin(dissections.get(mesh)!, nodes, fixed, inside),
  };
}

function analyseWithin(tree: Dissection, nodes: PlaneNodes, fixed: Uint8Array, inside: number[]): Analysis {
  const { perElement } = nodes;
  // One more node, which has no unknowns, stands for all those outside.
  const [ranks, leftOut] = [
    new Int32Array(nodes.count).fill(inside.length),
    new Uint8Array(inside.length + 1).fill(1),
  ];
  inside.forEach((node, rank) => ([ranks[node], leftOut[rank]] = [rank, fixed[node]]));
  const connectivity = nodes.connectivity.map((node) => ranks[node]);
  const isTouched = (element: number): boolean =>
    connectivity
      .subarray(element * perElement, (element + 1) * perElement)
      .some((rank) => rank < inside.length);
  return {
    ...analyse(pruned(tree, isTouched)!, connectivity, perElement, leftOut),
    nodeCount: inside.length,
  };
}

/** Leaves hold one element, or a few where elements have so few nodes that a front for each would not pay. */
function dissect({ zoning }: Case, { mesh, grid, neighbours }: PlaneNodes): Dissection {
  if (grid.dimension === 1) return dissectChain(grid.elements, grid.order <= 2 ? 4 : 1);
  const centres = mesh.cells.map(({ map }) => map(0.5, 0.5));
  const [x, y] = [X, Y].map((axis) => Float64Array.from(centres, (centre) => centre[axis]));
  // The largest factor has five fields for each arm, and three more for each layer that thins. Its size goes as their square.
  const costs = zoning?.sections.map(
    ({ arms, sample }) =>
      (5 * arms.length +
        3 * zoning.wedges.filter(({ extent }) => presenceAt(extent, sample) !== 'none').length) **
      2,
  );
  const weights = Float64Array.from(mesh.cells, ({ section }) => costs?.[section!] ?? 1);
  return dissectMesh(neighbours, x, y, [8, 4][grid.order - 1] ?? 1, weights);
}
