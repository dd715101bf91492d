import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useEditor } from './useEditor';

const editor = useEditor({ restricted: true });

const poll = (read) => expect.poll(read, { timeout: 30_000 });
const count = (selector) => () => editor.page.locator(selector).count();
const lines = () => editor.page.locator('.editor-instance .view-lines').first();

/** The text on screen, hints included. Lines are placed by their style, not by their order in the page. */
const shownText = () =>
  lines().evaluate((view) =>
    [...view.children]
      .sort((a, b) => a.offsetTop - b.offsetTop)
      .map((line) => line.textContent.replace(/\s/g, ' '))
      .join('\n'),
  );

async function press(...keys) {
  for (const key of keys) await editor.page.keyboard.press(key);
}

/** Types the start of a suggestion, and accepts it once it heads the list. */
async function choose(typed, label) {
  await editor.page.keyboard.type(typed, { delay: 20 });
  await editor.page
    .locator('.suggest-widget.visible .monaco-list-row.focused .label-name')
    .getByText(label, { exact: true })
    .waitFor();
  await look(`completion-${label}`);
  await press('Tab');
}

async function nextSection() {
  await press('Escape', 'Escape', 'Control+End');
  await editor.page.keyboard.insertText('\n');
  await press('Shift+Tab', 'Shift+Tab');
}

async function goTo(line, column) {
  await press('Control+g');
  await editor.page.locator('.quick-input-box input').fill(`:${line}:${column}`);
  await press('Enter');
}

const look = (name) =>
  process.env.PGD_SCREENSHOTS && editor.page.screenshot({ path: `.vscode-test/${name}.png` });

test('a case is built by completion, mended by a quick fix and solved, in Restricted Mode', async () => {
  await editor.open('built.pgd', '');
  await editor.page.locator('.squiggly-error').waitFor({ state: 'attached' });
  for (const steps of [
    [
      ['uni', 'units'],
      ['mm', 'mm'],
    ],
    [
      ['geo', 'geometry'],
      ['str', 'strip'],
    ],
    [
      ['mat', 'materials'],
      ['stee', 'steel'],
    ],
    [
      ['lay', 'layers'],
      ['sin', 'single ply'],
    ],
    [
      ['sup', 'supports'],
      ['al', 'all'],
      ['cla', 'clamped'],
    ],
    [
      ['loa', 'loads'],
      ['pre', 'pressure'],
    ],
    [
      ['pro', 'probes'],
      ['cen', 'centre'],
    ],
  ]) {
    for (const [typed, label] of steps) {
      await choose(typed, label);
    }
    await nextSection();
  }
  await poll(count('.squiggly-error')).toBe(0);

  await editor.page.keyboard.insertText('solver: {method: kirchoff}');
  await poll(count('.squiggly-error')).toBe(1);
  await press('ArrowLeft', 'ArrowLeft', 'Control+.');
  await editor.page.locator('.action-widget').getByText('Change to kirchhoff').waitFor();
  await press('Enter');
  await poll(count('.squiggly-error')).toBe(0);

  await editor.page.locator('.codelens-decoration a').getByText('Solve', { exact: true }).click();
  // w = p L⁴ / (384 D) = 0.01 · 100⁴ / (384 · 153 846) for 2 mm of steel.
  await poll(shownText).toMatch(/z: mid\} ?uz -0\.01693 mm/);
  await look('hints');
  await lines().click();
  await press('Control+End', 'Enter', '#');
  await poll(shownText).not.toContain('uz -0');
});

test('a new untitled case has hover, rename and squiggles', async () => {
  await editor.command('PGD: New Case');
  await editor.pick('Sandwich');
  await poll(shownText).toContain('Foam-cored');
  await editor.page.locator('.codelens-decoration a').getByText('Solve', { exact: true }).waitFor();
  await goTo(13, 34);
  await editor.command('Show or Focus Hover');
  await poll(() => editor.page.locator('.monaco-hover:visible').first().innerText()).toMatch(
    /3 plies, 1\.2 mm thick.*0°, 90°, 0°.*Nx/s,
  );
  await look('hover');
  await press('Escape');

  await goTo(7, 4);
  await press('F2');
  await editor.page.locator('.rename-box input:visible').fill('skin');
  await press('Enter');
  await poll(async () => (await shownText()).match(/skin: 0.4|plyThickness: skin\}/g)?.length).toBe(3);
  expect(await count('.squiggly-error')()).toBe(0);

  await goTo(17, 1);
  await editor.page.keyboard.insertText('colour: red\n');
  await poll(count('.squiggly-error')).toBe(1);
});

test('a layup typed by hand is not swapped for a suggestion', async () => {
  await editor.open('typed.pgd', 'layers:\n  - layup:');
  await press('Control+End', 'Space');
  await editor.page.locator('.suggest-widget.visible').getByText('cross-ply').waitFor();
  await editor.page.keyboard.type('[0/90]', { delay: 20 });
  await press('Enter');
  await poll(shownText).toMatch(/layup: \[0\/90\]\n/);
});

test("a mesh file's groups complete as edges", async () => {
  const source = 'test/shapes/meshes/bracket-22.msh';
  editor.write('part.msh', readFileSync(source));
  await editor.open('meshed.pgd', 'geometry: {shape: mesh, file: part.msh}\nsupports:\n  ');
  await press('Control+End', 'Control+Space');
  await poll(() => editor.page.locator('.suggest-widget.visible .label-name').allInnerTexts()).toEqual(
    expect.arrayContaining(['all', 'root', 'bolt hole']),
  );
});
