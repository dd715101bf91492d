import type { Vector3 } from '../../fields/solution';
import { addScaled, dot, EUCLIDEAN, orthogonalise, scaled, sum } from '../../linalg/vectors';
import { X, Y, Z } from '../../numerics/tensor';
import { areaPoints, nodalIntegral } from '../../plane/integrate';
import { extentOf, type PlaneNodes } from '../../plane/nodes';
import type { Restraint } from '../../plane/restraints';
import type { ThicknessSpace } from '../../section/thicknessSpace';
import type { LoadTerm } from './loads';

/** A rigid motion that the supports leave open: u = middle(x, y) + z · tilt. */
export interface RigidMotion {
  /** Translations along, then rotations about, x, y and z through the origin. */
  amounts: Float64Array;
  /** Each component at the nodes of the mid-plane, and the same times each node's area. */
  middle: Float64Array[];
  weighted: Float64Array[];
  tilt: [number, number, number];
}

/** A point that a contact or a spring keeps from moving freely along an axis. */
export interface Hold {
  axis: number;
  at: Vector3;
}

/** A motion that the supports resist less than this, relative to its size, is open. */
const OPEN = 1e-8;

/** The open motions, translations first, orthonormal over the mid-plane. */
export function openMotions(
  nodes: PlaneNodes,
  restraints: Restraint[],
  axes: number[],
  holds: Hold[] = [],
): RigidMotion[] {
  // A strip cannot turn about x or z, since nothing varies along y.
  const candidates = nodes.grid.dimension === 2 ? [0, 1, 2, 3, 4, 5] : [...axes, 4];
  const extent = extentOf(nodes);
  const resisted: { amounts: Float64Array; violation: Float64Array }[] = [];
  const open: Float64Array[] = [];
  for (const candidate of candidates) {
    const amounts = new Float64Array(6);
    amounts[candidate] = candidate < 3 ? 1 : 1 / extent;
    const violation = violationOf(amounts, nodes, restraints, holds, extent);
    const parts = orthogonalise(
      violation,
      resisted.map((known) => known.violation),
      EUCLIDEAN,
    );
    resisted.forEach((known, k) => addScaled(amounts, -parts[k], known.amounts));
    const size = Math.sqrt(dot(violation, violation));
    if (size <= OPEN * Math.sqrt(restraints.length + holds.length)) open.push(amounts);
    else resisted.push({ amounts: scaled(amounts, 1 / size), violation: scaled(violation, 1 / size) });
  }
  if (open.length === 0) return [];

  const points = areaPoints(nodes.grid);
  const areas = nodalIntegral(nodes, points, new Float64Array(points.length).fill(1));
  const motions: RigidMotion[] = [];
  const shape = (amounts: Float64Array): RigidMotion => motionOf(amounts, nodes, areas);
  const overPart = (a: Float64Array, b: Float64Array): number => overlap(shape(a), shape(b).middle);
  for (const amounts of open) {
    orthogonalise(
      amounts,
      motions.map((known) => known.amounts),
      { dot: overPart, addScaled },
    );
    motions.push(shape(scaled(amounts, 1 / Math.sqrt(overPart(amounts, amounts)))));
  }
  return motions;
}

/** ∫ motion · displacement over the mid-plane: how much of the motion a displacement holds. */
export function overlap(motion: RigidMotion, displacement: Float64Array[]): number {
  return sum(displacement.map((values, axis) => dot(motion.weighted[axis], values)));
}

function displacementAt(
  [tx, ty, tz, rx, ry, rz]: Float64Array,
  x: number,
  y: number,
): [number, number, number] {
  return [tx - rz * y, ty + rz * x, tz + rx * y - ry * x];
}

