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

/** No real part deforms with so small a part of the energy of bending it. */
const NO_BENDING = 1e-10;

const rigidLoadings = new WeakMap<Loading, boolean>();

/** The first solve of a loading decides. `work` is that of the supports. */
export function detectRigidMotion(model: Model, terms: Term[], work: number): boolean {
  const {
    loadCase: { loading },
    problem,
    nodes,
    restraints,
    means,
    bends,
  } = model;
  if (loading.loads.length > 0 || problem.springs.length > 0) return false;
  const looksRigid = (): boolean =>
    means.length === 0 && prescribesRigidMotion(nodes, restraints, problem.thickness, bends);
  // On a bend a rigid motion is not a polynomial, so the elements give it a small strain, above round-off.
  if (bends && !rigidLoadings.has(loading)) rigidLoadings.set(loading, looksRigid());
  if (!rigidLoadings.has(loading)) {
    const energy = sum(elementEnergies(model, terms));
    const { noise, bending } = energyScales(model, terms);
    // A very thin part may really bend with less energy than the noise. Then the work agrees with it, and is no round-off.
    const isNoise =
      energy < noise && (energy < NO_BENDING * bending || work <= 0 || energy < work / 100 || looksRigid());
    rigidLoadings.set(loading, energy < 1e-8 * noise || isNoise);
  }
  return isRigid(loading);
}

export function isRigid(loading: Loading): boolean {
  return rigidLoadings.get(loading) ?? false;
}

/** The energy of a hundred times the strain which round-off leaves in a rigid motion, and about that of bending the part by as much as it moves. */
function energyScales(
  { problem: { plies, thickness }, nodes, space }: Model,
  terms: Term[],
): Record<'noise' | 'bending', number> {
  const motion = Math.max(...terms.map((term) => Math.abs(peak(term.plane) * space.mean(term.thickness))));
  const extent = extentOf(nodes);
  const ofStrain = (strain: number): number =>
    largestModulus(plies) * thickness * extent ** nodes.grid.dimension * strain ** 2;
  return {
    noise: ofStrain((100 * STRAIN_ROUND_OFF * motion) / thickness),
    bending: ofStrain((motion * thickness) / extent ** 2),
  };
}
