// The stresses on a ramp, where the plies tilt, as a table with a row for each height. With s the slope of a surface of constant z
// and b the scale of its ply, the traction on that surface per area of the plan is T_i = σ_iz - s_j σ_ij. It is continuous, and
//   ∂z T_i + ∂_j (b σ_ij) + b f_i = 0,   for j along x and y.
import { STRESSES } from '../fields/solution';
import { heap, kernels } from '../linalg/heap';
import {
  type HeapMatrix,
  matrixAt,
  matrixOf,
  newMatrix,
  rowOf,
  setProduct,
  submatrix,
  weighted,
} from '../linalg/matrices';
import { addScaled, combine, isZero, newVector, product, scaled } from '../linalg/vectors';
import { IN_PLANE, STRESS_OF, X, XX, Y, YY, Z } from '../numerics/tensor';
import { loadsOnArm } from '../pgd/model/armLoads';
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
import { ArmSpace } from '../section/armSpace';
import { plyStiffness } from '../section/stiffness';
import { bodyForceField } from './appliedLoads';
import { curvaturesOf } from './initialFields';
import type { Grids } from './pieceFields';
import { PlaneFunction } from './planeFunction';
import type { Profiles } from './profiles';
import { addTable, productOf, RampGrid, type Table } from './rampGrid';
import { bendingShear, joined, Recovery } from './recover';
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
    const transverse = transverseStresses(
      model,
      arm,
      grids,
      ramp,
      stresses,
      ramp.on(recovery.hookeShare!),
      displacement,
    );
    transverse.forEach(({ at, rows, columns }, axis) =>
      kernels.copyStrided(rows * columns, at, 1, stresses[STRESS_OF[axis][Z]].at, 1),
    );
    return { region: ramp.region, free: ramp.freeStrains() };
  });

  const units = unitProfiles(grids.profiles);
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

/** σxz, σyz and σzz. At each point, the part `shares` of them is from the `stresses` of Hooke's law, and the rest is from equilibrium. */
function transverseStresses(
  model: Model,
  arm: ArmSpace,
  grids: Grids,
  ramp: RampGrid,
  stresses: Table[],
  shares: Float64Array,
  displacement: SeparatedSum[],
): Table[] {
  const { profiles } = grids;
  const loads = loadsOnArm(model.loadCase.loads, arm);
  const moduli = STRESSES.map((_, a) => profiles.of((ply, z) => plyStiffness(ply, z)[7 * a]));
  const shearing = combine(
    [XX, YY].map((a) => bendingShear(profiles, moduli[a])),
    [1, model.nodes.grid.dimension - 1],
  );
  const integrating = matrixOfChange(profiles, (profile) => profiles.antiderivative(profile));
  const last = profiles.points.length - 1;
  const [balanced, blended] = [0, 1].map(() => [X, Y, Z].map(() => ramp.zeros()));

  for (const axis of [X, Y, Z]) {
    const entry = STRESS_OF[axis][Z];
    const hooke = [X, Y].map((j) => stresses[STRESS_OF[axis][j]]);
    heap.scoped(() => {
      const [bottom, top] = (['bottom', 'top'] as const).map((face) =>
        ramp.traction(loads, displacement[axis], face, axis),
      );
      const joining = matrixOfChange(profiles, (profile) => joined(profiles, profile, moduli[entry]));
      const tractions = setProduct(
        blended[axis],
        joining,
        ramp.addSlope(addTable(ramp.zeros(), 1, stresses[entry]), hooke, -1),
      );
      if (shares.some((share) => share < 1)) {
        const known = axis === Z ? balanced : hooke;
        const sources = ramp.divergence(known, bodyForceField(loads, grids, axis));
        for (const [k, curvature] of (axis === Z ? (curvaturesOf(model, grids, arm) ?? []) : []).entries())
          addTable(
            sources,
            1,
            weighted(productOf(stresses[IN_PLANE[k]], ramp.scales), heap.store(ramp.on(curvature))),
          );
        // T = -bottom - ∫ sources, and what that misses of the top's traction is spread in proportion to the carrier.
        const integrals = setProduct(ramp.zeros(), integrating, sources);
        const carrier = heap.store(axis === Z ? shearing : moduli[axis]);
        const carried = setProduct(sources, weighted(integrating, carrier), ramp.scales);
        const [total, whole] = [integrals, carried].map((table) => rowOf(table, last));
        const missed = total.map((value, point) => (value + top[point] + bottom[point]) / whole[point]);
        const balancing = addTable(
          addTable(balanced[axis], 1, weighted(carried, heap.store(missed))),
          -1,
          integrals,
        );
        for (let q = 0; q < last; q++) addScaled(rowOf(balancing, q), -1, bottom);
        rowOf(balancing, last).set(top);
        addTable(tractions, -1, balancing);
        kernels.scaleColumns(
          last + 1,
          shares.length,
          tractions.at,
          heap.store(shares),
          tractions.at,
          tractions.stride,
        );
        addTable(tractions, 1, balancing);
        ramp.addSlope(balancing, known, 1);
      }
      rowOf(tractions, 0).set(scaled(bottom, -1));
      rowOf(tractions, last).set(top);
      ramp.addSlope(tractions, axis === Z ? blended : hooke, 1);
    });
  }
  return blended;
}

function unitProfiles({ points }: Profiles): Float64Array[] {
  return points.map((_, q) => newVector(points.length).fill(1, q, q + 1));
}

/** The matrix that makes a linear change to each column of a table. Allocates it. */
function matrixOfChange(profiles: Profiles, change: (profile: Float64Array) => Float64Array): HeapMatrix {
  const images = matrixOf(unitProfiles(profiles).map(change));
  const { rows } = images;
  const matrix = newMatrix(rows, rows);
  for (let k = 0; k < rows; k++) kernels.copyStrided(rows, images.at + k * rows, 1, matrix.at + k, rows);
  return matrix;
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
