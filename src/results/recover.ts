import { addScaled, scaled } from '../linalg/vectors';
import type { Model } from '../pgd/model';
import { fieldsOf, type Term, X, Y, Z } from '../pgd/terms';
import { D_DX, VALUE } from '../plane/operators';
import { bendingShear } from '../section/blockFunctions';
import { XX, XY, YY, ZZ } from '../section/stiffness';
import { bodyForceField, tractionField } from './appliedLoads';
import type { GridCalculus } from './planeFunction';
import { product, type Profiles } from './profiles';
import { SeparatedSum } from './separatedSum';
import type { Quantity } from './solution';

/** The tools for fields on one model's grids. */
export interface Grids {
  calculus: GridCalculus;
  profiles: Profiles;
}

/**
 * Displacements and stresses of a solution. In-plane stresses come from Hooke's law. The transverse ones would then jump
 * at interfaces and miss the face tractions, so they are integrated from equilibrium instead:
 * ∂z σαz = -(∂β σαβ + bα), and ∂z σzz = -(∂α σαz + bz).
 */
export function recover(
  model: Model,
  grids: Grids,
  terms: Term[],
): Record<Quantity, SeparatedSum> & { strains: SeparatedSum[] } {
  const { calculus, profiles } = grids;
  const displacement = [X, Y, Z].map(() => new SeparatedSum());
  const strains = Array.from({ length: 6 }, () => new SeparatedSum());
  for (const term of terms) {
    const [value, slope] = [profiles.sample(term.thickness), profiles.sample(term.thickness, true)];
    for (const field of fieldsOf(term)) {
      const plane = calculus.fromNodes(field.plane);
      displacement[field.axis].add(plane, value);
      for (const { axis, strain, operator, shear } of model.channels) {
        if (axis !== field.axis || shear) continue;
        if (operator === VALUE) strains[strain].add(plane, slope);
        else strains[strain].add(plane.derivative(operator === D_DX ? X : Y), value);
      }
    }
  }
  const [sxx, syy, sxy] = [XX, YY, XY].map((a) => {
    const stress = new SeparatedSum();
    for (const b of [XX, YY, ZZ, XY]) {
      const modulus = profiles.modulus(a, b);
      for (const [plane, profile] of strains[b].products) stress.add(plane, product(profile, modulus));
    }
    return stress;
  });

  const sxz = balance(model, grids, X, [sxx, sxy], profiles.modulus(XX, XX));
  const syz = balance(model, grids, Y, [sxy, syy], profiles.modulus(YY, YY));
  const shearProfile = addScaled(
    bendingShear(model.space, X),
    model.nodes.grid.dimension - 1,
    bendingShear(model.space, Y),
  );
  const szz = balance(model, grids, Z, [sxz, syz], profiles.sample(shearProfile));
  const [ux, uy, uz] = displacement;
  return { ux, uy, uz, sxx, syy, szz, syz, sxz, sxy, strains };
}

/**
 * The stress σ_(axis, z) that balances the stresses `row` = σ_(axis, x), σ_(axis, y). Integrated from the bottom face,
 * it misses the top face's traction by the discretisation error. The miss is shared out in proportion to `carrier`,
 * the way that the section carries a resultant along this axis, which is where the error arises.
 */
function balance(
  model: Model,
  { calculus, profiles }: Grids,
  axis: number,
  row: SeparatedSum[],
  carrier: Float64Array,
): SeparatedSum {
  const source = bodyForceField(model.problem, calculus, profiles, axis);
  for (let along = 0; along < model.nodes.grid.dimension; along++) source.addField(row[along], along);
  const last = carrier.length - 1;
  const carried = profiles.primitive(carrier);
  // At thickness order 1 a single segment has no shear profile.
  const rising = carried[last] > 0 ? carried : profiles.primitive(profiles.ones());
  const share = scaled(rising, 1 / rising[last]);

  const stress = source.mapProfiles((profile) => {
    const integral = profiles.primitive(profile);
    const balanced = addScaled(scaled(share, integral[last]), -1, integral);
    balanced[last] = 0;
    return balanced;
  });
  const [top, bottom] = (['top', 'bottom'] as const).map((face) =>
    tractionField(model.problem, calculus, face, axis),
  );
  if (top) stress.add(top, share);
  if (bottom) stress.add(bottom, addScaled(share.slice(), -1, profiles.ones()));
  return stress;
}
