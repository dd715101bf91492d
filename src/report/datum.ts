import type { Case } from '../case/case';
import { DISPLACEMENTS } from '../fields/solution';
import { peak } from '../linalg/vectors';
import { X, Y, Z } from '../numerics/tensor';
import { supportsOn } from '../pgd/model/supports';
import { baseMesh } from '../plane/baseMesh';
import { numberNodes } from '../plane/nodes';

/** The displacements that no support fixes the origin of. The solver takes the mean rigid motion out of them. */
export function floatingDisplacements(model: Case): (typeof DISPLACEMENTS)[number][] {
  const { supports, contacts, springs, mesh } = model;
  if (supports.some(({ condition }) => condition === 'clamped')) return [];
  if (supports.length + contacts.length + springs.length === 0) return [...DISPLACEMENTS];
  const nodes = numberNodes(baseMesh({ ...model, mesh: { integration: mesh.integration } }), 2);
  const sizes = supportsOn(model, nodes, [X, Y, Z]).motions.map(({ middle }) => middle.map(peak));
  return DISPLACEMENTS.filter((_, axis) =>
    sizes.some((ofMotion) => ofMotion[axis] > 1e-6 * Math.max(...ofMotion)),
  );
}
