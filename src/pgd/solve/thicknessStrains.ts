import { heap } from '../../linalg/heap';
import { addABt, type HeapMatrix, newMatrix, submatrix, zeroMatrix } from '../../linalg/matrices';
import { product } from '../../linalg/vectors';
import { modulus } from '../form/form';
import type { Model } from '../model/model';
import type { Layout } from '../model/terms';

/** The thickness side of one piece's strain rows: r or r', times the channel's weight, at the piece's points. */
function thicknessStrains({ space, form }: Model, layout: Layout, piece: number): HeapMatrix {
  const { points } = form.pieces[piece];
  const strains = newMatrix(layout.pieces[piece].count, points.length);
  layout.fields.forEach(({ term, axis }, field) => {
    const samples: Float64Array[] = [];
    form.channels.forEach(({ derivative, weights, ...channel }, k) => {
      if (channel.piece !== piece || channel.axis !== axis) return;
      const own = (samples[Number(derivative)] ??= space.sample(term.thickness, derivative, points));
      const row = layout.channels[k].first - layout.pieces[piece].first + field - layout.axes[axis].first;
      heap.words.set(weights ? product(own, weights) : own, strains.at + row * strains.stride);
    });
  });
  return strains;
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
): void {
  const { pieces, channels } = model.form;
  pieces.forEach(({ points, moduli }, piece) => {
    const own = [...channels.keys()].filter((k) => channels[k].piece === piece);
    const strains = thicknessStrains(model, layout, piece);
    const stresses = newMatrix(strains.rows, points.length);
    const scales = new Float64Array(points.length);
    for (const entry of new Set(own.map((k) => channels[k].entry))) {
      const { words } = heap;
      for (const k of own) {
        for (let q = 0; q < scales.length; q++)
          scales[q] = modulus(moduli[q], entry, channels[k].entry) * (integrated ? points[q].weight : 1);
        let at = (layout.channels[k].first - layout.pieces[piece].first) * scales.length;
        for (let row = 0; row < layout.channels[k].count; row++)
          for (let q = 0; q < scales.length; q++, at++)
            words[stresses.at + at] = scales[q] * words[strains.at + at];
      }
      for (const k of own) if (channels[k].entry === entry) use(k, stresses);
    }
  });
}

/** T[(a, f)][(b, g)] = ∫ M_ab r_f r_g dz within each piece, with the channels' derivatives and weights. */
export function thicknessGram(model: Model, test: Layout, trial: Layout): HeapMatrix {
  const gram = zeroMatrix(test.rows, trial.rows);
  heap.scoped(() => {
    const strains = model.form.pieces.map((_, piece) => thicknessStrains(model, test, piece));
    forEachThicknessStress(model, trial, true, (channel, stresses) => {
      const [{ piece }, rows] = [model.form.channels[channel], test.channels[channel]];
      const own = submatrix(strains[piece], { ...rows, first: rows.first - test.pieces[piece].first });
      addABt(submatrix(gram, rows, trial.pieces[piece]), own, stresses);
    });
  });
  return gram;
}
