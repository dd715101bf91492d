import { excessOf, responsesOf } from '../adapt/assess';
import type { Context } from '../adapt/attempts';
import { faultsOf } from '../adapt/limits';
import type { Adapted } from '../adapt/review';
import type { Combination } from '../case/loadings';
import type { Mode, Solution, Summary } from '../fields/solution';
import { loadingsIn, superposedFields, superposedModes } from '../fields/superpose';
import { sum } from '../linalg/vectors';
import type { Response } from '../pgd/methods/response';
import { groupByMode } from '../pgd/model/terms';
import { GridCalculus } from '../recovery/gridCalculus';
import type { Grids } from '../recovery/pieceFields';
import { Profiles } from '../recovery/profiles';
import { bendAngles } from '../results/bendAngles';
import { energyShares } from '../results/energy';
import { describeModes } from '../results/modes';
import { correctorPart } from '../results/probes';
import {
  balanceOfCase,
  energyOfCase,
  fieldsOfCase,
  keptFields,
  readingsOfCase,
  type Responses,
} from '../results/superposition';
import { governingOf, withLoadCases } from './loadCases';
import { spectraFinder } from './spectra';
import { summarise } from './summarise';

/** What a method ends with, on its last model. */
export interface Run extends Pick<
  Adapted,
  'model' | 'plan' | 'monitor' | 'assessments' | 'limitation' | 'checks'
> {
  combinations: Combination[];
  /** One of each for each loading. */
  responses: Response[];
  errors: Summary['error'][];
  /** A plate theory has no singular edges. */
  plate: boolean;
}

type Results = Pick<Solution, 'summary' | 'warnings' | 'shapes'>;

/** Fields, modes and forces of a separated solution. */
export function separatedSolution(run: Run, { memoryLimit, onProgress }: Context): Solution {
  const { model, monitor, responses, combinations } = run;
  const all = responsesOf(run, run.plate);
  const grids: Grids = {
    calculus: new GridCalculus(model.nodes, model.bends),
    profiles: new Profiles(model.space),
  };
  const known: Mode[][] = [];
  const modesOf = (k: number): Mode[] =>
    (known[k] ??= describeModes(grids, responses[k].terms, energyShares(model, responses[k].terms)));
  monitor.review(
    model,
    responses.map(({ loadCase }) => loadCase),
  );
  if (!run.assessments) monitor.report('Recovering stresses');

  const whole = (index: number, results: Results): Solution => {
    const combination = combinations[index];
    const { history } = responses[loadingsIn(combination)[0]];
    return {
      ...results,
      fields: fieldsOfCase(all, combination),
      modes: superposedModes(modesOf, combination),
      history,
    };
  };
  const spectraOf = spectraFinder({
    memoryLimit,
    report: (message) => onProgress?.({ message, history: monitor.history }),
  });
  const results = combinations.map((_, index) => resultsOfCase(run, all, index, modesOf, spectraOf));
  if (combinations[0].name === undefined) return whole(0, results[0]);

  const loadings = responses.map((response, k) => {
    const fields = keptFields(response);
    return fields ? { fields, modes: modesOf(k), history: response.history } : null;
  });
  const cases = combinations.map(({ name, amounts, fixed }, k) => ({
    name: name!,
    amounts,
    fixed,
    ...results[k],
  }));
  const governing = governingOf(cases);
  return withLoadCases(whole(governing, results[governing]), cases, loadings);
}

function resultsOfCase(
  run: Run,
  all: Responses,
  index: number,
  modesOf: (loading: number) => Mode[],
  spectraOf: ReturnType<typeof spectraFinder>,
): Results {
  const { model, monitor, responses, limitation } = run;
  const [combination, assessment] = [run.combinations[index], run.assessments?.[index]];
  const { problem } = combination;
  const used = loadingsIn(combination);
  const fields = fieldsOfCase(all, combination);
  const readings = assessment?.readings ?? readingsOfCase(all, combination, fields);
  for (const probe of problem.solver.method === 'block' ? Object.values(readings.probes) : [])
    probe.uzWithoutCorrector =
      probe.uz - correctorPart({ modes: superposedModes(modesOf, combination), fields }, probe);

  const [truncation, mesh] = (['truncation', 'mesh'] as const).map((kind) =>
    run.errors[0][kind] === null ? null : Math.max(...used.map((k) => run.errors[k][kind]!)),
  );
  const error = Math.hypot(truncation ?? 0, mesh ?? 0);
  const own = limitation && faultsOf(problem, limitation, error, assessment);
  const checks = used.every((k) => run.checks && keptFields(run.checks[k])) ? run.checks : undefined;
  const check = checks && superposedFields((k) => keptFields(checks[k])!, combination);
  const { shapes, ...spectra } = spectraOf({ problem, fields, check }, readings.strength);
  const results = summarise(problem, {
    ...readings,
    ...spectra,
    bends: bendAngles(problem, fields, check),
    fields,
    modes: sum(used.map((k) => groupByMode(responses[k].terms).size)),
    shortfalls: [...monitor.shortfalls, ...(own?.shortfalls ?? []), ...spectra.shortfalls],
    remarks: [...spectra.remarks, ...(own?.remarks ?? []), ...monitor.remarks],
    error: { truncation, mesh },
    accurate: assessment && excessOf(assessment) <= 1 && error <= problem.solver.tolerance,
    strainEnergy: energyOfCase(all, combination),
    balance: balanceOfCase(
      all,
      combination,
      Object.values(readings.supports).map(({ force }) => force),
    ),
    mesh: {
      elements: model.nodes.grid.elements,
      order: model.order,
      thicknessElements: model.space.segments.length,
      thicknessOrder: model.space.order,
      unknowns: sum(used.flatMap((k) => responses[k].terms.map((term) => term.plane.length))),
    },
  });
  return { ...results, ...(shapes && { shapes }) };
}
