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

const median = (times: number[]): number => [...times].sort((a, b) => a - b)[Math.floor(times.length / 2)];

function row(measure: string, milliseconds: number, limit: number): Row {
  return {
    measure,
    value: `${Math.round(milliseconds)} ms`,
    target: `under ${limit} ms`,
    met: milliseconds < limit,
  };
}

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

export async function panelSpeed(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'pgd-vsix-'));
  const editor = new Editor(packageExtension(join(folder, 'pgd.vsix')));
  try {
    await editor.start();
    await editor.page.addInitScript(stampSummaries);
    await editor.page.waitForTimeout(READING_MILLISECONDS);
    await editor.open('plate.pgd', plateText({}));
    const solves = [];
    for (let run = 0; run < 4; run++) solves.push(await keyToSummary(editor));

    await editor.panel.locator('#tab-fields').click();
    const components = await redraws(editor, '#component', [
      'sxx',
      'syy',
      'sxy',
      'szz',
      's11',
      's22',
      'ux',
      'sxz',
      'syz',
    ]);
    const heights = await redraws(editor, '#height', ['4', '9', '13', '19', '23', '28', '34', '40', '44']);
    return [
      row('Activation', await activation(editor), 100),
      row('16-ply plate, key to drawn summary: the first solve, which opens the panel', solves[0], 1000),
      row('16-ply plate, key to drawn summary: later solves (median of 3)', median(solves.slice(1)), 1000),
      row('16-ply plate, redraw for another component (median of 9)', median(components), 100),
      row('16-ply plate, redraw for another height (median of 9)', median(heights), 100),
    ];
  } finally {
    await editor.stop();
    rmSync(folder, { recursive: true });
  }
}
