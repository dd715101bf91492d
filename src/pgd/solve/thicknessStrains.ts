import { type Address, heap, kernels } from '../../linalg/heap';
import type { Model } from '../model/model';
import type { Layout } from '../model/terms';

/** The thickness side of a layout's strain rows: r or r' at each integration point, on the heap. */
function thicknessStrains({ space, channels }: Model, layout: Layout): Address {
  const points = space.z.length;
  const strains = heap.allocate(layout.rows * points);
  layout.fields.forEach(({ term, axis }, index) => {
    const samples = [space.sample(term.thickness, false), space.sample(term.thickness, true)];
    channels.forEach((channel, k) => {
      const row = layout.channels[k].first + index - layout.axes[axis].first;
      if (channel.axis === axis) heap.words.set(samples[Number(channel.slope)], strains + row * points);
    });
  });
  return strains;
}

/**
 * Calls `use` for each channel with the stress along that channel's strain that each row of `layout` gives, at each
 * integration point and times its weight if `weighted`. Only the rows of the channel's own half are filled.
 */
export function forEachThicknessStress(
  model: Model,
  layout: Layout,
  weighted: boolean,
  use: (channel: number, stresses: Address) => void,
): void {
  const { space, channels } = model;
  const points = space.z.length;
  const strains = thicknessStrains(model, layout);
  const stresses = heap.allocate(layout.rows * points);
  const moduli = new Float64Array(points);
  for (const strain of new Set(channels.map((channel) => channel.strain))) {
    const { shear } = channels.find((channel) => channel.strain === strain)!;
    const { words } = heap;
    channels.forEach((other, b) => {
      if (other.shear !== shear) return;
      for (let q = 0; q < points; q++) {
        moduli[q] = space.stiffness[q][6 * strain + other.strain] * (weighted ? space.weights[q] : 1);
      }
      const { first, count } = layout.channels[b];
      for (let at = first * points; at < (first + count) * points; at += points) {
        for (let q = 0; q < points; q++) words[stresses + at + q] = moduli[q] * words[strains + at + q];
      }
    });
    const half = layout.halves[Number(shear)];
    channels.forEach((channel, a) => channel.strain === strain && use(a, stresses + half.first * points));
  }
}

/** T[(a, f)][(b, g)] = ∫ C_ab r_f r_g dz, with slopes where the channels have them: test.rows × trial.rows, on the heap. */
export function thicknessGram(model: Model, test: Layout, trial: Layout): Address {
  const gram = heap.zeros(test.rows * trial.rows);
  const points = model.space.z.length;
  heap.scoped(() => {
    const strains = thicknessStrains(model, test);
    forEachThicknessStress(model, trial, true, (channel, stresses) => {
      const { first, count } = test.channels[channel];
      const half = trial.halves[Number(model.channels[channel].shear)];
      const [rows, to] = [strains + first * points, gram + first * trial.rows + half.first];
      kernels.multiplyTransposed(
        count,
        half.count,
        points,
        rows,
        points,
        stresses,
        points,
        to,
        trial.rows,
        false,
      );
    });
  });
  return gram;
}
