import type { Setting, Spectrum } from '../case/case';
import type { Summary } from '../fields/solution';

/** One point of a study. It has a `result`, or a `failure` that says why not. */
export interface StudyRow {
  /** The point's place in the whole study, from 0; the first variable changes slowest. */
  index: number;
  set: Record<string, Setting>;
  result?: Summary;
  reference?: Summary;
  /** (result - reference) / reference, for the deflection (at the first probe, or else the peak) for the strain energy, and for the lowest buckling factor and frequency. */
  relativeError?: { deflection: number | null; strainEnergy: number | null } & Partial<
    Record<Spectrum, number | null>
  >;
  failure?: string;
  /** Set on a row from a table that another version of the program wrote. */
  version?: string;
}
