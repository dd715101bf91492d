import { heap } from '../linalg/heap';
import { entryOf } from '../linalg/matrices';
import { sum } from '../linalg/vectors';
import { climateHeights, climateStrains, strainLoad } from '../pgd/model/initialStrains';
import { workOf } from '../pgd/model/loads';
import { type Model, springsOf } from '../pgd/model/model';
import { groupByMode, layOut, type Term } from '../pgd/model/terms';
import { elementEnergies, planeGrams } from '../pgd/solve/planeStrains';
import { thicknessGram } from '../pgd/solve/thicknessStrains';
import { panelState } from '../section/panel';

/**
 * ½ ∫ σ · C⁻¹ σ, which leaves out the springs. Frozen or iterated modes are not quite in equilibrium, which ½ a(u, u) would
 * feel in the first order. Under loads alone, work - ½ a(u, u) is the same energy, feels it only in the second, and never
 * exceeds the true one.
 */
export function strainEnergyOf(model: Model, terms: Term[]): number {
  const { problem, nodes, space, form, loadCase } = model;
  const { loads, prescribed } = loadCase.loading;
  const whole = sum(elementEnergies(model, terms));
  const ofSprings =
    problem.springs.length > 0 ? sum(elementEnergies(springsOf(model, problem.springs), terms)) : 0;

  const { heights } = climateHeights(loads, nodes, space);
  const state = panelState(problem.plies, loads);
  const ofPanel = state
    ? [{ plane: nodes.x.map(() => 1), strains: heights.map(({ ply, z }) => state.elastic(ply, z)) }]
    : [];
  const initial = [...climateStrains(loads, nodes, heights), ...ofPanel];
  const { terms: load, energy } = strainLoad(model, form, initial, heights);
  const twice =
    prescribed === 0 && initial.length === 0
      ? 2 * workOf(loadCase.terms, terms) - whole
      : whole - 2 * workOf(load, terms) + energy;
  return Math.max(0, twice - ofSprings) / 2;
}

/**
 * The energy that each mode adds to what the modes before it could hold. With L Lᵀ the modes' matrix of
 * a(mode, mode), these are the squared column sums of L: none is negative, and they add up to the whole.
 */
export function modeEnergies(model: Model, terms: Term[]): number[] {
  const rest = modeMatrix(model, terms);
  const diagonal = rest.map((row, k) => row[k]);
  return rest.map((row, k) => {
    if (!(row[k] > 1e-12 * diagonal[k])) return 0;
    for (let i = k + 1; i < rest.length; i++) {
      for (let j = i; j < rest.length; j++) rest[i][j] -= (row[i] * row[j]) / row[k];
    }
    return sum(row.subarray(k)) ** 2 / row[k] / 2;
  });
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
