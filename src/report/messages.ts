import type { Content, Notice, Place } from './content';
import type { History } from '../fields/solution';
import type { StudyRow } from '../study/table';

export type Tab =
  | 'model'
  | 'summary'
  | 'fields'
  | 'solid'
  | 'thickness'
  | 'shapes'
  | 'modes'
  | 'convergence'
  | 'study'
  | 'laminate'
  | 'text';

/** The tabs that show the text as it stands, and need no solve. */
export function isOfPreview(tab: Tab | undefined): boolean {
  return tab === 'model' || tab === 'laminate';
}

/** All that the panel is told. The host keeps a copy, and sends it again when the page is reloaded. */
export interface PanelState extends Content {
  /** What the solver is doing, while it runs. */
  solving: string | null;
  /** The history of the solve that is running, or that was cut short. */
  live: History | null;
  studying: boolean;
  /** Why the last command gave nothing. */
  problems: Notice[];
  /** Why the preview is not of the text as it stands. */
  previewProblems: Notice[];
  cancelled: boolean;
  staleResults: boolean;
  staleStudy: boolean;
}

export const EMPTY_STATE: PanelState = {
  preview: null,
  results: null,
  comparison: null,
  study: null,
  rows: [],
  solving: null,
  live: null,
  studying: false,
  problems: [],
  previewProblems: [],
  cancelled: false,
  staleResults: false,
  staleStudy: false,
};

export type ToPanel =
  | { type: 'update'; changes: Partial<PanelState> }
  | { type: 'rows'; rows: StudyRow[] }
  /** `results` is whichever tab of results was open last. */
  | { type: 'show'; tab: Tab | 'results' };

export type Action = 'solve' | 'cancel' | 'runStudy' | 'export' | 'studyCsv' | 'studyReport';

export type FromPanel =
  | { type: 'ready' }
  | { type: 'tab'; tab: Tab }
  | { type: 'action'; action: Action }
  | { type: 'openPoint'; index: number }
  | { type: 'loadCase'; name: string }
  | { type: 'reveal'; place: Place }
  | { type: 'savePicture'; name: string; dataUrl: string };
