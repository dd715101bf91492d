// The only module that knows the toolkit, which is retired upstream.
import {
  type Checkbox,
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeProgressRing,
} from '@vscode/webview-ui-toolkit';
import { type Child, fill, h } from './dom';

provideVSCodeDesignSystem().register(vsCodeButton(), vsCodeCheckbox(), vsCodeProgressRing());

declare global {
  interface HTMLElementTagNameMap {
    'vscode-button': HTMLElement;
    'vscode-checkbox': Checkbox;
    'vscode-progress-ring': HTMLElement;
  }
}

function clickable<E extends HTMLElement>(element: E, onClick: () => void): E {
  element.addEventListener('click', onClick);
  return element;
}

export function button(id: string, label: string, onClick: () => void, primary = false): HTMLElement {
  return clickable(h('vscode-button', { id, appearance: primary ? 'primary' : 'secondary' }, label), onClick);
}

/** A small, quiet button whose face is too short to name it. */
export function tool(face: string, label: string, onClick: () => void): HTMLElement {
  return clickable(h('button', { class: 'tool', title: label, 'aria-label': label }, face), onClick);
}

export function link(content: Child, title: string, onClick: () => void): HTMLElement {
  return clickable(h('button', { class: 'link', title }, content), onClick);
}

export function spinner(): HTMLElement {
  return h('vscode-progress-ring', { 'aria-hidden': 'true' });
}

export function checkbox(
  id: string,
  label: string,
  checked: boolean,
  onChange: (checked: boolean) => void,
): Checkbox {
  const box = h('vscode-checkbox', { id }, label);
  box.checked = checked;
  // The toolkit also raises `change` when a script sets `checked`; only the user's choice counts here.
  box.addEventListener('change', () => {
    if (box.matches(':focus-within')) onChange(box.checked);
  });
  return box;
}

export interface Choice {
  value: string;
  label: string;
  group?: string;
}

export function setChoices(list: HTMLSelectElement, choices: Choice[]): void {
  const groups = [...new Set(choices.map(({ group }) => group))];
  const optionsIn = (name?: string): HTMLElement[] =>
    choices.filter(({ group }) => group === name).map(({ value, label }) => h('option', { value }, label));
  fill(
    list,
    ...groups.map((name) => (name ? h('optgroup', { label: name }, optionsIn(name)) : optionsIn(name))),
  );
}

/** The browser's own list, since the toolkit's has no groups. */
export function select(
  id: string,
  label: string,
  choices: Choice[],
  onChange: (value: string) => void,
): HTMLSelectElement {
  const list = h('select', { id, 'aria-label': label });
  setChoices(list, choices);
  list.addEventListener('change', () => onChange(list.value));
  return list;
}

export interface NumberField {
  element: HTMLElement;
  show(value: number): void;
}

/** `onChange` gives false for a number that it cannot take, and the field is then marked. */
export function numberField(
  id: string,
  name: string,
  unit: string,
  onChange: (value: number) => boolean,
): NumberField {
  const input = h('input', { id, type: 'text', inputmode: 'decimal', spellcheck: 'false' });
  input.addEventListener('change', () => {
    const text = input.value.trim().replace('−', '-').replace(',', '.');
    const taken = text !== '' && Number.isFinite(Number(text)) && onChange(Number(text));
    input.setAttribute('aria-invalid', String(!taken));
    input.title = taken ? '' : 'Give a number that lies inside the part.';
  });
  return {
    element: h('label', { class: 'number' }, name, input, unit),
    show(value) {
      input.value = String(Number(value.toPrecision(6)));
      input.removeAttribute('aria-invalid');
    },
  };
}
