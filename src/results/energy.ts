import { heap } from '../linalg/heap';
import { entryOf } from '../linalg/matrices';
import { dot, sum } from '../linalg/vectors';
import type { Model } from '../pgd/model/model';
import { fieldsOf, groupByMode, layOut, type Term } from '../pgd/model/terms';
import { elementEnergies, planeGrams } from '../pgd/solve/planeStrains';
import { thicknessGram } from '../pgd/solve/thicknessStrains';
import { responseOf } from '../section/response';

/**
 * ½ a(u, u). Frozen or iterated modes are not quite in equilibrium, which that would feel in the first order. Under
 * loads alone, work - ½ a(u, u) is the same energy, feels it only in the second, and never exceeds the true one.
 */
export function strainEnergyOf(model: Model, terms: Term[]): number {
  const energy = sum(elementEnergies(model, terms)) / 2;
  if (responseOf(model.problem).displaced) return Math.max(0, energy);
  let work = 0;
  for (const { term, axis, plane } of terms.flatMap(fieldsOf)) {
    for (const load of model.loadCase.terms)
      if (load.axis === axis) work += dot(load.plane, plane) * dot(load.thickness, term.thickness);
  }
  return Math.max(0, work - energy);
}

/**
 * The part of the energy that each mode adds to what the modes before it could hold. With L Lᵀ the modes' matrix of
 * a(mode, mode), these are the squared column sums of L: none is negative, and they add up to 1.
 */
export function energyShares(model: Model, terms: Term[]): number[] {
  const rest = modeMatrix(model, terms);
  const diagonal = rest.map((row, k) => row[k]);
  const gains = rest.map((row, k) => {
    if (!(row[k] > 1e-12 * diagonal[k])) return 0;
    for (let i = k + 1; i < rest.length; i++) {
      for (let j = i; j < rest.length; j++) rest[i][j] -= (row[i] * row[j]) / row[k];
    }
    return sum(row.subarray(k)) ** 2 / row[k];
  });
  const total = sum(gains);
  return gains.map((gain) => (total > 0 ? gain / total : 0));
}

function modeMatrix(model: Model, terms: Term[]): Float64Array[] {
  const modes = [...groupByMode(terms).keys()];
  const matrix = modes.map(() => new Float64Array(modes.length));
  heap.scoped(() => {
    const layout = layOut(model.form, terms);
    const [inPlane] = planeGrams(model, layout, [layout]);
    const across = thicknessGram(model, layout, layout);
    const modeOfRow = model.form.channels.flatMap(({ axis }) =>
      layout.fields.filter((field) => field.axis === axis).map(({ term }) => modes.indexOf(term.mode)),
    );
    for (let i = 0; i < layout.rows; i++) {
      for (let j = 0; j < layout.rows; j++)
        matrix[modeOfRow[i]][modeOfRow[j]] += entryOf(inPlane, i, j) * entryOf(across, i, j);
    }
  });
  return matrix;
}
