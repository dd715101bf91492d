// The page inside the editor's panel.
import type {} from 'vscode-webview';
import type { FromPanel, SavedPanel, ToPanel } from '../src/report/messages';
import { type Packed, unpack } from '../src/report/pack';
import { startApp } from './app';
import type { Host } from './context';
import { PAGES } from './pages';
import type { Selection } from './selection';
import { Store } from './store';

const editor = acquireVsCodeApi<SavedPanel & { selection: Selection }>();
const store = new Store();
const send = (message: FromPanel): void => editor.postMessage(message);

const host: Host = {
  send,
  reveal: (place) => send({ type: 'reveal', place }),
  save: (file) => send({ type: 'save', file }),
};

window.addEventListener('message', (event: MessageEvent<Packed<ToPanel>>) => {
  const data = unpack(event.data);
  if (data.type === 'update') store.update(data.changes);
  if (data.type === 'rows') store.update({ rows: store.state.rows.concat(data.rows) });
  if (data.type === 'show') store.show(data.tab);
});

store.selection = { ...store.selection, ...editor.getState()?.selection };
startApp(store, host, PAGES);

// VS Code hands this back after the window is reloaded.
const [draw, saved] = [store.onChange, { json: '' }];
store.onChange = () => {
  const { state, selection } = store;
  const kept = { uri: state.uri, pinned: state.pinned, sliders: state.sliders, selection };
  if (saved.json !== (saved.json = JSON.stringify(kept))) editor.setState(kept);
  draw();
};
send({ type: 'ready' });
