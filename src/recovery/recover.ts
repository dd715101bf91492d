import type { Quantity } from '../fields/solution';
import { addScaled, scaled } from '../linalg/vectors';
import { X, XX, XY, XZ, Y, YY, YZ, Z, ZZ } from '../numerics/tensor';
import type { Model } from '../pgd/model/model';
import { fieldsOf, type Term } from '../pgd/model/terms';
import { D_DX, VALUE } from '../plane/operators';
import { bendingShear } from '../section/blockFunctions';
import { bodyForceField, tractionField } from './appliedLoads';
import type { GridCalculus } from './gridCalculus';
import { addShearStrains, hookeStress } from './hookeStress';
import type { Profiles } from './profiles';
import { SeparatedSum } from './separatedSum';

/** The tools for fields on one model's grids. */
export interface Grids {
  calculus: GridCalculus;
  profiles: Profiles;
}

/**
 * Displacements and stresses of a solution. In-plane stresses come from Hooke's law. The transverse ones would then jump
 * at interfaces and miss the face tractions, so they are integrated from equilibrium instead:
 * ∂z σαz = -(∂β σαβ + bα), and ∂z σzz = -(∂α σαz + bz). Each derivative across a cell of width h multiplies the error
 * by about t / h, so the `narrow` elements keep Hooke's law, made continuous and given the face tractions.
 */
export function recover(
  model: Model,
  grids: Grids,
  terms: Term[],
  narrow: Uint8Array,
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
  const [ux, uy, uz] = displacement;
  const [sxx, syy, sxy] = [XX, YY, XY].map((a) => hookeStress(grids, strains, a));

  const shearProfile = addScaled(
    bendingShear(model.space, X),
    model.nodes.grid.dimension - 1,
    bendingShear(model.space, Y),
  );
  let transverse = [
    balance(model, grids, X, [sxx, sxy], profiles.modulus(XX, XX)),
    balance(model, grids, Y, [sxy, syy], profiles.modulus(YY, YY)),
  ];
  transverse.push(balance(model, grids, Z, transverse, profiles.sample(shearProfile)));
  if (narrow.includes(1)) {
    addShearStrains(model, grids, terms, strains);
    const wide = narrow.map((flag) => 1 - flag);
    transverse = [XZ, YZ, ZZ].map((a, axis) => {
      const fromHooke = withTractions(
        model,
        grids,
        axis,
        hookeStress(grids, strains, a),
        profiles.modulus(a, a),
      );
      return fromHooke.within(narrow).addField(transverse[axis].within(wide));
    });
  }
  const [sxz, syz, szz] = transverse;
  return { ux, uy, uz, sxx, syy, szz, syz, sxz, sxy, strains };
}

/**
 * The stress σ_(axis, z) that balances the stresses `row` = σ_(axis, x), σ_(axis, y). Integrated from the bottom face,
 * it misses the top face's traction by the discretisation error. The miss is shared out in proportion to `carrier`,
 * the way that the section carries a resultant along this axis, which is where the error arises.
 */
function balance(
  model: Model,
  grids: Grids,
  axis: number,
  row: SeparatedSum[],
  carrier: Float64Array,
): SeparatedSum {
  const { calculus, profiles } = grids;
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
  return addTractions(model, grids, axis, stress, share, addScaled(profiles.ones(), -1, share));
}

/** Joins a stress across the segments' ends, trusting the softer side more, and sets it on the faces. */
function withTractions(
  model: Model,
  grids: Grids,
  axis: number,
  stress: SeparatedSum,
  modulus: Float64Array,
): SeparatedSum {
  const count = grids.profiles.grid.order + 1;
  const last = modulus.length - 1;
  const joined = stress.mapProfiles((profile) => {
    const values = profile.slice();
    for (let above = count; above < last; above += count) {
      const weight = modulus[above] / (modulus[above] + modulus[above - 1]);
      values[above - 1] = values[above] = weight * profile[above - 1] + (1 - weight) * profile[above];
    }
    values[0] = values[last] = 0;
    return values;
  });
  const only = (point: number): Float64Array => new Float64Array(modulus.length).fill(1, point, point + 1);
  return addTractions(model, grids, axis, joined, only(last), only(0));
}

/** Adds each face's traction, along profiles that are 1 on that face and 0 on the other. The bottom face looks down. */
function addTractions(
  model: Model,
  { calculus }: Grids,
  axis: number,
  stress: SeparatedSum,
  fromTop: Float64Array,
  fromBottom: Float64Array,
): SeparatedSum {
  const [top, bottom] = (['top', 'bottom'] as const).map((face) =>
    tractionField(model.problem, calculus, face, axis),
  );
  if (top) stress.add(top, fromTop);
  if (bottom) stress.add(bottom, fromBottom, -1);
  return stress;
}
