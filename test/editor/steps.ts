import { basename, join } from 'node:path';
import { expect } from 'vitest';
import type { Editor } from '../../scripts/vscode/editor';

export async function solveCase(editor: Editor, name: string, text: string) {
  await editor.open(name, text);
  await editor.command('PGD: Solve Case');
  await editor.panel.locator('#verdict').waitFor();
}

export async function openTab(editor: Editor, name: string) {
  await editor.panel.getByRole('tab', { name, exact: true }).click();
  await editor.panel.getByRole('tab', { name, exact: true, selected: true }).waitFor();
  await editor.panel.getByText('Loading…').waitFor({ state: 'detached' });
}

/** Replaces the whole text by typing over it, and does not save. */
export async function retype(editor: Editor, text: string) {
  await editor.page.locator('.tab', { hasText: /^\S+\.pgd$/ }).click();
  await editor.page.locator('.editor-instance .monaco-editor.focused').waitFor();
  await editor.page.keyboard.press('ControlOrMeta+a');
  await editor.page.locator('.editor-instance .selected-text').first().waitFor();
  await editor.page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, text);
  await editor.page.locator('.tab.dirty').waitFor();
}

export async function cursorLine(editor: Editor) {
  const status = await editor.page.locator('[id="status.editor.selection"]').innerText();
  return Number(/Ln (\d+)/.exec(status)[1]);
}

export const lineOf = (text: string, words: string) =>
  text.split('\n').findIndex((line) => line.includes(words)) + 1;

/** Accepts the name that the save dialog offers, which must be this one, and gives the file's path. */
export async function acceptSave(editor: Editor, name: string) {
  const path = join(editor.folder, name);
  const offered = (expected) => document.querySelector('.quick-input-box input')?.value === expected;
  await editor.page.waitForFunction(offered, path);
  await editor.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await editor.notifications.getByText(`Wrote ${path}`).waitFor();
  await editor.command('Notifications: Clear All Notifications');
  return path;
}

/** Saves a plot, under the name that is offered or under `name`, and gives the file's path. */
export async function savePlot(editor: Editor, id: string, ending: string, name?: string) {
  const tools = editor.panel.locator(`figure:has(canvas#${id}) .tool`);
  await tools.getByText(ending.toUpperCase(), { exact: true }).dispatchEvent('click');
  const input = editor.page.locator('.quick-input-box input');
  await expect.poll(() => input.inputValue()).toMatch(new RegExp(`${id}.*\\.${ending}$`));
  if (name) await input.fill(join(editor.folder, name));
  return acceptSave(editor, name ?? basename(await input.inputValue()));
}

export const tabNamed = (editor: Editor, name: string) =>
  editor.page.locator('.tabs-container .tab').filter({ has: editor.page.getByText(name, { exact: true }) });
