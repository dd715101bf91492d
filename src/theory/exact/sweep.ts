import type { Face, Ply } from '../../case/case';
import { gauss } from '../../numerics/quadrature';
import { plyStiffness } from '../../section/stiffness';
import { apply, inverse, negated, ZERO_MATRIX, ZERO_VECTOR } from './matrix3';
import { blend, type Medium, mediumOf, type Wave } from './medium';
import { type Foundation, type Joint, layOn, slabOf } from './slab';

/** A load of unit amplitude along x (0), y (1) or z (2): on a face, or on the whole volume. */
export interface Source {
  place: Face | 'body';
  direction: number;
}

/** The stack as homogeneous slices, with a face between two of them at each height that is wanted. */
export interface Slicing {
  /** Slices that are alike are listed once. */
  kinds: { medium: Medium; thickness: number }[];
  /** Bottom to top, as indices in `kinds`. */
  slices: number[];
  /** For each height, the number of slices below it. */
  levels: number[];
}

/** The entries of a state: U, V, W, X, Y, Z. */
export const STATE_SIZE = 6;

/** A graded ply is cut into at least `steps` parts, finest at its faces. */
export function sliceStack(plies: Ply[], heights: ArrayLike<number>, steps: number): Slicing {
  const wanted = Array.from(heights);
  const tolerance = 1e-12 * (plies.at(-1)!.top - plies[0].bottom);
  const slicing: Slicing = { kinds: [], slices: [], levels: wanted.map(() => 0) };
  const known = new Map<string, number>();
  const add = (medium: Medium, thickness: number): void => {
    const key = JSON.stringify([medium, thickness.toPrecision(12)]);
    if (!known.has(key)) known.set(key, slicing.kinds.push({ medium, thickness }) - 1);
    slicing.slices.push(known.get(key)!);
  };
  for (const ply of plies) {
    const parts = ply.material.graded ? steps : 1;
    const tops = Array.from(
      { length: parts },
      (_, k) => ply.top - (ply.top - ply.bottom) * Math.sin((Math.PI * k) / (2 * parts)) ** 2,
    );
    let bottom = ply.bottom;
    for (const top of [...tops, ...wanted.filter((z) => z > ply.bottom && z < ply.top)].sort(
      (a, b) => a - b,
    )) {
      if (top - bottom <= tolerance) continue;
      const media = nearestMeans(ply, bottom, top);
      for (const medium of media) add(medium, (top - bottom) / media.length);
      wanted.forEach((z, k) => {
        if (z >= top - tolerance) slicing.levels[k] = slicing.slices.length;
      });
      bottom = top;
    }
  }
  return slicing;
}

/** Two homogeneous halves represent a graded part to fourth order: the commutator-free Magnus rule. */
function nearestMeans(ply: Ply, bottom: number, top: number): Medium[] {
  if (!ply.material.graded) return [mediumOf(plyStiffness(ply, bottom))];
  const [low, high] = Array.from(gauss(2).points, (point) =>
    mediumOf(plyStiffness(ply, bottom + point * (top - bottom))),
  );
  const overshoot = 1 / Math.sqrt(3) - 0.5;
  const halves = [blend(low, high, -overshoot), blend(low, high, 1 + overshoot)];
  const isPositive = ({ reduced, compliance }: Medium): boolean =>
    Math.min(reduced[0], reduced[4], reduced[8], compliance[0], compliance[2], compliance[3]) > 0;
  return halves.every(isPositive) ? halves : [low, high];
}

/** The states of one harmonic at the slicing's heights, one after another: up with the stiffness, then down. */
export function sweep(
  { kinds, slices, levels }: Slicing,
  wave: Wave,
  { place, direction }: Source,
): Float64Array {
  const unit = [0, 1, 2].map((k) => Number(k === direction));
  const loadOn = (part: Source['place']): number[] => (part === place ? unit : ZERO_VECTOR);
  const slabs = kinds.map(({ medium, thickness }) => slabOf(medium, wave, thickness, loadOn('body')));
  const foundations: Foundation[] = [{ stiffness: ZERO_MATRIX, force: negated(loadOn('bottom')) }];
  const joints: Joint[] = [];
  for (const slice of slices) {
    const joint = layOn(foundations[joints.length], slabs[slice]);
    joints.push(joint);
    foundations.push(joint);
  }

  const whole = foundations[slices.length];
  let displacement = apply(
    inverse(whole.stiffness),
    loadOn('top').map((load, k) => load - whole.force[k]),
  );
  const states = new Float64Array(STATE_SIZE * levels.length);
  for (let k = levels.length - 1, level = slices.length; k >= 0; k--) {
    for (; level > levels[k]; level--)
      displacement = apply(joints[level - 1].carry, displacement, joints[level - 1].drift);
    const traction = apply(foundations[level].stiffness, displacement, foundations[level].force);
    for (let i = 0; i < 3; i++) {
      states[STATE_SIZE * k + i] = displacement[i];
      states[STATE_SIZE * k + 3 + i] = traction[i];
    }
  }
  return states;
}
