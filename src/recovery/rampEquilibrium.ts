// The transverse stresses on a ramp. With s the slope of a surface of constant z and b the scale of its ply, the traction on
// that surface per area of the plan is T_i = σ_iz - s_j σ_ij. It is continuous, and
//   ∂z T_i + ∂_j (b σ_ij) + b f_i = 0,   for j along x and y.
import { STRESSES } from '../fields/solution';
import { heap, kernels } from '../linalg/heap';
import { type HeapMatrix, matrixOf, newMatrix, rowOf, setProduct, weighted } from '../linalg/matrices';
import { addScaled, combine, scaled } from '../linalg/vectors';
import { IN_PLANE, STRESS_OF, X, XX, Y, YY, Z } from '../numerics/tensor';
import { loadsOnArm } from '../pgd/model/armLoads';
import { plyStiffness } from '../section/stiffness';
import { bodyForceField } from './appliedLoads';
import { curvaturesOf } from './initialFields';
import type { Profiles } from './profiles';
import { addTable, productOf, type RampGrid, type Table } from './rampGrid';
import { bendingShear, joined } from './recover';
import type { SeparatedSum } from './separatedSum';

/** The tractions that act on the two faces, at each point. */
type OnFaces = [bottom: Float64Array, top: Float64Array];

/**
 * σxz, σyz and σzz. At each point, the part `shares` of them is from the `stresses` of Hooke's law, and the rest is from
 * equilibrium. Allocates the result.
 */
export function transverseStresses(
  ramp: RampGrid,
  stresses: Table[],
  shares: Float64Array,
  displacement: SeparatedSum[],
): Table[] {
  const { model, arm, grids } = ramp;
  const { profiles } = grids;
  const loads = loadsOnArm(model.loadCase.loads, arm);
  const moduli = STRESSES.map((_, a) => profiles.of((ply, z) => plyStiffness(ply, z)[7 * a]));
  const shearing = combine(
    [XX, YY].map((a) => bendingShear(profiles, moduli[a])),
    [1, model.nodes.grid.dimension - 1],
  );
  const integrating = matrixOfChange(profiles, (profile) => profiles.antiderivative(profile));
  const [balanced, blended] = [0, 1].map(() => [X, Y, Z].map(() => ramp.zeros()));

  for (const axis of [X, Y, Z]) {
    const entry = STRESS_OF[axis][Z];
    const hooke = [X, Y].map((j) => stresses[STRESS_OF[axis][j]]);
    heap.scoped(() => {
      const faces = (['bottom', 'top'] as const).map((face) =>
        ramp.traction(loads, displacement[axis], face, axis),
      ) as OnFaces;
      const joining = matrixOfChange(profiles, (profile) => joined(profiles, profile, moduli[entry]));
      const ofHooke = ramp.addSlope(addTable(ramp.zeros(), 1, stresses[entry]), hooke, -1);
      const tractions = setProduct(blended[axis], joining, ofHooke);
      if (shares.some((share) => share < 1)) {
        const known = axis === Z ? balanced : hooke;
        const sources = ramp.divergence(known, bodyForceField(loads, grids, axis));
        if (axis === Z) addCurvatures(ramp, sources, stresses);
        const carrying = weighted(integrating, heap.store(axis === Z ? shearing : moduli[axis]));
        const carried = setProduct(ramp.zeros(), carrying, ramp.scales);
        addTable(
          balanced[axis],
          1,
          balancing(setProduct(ramp.zeros(), integrating, sources), carried, faces),
        );
        blend(tractions, shares, balanced[axis]);
        ramp.addSlope(balanced[axis], known, 1);
      }
      ramp.addSlope(withFaces(tractions, faces), axis === Z ? blended : hooke, 1);
    });
  }
  return blended;
}

/** Where the part has curved as it deflected, its stresses in the plane act along z. */
function addCurvatures(ramp: RampGrid, sources: Table, stresses: Table[]): void {
  curvaturesOf(ramp.model, ramp.grids, ramp.arm)?.forEach((curvature, k) => {
    const resultants = productOf(stresses[IN_PLANE[k]], ramp.scales);
    addTable(sources, 1, weighted(resultants, heap.store(ramp.on(curvature))));
  });
}

/** T = -bottom - `integrals`. What that misses of the top's traction is spread in proportion to `carried`. Allocates the result. */
function balancing(integrals: Table, carried: Table, [bottom, top]: OnFaces): Table {
  const [total, whole] = [integrals, carried].map((table) => rowOf(table, table.rows - 1));
  const missed = total.map((value, point) => (value + top[point] + bottom[point]) / whole[point]);
  const tractions = addTable(weighted(carried, heap.store(missed)), -1, integrals);
  for (let q = 0; q < tractions.rows; q++) addScaled(rowOf(tractions, q), -1, bottom);
  return withFaces(tractions, [bottom, top]);
}

/** table = shares · table + (1 - shares) · other */
function blend(table: Table, shares: Float64Array, other: Table): void {
  const { at, rows, columns } = addTable(table, -1, other);
  kernels.scaleColumns(rows, columns, at, heap.store(shares), at, columns);
  addTable(table, 1, other);
}

/** The bottom face looks down. */
function withFaces(tractions: Table, [bottom, top]: OnFaces): Table {
  rowOf(tractions, 0).set(scaled(bottom, -1));
  rowOf(tractions, tractions.rows - 1).set(top);
  return tractions;
}

/** The matrix that makes a linear change to each column of a table. Allocates it. */
function matrixOfChange(profiles: Profiles, change: (profile: Float64Array) => Float64Array): HeapMatrix {
  const { at, rows } = matrixOf(profiles.units().map(change));
  const matrix = newMatrix(rows, rows);
  for (let k = 0; k < rows; k++) kernels.copyStrided(rows, at + k * rows, 1, matrix.at + k, rows);
  return matrix;
}
