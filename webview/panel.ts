// The page inside the editor's panel.
import type {} from 'vscode-webview';
import { type Packed, unpack } from '../src/report/pack';
import { startApp } from './app';
import type { Host } from './context';
import { type FromPanel, isOfPreview, type Tab, type ToPanel } from '../src/report/messages';
import { PAGES } from './pages';
import { Store } from './store';

const editor = acquireVsCodeApi();
const store = new Store();
let resultsTab: Tab = 'summary';

function send(message: FromPanel): void {
  if (message.type === 'tab' && !isOfPreview(message.tab) && message.tab !== 'study')
    resultsTab = message.tab;
  editor.postMessage(message);
}

const host: Host = {
  send,
  reveal: (place) => send({ type: 'reveal', place }),
  savePicture: (name, dataUrl) => send({ type: 'savePicture', name, dataUrl }),
};

window.addEventListener('message', (event: MessageEvent<Packed<ToPanel>>) => {
  const data = unpack(event.data);
  if (data.type === 'update') store.update(data.changes);
  if (data.type === 'rows') store.update({ rows: store.state.rows.concat(data.rows) });
  if (data.type === 'show') store.select({ tab: data.tab === 'results' ? resultsTab : data.tab });
});

startApp(store, host, PAGES);
send({ type: 'ready' });
