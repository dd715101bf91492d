import { excessOf } from '../adapt/assess';
import { singularitiesOfPlan } from '../adapt/plan';
import type { Adapted } from '../adapt/review';
import type { Solution, Summary } from '../fields/solution';
import { sum } from '../linalg/vectors';
import { GridCalculus } from '../recovery/gridCalculus';
import type { Grids } from '../recovery/pieceFields';
import { Profiles } from '../recovery/profiles';
import { energyShares, strainEnergyOf } from '../results/energy';
import { fieldsOfTerms } from '../results/fields';
import { describeModes } from '../results/modes';
import { correctorPart } from '../results/probes';
import { balanceOf, reactionsOf } from '../results/reactions';
import { type Readings, readingsOf } from '../results/readings';
import { summarise } from './summarise';

/** The terms that a method ends with, on its last model. */
export interface Run extends Pick<Adapted, 'model' | 'plan' | 'monitor' | 'terms' | 'assessment'> {
  error: Summary['error'];
  /** A plate theory has no singular edges. */
  plate: boolean;
}

/** Fields, modes and forces of a separated solution. */
export function separatedSolution(run: Run): Solution {
  const { model, monitor, terms, error, assessment } = run;
  const { problem, nodes, space } = model;
  const readings = assessment?.readings ?? readRun(run);
  const reactions = reactionsOf(model, terms);
  const grids: Grids = { calculus: new GridCalculus(nodes), profiles: new Profiles(space) };
  const modes = describeModes(grids, terms, energyShares(model, terms));
  for (const probe of problem.solver.method === 'block' ? Object.values(readings.probes) : [])
    probe.uzWithoutCorrector = probe.uz - correctorPart({ modes, fields: readings.fields }, probe);
  monitor.review(model);
  return summarise(problem, {
    ...readings,
    modes,
    modeCount: modes.length,
    monitor,
    error,
    reactions,
    accurate:
      assessment &&
      excessOf(assessment) <= 1 &&
      Math.hypot(error.truncation!, error.mesh!) <= problem.solver.tolerance,
    strainEnergy: strainEnergyOf(model, terms),
    balance: balanceOf(model.loadCase.terms, reactions),
    mesh: {
      elements: nodes.grid.elements,
      order: model.order,
      thicknessElements: space.segments.length,
      thicknessOrder: space.order,
      unknowns: sum(terms.map((term) => term.plane.length)),
    },
  });
}

export function readRun({ model, plan, monitor, terms, plate }: Run): Readings {
  monitor.report('Recovering stresses');
  return readingsOf(
    model.problem,
    fieldsOfTerms(model, terms, singularitiesOfPlan(model.problem, plan, model.nodes, plate), plate),
  );
}
