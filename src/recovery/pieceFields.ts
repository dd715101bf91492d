import { type Address, heap } from '../linalg/heap';
import { matrixAt, newMatrix, submatrix, weighted } from '../linalg/matrices';
import { product } from '../linalg/vectors';
import { gauss, lobatto } from '../numerics/quadrature';
import { X, Y } from '../numerics/tensor';
import { transferMatrix } from '../numerics/transfer';
import { modulus, type Piece } from '../pgd/form/form';
import { type DiscreteChannel, discretiseForm } from '../pgd/model/discreteForm';
import type { Model } from '../pgd/model/model';
import { type Field, layOut, type Term } from '../pgd/model/terms';
import { forEachBatch } from '../pgd/solve/batches';
import { planeStrains, storePlanes, transferred } from '../pgd/solve/planeStrains';
import { areaPoints } from '../plane/integrate';
import { D_DX, VALUE } from '../plane/operators';
import type { GridCalculus } from './gridCalculus';
import type { PlaneFunction } from './planeFunction';
import type { Profiles } from './profiles';
import { SeparatedSum } from './separatedSum';

/** The tools for fields on one model's grids. */
export interface Grids {
  calculus: GridCalculus;
  profiles: Profiles;
}

/** The e and M e of one piece of a form, for a displacement. Nothing is computed until it is asked for. */
export class PieceFields {
  private entries?: Map<number, SeparatedSum>;

  constructor(
    private readonly model: Model,
    private readonly grids: Grids,
    private readonly terms: Term[],
    private readonly displacement: Map<Term, PlaneFunction[]>,
    readonly piece: Piece,
    /** What is added to each strain before it meets the moduli. */
    private readonly initial: SeparatedSum[] = [],
  ) {}

  strains(): Map<number, SeparatedSum> {
    const projected = Object.values(this.piece.entries)
      .flat()
      .filter(({ operator }) => operator === 'projected');
    if (projected.length === 0) return (this.entries ??= this.fromNodes());
    if (this.entries) return this.entries;
    const { calculus } = this.grids;
    const rows = this.atGaussPoints();
    // A transverse shear is never differentiated. A stretch is, and keeps the derivatives that the nodes give.
    return (this.entries = projected.some(({ derivative }) => derivative)
      ? this.gather((_channel, _field, row) => calculus.fromElements(rows[row]))
      : this.fromNodes((row) => calculus.fromElements(rows[row])));
  }

  modulus(a: number, b: number): Float64Array {
    return this.grids.profiles.of((ply, z) => modulus(this.piece.moduli(ply, z), a, b));
  }

  /** Σ_b M_ab (e_b + initial_b), times the piece's weight in the plane. */
  stress(a: number): SeparatedSum {
    const stress = new SeparatedSum();
    for (const [b, strain] of this.strains()) {
      const moduli = this.modulus(a, b);
      for (const part of [strain, ...this.initial.slice(b, b + 1)]) stress.addField(part.scaledInZ(moduli));
    }
    const { planeWeight } = this.piece;
    return planeWeight
      ? stress.times(this.grids.calculus.sample((_, inside) => planeWeight(...inside)))
      : stress;
  }

  private gather(
    planeOf: (channel: DiscreteChannel, field: Field, row: number) => PlaneFunction,
  ): Map<number, SeparatedSum> {
    const { profiles } = this.grids;
    const form = discretiseForm([this.piece], this.model, profiles.points);
    const layout = layOut(form, this.terms);
    const entries = new Map(
      Object.keys(this.piece.entries).map((entry) => [Number(entry), new SeparatedSum()]),
    );
    const isDistorted = this.model.operators.isDistorted.includes(1);
    form.channels.forEach((channel, k) => {
      const { axis, entry, derivative, weights, isCross } = channel;
      layout.fields
        .filter((field) => field.axis === axis)
        .forEach((field, f) => {
          if (isCross && !isDistorted && !field.term.transferred) return;
          const profile = profiles.sample(field.term.thickness, derivative);
          entries
            .get(entry)!
            .add(
              field.term.transferred
                ? this.transferredPlane(field, channel)
                : planeOf(channel, field, layout.channels[k].first + f),
              weights ? product(profile, weights) : profile,
            );
        });
    });
    return entries;
  }

  private transferredPlane({ term, axis }: Field, { operator }: DiscreteChannel): PlaneFunction {
    return this.grids.calculus.fromSmooth(term.transferred![term.family.indexOf(axis)][operator]);
  }

  private fromNodes(projected?: (row: number) => PlaneFunction): Map<number, SeparatedSum> {
    return this.gather(({ operator }, { term, axis }, row) => {
      if (operator > VALUE) return projected!(row);
      const plane = this.displacement.get(term)![term.family.indexOf(axis)];
      return operator === VALUE ? plane : plane.derivative(operator === D_DX ? X : Y);
    });
  }

  /** The strain rows that the stiffness sees, on the grid. Where it projects them, the raw ones oscillate. Allocates them. */
  private atGaussPoints(): Address[] {
    const model = { ...this.model, form: discretiseForm([this.piece], this.model) };
    const { grid, perElement: n } = model.nodes;
    const layout = layOut(model.form, this.terms);
    const rows = newMatrix(layout.rows, grid.x.length);
    heap.scoped(() => {
      const planes = storePlanes(layout);
      const inverseRoots = heap.store(areaPoints(grid).map(({ weight }) => weight ** -0.5));
      const transfer = matrixAt(
        heap.store(transferMatrix(gauss(grid.order + 1).points, lobatto(grid.order).points, grid.dimension)),
        n,
        n,
      );
      forEachBatch(model, [layout, layout], [], (batch) => {
        const strains = weighted(planeStrains(model, layout, planes, batch), inverseRoots + batch.first * n);
        transferred(
          strains,
          transfer,
          batch,
          submatrix(rows, undefined, { first: batch.first * n, count: batch.points }),
        );
      });
    });
    return Array.from({ length: rows.rows }, (_, row) => rows.at + row * rows.stride);
  }
}
