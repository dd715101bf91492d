import type { Case, Probe } from '../case/case';
import type { Fault } from '../base/fault';
import type { Fields, History, Mode, PlyInfo, State, Summary } from '../fields/solution';

/** What a method gives, before it is summarised. */
export interface Answer extends Pick<Summary, 'strainEnergy' | 'error' | 'reactions' | 'balance' | 'mesh'> {
  fields: Fields;
  modes: Mode[];
  modeCount: number;
  history: History;
  /** Why it is short of the tolerance; and what else the user should know. */
  shortfalls: Fault[];
  remarks: Fault[];
  /** A closed form's own value at a probe, which is better than that of `fields`. */
  stateAt?: (probe: Probe) => State;
}

export function describePlies({ plies }: Case): PlyInfo[] {
  return plies.map(({ material, angle, bottom, top }) => ({
    material: material.name,
    angle,
    bottom,
    top,
    strength: material.strength,
    yield: material.yield,
  }));
}
