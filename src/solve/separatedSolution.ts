import type { Adapted } from '../adapt/adapt';
import { layerDistances } from '../adapt/plan';
import type { Solution, Summary } from '../fields/solution';
import { addScaled, combine, sum } from '../linalg/vectors';
import { X, Y, Z, ZZ } from '../numerics/tensor';
import { ELASTICITY } from '../pgd/form/elasticity';
import type { Model } from '../pgd/model/model';
import { overlap } from '../pgd/model/rigidMotions';
import { fieldsOf, type Term } from '../pgd/model/terms';
import { singularitiesOf } from '../plane/singularities';
import { GridCalculus } from '../recovery/gridCalculus';
import { narrowCells } from '../recovery/narrowCells';
import type { Grids } from '../recovery/pieceFields';
import { Profiles } from '../recovery/profiles';
import { recover } from '../recovery/recover';
import { materialise, type SeparatedSum } from '../recovery/separatedSum';
import { energyShares, strainEnergyOf } from '../results/energy';
import { describeModes } from '../results/modes';
import { balanceOf, reactionsOf } from '../results/reactions';
import { poissonStrain, thicknessChange } from '../theory/asymptotic';
import { describePlies, summarise } from './summarise';

/** The terms that a method ends with, on its last model. */
export interface Run extends Pick<Adapted, 'model' | 'plan' | 'monitor' | 'terms'> {
  error: Summary['error'];
  /** A plate theory has no singular edges. */
  plate: boolean;
}

/** Fields, modes and forces of a separated solution. */
export function separatedSolution({ model, plan, monitor, terms, error, plate }: Run): Solution {
  const { problem, nodes, space } = model;
  monitor.report('Recovering stresses');
  const singularities = plan.features.flatMap((feature, index) => {
    if (plate && 'edge' in feature) return [];
    const [layer] = layerDistances(problem, plan, index);
    const cause = plate && feature.singularInPlateTheory ? 'corner' : feature.cause;
    return singularitiesOf(problem, [{ ...feature, cause }], nodes).map((place) => ({ ...place, layer }));
  });
  const grids: Grids = { calculus: new GridCalculus(nodes), profiles: new Profiles(space) };
  const sums = recover(
    model,
    grids,
    terms,
    plate ? ELASTICITY : model.form.source,
    plate ? new Uint8Array() : narrowCells(model, singularities),
  );
  if (plate) {
    const thinning =
      problem.solver.method === 'asymptotic'
        ? poissonStrain(grids.profiles, sums.strains)
        : sums.strains.get(ZZ)!;
    sums.uz.addField(thicknessChange(grids.profiles, thinning));
  }
  removeOpenMotions(model, grids, terms, [sums.ux, sums.uy, sums.uz]);

  const reactions = reactionsOf(model, terms);
  const modes = describeModes(grids, terms, energyShares(model, terms));

  const fieldCount = sum(terms.map((term) => term.family.length));
  return summarise(problem, {
    fields: {
      plane: nodes.grid,
      thickness: grids.profiles.grid,
      plies: describePlies(problem),
      ...materialise(sums),
      singularities,
    },
    modes,
    modeCount: modes.length,
    monitor,
    strainEnergy: strainEnergyOf(model, terms),
    error,
    reactions,
    balance: balanceOf(model.loadCase.terms, reactions),
    mesh: {
      elements: nodes.grid.elements,
      order: model.order,
      thicknessElements: space.segments.length,
      thicknessOrder: space.order,
      unknowns: fieldCount * nodes.count,
    },
  });
}

/** Takes the open rigid motions out of the displacement, which leaves their mean over the part zero. */
function removeOpenMotions(
  { motions, space, nodes }: Model,
  { calculus, profiles }: Grids,
  terms: Term[],
  displacement: SeparatedSum[],
): void {
  if (motions.length === 0) return;
  const mean = [X, Y, Z].map(() => new Float64Array(nodes.count));
  for (const { term, axis, plane } of terms.flatMap(fieldsOf))
    addScaled(mean[axis], space.mean(term.thickness), plane);
  const amounts = motions.map((motion) => -overlap(motion, mean));
  const uniform = calculus.fromNodes(new Float64Array(nodes.count).fill(1));
  displacement.forEach((field, axis) => {
    field.add(
      calculus.fromNodes(
        combine(
          motions.map(({ middle }) => middle[axis]),
          amounts,
        ),
      ),
      profiles.ones(),
    );
    const tilt = sum(motions.map((motion, k) => amounts[k] * motion.tilt[axis]));
    if (tilt !== 0) field.add(uniform, profiles.grid.z, tilt);
  });
}
