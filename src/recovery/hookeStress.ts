import { heap, kernels } from '../linalg/heap';

import { gauss, lobatto } from '../numerics/quadrature';
import { transferMatrix } from '../numerics/transfer';
import type { Model } from '../pgd/model/model';
import { batches, planeStrains, storePlanes } from '../pgd/solve/planeStrains';
import { layOut, type Term } from '../pgd/model/terms';
import { mapPoint, shapeTable } from '../plane/shapeTable';
import { product } from './profiles';
import type { Grids } from './recover';
import { SeparatedSum } from './separatedSum';

/** σ_a = Σ C_ab ε_b */
export function hookeStress({ profiles }: Grids, strains: SeparatedSum[], a: number): SeparatedSum {
  const stress = new SeparatedSum();
  strains.forEach((strain, b) => {
    const modulus = profiles.modulus(a, b);
    for (const [plane, profile] of strain.products) stress.add(plane, product(profile, modulus));
  });
  return stress;
}

/** Adds the transverse shear strains that the stiffness sees. Under selective integration the raw ones oscillate. */
export function addShearStrains(
  model: Model,
  { calculus, profiles }: Grids,
  terms: Term[],
  strains: SeparatedSum[],
): void {
  const { grid, perElement: n } = model.nodes;
  const channels = model.channels.filter(({ shear }) => shear);
  const layout = layOut(channels, terms);
  const rows = Array.from({ length: layout.rows }, () => new Float64Array(grid.x.length));
  const table = shapeTable(grid, gauss(grid.order + 1));
  const map = new Float64Array(6);
  heap.scoped(() => {
    const [planes, transfer] = [
      storePlanes(layout),
      heap.store(transferMatrix(gauss(grid.order + 1).points, lobatto(grid.order).points, grid.dimension)),
    ];
    for (const batch of batches(model)) {
      heap.scoped(() => {
        const atGauss = planeStrains({ ...model, channels }, layout, planes, batch);
        const atNodes = heap.allocate(layout.rows * batch.points);
        const { words } = heap;
        for (let point = 0; point < batch.points; point++) {
          const root = Math.sqrt(
            table.weights[point % n] *
              mapPoint(grid, batch.first + Math.floor(point / n), table, point % n, map),
          );
          for (let row = 0; row < layout.rows; row++) words[atGauss + row * batch.stride + point] /= root;
        }
        for (let k = 0; k < batch.points; k += n) {
          kernels.multiply(
            layout.rows,
            n,
            n,
            1,
            atGauss + k,
            batch.stride,
            1,
            transfer,
            n,
            atNodes + k,
            batch.points,
            false,
          );
        }
        rows.forEach((values, row) =>
          values.set(
            words.subarray(atNodes + row * batch.points, atNodes + (row + 1) * batch.points),
            batch.first * n,
          ),
        );
      });
    }
  });
  channels.forEach(({ axis, strain, slope }, k) => {
    const fields = layout.fields.filter((field) => field.axis === axis);
    fields.forEach(({ term }, f) => {
      strains[strain].add(
        calculus.fromGrid(calculus.average(rows[layout.channels[k].first + f])),
        profiles.sample(term.thickness, slope),
      );
    });
  });
}
