// The integrands of the crack's forces, for one elastic piece in one element. A table has a row for each height and a column
// for each Gauss point, and its values are times the root of that point's weight.
import { heap } from '../linalg/heap';
import { type HeapMatrix, matrixOf, newMatrix, rowOf, setProduct, submatrix } from '../linalg/matrices';
import { addScaled, product, scaled } from '../linalg/vectors';
import { X, Y } from '../numerics/tensor';
import type { Response } from '../pgd/methods/response';
import {
  type DiscreteChannel,
  type DiscretePiece,
  hasWeight,
  sampleChannel,
} from '../pgd/model/discreteForm';
import { climateStrains, type InitialStrain, panelStrain } from '../pgd/model/initialStrains';
import type { Model } from '../pgd/model/model';
import type { Layout } from '../pgd/model/terms';
import { D_DX, D_DY, VALUE } from '../plane/operators';
import type { ThicknessPoint } from '../section/thicknessSpace';

/** A sum of the responses to some loadings. */
export type Parts = { response: Response; amount: number }[];

/** Gives an operator's result on some nodal functions in one element, with a row for each function. */
export type Applied = (operator: number) => HeapMatrix;

/** Integrals through the thickness at each Gauss point, times its weight. */
export interface Integrands {
  /** Eshelby's tensor ∂W/∂u,j · u,k - W δjk, and -σ · e,k. */
  tensor: Float64Array[][];
  source: Float64Array[];
  /** What each operator of a test function works on, if that function is 1 above an interface and 0 below. Its sign is reversed. */
  bond: { above: number; axis: number; operator: number; values: Float64Array }[];
}

/** Its matrices live on the heap. */
export class PieceTables {
  private readonly piece: DiscretePiece;
  private readonly entries: number[];
  /** Each channel with its thickness side, which has a column for each field of its axis. */
  private readonly channels: (DiscreteChannel & { samples: HeapMatrix })[];
  private readonly initial: InitialStrain[];

  constructor(
    private readonly model: Model,
    index: number,
    private readonly layout: Layout,
    parts: Parts,
  ) {
    const { form, space, problem, nodes } = model;
    const piece = (this.piece = form.pieces[index]);
    this.entries = Object.keys(form.source[index].entries).map(Number);
    this.channels = piece.channels.map((k) => {
      const channel = form.channels[k];
      const columns = layout.fields
        .filter(({ axis }) => axis === channel.axis)
        .map(({ term }) => sampleChannel(space, piece, channel, term.thickness));
      const rows = piece.points.map((_, q) => Float64Array.from(columns, (column) => column[q]));
      return { ...channel, samples: matrixOf(rows) };
    });
    this.initial = parts.flatMap(({ response, amount }) => {
      const { loads } = response.loadCase.loading;
      const ofPanel = panelStrain(problem, loads);
      const panel = ofPanel
        ? [{ plane: nodes.x.map(() => 1), strains: piece.points.map(({ ply, z }) => ofPanel(ply, z)) }]
        : [];
      return [...climateStrains(problem, loads, nodes, piece.points), ...panel].map((one) => ({
        ...one,
        plane: scaled(one.plane, amount),
      }));
    });
  }

  liesIn(element: number): boolean {
    return !hasWeight(this.piece, 0, { first: element, count: 1 });
  }

  evaluate(applied: Applied, apply: (planes: Float64Array[]) => Applied, roots: Float64Array): Integrands {
    const {
      piece: { points, moduli },
      model,
      entries,
      channels,
      initial,
    } = this;
    const n = roots.length;
    const size = points.length * n;
    const axes = model.nodes.grid.dimension === 1 ? [X] : [X, Y];
    const tableOf = ({ samples, axis }: (typeof channels)[number], operator: number): Float64Array => {
      const { at } = setProduct(
        newMatrix(points.length, n, n),
        samples,
        submatrix(applied(operator), this.layout.axes[axis]),
      );
      return heap.words.subarray(at, at + size);
    };
    const emptyTable = (): Float64Array => {
      const at = heap.zeros(size);
      return heap.words.subarray(at, at + size);
    };
    const ofInitial = initial.length > 0 ? apply(initial.map(({ plane }) => plane)) : undefined;
    const initialTable = (entry: number, operator: number): Float64Array => {
      const table = emptyTable();
      initial.forEach(({ strains }, i) =>
        strains.forEach((strain, q) =>
          addScaled(table.subarray(q * n, (q + 1) * n), strain[entry], rowOf(ofInitial!(operator), i)),
        ),
      );
      return table;
    };

    const [strains, stresses]: Float64Array[][] = [[], []];
    for (const entry of entries) strains[entry] = initialTable(entry, VALUE);
    for (const channel of channels) addScaled(strains[channel.entry], 1, tableOf(channel, channel.operator));
    for (const a of entries) {
      const stress = (stresses[a] = emptyTable());
      for (const b of entries) addStress(stress, strains[b], points, moduli, 6 * a + b);
    }

    const zeros = (): Float64Array[] => axes.map(() => new Float64Array(n));
    const [tensor, source] = [axes.map(zeros), zeros()];
    const energy = new Float64Array(n);
    for (const entry of entries) addWork(energy, 0.5, stresses[entry], strains[entry]);
    for (const k of axes) {
      addScaled(tensor[k][k], -1, energy);
      for (const entry of ofInitial ? entries : [])
        addWork(source[k], -1, stresses[entry], initialTable(entry, k));
      for (const channel of channels.filter(({ operator }) => operator === D_DX || operator === D_DY))
        addWork(tensor[channel.operator][k], 1, stresses[channel.entry], tableOf(channel, k));
    }

    const bond = model.space.cracks.flatMap((above) =>
      channels
        .filter(({ derivative }) => !derivative)
        .map(({ axis, operator, entry, weights }) => {
          const values = new Float64Array(n);
          points.forEach(
            ({ ply }, q) =>
              ply.index >= above &&
              addScaled(values, -(weights?.[q] ?? 1), stresses[entry].subarray(q * n, (q + 1) * n)),
          );
          return { above, axis, operator, values: product(values, roots) };
        }),
    );
    return { tensor, source, bond };
  }
}

/** Adds one modulus times a table of strains, and times the weights of the heights. */
function addStress(
  stress: Float64Array,
  strain: Float64Array,
  points: ThicknessPoint[],
  moduli: Float64Array[],
  modulus: number,
): void {
  const n = stress.length / points.length;
  for (let q = 0; q < points.length; q++) {
    const factor = points[q].weight * moduli[q][modulus];
    if (factor !== 0) for (let k = q * n; k < (q + 1) * n; k++) stress[k] += factor * strain[k];
  }
}

/** Adds the product of two tables, summed over their heights. */
function addWork(total: Float64Array, factor: number, stress: Float64Array, strain: Float64Array): void {
  for (let k = 0; k < stress.length;)
    for (let point = 0; point < total.length; point++, k++) total[point] += factor * stress[k] * strain[k];
}
