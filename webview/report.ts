// The page inside an offline report.
import { extract } from '../src/report/embed';
import { startApp } from './app';
import type { Host } from './context';
import { type Page, PAGES } from './pages';
import { Store } from './store';
import { h } from './ui/dom';
import { textView } from './views/text';

const { text, ...content } = extract(document.getElementById('data')!.textContent);
const store = new Store();

const host: Host = {
  reveal: ({ line }) => store.select({ tab: 'text', line }),
  savePicture: (name, dataUrl) => h('a', { href: dataUrl, download: `${name}.png` }).click(),
};

const caseText: Page = {
  tab: 'text',
  label: 'Case',
  available: () => true,
  subject: () => text,
  create: (context) => textView(context, text),
};

startApp(store, host, [...PAGES, caseText]);
store.update(content);
store.select({ tab: content.results ? 'summary' : 'study' });
