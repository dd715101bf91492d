import type { Distribution, Face, Ply } from '../case/case';
import { createLocator, shapeValues } from '../fields/locate';
import { lagrange } from '../numerics/lagrange';
import { gauss, lobatto } from '../numerics/quadrature';
import type { ActingLoad } from '../pgd/model/actingLoads';
import { planeIntegral } from '../pgd/model/loads';
import { type Bricks, CORNERS, MIDDLES } from './bricks';

/** For each level, the force on each column. */
export type Forces = Float64Array[];

/** The consistent nodal forces along x, y and z. */
export function nodalForces(plies: Ply[], loads: ActingLoad[], bricks: Bricks): Forces[] {
  return [0, 1, 2].map((axis) => {
    const forces = bricks.heights.map(() => new Float64Array(bricks.plane.count));
    for (const load of loads) {
      if (load.kind === 'force') addForce(forces, bricks, load, axis);
      else if (load.vector[axis]) addSpread(forces, bricks, plies, load, load.vector[axis]);
    }
    shareOutCentres(forces, bricks);
    return forces;
  });
}

/** Weights on the nine-node cells of a face, as weights on the nodes that the bricks have. */
export function onFace(bricks: Bricks, face: Face, columns: number[], weights: number[]): Forces {
  const forces = bricks.heights.map(() => new Float64Array(bricks.plane.count));
  columns.forEach((column, k) => (forces.at(face === 'top' ? -1 : 0)![column] = weights[k]));
  shareOutCentres(forces, bricks);
  return forces;
}

function addForce(
  forces: Forces,
  bricks: Bricks,
  { at, face, force }: ActingLoad & { kind: 'force' },
  axis: number,
): void {
  const { element, u, v } = createLocator(bricks.plane.grid)(...at)!;
  const loaded = forces.at(face === 'top' ? -1 : 0)!;
  shapeValues(bricks.plane.grid, u, v).forEach((shape, point) => {
    loaded[bricks.columns(element, [point])[0]] += bricks.width * force[axis] * shape;
  });
}

function addSpread(
  forces: Forces,
  { plane, slices, heights, width }: Bricks,
  plies: Ply[],
  load: Exclude<ActingLoad, { kind: 'force' }>,
  intensity: Distribution,
): void {
  const { planeAt: integralAt } = planeIntegral(
    load,
    intensity,
    plane,
    heights.at(load.kind === 'traction' && load.face === 'bottom' ? 0 : -1)!,
  );
  const add = (level: number, weight: number, integral: Float64Array): void =>
    integral.forEach((value, column) => (forces[level][column] += width * weight * value));
  if (load.kind === 'traction') {
    const level = load.face === 'top' ? heights.length - 1 : 0;
    return add(level, 1, integralAt(heights[level]));
  }
  const even = intensity.variesWithZ ? undefined : integralAt(0);
  const rule = gauss(3);
  slices.forEach(({ ply, bottom, top }, slice) => {
    rule.points.forEach((t, q) => {
      const z = bottom + t * (top - bottom);
      const [integral, factor] = [even ?? integralAt(z), load.profile?.(plies[ply], z) ?? 1];
      lagrange(lobatto(2).points, t).forEach((shape, k) =>
        add(2 * slice + k, rule.weights[q] * (top - bottom) * shape * factor, integral),
      );
    });
  });
}

/**
 * The forces so far are those of a 27-node brick. At the centre of an eight-node face the shape functions are -1/4 for
 * a corner and 1/2 for a middle, so that is how a centre's force goes to them.
 */
function shareOutCentres(forces: Forces, bricks: Bricks): void {
  for (let cell = 0; !bricks.isStrip && cell < bricks.plane.grid.elements; cell++) {
    const [centre] = bricks.columns(cell, [4]);
    for (const level of forces) {
      for (const corner of bricks.columns(cell, CORNERS)) level[corner] -= level[centre] / 4;
      for (const middle of bricks.columns(cell, MIDDLES)) level[middle] += level[centre] / 2;
    }
  }
  for (let level = 1; level < forces.length; level += 2) {
    for (const [middle, ends] of bricks.sideEnds) {
      const force = forces[level][middle];
      for (const end of ends) forces[level][end] += force / 2;
      for (const face of [forces[level - 1], forces[level + 1]]) {
        face[middle] += force / 2;
        for (const end of ends) face[end] -= force / 4;
      }
    }
  }
}
