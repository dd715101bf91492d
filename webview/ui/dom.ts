export type Child = Node | string | false | null | undefined | Child[];

type Attributes = Record<string, string | number | boolean | undefined>;

function nodesOf(children: Child[]): (Node | string)[] {
  return children.flatMap((child) => (Array.isArray(child) ? nodesOf(child) : child ? [child] : []));
}

/** Every element is made here, and a string child is always text: nothing from a case is ever read as markup. */
export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false)
      element.setAttribute(name, value === true ? '' : String(value));
  }
  element.append(...nodesOf(children));
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...nodesOf(children));
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return h('section', {}, h('h2', {}, title), children);
}

export function note(...children: Child[]): HTMLElement {
  return h('p', { class: 'note' }, children);
}

/** A row is its cells, the first of which names it, or a `tr` made by the caller. */
export function table(id: string, headings: Child[], rows: (Child[] | HTMLElement)[]): HTMLElement {
  const head = h('tr', {}, ...headings.map((heading) => h('th', { scope: 'col' }, heading)));
  const body = rows.map((row) => (Array.isArray(row) ? tableRow(row) : row));
  const grid = h('table', { id }, headings.length > 0 && h('thead', {}, head), h('tbody', {}, body));
  return h('div', { class: 'scroller' }, grid);
}

export function tableRow([name, ...cells]: Child[], attributes: Attributes = {}): HTMLElement {
  return h('tr', attributes, h('th', { scope: 'row' }, name), ...cells.map((cell) => h('td', {}, cell)));
}

/** Gives a function that calls `render` only when one of its arguments is not what it was the last time. */
export function whenChanged(render: () => void): (...inputs: unknown[]) => void {
  let last: unknown[] | undefined;
  return (...inputs) => {
    if (last?.length === inputs.length && inputs.every((input, k) => input === last![k])) return;
    last = inputs;
    render();
  };
}
