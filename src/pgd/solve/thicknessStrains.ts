import { heap, kernels } from '../../linalg/heap';
import { addABt, type HeapMatrix, newMatrix, submatrix, zeroMatrix } from '../../linalg/matrices';
import { ArmSpace } from '../../section/armSpace';
import type { Formed } from '../model/batches';
import { moduliOf, partsOf, sampleChannel } from '../model/discreteForm';
import type { Gram, Layout } from '../model/terms';

/** The thickness side of a piece's strain rows: r or r', times the channel's weight, at the piece's points. */
function thicknessStrains(
  { space, form }: Formed,
  layout: Layout,
  index: number,
  known: Samples,
): HeapMatrix {
  const piece = form.pieces[index];
  const strains = newMatrix(layout.pieces[index], piece.points.length);
  const { words } = heap;
  for (const k of piece.channels) {
    const channel = form.channels[k];
    const { axis, derivative, weights, loss } = channel;
    // All the pieces in the volume of one arm have the same heights.
    const shared = form.source[index].face
      ? []
      : (known.get(piece.arm) ?? known.set(piece.arm, []).get(piece.arm)!);
    for (let f = 0; f < layout.axes[axis].count; f++) {
      const field = layout.axes[axis].first + f;
      const { thickness } = layout.fields[field].term;
      const at = strains.at + (layout.channels[k].first + f) * strains.stride;
      const samples =
        (loss ?? channel.mean)
          ? sampleChannel(space, piece, channel, thickness)
          : (shared[2 * field + Number(derivative)] ??= sampleChannel(
              space,
              piece,
              { derivative },
              thickness,
            ));
      if (!weights || loss) words.set(samples, at);
      else for (let q = 0; q < samples.length; q++) words[at + q] = samples[q] * weights[q];
    }
  }
  return strains;
}

/** The values and the derivatives of a layout's thickness functions in each arm. */
type Samples = Map<ArmSpace | undefined, Float64Array[]>;

/**
 * Calls `use` for each channel of the `wanted` pieces, and each part of their moduli. It gets the channel's entry of M e, as each
 * of its piece's rows in `layout` gives it, at the piece's points and times their weights if `integrated`. It gets those rows too.
 * With a `test`, it leaves out the channels in which that has no rows.
 */
export function forEachThicknessStress(
  model: Formed,
  layout: Layout,
  integrated: boolean,
  use: (channel: number, part: number, stresses: HeapMatrix, strains: HeapMatrix) => void,
  wanted: (piece: number) => boolean = () => true,
  test?: Layout,
): void {
  const { pieces, channels } = model.form;
  const samples: Samples = new Map();
  pieces.forEach((piece, index) => {
    if (!wanted(index)) return;
    const strains = thicknessStrains(model, layout, index, samples);
    const [stresses, moduli] = [newMatrix(strains.rows, strains.columns), heap.allocate(strains.columns)];
    const [present, used] = [layout, test].map((of) =>
      piece.channels.filter((k) => of?.channels[k].count !== 0),
    );
    partsOf(piece).forEach((part, partIndex) => {
      for (const entry of new Set(used.map((k) => channels[k].entry))) {
        for (const k of present) {
          const { first, count } = layout.channels[k];
          const offset = first * strains.stride;
          heap.words.set(moduliOf(piece, part, entry, channels[k].entry, integrated), moduli);
          kernels.scaleColumns(
            count,
            strains.columns,
            strains.at + offset,
            moduli,
            stresses.at + offset,
            strains.stride,
          );
        }
        for (const k of used) if (channels[k].entry === entry) use(k, partIndex, stresses, strains);
      }
    });
  });
}

/** T[(a, f)][(b, g)] = ∫ M_ab r_f r_g dz within each piece that is `wanted`, with the channels' derivatives and weights. */
export function thicknessGram(
  model: Formed,
  test: Layout,
  trial: Layout,
  wanted: (piece: number) => boolean = () => true,
): Gram {
  const { pieces, channels } = model.form;
  const gram = pieces.map((piece, k) =>
    wanted(k) ? partsOf(piece).map(() => zeroMatrix(test.pieces[k], trial.pieces[k])) : [],
  );
  heap.scoped(() => {
    const samples: Samples = new Map();
    const tests = pieces.map((_, k) =>
      trial !== test && wanted(k) ? thicknessStrains(model, test, k, samples) : undefined,
    );
    const use = (channel: number, part: number, stresses: HeapMatrix, strains: HeapMatrix): void => {
      const [{ piece }, rows] = [channels[channel], test.channels[channel]];
      addABt(submatrix(gram[piece][part], rows), submatrix(tests[piece] ?? strains, rows), stresses);
    };
    forEachThicknessStress(model, trial, true, use, wanted, test);
  });
  return gram;
}
