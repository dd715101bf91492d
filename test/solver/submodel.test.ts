import { expect, it } from 'vitest';
import { planThickness } from '../../src/adapt/thicknessPlan';
import { globalPlan } from '../../src/adapt/plan';
import { mapAt, shapeValues } from '../../src/fields/locate';
import { heap } from '../../src/linalg/heap';
import { counted } from '../../src/linalg/halves';
import { dot } from '../../src/linalg/vectors';
import { ELASTICITY } from '../../src/pgd/form/elasticity';
import { discretise } from '../../src/pgd/model/discretisation';
import { buildModel, newTerm } from '../../src/pgd/model/model';
import { placesOfGrid, submodelOf, transferredTerms } from '../../src/pgd/model/submodel';
import { baseMesh } from '../../src/plane/baseMesh';
import { halveSides } from '../../src/plane/grade';
import { D_DX, D_DY } from '../../src/plane/operators';
import { submeshOf } from '../../src/plane/submesh';
import { caseOf, plies, randomFrom, run } from './support';

const COUPON = {
  geometry: { shape: 'rectangle', length: 200, width: 140, holes: [{ x: 100, y: 70, radius: 10 }] },
  layers: plies([0, 90, 0, 90, 90, 0, 90, 0], 1.5),
  supports: { left: 'clamped', right: { ux: 0.1, uy: 0, uz: 0 } },
  probes: { rim: { x: 100, y: 80, z: 'bottom' } },
};

it('a submodel gets the gradient of the displacement, on curved elements too', () => {
  heap.scoped(() => {
    const problem = caseOf(COUPON);
    const space = planThickness(problem, globalPlan(problem, false), false);
    const meshes = { mesh: baseMesh(problem), order: 3, space };
    const whole = buildModel(problem, discretise(problem, meshes), ELASTICITY, Infinity);
    const { grid, connectivity, perElement } = whole.nodes;
    const submesh = submeshOf(whole.nodes, [...meshes.mesh.cells.keys()], (mesh) =>
      halveSides(mesh, () => true),
    );
    const submodel = submodelOf(whole, submesh, 4, space);
    const { next } = randomFrom(1);
    const term = newTerm(whole, whole.families[0], { kind: 'block', label: 'Noise' });
    term.plane = term.plane.map(next);
    const [transferred] = transferredTerms(whole, submodel, [term])[0].transferred;

    // By the chain rule, the gradient along a side of the unit square is a difference quotient there.
    const misses = submesh.parents.flatMap(({ element, places }, cell) => {
      const nodal = Float64Array.from(
        connectivity.subarray(element * perElement, (element + 1) * perElement),
        (node) => term.plane[node],
      );
      return placesOfGrid(submodel.model.nodes.grid, places).flatMap(([u, v], k, all) => {
        const [byX, byY] = [D_DX, D_DY].map((operator) => transferred[operator][cell * all.length + k]);
        return [
          [1e-6, 0],
          [0, 1e-6],
        ].map(([du, dv]) => {
          const [ahead, behind] = [1, -1].map((sense) => {
            const at = [u + sense * du, v + sense * dv];
            const [x, y] = mapAt(grid, element, ...at);
            return dot(nodal, shapeValues(grid, ...at)) - byX * x - byY * y;
          });
          return Math.abs(ahead - behind) / 2e-6;
        });
      });
    });
    expect(misses.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-5);
  });
});

it('the stress at the rim of a hole in a cross-ply needs no finer global solve', () => {
  const before = counted.operations;
  expect(run(COUPON).accuracy).toBe('met');
  expect((counted.operations - before) / 1e9).toBeLessThan(6);
});
