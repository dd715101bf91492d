import { heap } from '../../linalg/heap';
import { addABt, type HeapMatrix, newMatrix, submatrix, zeroMatrix } from '../../linalg/matrices';
import { modulus } from '../form/form';
import type { DiscretePiece } from '../model/discreteForm';
import type { Model } from '../model/model';
import type { Layout } from '../model/terms';

/** The thickness side of each piece's strain rows: r or r', times the channel's weight, at the piece's points. */
function thicknessStrains({ space, form }: Model, layout: Layout): HeapMatrix[] {
  const strains = form.pieces.map(({ points }, piece) =>
    newMatrix(layout.pieces[piece].count, points.length),
  );
  const { words } = heap;
  layout.fields.forEach(({ term, axis }, field) => {
    // All the pieces of the volume have the same heights.
    const inVolume: Float64Array[] = [];
    form.channels.forEach(({ derivative, weights, piece, axis: channelAxis }, k) => {
      if (channelAxis !== axis) return;
      const sample = (): Float64Array => space.sample(term.thickness, derivative, form.pieces[piece].points);
      const samples = form.source[piece].face ? sample() : (inVolume[Number(derivative)] ??= sample());
      const row = layout.channels[k].first - layout.pieces[piece].first + field - layout.axes[axis].first;
      const at = strains[piece].at + row * samples.length;
      if (!weights) words.set(samples, at);
      else for (let q = 0; q < samples.length; q++) words[at + q] = samples[q] * weights[q];
    });
  });
  return strains;
}

const known = new WeakMap<DiscretePiece, Map<number, Float64Array>>();

/** M_ab at a piece's points, and times their weights if `integrated`. */
function moduliOf(piece: DiscretePiece, a: number, b: number, integrated: boolean): Float64Array {
  const ofPiece = known.get(piece) ?? known.set(piece, new Map()).get(piece)!;
  const key = 2 * (64 * a + b) + Number(integrated);
  if (!ofPiece.has(key))
    ofPiece.set(
      key,
      Float64Array.from(
        piece.moduli,
        (moduli, q) => modulus(moduli, a, b) * (integrated ? piece.points[q].weight : 1),
      ),
    );
  return ofPiece.get(key)!;
}

/**
 * Calls `use` for each channel with its entry of M e, as each of its piece's rows in `layout` gives it, at the piece's
 * points and times their weights if `integrated`.
 */
export function forEachThicknessStress(
  model: Model,
  layout: Layout,
  integrated: boolean,
  use: (channel: number, stresses: HeapMatrix) => void,
  all = thicknessStrains(model, layout),
): void {
  const { pieces, channels } = model.form;
  all.forEach((strains, piece) => {
    const pieceChannels = [...channels.keys()].filter((k) => channels[k].piece === piece);
    const stresses = newMatrix(strains.rows, strains.columns);
    for (const entry of new Set(pieceChannels.map((k) => channels[k].entry))) {
      for (const k of pieceChannels) {
        const rows = { ...layout.channels[k], first: layout.channels[k].first - layout.pieces[piece].first };
        scaleColumns(
          submatrix(stresses, rows),
          submatrix(strains, rows),
          moduliOf(pieces[piece], entry, channels[k].entry, integrated),
        );
      }
      for (const k of pieceChannels) if (channels[k].entry === entry) use(k, stresses);
    }
  });
}

function scaleColumns({ at: to, rows }: HeapMatrix, { at: from }: HeapMatrix, scales: Float64Array): void {
  const { words } = heap;
  for (let row = 0; row < rows; row++)
    for (let q = 0; q < scales.length; q++) words[to++] = scales[q] * words[from++];
}

/** T[(a, f)][(b, g)] = ∫ M_ab r_f r_g dz within each piece, with the channels' derivatives and weights. */
export function thicknessGram(model: Model, test: Layout, trial: Layout): HeapMatrix {
  const gram = zeroMatrix(test.rows, trial.rows);
  heap.scoped(() => {
    const strains = thicknessStrains(model, test);
    const use = (channel: number, stresses: HeapMatrix): void => {
      const [{ piece }, rows] = [model.form.channels[channel], test.channels[channel]];
      const channelStrains = submatrix(strains[piece], {
        ...rows,
        first: rows.first - test.pieces[piece].first,
      });
      addABt(submatrix(gram, rows, trial.pieces[piece]), channelStrains, stresses);
    };
    forEachThicknessStress(model, trial, true, use, trial === test ? strains : undefined);
  });
  return gram;
}
