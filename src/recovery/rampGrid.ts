import { type Face, isClimate } from '../case/case';
import { justInside } from '../fields/locate';
import { STRESSES } from '../fields/solution';
import { depthOf, liesInWedge, Taper } from '../geometry/extent';
import { middleOf } from '../geometry/heights';
import type { Point } from '../geometry/quadMesh';
import { beyond } from '../geometry/shapes';
import { heap, kernels } from '../linalg/heap';
import {
  addAtB,
  type HeapMatrix,
  matrixOf,
  newMatrix,
  rowOf,
  setProduct,
  zeroMatrix,
} from '../linalg/matrices';
import { sum } from '../linalg/vectors';
import { X, Y } from '../numerics/tensor';
import type { ActingLoad } from '../pgd/model/actingLoads';
import { strainsOnRamp } from '../pgd/model/initialStrains';
import type { Model } from '../pgd/model/model';
import type { ArmSpace } from '../section/armSpace';
import { tractionAt } from './appliedLoads';
import { evaluateAll } from './evaluateAll';
import type { GridCalculus, Runs } from './gridCalculus';
import type { Grids } from './pieceFields';
import type { SeparatedSum } from './separatedSum';

/** A row for each height of an arm's grid, and a column for each point of the plane grid that lies on the ramp. No gaps lie between the rows. */
export type Table = HeapMatrix;

/** target += factor · source */
export function addTable(target: Table, factor: number, source: Table): Table {
  kernels.addScaled(target.rows * target.columns, factor, source.at, target.at);
  return target;
}

/** Entry by entry. Allocates the result. */
export function productOf(a: Table, b: Table): Table {
  const result = newMatrix(a.rows, a.columns);
  kernels.multiplyEntries(a.rows * a.columns, a.at, b.at, result.at);
  return result;
}

/** The points of the plane grid that lie on one ramp, with its shape there. It lives on the heap, and so does each table that it gives. */
export class RampGrid {
  readonly points: number[];
  readonly scales: Table;
  readonly region: Runs;
  private readonly slopes: Table[];
  private readonly tapers: Taper[];
  private readonly calculus: GridCalculus;

  constructor(
    readonly model: Model,
    readonly arm: ArmSpace,
    readonly grids: Grids,
  ) {
    const { grid } = model.nodes;
    const { indicator, points } = model.form.pieces.find((piece) => piece.arm === arm)!.ramp!;
    this.region = grids.calculus.where(indicator);
    this.points = points;
    this.calculus = grids.calculus.within(points);
    this.tapers = points.map((k) => Taper.at(arm.wedges, justInside(grid, k)));
    const [{ wedges }, heights] = [arm, grids.profiles.points];
    const along = (value: (taper: Taper) => number): Float64Array => new Float64Array(this.tapers.map(value));
    const [inWedges, whole] = [wedges.map((wedge) => along((taper) => taper.scale(wedge))), along(() => 1)];
    this.scales = matrixOf(
      heights.map(
        ({ ply }) => inWedges[wedges.findIndex((wedge) => liesInWedge(wedge, middleOf([ply])))] ?? whole,
      ),
    );
    const depths = matrixOf(
      heights.map(({ z }) => new Float64Array(wedges.map((wedge) => -depthOf(wedge, z)))),
    );
    this.slopes = [X, Y].map((axis) =>
      setProduct(
        this.zeros(),
        depths,
        matrixOf(wedges.map((_, k) => along(({ thinnings }) => thinnings[k].gradient[axis]))),
      ),
    );
  }

  /** A function on the whole grid, at its points. */
  on(plane: Float64Array): Float64Array {
    return new Float64Array(this.points.map((point) => plane[point]));
  }

  /** Makes σ_iz from T_i and the stresses σ_ij in the plane, or with a `sign` of -1 the other way. */
  addSlope(table: Table, inPlane: Table[], sign: number): Table {
    for (const axis of [X, Y])
      heap.scoped(() => addTable(table, sign, productOf(this.slopes[axis], inPlane[axis])));
    return table;
  }

  zeros(): Table {
    return zeroMatrix(this.grids.profiles.points.length, this.points.length);
  }

  /** Replaces each row by its averages between the elements. */
  average({ at, rows, columns }: Table): void {
    for (let row = at; row < at + rows * columns; row += columns) this.calculus.average(row, undefined, row);
  }

  /** ∂_j (b σ_j) + b f, for two stresses. The body force has its factor already. */
  divergence(stresses: Table[], force: SeparatedSum): Table {
    const [{ calculus }, total] = [this, this.zeros()];
    for (let axis = 0; axis < this.model.nodes.grid.dimension; axis++) {
      heap.scoped(() => {
        const { at, rows, columns } = productOf(stresses[axis], this.scales);
        for (let row = 0; row < rows * columns; row += columns)
          heap.scoped(() =>
            kernels.addScaled(columns, 1, calculus.differentiate(at + row, axis), total.at + row),
          );
      });
    }
    this.average(total);
    return heap.scoped(() => addTable(total, 1, this.tableOf(force)));
  }

  /** That of the loads and the springs on a face, per area of the plan. */
  traction(loads: ActingLoad[], displacement: SeparatedSum, face: Face, axis: number): Float64Array {
    const { grid } = this.model.nodes;
    const springs = this.model.problem.springs.filter(
      (spring) => 'face' in spring && spring.face === face && this.arm.hasFace(face),
    );
    if (springs.length === 0 && !loads.some((load) => load.kind === 'traction' && load.face === face))
      return new Float64Array(this.points.length);
    const row = face === 'top' ? this.scales.rows - 1 : 0;
    const moved = springs.length > 0 ? rowOf(this.tableOf(displacement), row) : undefined;
    return Float64Array.from(this.points, (point, k) => {
      const inside = justInside(grid, point);
      const stiffness = sum(
        springs.map((spring) =>
          'patch' in spring && spring.patch && beyond(spring.patch, inside) > 0 ? 0 : spring.stiffness[axis],
        ),
      );
      return (
        tractionAt(loads, face, axis, [...inside, this.grids.profiles.grid.z[row]]) -
        stiffness * (moved?.[k] ?? 0)
      );
    });
  }

  /** The rows of their tables. */
  freeStrains(): Float64Array[][] {
    const [{ problem, loadCase, nodes }, { points: heights }] = [this.model, this.grids.profiles];
    const strainsAt =
      loadCase.loading.loads.some(isClimate) && strainsOnRamp(problem, loadCase.loading.loads);
    if (!strainsAt) return STRESSES.map(() => []);
    const tables = STRESSES.map(() => heights.map(() => new Float64Array(this.points.length)));
    this.points.forEach((point, k) => {
      const at: Point = [nodes.grid.x[point], nodes.grid.y[point]];
      for (let q = 0; q < heights.length; q++) {
        const { free } = strainsAt(this.tapers[k], at, heights[q].ply, heights[q].z);
        for (let a = 0; a < 6; a++) tables[a][q][k] = free[a];
      }
    });
    return tables;
  }

  private tableOf({ products }: SeparatedSum): Table {
    const table = this.zeros();
    if (products.size === 0) return table;
    heap.scoped(() => {
      const planes = evaluateAll(this.grids.calculus, [...products.keys()]).map((plane) => this.on(plane));
      addAtB(table, matrixOf([...products.values()]), matrixOf(planes));
    });
    return table;
  }
}
