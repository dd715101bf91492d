import type { Derived, PlyQuantity, Quantity, Summary } from '../src/fields/solution';
import { unitOfQuantity } from '../src/fields/units';
import { type Child, h } from './ui/dom';

export { mainDisplacement } from '../src/fields/solution';
export { noiseFloor } from '../src/fields/units';

export type Component = Quantity | PlyQuantity | Derived;

export const MEANINGS: Record<Component, string> = {
  ux: 'along x',
  uy: 'along y',
  uz: 'deflection',
  sxx: 'normal, along x',
  syy: 'normal, along y',
  szz: 'peel',
  syz: 'transverse shear',
  sxz: 'transverse shear',
  sxy: 'in-plane shear',
  s11: 'along the fibres',
  s22: 'across the fibres',
  s33: 'peel',
  s23: 'transverse shear',
  s13: 'transverse shear',
  s12: 'in-plane shear',
  u1: 'along the fibres',
  u2: 'across the fibres',
  u3: 'deflection',
  exx: 'along x',
  eyy: 'along y',
  ezz: 'through the thickness',
  gyz: 'transverse shear',
  gxz: 'transverse shear',
  gxy: 'in-plane shear',
  e11: 'along the fibres',
  e22: 'across the fibres',
  e33: 'through the thickness',
  g23: 'transverse shear',
  g13: 'transverse shear',
  g12: 'in-plane shear',
  mises: 'von Mises',
  sMax: 'greatest principal',
  sMid: 'middle principal',
  sMin: 'least principal',
  Nx: 'force along x',
  Ny: 'force along y',
  Nxy: 'in-plane shear',
  Mx: 'bending, of σxx',
  My: 'bending, of σyy',
  Mxy: 'twisting',
  Qx: 'transverse shear',
  Qy: 'transverse shear',
};

/** Or what follows from the stresses, and is singular where they are. */
export const isStress = (component: Component): boolean => !component.startsWith('u');

/** Such as "σxx", where there can be no subscript. */
export function plainSymbol(component: Component): string {
  return component === 'mises'
    ? 'σvM'
    : component
        .replace(/^s(M?)/, (_, capital: string) => `σ${capital.toLowerCase()}`)
        .replace(/^e/, 'ε')
        .replace(/^g/, 'γ');
}

export function symbol(component: Component): Child {
  const [letter, ...subscript] = plainSymbol(component);
  return [letter, h('sub', {}, subscript.join(''))];
}

export function unitOf(component: Component, { units }: Summary): string {
  return unitOfQuantity(component, units);
}

export function withoutNoise(value: number, floor: number): number {
  return Math.abs(value) <= floor ? 0 : value;
}

/** A curve is either noise as a whole, or is left as it is. Clearing its small values one by one would put jumps into it. */
export function curveWithoutNoise(values: number[], floor: number): number[] {
  return values.some((value) => Math.abs(value) > floor)
    ? values
    : values.map((value) => 0 * Math.abs(value));
}

/** It acts on an interface, and is mostly zero on the faces. */
export const isTransverse = (component: string): boolean => /^[seg].?[z3]$/.test(component);
