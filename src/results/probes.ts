import { CaseError } from '../base/fault';
import type { Case, Probe } from '../case/case';
import { createLocator, shapeValues } from '../fields/locate';
import { columnAt, component, interpolate, levelAt, stateAt } from '../fields/sample';
import { singularityNear } from '../fields/singularities';
import {
  type Fields,
  PLY_STRESSES,
  type PlyStress,
  type ProbeResult,
  QUANTITIES,
  type Singularity,
  type Solution,
  type State,
} from '../fields/solution';
import { sum } from '../linalg/vectors';
import { tractionAt } from '../recovery/appliedLoads';

export function readProbes(
  problem: Case,
  fields: Fields,
  closedForm?: (probe: Probe) => State,
): Record<string, ProbeResult> {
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
      error: Object.fromEntries(
        [...QUANTITIES, ...PLY_STRESSES].map((quantity) => [quantity, null]),
      ) as ProbeResult['error'],
    };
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

/** The part of a probe's uz that the block's correctors give. */
export function correctorPart(
  { modes, fields }: Pick<Solution, 'fields' | 'modes'>,
  { x, y, z }: ProbeResult,
): number {
  const { element, u, v } = createLocator(fields.plane)(x, y)!;
  const [weights, level] = [shapeValues(fields.plane, u, v), levelAt(fields, z)];
  const factors = modes.filter(({ role }) => role === 'corrector').flatMap((mode) => mode.factors);
  return sum(
    factors.map(
      ({ plane, profile }) =>
        interpolate(plane, element, weights) * interpolate(profile, level.segment, level.weights),
    ),
  );
}
