import type { Reaction, Summary, Vector3 } from '../fields/solution';
import { boundingBox } from '../geometry/outline';
import { type Point, shortestSide } from '../geometry/quadMesh';
import { centreOf, overlapOf, type Patch } from '../geometry/shapes';
import { boxAround } from '../geometry/vector';
import { addScaled, scaled, sum } from '../linalg/vectors';
import { X, Y, Z } from '../numerics/tensor';
import { loadedBy, type Response } from '../pgd/methods/response';
import { contactLoad } from '../pgd/model/contactLoads';
import { addPlaneLoad, type LoadTerm } from '../pgd/model/loads';
import { type Model, newTerm, springsOf } from '../pgd/model/model';
import { type Field, layOut } from '../pgd/model/terms';
import { solvePlaneExactly } from '../pgd/solve/planeSolve';
import { internalForces } from '../pgd/solve/planeStrains';
import { linesAlong } from '../plane/singularities';

/**
 * The forces on the constant thickness function add up to a support's force, and with those on z, to its moment. At a
 * constrained node they are what is left over. Supports that meet share their node's.
 */
export function reactionsOf(source: Model, response: Response): Summary['supports'] {
  const model = loadedBy(source, response);
  const { problem, nodes, families, space, loadCase } = model;
  const { terms } = response;
  const constants = families.map((family) => newTerm(model, family, terms[0].mode));
  const levers = families
    .filter((family) => !family.includes(Z))
    .map((family) => newTerm(model, family, terms[0].mode, space.linear()));
  const tests = layOut(model.form, [...constants, ...levers]);

  const reactions = new Map<string, Required<Reaction>>();
  const open = (name: string, patch?: Patch): void => {
    const box = patch
      ? overlapOf(boundingBox(problem.geometry), patch)
      : boxAround(linesAlong(problem, { edge: name }, nodes).flatMap(({ points }): Point[] => points));
    reactions.set(name, { force: [0, 0, 0], moment: [0, 0, 0], about: [...centreOf(box), 0], error: null });
  };
  const add = (name: string, { term, axis }: Field, node: number, amount: number): void => {
    const { force, moment, about } = reactions.get(name)!;
    const arm = term.constant ? [nodes.x[node] - about[X], nodes.y[node] - about[Y], 0] : [0, 0, 1];
    if (term.constant) force[axis] += amount;
    moment[(axis + 1) % 3] += amount * arm[(axis + 2) % 3];
    moment[(axis + 2) % 3] -= amount * arm[(axis + 1) % 3];
  };
  const nodalLoad = (loads: LoadTerm[], { term, axis }: Field): Float64Array => {
    const nodal = new Float64Array(nodes.count);
    addPlaneLoad(loads, axis, term.thickness, nodal);
    return nodal;
  };

  // A method that leaves out a constant is out of balance on it, until that is solved for with the rest frozen.
  const missing = families
    .filter((family) => !terms.some((term) => term.constant && term.family === family))
    .map((family) => newTerm(model, family, terms[0].mode));
  const isDisplaced = loadCase.lifts.length > 0;
  if (missing.length > 0 && !isDisplaced) solvePlaneExactly(model, missing, terms);
  const displacement = [...terms, ...missing];
  const forces = internalForces(model, tests, displacement);
  for (const { edge, patch } of problem.supports) open(edge, patch);
  tests.fields.forEach((field, k) => {
    const left = addScaled(forces[k], -1, nodalLoad(loadCase.terms, field));
    const held = new Map(
      model.restraints.flatMap(({ node, edges }) =>
        edges[field.axis].length > 0 ? [[node, edges[field.axis]] as const] : [],
      ),
    );
    const isBalanced = field.term.constant && !missing.some(({ family }) => family === field.term.family);
    for (const [node, edges] of isDisplaced && isBalanced ? withThinLayers(model, held) : held)
      for (const edge of edges) add(edge, field, node, left[node] / edges.length);
  });

  const addAll = (name: string, nodal: Float64Array[]): void =>
    tests.fields.forEach((field, k) => nodal[k].forEach((amount, node) => add(name, field, node, amount)));
  for (const contact of problem.contacts) {
    open(contact.name, contact.patch);
    const { terms: pressure } = contactLoad(model, contact, response.contactForces!);
    addAll(
      contact.name,
      tests.fields.map((field) => nodalLoad(pressure, field)),
    );
  }
  for (const spring of problem.springs) {
    if (!reactions.has(spring.name))
      open(spring.name, 'face' in spring ? (spring.patch ?? boundingBox(problem.geometry)) : undefined);
    const own = springsOf(model, [spring]);
    addAll(
      spring.name,
      internalForces(own, layOut(own.form, [...constants, ...levers]), displacement).map((nodal) =>
        scaled(nodal, -1),
      ),
    );
  }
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

/** The total of some loads, and the size of the forces that make it up. */
export function totalOf(loads: LoadTerm[]): { load: Vector3; involved: number } {
  const load: Vector3 = [0, 0, 0];
  let involved = 0;
  for (const { axis, plane, thickness } of loads) {
    load[axis] += thickness[0] * sum(plane);
    involved += sum(plane.map(Math.abs)) * Math.max(...thickness.map(Math.abs));
  }
  return { load, involved };
}

export function balanceOf(
  { load, involved }: ReturnType<typeof totalOf>,
  forces: Vector3[],
): Summary['balance'] {
  const reaction = load.map((_, axis) => sum(forces.map((force) => force[axis]))) as Vector3;
  const size = Math.max(involved, sum(forces.map((force) => Math.hypot(...force))));
  const residue = Math.hypot(...load.map((value, axis) => value + reaction[axis]));
  return { load, reaction, imbalance: size > 0 ? residue / size : 0 };
}
