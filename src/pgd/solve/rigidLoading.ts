// A prescribed displacement may only move the part as a rigid body. It then has no energy to set an error against, and no stress.
import { STRAIN_ROUND_OFF } from '../../base/tuning';
import type { Loading } from '../../case/loadings';
import { peak, sum } from '../../linalg/vectors';
import { extentOf } from '../../plane/nodes';
import { largestModulus } from '../../section/stiffness';
import type { Model } from '../model/model';
import { prescribesRigidMotion } from '../model/rigidMotions';
import type { Term } from '../model/terms';
import { elementEnergies } from './planeStrains';

const rigidLoadings = new WeakMap<Loading, boolean>();

/** The first solve of a loading decides: in a rigid motion the supports' `work` is round-off, far above the strain energy. */
export function detectRigidMotion(model: Model, terms: Term[], work: number): boolean {
  const { loading } = model.loadCase;
  if (loading.loads.length > 0 || model.problem.springs.length > 0) return false;
  // On a bend a rigid motion is not a polynomial, so the elements give it a small strain, above round-off.
  if (model.bends && !rigidLoadings.has(loading))
    rigidLoadings.set(
      loading,
      model.means.length === 0 &&
        prescribesRigidMotion(model.nodes, model.restraints, model.problem.thickness, model.bends),
    );
  if (!rigidLoadings.has(loading)) {
    const energy = sum(elementEnergies(model, terms));
    const noise = roundOffEnergy(model, terms);
    // The round-off in the work may cancel by chance, but no real part bends with so little energy.
    rigidLoadings.set(
      loading,
      energy < 1e-8 * noise || (energy < noise && (work <= 0 || energy < work / 100)),
    );
  }
  return isRigid(loading);
}

export function isRigid(loading: Loading): boolean {
  return rigidLoadings.get(loading) ?? false;
}

/** That of a hundred times the strain which round-off leaves in a rigid motion. */
function roundOffEnergy({ problem: { plies, thickness }, nodes, space }: Model, terms: Term[]): number {
  const motion = Math.max(...terms.map((term) => Math.abs(peak(term.plane) * space.mean(term.thickness))));

  const volume = thickness * extentOf(nodes) ** nodes.grid.dimension;
  return largestModulus(plies) * volume * ((100 * STRAIN_ROUND_OFF * motion) / thickness) ** 2;
}