function motionOf(amounts: Float64Array, nodes: PlaneNodes, areas: Float64Array): RigidMotion {
  const middle = [X, Y, Z].map(() => new Float64Array(nodes.count));
  nodes.x.forEach((x, node) => {
    displacementAt(amounts, x, nodes.y[node]).forEach((value, axis) => (middle[axis][node] = value));
  });
  const weighted = middle.map((values) => values.map((value, node) => value * areas[node]));
  return { amounts, middle, weighted, tilt: [amounts[4], -amounts[3], 0] };
}

/** How far a motion moves each constrained direction, on the mid-plane and per `extent` of height. */
function violationOf(
  amounts: Float64Array,
  nodes: PlaneNodes,
  restraints: Restraint[],
  holds: Hold[],
  extent: number,
): Float64Array {
  const violation = new Float64Array(5 * restraints.length + holds.length);
  holds.forEach(
    ({ axis, at: [x, y, z] }, k) =>
      (violation[5 * restraints.length + k] =
        displacementAt(amounts, x, y)[axis] + z * [amounts[4], -amounts[3], 0][axis]),
  );
  restraints.forEach(({ node, constrained, slant: [c, s] = [1, 0] }, k) => {
    const [ux, uy, uz] = displacementAt(amounts, nodes.x[node], nodes.y[node]);
    const [tiltX, tiltY] = [amounts[4] * extent, -amounts[3] * extent];
    if (constrained[X]) violation.set([c * ux + s * uy, c * tiltX + s * tiltY], 5 * k);
    if (constrained[Y]) violation.set([uy, tiltY], 5 * k + 2);
    if (constrained[Z]) violation[5 * k + 4] = uz;
  });
  return violation;
}

/** The loads' work on a motion, and the sum of the magnitudes that make it up. */
export function workOn(
  motion: RigidMotion,
  loads: LoadTerm[],
  space: ThicknessSpace,
): { work: number; scale: number } {
  const linear = space.linear();
  let [work, scale] = [0, 0];
  for (const { axis, plane, thickness } of loads) {
    const [resultant, moment] = [thickness[0], dot(thickness, linear)];
    plane.forEach((force, node) => {
      const part = force * (resultant * motion.middle[axis][node] + moment * motion.tilt[axis]);
      work += part;
      const travel = Math.hypot(motion.middle[X][node], motion.middle[Y][node], motion.middle[Z][node]);
      scale += Math.abs(force) * (Math.abs(resultant) + Math.abs(moment) / space.thickness) * travel;
    });
  }
  return { work, scale };
}

/** Body forces that cancel the little work, from integration and rounded input, that the loads do on open motions. */
export function relief(motions: RigidMotion[], loads: LoadTerm[], space: ThicknessSpace): LoadTerm[] {
  const thickness = space.integrate(
    space.z.map(() => 1 / space.thickness),
    false,
  );
  return motions.flatMap((motion) => {
    const { work } = workOn(motion, loads, space);
    return work === 0
      ? []
      : motion.weighted.map((values, axis) => ({ axis, plane: scaled(values, -work), thickness }));
  });
}

/** As many (node, axis) pairs as there are open motions, which together would stop them all: Gaussian pivots. */
export function anchors(motions: RigidMotion[], restraints: Restraint[]): { node: number; axis: number }[] {
  const rest = motions.map(({ middle }) => middle.map((values) => Float64Array.from(values)));
  for (const values of rest)
    for (const { node, slant } of restraints) if (slant) values[X][node] = values[Y][node] = 0;
  return rest.map((motion, index) => {
    let pivot = { node: 0, axis: 0 };
    motion.forEach((values, axis) =>
      values.forEach((value, node) => {
        if (Math.abs(value) > Math.abs(motion[pivot.axis][pivot.node])) pivot = { node, axis };
      }),
    );
    for (const later of rest.slice(index + 1)) {
      const part = later[pivot.axis][pivot.node] / motion[pivot.axis][pivot.node];
      later.forEach((values, axis) => addScaled(values, -part, motion[axis]));
    }
    return pivot;
  });
}
