import type { Results } from '../src/report/content';
import type { Context, View } from './context';
import type { PanelState, Tab } from '../src/report/messages';
import { type Scene, sceneOf } from './scene';
import { h, note } from './ui/dom';
import { convergenceView } from './views/convergence';
import { fieldsView } from './views/fields';
import { modelView } from './views/model';
import { modesView } from './views/modes';
import { solidView } from './views/solid';
import { studyView } from './views/study';
import { summaryView } from './views/summary';
import { thicknessView } from './views/thickness';

export interface Page {
  tab: Tab;
  label: string;
  available(state: PanelState): boolean;
  /** The view is built anew when this changes. */
  subject(state: PanelState): unknown;
  create(context: Context): View;
}

function resultsPage(
  tab: Tab,
  label: string,
  view: (context: Context, scene: Scene, results: Results) => View,
): Page {
  return {
    tab,
    label,
    available: ({ results }) => results !== null,
    subject: ({ results }) => results,
    create(context) {
      const { results } = context.store.state;
      const drawable = results && (tab === 'summary' || !results.summaryOnly);
      return drawable ? view(context, sceneOf(results.solution), results) : waitingView(context);
    },
  };
}

function waitingView({ store }: Context): View {
  const text = note();
  const update = (): void => {
    const { solving, problems, results } = store.state;
    const idle = problems.length > 0 ? '' : 'Solve the case to see its results here.';
    text.textContent = results ? 'Loading…' : solving ? 'Solving…' : idle;
  };
  return { element: h('div', { class: 'waiting' }, text), update };
}

export const PAGES: Page[] = [
  {
    tab: 'model',
    label: 'Model',
    available: () => true,
    subject: ({ preview }) => preview,
    create: (context) => modelView(context, context.store.state.preview),
  },
  {
    ...resultsPage('summary', 'Summary', summaryView),
    available: ({ results, study, solving }) => results !== null || study === null || solving !== null,
  },
  resultsPage('fields', 'Fields', fieldsView),
  {
    ...resultsPage('solid', '3D', solidView),
    available: ({ results }) => results?.solution.fields.plane.dimension === 2,
  },
  resultsPage('thickness', 'Thickness', thicknessView),
  resultsPage('modes', 'Modes', modesView),
  {
    tab: 'convergence',
    label: 'Convergence',
    available: ({ results, live }) => results !== null || live !== null,
    subject: () => null,
    create: convergenceView,
  },
  {
    tab: 'study',
    label: 'Study',
    available: ({ study }) => study !== null,
    subject: ({ study }) => study,
    create: (context) => studyView(context, context.store.state.study!),
  },
];
