import type { Case, Distribution, Load } from '../case/case';
import { createLocator, shapeValues } from '../fields/locate';
import { lagrange } from '../numerics/lagrange';
import { gauss, lobatto } from '../numerics/quadrature';
import { planeIntegral } from '../pgd/model/loads';
import { type Bricks, CORNERS, MIDDLES } from './bricks';

/** For each level, the force on each column. */
type Forces = Float64Array[];

/** The consistent nodal forces along x, y and z. */
export function nodalForces({ loads }: Case, bricks: Bricks): Forces[] {
  return [0, 1, 2].map((axis) => {
    const forces = bricks.heights.map(() => new Float64Array(bricks.plane.count));
    for (const load of loads) {
      if (load.kind === 'force') addForce(forces, bricks, load, axis);
      else if (load.vector[axis]) addSpread(forces, bricks, load, load.vector[axis]);
    }
    shareOutCentres(forces, bricks);
    return forces;
  });
}

function addForce(
  forces: Forces,
  bricks: Bricks,
  { at, face, force }: Load & { kind: 'force' },
  axis: number,
): void {
  const { element, u, v } = createLocator(bricks.plane.grid)(...at)!;
  const onFace = forces.at(face === 'top' ? -1 : 0)!;
  shapeValues(bricks.plane.grid, u, v).forEach((shape, point) => {
    onFace[bricks.columns(element, [point])[0]] += bricks.width * force[axis] * shape;
  });
}

function addSpread(
  forces: Forces,
  { plane, slices, heights, width }: Bricks,
  load: Load,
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
  slices.forEach(({ bottom, top }, slice) => {
    rule.points.forEach((t, q) => {
      const integral = even ?? integralAt(bottom + t * (top - bottom));
      lagrange(lobatto(2).points, t).forEach((shape, k) =>
        add(2 * slice + k, rule.weights[q] * (top - bottom) * shape, integral),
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
