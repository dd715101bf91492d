import { X, XX, XY, XZ, Y, YY, YZ, Z, ZZ } from '../../numerics/tensor';
import { plyStiffness } from '../../section/stiffness';
import { dx, dy, dz, type Form, projected } from './form';

export const NORMAL_STRAINS = {
  [XX]: [dx(X)],
  [YY]: [dy(Y)],
  [XY]: [dy(X), dx(Y)],
  [ZZ]: [dz(Z)],
};

export const SHEAR_STRAINS = {
  [XZ]: [projected(dz(X)), dx(Z)],
  [YZ]: [projected(dz(Y)), dy(Z)],
};

/** ∫ ε · C ε. A monoclinic C does not couple transverse shear with the other strains, so it splits in two. */
export const ELASTICITY: Form = [
  { entries: NORMAL_STRAINS, moduli: plyStiffness, isStress: true },
  { entries: SHEAR_STRAINS, moduli: plyStiffness, isStress: true },
];
