// Results are stored by the text that was solved, so they are neither lost nor given to another part.
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ENDLESS, STRIP } from './cases';
import { numberOf } from './drawn';
import { retype, solveCase, tabNamed } from './steps';
import { useEditor } from './useEditor';

// An untitled case outlives a reload only with hot exit.
const editor = useEditor({
  settings: { 'files.hotExit': 'onExitAndWindowClose', 'files.trimTrailingWhitespace': true },
});
const $ = (selector) => editor.panel.locator(selector);
const tab = (name) => tabNamed(editor, name);

/** In units of the clamped strip's. */
const deflection = async () => (await numberOf($('[data-probe=centre] [data-quantity=uz]'))) / 4.6726e-7;
const underLoad = (load) => STRIP.replace('{z: 1}', `{z: ${load}}`);

async function close(name) {
  await tab(name).getByRole('button').click();
  await tab(name).waitFor({ state: 'detached' });
}

async function expectResultsOf(load) {
  // After a reload, this shows that the extension is active again.
  await editor.page.locator('.codelens-decoration a').getByText('Solve', { exact: true }).waitFor();
  await editor.command('PGD: Show Results');
  await expect.poll(deflection).toBeCloseTo(load, 2);
  await $('#verdict').waitFor();
}

async function saveAs(name) {
  const input = editor.page.locator('.quick-input-box input');
  await expect.poll(() => input.inputValue()).toMatch(/\.pgd$/);
  await input.fill(join(editor.folder, name));
  await editor.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await tab(name).waitFor();
}

test('results follow a rename with the editor closed and a Save As, and not the name that the file had', async () => {
  await solveCase(editor, 'first.pgd', underLoad(2));
  await close('Results: first.pgd');
  await close('first.pgd');
  renameSync(join(editor.folder, 'first.pgd'), join(editor.folder, 'second.pgd'));
  await editor.open('first.pgd', underLoad(3));
  await editor.command('PGD: Show Results');
  await editor.panel.getByText('Solve the case to see its results here.').waitFor();
  await close('Results: first.pgd');
  await close('first.pgd');

  await editor.open('second.pgd', readFileSync(join(editor.folder, 'second.pgd')));
  await expectResultsOf(2);
  await close('Results: second.pgd');
  await editor.command('File: Save As...');
  await saveAs('third.pgd');
  await editor.reload();
  await tab('third.pgd').click();
  await expectResultsOf(2);
});

test('new cases have their own titles, and one keeps its results through a reload and its first save', async () => {
  for (const [query, label] of [
    ['Metal', 'Metal plate'],
    ['CC-UP', 'Strip CC-UP'],
  ]) {
    await editor.command('PGD: New Case');
    await editor.page.locator('.quick-input-box input[placeholder^=Choose]').fill(query);
    await editor.pick(label);
    await editor.page.locator('.tabs-container .tab.active', { hasText: `# ${label}` }).waitFor();
  }
  await editor.command('PGD: Solve Case');
  await expect.poll(deflection).toBeCloseTo(1, 3);
  await close('Results: Untitled-2');
  await editor.reload();
  await editor.page.locator('.editor-instance .view-lines', { hasText: 'CC-UP' }).click();
  await editor.page.keyboard.press('ControlOrMeta+s');
  await saveAs('saved.pgd');
  await expectResultsOf(1);
});

test('undoing an edit whose solve was cancelled brings the results back, and closing the panel says that it cancels', async () => {
  await solveCase(editor, 'undone.pgd', underLoad(4));
  await retype(editor, ENDLESS.replace('elements: 20', 'elements: 8'));
  await editor.command('PGD: Solve Case');
  await $('#provisional').waitFor();
  await $('#run').getByText('Cancel').click();
  await $('#cancelled').waitFor();
  await editor.page.locator('.editor-instance .view-lines').click();
  await editor.page.keyboard.press('ControlOrMeta+z');
  await $('#verdict').waitFor();
  expect(await deflection()).toBeCloseTo(4, 2);
  expect(await $('#cancelled').count()).toBe(0);

  await retype(editor, ENDLESS);
  await editor.command('PGD: Solve Case');
  await $('#run').getByText('Cancel').waitFor();
  await close('Results: undone.pgd');
  await editor.notifications.getByText('Closing the panel cancelled the solve of undone.pgd.').waitFor();
});

test("a slider's trial outlives a reload, and leaves the results of the text stored", async () => {
  const text = underLoad('load').replace(
    'parameters:\n',
    'parameters:\n  load: {value: 5, from: 1, to: 9}\n',
  );
  await solveCase(editor, 'tried.pgd', text);
  await $('[data-parameter=load]').press('End');
  await expect.poll(deflection).toBeCloseTo(9, 2);
  await editor.reload();
  await expect.poll(deflection).toBeCloseTo(9, 2);
  expect(await $('[data-parameter=load]').inputValue()).toBe('9');
  await close('Results: tried.pgd');
  await editor.reload();
  await tab('tried.pgd').click();
  await expectResultsOf(5);
});

test("the walkthrough's buttons work in their order", async () => {
  // The walkthrough has a webview of its own.
  const $ = (selector) =>
    editor.page
      .frameLocator('iframe.webview.ready[src*=".pgd"]')
      .frameLocator('#active-frame')
      .locator(selector);
  await editor.command('Welcome: Open Walkthrough...');
  await editor.pick('Get Started with PGD');
  const step = async (title, button) => {
    await editor.page.locator('.tabs-container .tab', { hasText: /Walkthrough|Welcome/ }).click();
    await editor.page.locator('.getting-started-step .step-title', { hasText: title }).click();
    await editor.page.locator('.getting-started-step.expanded .monaco-button', { hasText: button }).click();
  };
  await step('Start a case', 'New Case');
  await editor.page.locator('.quick-input-box input[placeholder^=Choose]').fill('SS-UP');
  await editor.pick('Strip SS-UP');
  await editor.page.locator('.tabs-container .tab', { hasText: '# Strip SS-UP' }).waitFor();
  await step('Make it your part', 'Preview Case');
  await $('#plan').waitFor();
  await step('Solve it', 'Solve Case');
  await $('#verdict').waitFor();
  await step('Sweep a parameter', 'Run Study');
  await $('.notices.error').getByText('The case has no study section').waitFor();
  expect(await editor.notifications.getByText('Open a .pgd case first').count()).toBe(0);
  await close('Results: Untitled-1');
});
