// What becomes of a case's results as its file and its panel come and go.
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parseCase } from '../../src/case/parse';
import { STRIP } from './cases';
import { numberOf } from './drawn';
import { openTab, retype, solveCase, tabNamed } from './steps';
import { useEditor } from './useEditor';

const editor = useEditor();
const $ = (selector) => editor.panel.locator(selector);
const tab = (name) => tabNamed(editor, name);

/** In units of the clamped strip's. */
const deflection = async () => (await numberOf($('[data-probe=centre] [data-quantity=uz]'))) / 4.6726e-7;
const underLoad = (load) =>
  STRIP.replace('{z: 1}', `{z: ${load}}`).replace(/^title:.*/m, `title: Load ${load}`);

test('the panel follows the active case until it is pinned, and each case keeps its results and its view', async () => {
  await solveCase(editor, 'two.pgd', underLoad(2));
  await editor.open('three.pgd', underLoad(3));
  await tab('Results: three.pgd').waitFor();
  await $('#plan').waitFor();
  expect(await $('h1').innerText()).toBe('Load 3');
  await editor.command('PGD: Solve Case');
  await expect.poll(deflection).toBeCloseTo(3, 2);
  await openTab(editor, 'Fields');
  expect(await $('#cut').getAttribute('aria-label')).not.toContain('Previous run');

  await tab('two.pgd').click();
  await expect.poll(deflection).toBeCloseTo(2, 2);
  await tab('three.pgd').click();
  await $('#map').waitFor();

  await $('#pin').click();
  await tab('Pinned results: three.pgd').waitFor();
  await tab('two.pgd').click();
  await editor.command('PGD: Show Results');
  await tab('Results: two.pgd').waitFor();
  expect(await tab('Pinned results: three.pgd').count()).toBe(1);
});

test('results outlive their panel, a change of name and a reload, and still go out of date', async () => {
  await solveCase(editor, 'before.pgd', underLoad(4));
  await tab('Results: before.pgd').getByRole('button').click();
  await tab('Results: before.pgd').waitFor({ state: 'detached' });
  await editor.command('PGD: Show Results');
  await expect.poll(deflection).toBeCloseTo(4, 2);

  await editor.command('File: Reveal Active File in Explorer View');
  await editor.page
    .locator('.explorer-folders-view .monaco-list-row.focused', { hasText: 'before.pgd' })
    .waitFor();
  await editor.page.keyboard.press('F2');
  await editor.page.locator('.explorer-folders-view input').fill('after.pgd');
  await editor.page.keyboard.press('Enter');
  await tab('Results: after.pgd').waitFor();
  await editor.command('View: Close Primary Side Bar');
  await expect.poll(deflection).toBeCloseTo(4, 2);
  await retype(editor, underLoad(5));
  await $('#stale').waitFor();
  expect(await $('#verdict').count()).toBe(0);
  await $('#run').click();
  await expect.poll(deflection).toBeCloseTo(5, 2);
  await openTab(editor, 'Fields');

  await tab('after.pgd').click();
  await editor.page.keyboard.press('ControlOrMeta+s');
  await editor.page.locator('.tab.dirty').waitFor({ state: 'detached' });
  await editor.reload();
  await expect.poll(async () => (await numberOf($('#readout'))) / 4.6726e-7).toBeCloseTo(5, 1);
  expect(await $('#verdict').count()).toBe(1);
  await retype(editor, underLoad(6));
  await $('#stale').waitFor();
});

test('a new case is offered a plain name, and keeps its results when it is first saved', async () => {
  await editor.command('PGD: New Case');
  await editor.page.locator('.quick-input-box input[placeholder^=Choose]').fill('CC-UP');
  await editor.pick('Strip CC-UP');
  await editor.page.locator('.codelens-decoration a').getByText('Solve', { exact: true }).click();
  await expect.poll(deflection).toBeCloseTo(1, 3);
  await editor.page.locator('.editor-instance .view-lines').click();
  await editor.page.keyboard.press('ControlOrMeta+s');
  const name = editor.page.locator('.quick-input-box input');
  await expect.poll(() => name.inputValue()).toMatch(/[\\/]Untitled-1\.pgd$/);
  await editor.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await tab('Results: Untitled-1.pgd').waitFor();
  await tab('Untitled-1.pgd').waitFor();
  await expect.poll(() => $('#verdict').count()).toBe(1);
  expect(await deflection()).toBeCloseTo(1, 3);
  expect(readFileSync(`${editor.folder}/Untitled-1.pgd`, 'utf8')).toContain(STRIP);
});

test('results whose file is moved by another program lose their verdict, and Solve says why', async () => {
  await solveCase(editor, 'moved.pgd', underLoad(7));
  renameSync(join(editor.folder, 'moved.pgd'), join(editor.folder, 'elsewhere.pgd'));
  await tab('moved.pgd').getByRole('button').click();
  await $('#stale').waitFor();
  await $('#run').click();
  await editor.notifications.getByText('moved.pgd cannot be opened').waitFor();
});

test("the Marketplace's pages need no other file, and the manual opens offline with its pictures", async () => {
  const linksOf = (page) =>
    Array.from(
      readFileSync(page, 'utf8')
        .replace(/`[^`]*`/g, '')
        .matchAll(/\]\((?!https?:)([^)#]+)/g),
      ([, target]) => join(dirname(page), target),
    );
  const installed = (name) => join(editor.extensionFolder, name);
  expect(['readme.md', 'changelog.md'].map(installed).flatMap(linksOf)).toEqual([]);
  const [, example] = /```yaml\n([^`]*)/.exec(readFileSync(installed('readme.md'), 'utf8'));
  expect(parseCase(example).diagnostics).toEqual([]);
  const pages = readdirSync(installed('dist/manual'), { recursive: true }).filter((name) =>
    name.endsWith('.md'),
  );
  expect(pages.length).toBeGreaterThan(10);
  expect(
    pages
      .flatMap((page) => linksOf(join(installed('dist/manual'), page)))
      .filter((path) => !existsSync(path)),
  ).toEqual([]);

  await editor.command('PGD: Open Manual');
  await editor.panel.locator('a[data-href="docs/panel.md"]').first().click();
  const picture = editor.panel.locator('img[src*="panel.png"]');
  await expect
    .poll(() => picture.evaluate((image) => image.naturalWidth).catch(() => 0))
    .toBeGreaterThan(500);
});
