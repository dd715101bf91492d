import type { Case, Probe } from '../case/case';
import type { Fields, State, Summary } from '../fields/solution';
import { assessStrength } from '../strength/assess';
import { besideLoadEnds } from '../strength/loadEnds';
import { defaultAveragingDistance } from '../strength/zone';
import { readProbes } from './probes';

/** Some fields, and the values that people act on. These have no bars until they are set against a finer solution. */
export interface Readings extends Pick<Summary, 'probes' | 'strength'> {
  fields: Fields;
}

/** `closedForm` gives a theory's own value at a probe, which is better than that of its fields. */
export function readingsOf(problem: Case, fields: Fields, closedForm?: (probe: Probe) => State): Readings {
  const distance = problem.averagingDistance ?? defaultAveragingDistance(fields);
  return {
    fields,
    probes: readProbes(problem, fields, closedForm),
    strength: assessStrength(fields, distance, besideLoadEnds(problem, distance)),
  };
}
