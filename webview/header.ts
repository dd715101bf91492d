import type { Host, View } from './context';
import { type Action, isOfPreview, type PanelState, type Tab } from '../src/report/messages';
import type { Store } from './store';
import { button, link, spinner } from './ui/controls';
import { type Child, fill, h, whenChanged } from './ui/dom';
import { noticeList } from './ui/notices';
import { describeSettings } from './views/study';

const SHOWS_RESULTS: Tab[] = ['summary', 'fields', 'solid', 'thickness', 'shapes', 'modes', 'convergence'];

export function isStale({ staleResults, staleStudy, live }: PanelState, tab: Tab): boolean {
  if (tab === 'convergence' && live) return false;
  return tab === 'study' ? staleStudy : staleResults && SHOWS_RESULTS.includes(tab);
}

function titleOf({ preview, results, study }: PanelState, tab: Tab): string {
  const own = isOfPreview(tab) ? preview : tab === 'study' ? study : undefined;
  return (own ?? results?.solution.summary ?? study ?? preview)?.title || 'Untitled case';
}

/** The title, what is running, and the buttons. Nothing here changes height, so a solve never shifts the page. */
export function titleBar(store: Store, { send }: Host): View {
  const [title, activity] = [h('h1'), h('span', { id: 'activity', role: 'status' })];
  const act = (action: Action) => (): void => send?.({ type: 'action', action });
  const onStudy = (): boolean => store.selection.tab === 'study';
  const busy = (): boolean => store.state.solving !== null || store.state.studying;
  const run = button('run', '', () => act(busy() ? 'cancel' : onStudy() ? 'runStudy' : 'solve')(), true);
  const ring = spinner();
  return {
    element: h(
      'div',
      { class: 'titlebar' },
      title,
      activity,
      ring,
      send && [run, button('export', 'Export', act('export'))],
    ),
    update() {
      const { state, selection } = store;
      title.textContent = title.title = titleOf(state, selection.tab);
      activity.textContent = state.solving ?? (state.studying ? 'Running the study' : '');
      ring.hidden = !busy();
      run.textContent = busy() ? 'Cancel' : onStudy() ? 'Run study' : 'Solve';
    },
  };
}

/** Says when what is on show is not simply the answer to the text beside it. */
export function banners(store: Store, host: Host): View {
  const element = h('div', { id: 'banners', 'aria-live': 'polite' });
  const banner = (id: string, ...content: Child[]): HTMLElement => h('p', { id, class: 'banner' }, content);
  const saidByPreview = (): boolean =>
    isOfPreview(store.selection.tab) && store.state.previewProblems.length > 0;
  const render = whenChanged(() => {
    const [{ problems, cancelled, results, solving }, { tab }] = [store.state, store.selection];
    const again: Action = tab === 'study' ? 'runStudy' : 'solve';
    const settings = SHOWS_RESULTS.includes(tab) && describeSettings(results?.set ?? {});
    const earlier = results && SHOWS_RESULTS.includes(tab) ? ' These are the earlier results.' : '';
    fill(
      element,
      !saidByPreview() && noticeList(problems, 'error', host),
      cancelled &&
        banner(
          'cancelled',
          `The solve was cancelled.${store.state.live && tab === 'convergence' ? '' : earlier}`,
        ),
      isStale(store.state, tab) &&
        banner(
          'stale',
          h('strong', {}, 'Out of date.'),
          ' The case has changed since these results. ',
          solving === null &&
            link(tab === 'study' ? 'Run again' : 'Solve again', '', () =>
              host.send?.({ type: 'action', action: again }),
            ),
        ),
      settings && banner('point', `Solved with ${settings}`),
    );
  });
  return {
    element,
    update() {
      const { state, selection } = store;
      render(
        state.problems,
        saidByPreview(),
        state.cancelled,
        state.results,
        state.solving === null,
        selection.tab,
        isStale(state, selection.tab),
      );
    },
  };
}
