import { DISPLACEMENTS, type Mode, type ModeFactor } from '../fields/solution';
import { heap } from '../linalg/heap';
import { peak, product, scaled, sum } from '../linalg/vectors';
import { Z } from '../numerics/tensor';
import { fieldsOf, groupByMode, type Term } from '../pgd/model/terms';
import { onGrid } from '../plane/nodes';
import type { Grids } from '../recovery/pieceFields';

/** The modes as the panel draws them. */
export function describeModes(grids: Grids, terms: Term[], energies: number[]): Mode[] {
  return [...groupByMode(terms)].map(([tag, modeTerms], index) => {
    const factors = modeTerms
      .flatMap(fieldsOf)
      .sort((a, b) => a.axis - b.axis)
      .map(({ term, axis, plane }): ModeFactor => {
        const profile = grids.profiles.sample(term.thickness);
        const top = profile[profile.length - 1];
        // A function with equal and opposite peaks, such as z, is drawn rising.
        const size =
          Math.abs(top) > 0.999 * Math.abs(peak(profile))
            ? Math.sign(top) * Math.abs(peak(profile))
            : peak(profile);
        const values = onGrid(grids.calculus.nodes.connectivity, scaled(plane, size));
        return { component: DISPLACEMENTS[axis], plane: values, profile: scaled(profile, 1 / size) };
      });
    if (index === 0 && tag.kind !== 'layerwise') addKirchhoffSlopes(grids, factors);
    return { ...tag, energy: energies[index], energyShare: energies[index] / (sum(energies) || 1), factors };
  });
}

/** Kirchhoff-Love kinematics say v_α r_α' = -∂α v_z r_z, with r_α' the best straight line's slope and r_z its mean. */
function addKirchhoffSlopes({ calculus, profiles }: Grids, factors: ModeFactor[]): void {
  const deflection = factors.find(({ component }) => component === DISPLACEMENTS[Z]);
  const { z } = profiles.grid;
  for (const factor of factors) {
    const axis = DISPLACEMENTS.indexOf(factor.component);
    const slope = profiles.mean(product(factor.profile, z)) / profiles.mean(product(z, z));
    if (!deflection || axis >= calculus.nodes.grid.dimension || Math.abs(slope * z[0]) < 0.1) continue;
    const gradient = heap.scoped(() =>
      heap.copy(
        calculus.average(calculus.differentiate(heap.store(deflection.plane), axis)),
        deflection.plane.length,
      ),
    );
    factor.kirchhoffSlope = scaled(gradient, -profiles.mean(deflection.profile) / slope);
  }
}
