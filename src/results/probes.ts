import { CaseError } from '../base/fault';
import type { Case, Probe } from '../case/case';
import { createLocator, type Location, shapeValues } from '../fields/locate';
import { columnAt, component, interpolate, type Level, levelAt, stateAt } from '../fields/sample';
import { singularityNear } from '../fields/singularities';
import {
  PLY_STRESSES,
  type PlyStress,
  type ProbeResult,
  type Singularity,
  type Solution,
  type State,
} from '../fields/solution';
import { tractionAt } from '../recovery/appliedLoads';

export function readProbes(
  problem: Case,
  solution: Pick<Solution, 'fields' | 'modes'>,
  closedForm?: (probe: Probe) => State,
): Record<string, ProbeResult> {
  const { fields } = solution;
  const locate = createLocator(fields.plane);
  const { thickness } = problem;
  // In the cells that touch a singularity, and where a force is spread, the stress follows the mesh.
  const reach = ({ cause, layer = thickness / 10 }: Singularity): number =>
    Math.min(thickness, Math.max(layer, cause === 'point force' ? thickness / 4 : 0));
  const entries = problem.probes.map((probe): [string, ProbeResult] => {
    const { name, x, y, z } = probe;
    const location = locate(x, y);
    if (!location)
      throw new CaseError('This probe is outside the meshed part. Raise mesh.order, or move it in.', [
        'probes',
        name,
      ]);
    const level = levelAt(fields, z, probe.side);
    const state = {
      ...(closedForm?.(probe) ?? stateAt(fields, columnAt(fields, location), level)),
      ...onFace(problem, probe),
    };
    const inPlyAxes = PLY_STRESSES.map((stress) => [
      stress,
      component(state, stress, fields.plies[level.ply].angle),
    ]);
    const result: ProbeResult = {
      ...state,
      ...(Object.fromEntries(inPlyAxes) as Record<PlyStress, number>),
      x,
      y,
      z,
      ply: level.ply + 1,
      singular: singularityNear(fields.singularities, [x, y], reach) !== undefined,
    };
    if (problem.solver.method === 'block')
      result.uzWithoutCorrector = state.uz - correctorPart(solution, location, level);
    return [name, result];
  });
  return Object.fromEntries(entries);
}

/** On a face the transverse stresses are the traction itself, rather than its interpolation on the grid. */
function onFace(problem: Case, { x, y, z }: Probe): Partial<State> {
  if (Math.abs(z) < (0.5 - 1e-12) * problem.thickness) return {};
  const [sxz, syz, szz] = [0, 1, 2].map(
    (axis) => Math.sign(z) * tractionAt(problem.loads, axis, [x, y, z]) + 0,
  );
  return { sxz, syz, szz };
}

function correctorPart(
  { modes, fields }: Pick<Solution, 'fields' | 'modes'>,
  { element, u, v }: Location,
  level: Level,
): number {
  const weights = shapeValues(fields.plane, u, v);
  return modes
    .filter(({ role }) => role === 'corrector')
    .flatMap(({ factors }) => factors)
    .reduce(
      (total, { plane, profile }) =>
        total + interpolate(plane, element, weights) * interpolate(profile, level.segment, level.weights),
      0,
    );
}
