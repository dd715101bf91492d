import type { Context, View } from '../context';
import { h } from '../ui/dom';

/** The case as it was solved, for a report, which has no editor beside it. */
export function textView({ store }: Context, text: string): View {
  const lines = text
    .replace(/\s+$/, '')
    .split(/\r\n|\r|\n/)
    .map((line) => h('li', {}, line));
  return {
    element: h('ol', { id: 'case-text' }, lines),
    update() {
      const marked = lines[(store.selection.line ?? 0) - 1];
      marked?.classList.add('marked');
      marked?.scrollIntoView({ block: 'center' });
    },
  };
}
