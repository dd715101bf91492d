import { type Case, heightOfFace } from '../../case/case';
import { type MeanConstraint, meanConstraints } from '../../plane/meanConstraints';
import { loadPoints } from '../../plane/integrate';
import type { PlaneNodes } from '../../plane/nodes';
import { restrain, type Restraints } from '../../plane/restraints';
import { type Hold, openMotions, type RigidMotion } from './rigidMotions';

/** What the supports do on some nodes, and the rigid motions that they leave open. */
export function supportsOn(
  problem: Case,
  nodes: PlaneNodes,
  axes: number[],
): { restraints: Restraints; means: MeanConstraint[]; motions: RigidMotion[] } {
  const { thickness } = problem;
  const restraints = restrain(nodes, problem.supports, thickness);
  const means = meanConstraints(problem.contacts, nodes, axes, thickness);
  const ofMeans = means.map(({ axis, at, contact }): Hold => ({
    axis,
    at: [...at, heightOfFace(contact.face, thickness)],
  }));
  const ofSprings = problem.springs.flatMap((spring) => {
    const { points } = loadPoints(
      nodes.grid,
      'edge' in spring ? (nodes.edges.get(spring.edge) ?? []) : spring.patch,
    );
    const heights =
      'edge' in spring ? [-thickness / 2, thickness / 2] : [heightOfFace(spring.face, thickness)];
    return axes
      .filter((axis) => spring.stiffness[axis] > 0)
      .flatMap((axis) => points.flatMap(({ x, y }) => heights.map((z): Hold => ({ axis, at: [x, y, z] }))));
  });
  return {
    restraints,
    means,
    motions: openMotions(nodes, restraints.list, axes, [...ofMeans, ...ofSprings], problem.geometry.bends),
  };
}
