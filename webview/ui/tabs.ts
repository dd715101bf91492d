import type { Tab } from '../../src/report/messages';
import { fill, h, whenChanged } from './dom';

export interface TabStrip {
  element: HTMLElement;
  show(tabs: { tab: Tab; label: string }[], current: Tab): void;
}

/** Tabs as the ARIA pattern has them: one stop for the Tab key, and the arrows, Home and End within it. */
export function tabStrip(onSelect: (tab: Tab) => void): TabStrip {
  const element = h('div', { role: 'tablist', 'aria-label': 'Views' });
  const buttons = (): HTMLElement[] => [...element.querySelectorAll('button')];
  let listed: { tab: Tab; label: string }[] = [];

  element.addEventListener('keydown', (event) => {
    const all = buttons();
    const at = all.indexOf(event.target as HTMLElement);
    const target = { ArrowRight: (at + 1) % all.length, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    all.at(target)!.focus();
    all.at(target)!.click();
  });

  const list = whenChanged(() => {
    const made = listed.map(({ tab, label }) => {
      const button = h('button', { role: 'tab', id: `tab-${tab}`, 'aria-controls': 'view' }, label);
      button.addEventListener('click', () => onSelect(tab));
      return button;
    });
    fill(element, made);
  });

  return {
    element,
    show(tabs, current) {
      listed = tabs;
      list(...tabs.map(({ tab }) => tab));
      for (const button of buttons()) {
        const selected = button.id === `tab-${current}`;
        button.setAttribute('aria-selected', String(selected));
        button.tabIndex = selected ? 0 : -1;
      }
    },
  };
}
