import { unitLabels } from '../src/case/units';
import {
  DISPLACEMENTS,
  largerOf,
  type PlyQuantity,
  type Quantity,
  STRESSES,
  type Summary,
} from '../src/fields/solution';
import { type Child, h } from './ui/dom';

export type Component = Quantity | PlyQuantity;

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
};

export const isStress = (component: Component): boolean => component.startsWith('s');

/** Such as "σxx", where there can be no subscript. */
export function plainSymbol(component: Component): string {
  return component.replace(/^s/, 'σ');
}

export function symbol(component: Component): Child {
  const [letter, ...subscript] = plainSymbol(component);
  return [letter, h('sub', {}, subscript.join(''))];
}

export function unitOf(component: Component, { units }: Summary): string {
  return unitLabels(units)[isStress(component) ? 'stress' : 'length'];
}

/** The deflection, unless the part mostly stretches. */
export function mainDisplacement({ extremes }: Summary): (typeof DISPLACEMENTS)[number] {
  const size = (name: Quantity): number => Math.abs(largerOf(extremes[name]).value);
  return DISPLACEMENTS.reduce((largest, name) => (size(name) > size(largest) ? name : largest), 'uz');
}

const ROUND_OFF = 1e-9;

/** Below this a value is round-off beside the largest stress or displacement, and is shown as zero. */
export function noiseFloor(component: Component, { extremes }: Summary): number {
  const family = isStress(component) ? STRESSES : DISPLACEMENTS;
  return (
    ROUND_OFF * Math.max(...family.flatMap((name) => [extremes[name].max.value, -extremes[name].min.value]))
  );
}

export function withoutNoise(value: number, floor: number): number {
  return Math.abs(value) <= floor ? 0 : value;
}
