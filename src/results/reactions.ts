import type { Summary, Vector3 } from '../fields/solution';
import { shortestSide } from '../geometry/quadMesh';
import { sum } from '../linalg/vectors';
import { addPlaneLoad, type LoadTerm } from '../pgd/model/loads';
import { type Model, newTerm } from '../pgd/model/model';
import { layOut, type Term } from '../pgd/model/terms';
import { solvePlaneExactly } from '../pgd/solve/planeSolve';
import { internalForces } from '../pgd/solve/planeStrains';
import { responseOf } from '../section/response';

/** A reaction is the force left over at a constrained node, on the constant thickness function. Edges that meet share their node's. */
export function reactionsOf(model: Model, terms: Term[]): Summary['reactions'] {
  const constants = model.families.map((family) => newTerm(model, family, terms[0].mode));
  const tests = layOut(model.form, constants);
  // A method that leaves out a constant is out of balance on it, until that is solved for with the rest frozen.
  const missing = constants
    .filter(({ family }) => !terms.some((term) => term.constant && term.family === family))
    .map((term) => newTerm(model, term.family, term.mode));
  const isDisplaced = responseOf(model.problem).displaced;
  if (missing.length > 0 && !isDisplaced) solvePlaneExactly(model, missing, terms);
  const forces = internalForces(model, tests, [...terms, ...missing]);
  const reactions = new Map(model.problem.supports.map(({ edge }): [string, Vector3] => [edge, [0, 0, 0]]));
  tests.fields.forEach(({ term, axis, plane: load }, k) => {
    addPlaneLoad(model.loadCase.terms, axis, term.thickness, load);
    const held = new Map(
      model.restraints.flatMap(({ node, edges }) =>
        edges[axis].length > 0 ? [[node, edges[axis]] as const] : [],
      ),
    );
    const isBalanced = !missing.some(({ family }) => family === term.family);
    for (const [node, edges] of isDisplaced && isBalanced ? withThinLayers(model, held) : held) {
      for (const edge of edges) reactions.get(edge)![axis] += (forces[k][node] - load[node]) / edges.length;
    }
  });
  return Object.fromEntries(reactions);
}

/**
 * A thin layer that has moved far has large round-off in its forces, but they cancel within it. So its free nodes, which
 * otherwise carry nothing, count toward the support that they lie beside.
 */
function withThinLayers({ nodes, mesh, problem }: Model, held: Map<number, string[]>): Map<number, string[]> {
  const owners = new Map(held);
  const thin = new Set(
    [...mesh.cells.keys()].filter((cell) => shortestSide(mesh, mesh.cells[cell]) < problem.thickness),
  );
  for (let before = Infinity; thin.size < before;) {
    before = thin.size;
    const known = new Map(owners);
    for (const cell of thin) {
      const own = nodes.connectivity.subarray(cell * nodes.perElement, (cell + 1) * nodes.perElement);
      const source = own.find((node) => known.has(node));
      if (source === undefined) continue;
      for (const node of own) if (!owners.has(node)) owners.set(node, known.get(source)!);
      thin.delete(cell);
    }
  }
  return owners;
}

export function balanceOf(loads: LoadTerm[], reactions: Summary['reactions']): Summary['balance'] {
  const [load, reaction]: Vector3[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  let involved = 0;
  for (const { axis, plane, thickness } of loads) {
    load[axis] += thickness[0] * sum(plane);
    involved += sum(plane.map(Math.abs)) * Math.max(...thickness.map(Math.abs));
  }
  for (const force of Object.values(reactions)) force.forEach((value, axis) => (reaction[axis] += value));
  involved = Math.max(involved, sum(Object.values(reactions).map((force) => Math.hypot(...force))));
  const residue = Math.hypot(...load.map((value, axis) => value + reaction[axis]));
  return { load, reaction, imbalance: involved > 0 ? residue / involved : 0 };
}
