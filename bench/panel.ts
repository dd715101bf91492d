// The extension and its panel, in a real VS Code: the server, with a headless browser that draws on the processor.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Editor } from '../scripts/vscode/editor';
import { packageExtension } from '../scripts/vscode/vsix';
import { plateText } from './calculix/plate';
import type { Row } from './row';

/** Long enough for the warm workers to start, as they do while a person reads the file. */
const READING_MILLISECONDS = 3000;
const DRAG_MILLISECONDS = 4000;

const WINDOWS = 3;

const PLATE = plateText({
  parameters: { theta: { value: 45, from: 0, to: 90 }, t: { value: 0.25, from: 0.1, to: 0.4 } },
  layers: [{ material: 'carbon', layup: '[0/theta/-theta/90]2s', plyThickness: 't' }],
});

/** When the page drew each new view, and whether it was of a sketch. */
interface Stamp {
  at: number;
  provisional: boolean;
}

/** Runs in every frame. The workbench notes each key, and the panel each frame that shows new results. */
function stamp(): void {
  const page = Object.assign(window, { stamps: [] as Stamp[], pressed: 0 });
  addEventListener('keydown', () => (page.pressed = Date.now()), true);
  if (window === window.top) return;
  let seen: Element | null = null;
  const look = (): void => {
    const view = document.querySelector('main .cards, main #map');
    const provisional = document.querySelector('#provisional') !== null;
    if (view && view !== seen) setTimeout(() => page.stamps.push({ at: Date.now(), provisional }));
    seen = view;
  };
  // VS Code writes the page into a frame that is already there, which drops listeners but not timers.
  const waiting = setInterval(() => {
    const main = document.querySelector('main');
    if (!main) return;
    clearInterval(waiting);
    new MutationObserver(look).observe(main, { childList: true });
    look();
  }, 10);
}

function takeStamps(editor: Editor): Promise<Stamp[]> {
  return editor.panel
    .locator('body')
    .evaluate(() => (window as unknown as { stamps: Stamp[] }).stamps.splice(0));
}

/** From the key to the sketch and to the full answer. Each run is of a new pressure, as after an edit. */
async function solveByKey(editor: Editor): Promise<{ sketch?: number; full: number }> {
  const { page } = editor;
  await page.keyboard.type('1');
  await page.waitForTimeout(READING_MILLISECONDS);
  await page.keyboard.press('ControlOrMeta+Enter');
  // Looking sooner would take processor time from what is being measured.
  await page.waitForTimeout(READING_MILLISECONDS);
  await editor.panel.locator('#theory').waitFor();
  const pressed = await page.evaluate(() => (window as unknown as { pressed: number }).pressed);
  const stamps = await takeStamps(editor);
  const [sketch, full] = [true, false].map((kind) => stamps.find(({ provisional }) => provisional === kind));
  return { sketch: sketch && sketch.at - pressed, full: full!.at - pressed };
}

/** Sketches drawn in a second, while a slider is moved at the rate of the screen. */
async function redrawRate(editor: Editor, parameter: string): Promise<number> {
  await editor.page.waitForTimeout(READING_MILLISECONDS);
  await takeStamps(editor);
  const end = await editor.panel
    .locator(`[data-parameter=${parameter}]`)
    .evaluate(async (slider: HTMLInputElement, duration) => {
      const start = Date.now();
      for (let part = 0; part < 1; part = (Date.now() - start) / duration) {
        const before = slider.value;
        slider.valueAsNumber = (1 - part) * Number(slider.min) + part * Number(slider.max);
        if (slider.value !== before) slider.dispatchEvent(new Event('input'));
        await new Promise((resolve) => setTimeout(resolve, 16));
      }
      return Date.now();
    }, DRAG_MILLISECONDS);
  const drawn = (await takeStamps(editor)).filter(({ at, provisional }) => provisional && at <= end);
  await editor.panel.locator('#resetSliders').click();
  await editor.panel.locator('#verdict').waitFor();
  return (1000 * drawn.length) / DRAG_MILLISECONDS;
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
  solves: { sketch?: number; full: number }[];
  components: number[];
  heights: number[];
  summaryRates: number[];
  mapRates: number[];
}

async function inNewWindow(vsix: string): Promise<Times> {
  const editor = new Editor(vsix);
  try {
    await editor.start();
    await editor.page.addInitScript(stamp);
    await editor.page.evaluate(stamp);
    await editor.page.waitForTimeout(READING_MILLISECONDS);
    await editor.open('plate.pgd', PLATE.replace('"pressure":0.1', '"pressure":\n0.1\n'));
    for (const key of ['ArrowDown', 'End']) await editor.page.keyboard.press(key);
    const solves = [];
    for (let run = 0; run < 4; run++) solves.push(await solveByKey(editor));
    const summaryRates = [await redrawRate(editor, 'theta'), await redrawRate(editor, 't')];
    await editor.panel.locator('#tab-fields').click();
    const components = await redraws(editor, '#component', 'sxx syy sxy szz s11 s22 ux sxz syz'.split(' '));
    const heights = await redraws(editor, '#height', '4 9 13 19 23 28 34 40 44'.split(' '));
    const mapRates = [await redrawRate(editor, 'theta'), await redrawRate(editor, 't')];
    return { activation: await activation(editor), solves, components, heights, summaryRates, mapRates };
  } finally {
    await editor.stop();
  }
}

/** Each figure is a median over a few new windows. */
export async function panelSpeed(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'pgd-vsix-'));
  const windows: Times[] = [];
  try {
    const vsix = packageExtension(join(folder, 'pgd.vsix'));
    for (let run = 0; run < WINDOWS; run++) windows.push(await inNewWindow(vsix));
  } finally {
    rmSync(folder, { recursive: true });
  }
  const median = (of: (one: Times) => number[]): number => {
    const values = windows.flatMap(of).sort((a, b) => a - b);
    return values[values.length >> 1];
  };
  const time = (measure: string, limit: number, of: (one: Times) => number[]): Row => ({
    measure,
    value: `${Math.round(median(of))} ms`,
    target: `under ${limit} ms`,
    met: median(of) < limit,
  });
  const rate = (measure: string, of: (one: Times) => number[]): Row => ({
    measure,
    value: `${median(of).toFixed(1)} a second`,
    target: '5 a second',
    met: median(of) >= 5,
  });
  return [
    time('Activation', 100, (one) => [one.activation]),
    time('Key to any answer, provisional or full', 200, (one) =>
      one.solves.slice(1).map(({ sketch, full }) => sketch ?? full),
    ),
    time('Key to full answer: the first, which opens the panel', 1000, (one) => [one.solves[0].full]),
    time('Key to full answer: later ones', 500, (one) => one.solves.slice(1).map(({ full }) => full)),
    rate('Redraws of Summary under a slider', (one) => one.summaryRates),
    rate('Redraws of Fields under a slider', (one) => one.mapRates),
    time('Redraw for another component', 100, (one) => one.components),
    time('Redraw for another height', 100, (one) => one.heights),
  ];
}
