import type { UnitSystem } from '../case/case';
import type { Summary } from '../results/solution';

export type Setting = string | number | boolean;

/** One point of a study. It has a `result`, or a `failure` that says why not. */
export interface StudyRow {
  /** The point's place in the whole study, from 0; the first variable changes slowest. */
  index: number;
  set: Record<string, Setting>;
  result?: Summary;
  reference?: Summary;
  /** (result - reference) / reference, for the deflection (at the first probe, or else the peak) and for the strain energy. */
  relativeError?: { deflection: number | null; strainEnergy: number | null };
  failure?: string;
}

export interface StudyVariable {
  name: string;
  values: Setting[];
  scale: 'linear' | 'log';
}

/** A case's `study` section, with its ranges expanded. */
export interface Study {
  variables: StudyVariable[];
  reference?: Record<string, Setting>;
  /** What the columns of its table depend on. A strip's energy is per unit width. */
  units: UnitSystem;
  strip: boolean;
  probes: string[];
}
