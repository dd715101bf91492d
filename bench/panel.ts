// The extension and its panel, in a real VS Code: the server, with a headless browser that draws on the processor.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Editor } from '../scripts/vscode/editor';
import { packageExtension } from '../scripts/vscode/vsix';
import { plateText } from './calculix/plate';
import type { Row } from './row';

/** Long enough for the warm worker to start, as it does while a person reads the file. */
const READING_MILLISECONDS = 3000;

const WINDOWS = 3;

/** Runs in every frame. It notes the time when a new summary first shows. */
function stampSummaries(): void {
  if (window === window.top) return;
  setInterval(() => {
    const verdict = document.querySelector<HTMLElement>('#verdict:not([data-seen])');
    if (!verdict) return;
    verdict.dataset.seen = '';
    document.body.dataset.drawn ??= String(Date.now());
  }, 10);
}

async function keyToSummary(editor: Editor): Promise<number> {
  await editor.page.waitForTimeout(READING_MILLISECONDS);
  const start = Date.now();
  await editor.page.keyboard.press('ControlOrMeta+Enter');
  // Looking sooner would take processor time from what is being measured.
  await editor.page.waitForTimeout(READING_MILLISECONDS);
  await editor.panel.locator('#theory').waitFor();
  return editor.panel.locator('body[data-drawn]').evaluate((body, from) => {
    const drawn = Number(body.dataset.drawn);
    delete body.dataset.drawn;
    return drawn - from;
  }, start);
}

/** From each change of a control until the frame that shows it is done. */
function redraws(editor: Editor, selector: string, values: string[]): Promise<number[]> {
  return editor.panel.locator(selector).evaluate(async (control: HTMLInputElement, settings) => {
    const times = [];
    for (const value of settings) {
      await new Promise((resolve) => setTimeout(resolve, 100));
      const start = performance.now();
      control.value = value;
      for (const type of ['input', 'change']) control.dispatchEvent(new Event(type));
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      times.push(performance.now() - start);
    }
    return times;
  }, values);
}

/** As VS Code itself reports it: loading the code, and running `activate`. */
async function activation(editor: Editor): Promise<number> {
  await editor.command('Developer: Show Running Extensions');
  const entry = editor.page.locator('.runtime-extensions-editor .extension', { hasText: 'PGD' });
  return Number(/(\d+)ms/.exec(await entry.locator('.activation-time').innerText())![1]);
}

interface Times {
  activation: number;
  solves: number[];
  components: number[];
  heights: number[];
}

async function inNewWindow(vsix: string): Promise<Times> {
  const editor = new Editor(vsix);
  try {
    await editor.start();
    await editor.page.addInitScript(stampSummaries);
    await editor.page.waitForTimeout(READING_MILLISECONDS);
    await editor.open('plate.pgd', plateText({}));
    const solves = [];
    for (let run = 0; run < 3; run++) solves.push(await keyToSummary(editor));
    await editor.panel.locator('#tab-fields').click();
    const components = await redraws(editor, '#component', 'sxx syy sxy szz s11 s22 ux sxz syz'.split(' '));
    const heights = await redraws(editor, '#height', '4 9 13 19 23 28 34 40 44'.split(' '));
    return { activation: await activation(editor), solves, components, heights };
  } finally {
    await editor.stop();
  }
}

export async function panelSpeed(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'pgd-vsix-'));
  const windows: Times[] = [];
  try {
    const vsix = packageExtension(join(folder, 'pgd.vsix'));
    for (let run = 0; run < WINDOWS; run++) windows.push(await inNewWindow(vsix));
  } finally {
    rmSync(folder, { recursive: true });
  }
  const row = (measure: string, limit: number, timesOf: (one: Times) => number[]): Row => {
    const times = windows
      .flatMap(timesOf)
      .map(Math.round)
      .sort((a, b) => a - b);
    const median = times[times.length >> 1];
    const value = `${median} ms (median of ${times.length}, from ${times[0]} to ${times.at(-1)})`;
    return { measure, value, target: `under ${limit} ms`, met: median < limit };
  };
  return [
    row('Activation', 100, (one) => [one.activation]),
    row('Key to drawn summary: the first solve, which opens the panel', 1000, (one) => [one.solves[0]]),
    row('Key to drawn summary: later solves', 1000, (one) => one.solves.slice(1)),
    row('Redraw for another component', 100, (one) => one.components),
    row('Redraw for another height', 100, (one) => one.heights),
  ];
}
