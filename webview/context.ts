import type { Place } from '../src/report/content';
import { type FromPanel, isOfResults, type PlotFile } from '../src/report/messages';
import type { Store } from './store';
import type { Theme } from './ui/theme';

/** What surrounds the page: the editor, or an offline report. */
export interface Host {
  /** Only the editor can be asked to do things. */
  send?: (message: FromPanel) => void;
  reveal: (place: Place) => void;
  save: (file: PlotFile) => void;
  /** Only a report prints. */
  print?: () => void;
}

export interface Context {
  store: Store;
  host: Host;
  theme: Theme;
  /** Aborts when the view is taken off the page. */
  signal: AbortSignal;
  /** What its plots show, where that is not just the store's results. */
  subject?: string[];
}

/** The load case and the study's point whose results the open view shows. */
export function subjectOf({ shownCase, state, selection }: Store): string[] {
  const set = isOfResults(selection.tab) ? state.results?.set : undefined;
  return [
    ...(shownCase !== undefined && isOfResults(selection.tab) ? [`load case ${shownCase}`] : []),
    ...Object.entries(set ?? {}).map(([name, value]) => `${name}=${value}`),
  ];
}

/** Built anew for each solution and theme. `update` is called once it is on the page, and after every change. */
export interface View {
  element: HTMLElement;
  update(): void;
}
