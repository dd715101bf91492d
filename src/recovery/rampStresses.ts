// The stresses on a ramp, where the plies tilt, as a table with a row for each height.
import { STRESSES } from '../fields/solution';
import { heap, kernels } from '../linalg/heap';
import { matrixAt, newMatrix, rowOf, setProduct, submatrix } from '../linalg/matrices';
import { addScaled, isZero, product } from '../linalg/vectors';
import { IN_PLANE, STRESS_OF, Z } from '../numerics/tensor';
import { batches } from '../pgd/model/batches';
import { discretiseForm } from '../pgd/model/discreteForm';
import { addInitialStrains, strainsOnRamp } from '../pgd/model/initialStrains';
import { armKey } from '../pgd/model/loadCase';
import type { Model } from '../pgd/model/model';
import { rootAreas } from '../pgd/model/pointValues';
import { PointwisePiece } from '../pgd/model/pointwise';
import { planeStrains } from '../pgd/model/strainRows';
import { layOut, type Term } from '../pgd/model/terms';
import { storePlanes } from '../pgd/solve/planeStrains';
import { inBatch, strainsOfTransferred } from '../pgd/solve/transferredLoads';
import type { ArmSpace } from '../section/armSpace';
import type { Grids } from './pieceFields';
import { PlaneFunction } from './planeFunction';
import { transverseStresses } from './rampEquilibrium';
import { RampGrid, type Table } from './rampGrid';
import type { Recovery } from './recover';
import { SeparatedSum } from './separatedSum';
import { gaussToGrid } from './termPlanes';

/** The six stresses of an arm on a ramp, and the free strains if it has any. `displacement` is needed for its springs. They live on the heap. */
export function rampStresses(
  model: Model,
  arm: ArmSpace,
  grids: Grids,
  recovery: Recovery,
  terms: Term[],
  displacement: SeparatedSum[],
): { stresses: SeparatedSum[]; free: SeparatedSum[] } {
  const stresses = hookeStresses(model, arm, grids, terms);
  const { region, free } = heap.scoped(() => {
    const ramp = new RampGrid(model, arm, grids);
    for (const table of stresses) ramp.average(table);
    transverseStresses(ramp, stresses, ramp.on(recovery.hookeShare!), displacement).forEach(
      ({ at, rows, columns }, axis) =>
        kernels.copyStrided(rows * columns, at, 1, stresses[STRESS_OF[axis][Z]].at, 1),
    );
    return { region: ramp.region, free: ramp.freeStrains() };
  });

  const units = grids.profiles.units();
  const asSums = (kind: string, tables: Float64Array[][]): SeparatedSum[] =>
    tables.map((table, a) =>
      table.reduce((total, row, q) => {
        if (isZero(row)) return total;
        const key = `${kind} ${arm.place.arm} ${a} ${q}`;
        const parts = recovery.tables.get(key)?.parts ?? [];
        if (parts.length === 0)
          recovery.tables.set(key, { parts, plane: new PlaneFunction({ parts }, false) });
        parts.push({ region, values: row });
        return total.add(recovery.tables.get(key)!.plane, units[q]);
      }, new SeparatedSum()),
    );
  const rows = stresses.map((table) => units.map((_, q) => rowOf(table, q)));
  return { stresses: asSums('stress', rows), free: asSums('free', free) };
}

/** By Hooke's law at the Gauss points, and then at those of the grid. Allocates the result. */
function hookeStresses(whole: Model, arm: ArmSpace, { profiles }: Grids, terms: Term[]): Table[] {
  const { length } = whole.form.pieces.find((piece) => piece.arm === arm)!.ramp!.points;
  const tables = STRESSES.map(() => newMatrix(profiles.points.length, length));
  heap.scoped(() => {
    const heights = profiles.points.map((point) => ({ ...point, weight: 1 }));
    const pieces = whole.form.source.filter((piece) => piece.isStress && piece.arm === arm);
    const model = { ...whole, form: discretiseForm(pieces, whole, () => heights) };
    const [{ grid, perElement: n }, { ramp }] = [model.nodes, model.form.pieces[0]];
    const pointwise = new PointwisePiece(model, 0);
    const [layout, moved] = [false, true].map((isMoved) =>
      layOut(
        model.form,
        terms.filter(({ transferred }) => !!transferred === isMoved),
      ),
    );
    const [samples, movedSamples] = [layout, moved].map((fields) => pointwise.samplesOf(fields));
    const planes = storePlanes(layout);
    const movedStrains = strainsOfTransferred(model, moved, 0);
    const initial = strainsOnRamp(model.problem, model.loadCase.loading.loads);
    const stretch = model.loadCase.stretch?.arms.get(armKey(arm))!.strains;
    const [roots, transfer] = [rootAreas(model.nodes), gaussToGrid(grid)];
    for (const batch of batches(model, layout.pieces[0] / 4 + 1).filter(
      ({ first }) => ramp!.indicator[first * n],
    )) {
      heap.scoped(() => {
        const { points, stride, count } = batch;
        const table = pointwise.newTable(batch);
        pointwise.addStrains(table, samples, planeStrains(model, layout, planes, batch)[0]);
        pointwise.addStrains(table, movedSamples, inBatch(movedStrains, batch, n));
        if (initial) addInitialStrains(model, table, batch, initial);
        stretch?.forEach((strain, k) => {
          const ofBatch = product(strain, roots).subarray(batch.first * n, batch.first * n + points);
          heights.forEach((_, q) => addScaled(rowOf(table, 6 * q + IN_PLANE[k]), 1, ofBatch));
        });
        const stresses = pointwise.stresses(table, batch);
        const rank = ramp!.points.indexOf(batch.first * n);
        const divisors = new Float64Array(points);
        heights.forEach(({ ply }, q) => {
          for (let k = 0; ply !== heights[q - 1]?.ply && k < points; k++)
            divisors[k] =
              1 / (roots[batch.first * n + k] * Math.max(ramp!.tapers[rank + k].scale(ply), 1e-9));
          const at = stresses.at + 6 * q * stride;
          kernels.scaleColumns(6, points, at, heap.store(divisors), at, stride);
        });
        tables.forEach((onGrid, a) => {
          for (let k = 0; k < count; k++)
            setProduct(
              submatrix(onGrid, undefined, { first: rank + k * n, count: n }),
              matrixAt(stresses.at + a * stride + k * n, heights.length, n, 6 * stride),
              transfer,
            );
        });
      });
    }
  });
  return tables;
}
