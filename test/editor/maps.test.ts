import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COUPON, SANDWICH } from '../maps/cases';
import { acceptSave, openTab, savePlot, solveCase } from './steps';
import { useEditor } from './useEditor';

const editor = useEditor();
const $ = (selector) => editor.panel.locator(selector);
const captionOf = (id) => $(`#${id}`).getAttribute('aria-label');

/** Runs `steps` in a new window, whose workers start with some more code. */
async function withWorkerHook(code, steps) {
  const file = join(editor.extensionFolder, 'dist/worker.js');
  const worker = readFileSync(file, 'utf8');
  writeFileSync(file, `{ const { parentPort, workerData } = require('worker_threads'); ${code} }\n${worker}`);
  try {
    await editor.reload();
    await steps();
  } finally {
    writeFileSync(file, worker);
  }
}

const saved = async (id, ending) => readFileSync(await savePlot(editor, id, ending), 'utf8');

// It comes first, because the others change the worker's file, which drops the results that were kept.
test('the layers are filled unasked, and again after a reload', async () => {
  await solveCase(editor, 'filled.pgd', SANDWICH);
  await openTab(editor, 'Thickness');
  const isResolved = async () => !(await captionOf('profile-sxz')).includes('not resolved');
  await expect.poll(isResolved).toBe(true);
  await editor.reload();
  await expect.poll(isResolved, { timeout: 90_000 }).toBe(true);
  await $('#unresolved').waitFor({ state: 'hidden' });

  await editor.command('PGD: Export Results');
  await editor.pick('Probes');
  const rows = readFileSync(await acceptSave(editor, 'filled.csv'), 'utf8').match(/^clamp,profile.*/gm);
  expect(new Set(rows.map((row) => row.split(',').at(-1)))).toEqual(new Set(['false']));
});

test('every view marks the layers that cannot be resolved, and they are filled at a second try', async () => {
  await withWorkerHook(
    "if (workerData.role === 'mapping') throw new RangeError('out of memory');",
    async () => {
      await solveCase(editor, 'marked.pgd', COUPON.replace('y: 0.125, z: 0', 'y: 0.125, z: 0.1'));
      await $('#peaks').getByText('‡').first().waitFor();
      await $('#peaks [data-quantity=szz] .detail button').last().click();
      await $('#unresolved').getByText('ran out of memory').waitFor();
    },
  );
  expect(await captionOf('map')).toContain('hatched: not resolved');
  expect(await captionOf('profile')).toContain('dotted: not resolved');
  expect(await $('#readout').innerText()).toContain('(not resolved)');
  const table = await saved('map', 'csv');
  expect([/,not resolved$/m, /\d,$/m].map((row) => row.test(table))).toEqual([true, true]);
  expect(await saved('profile', 'svg')).toContain('dotted: not resolved');
  await openTab(editor, '3D');
  await expect.poll(() => captionOf('solid')).toContain('grey: not resolved');
  await openTab(editor, 'Thickness');
  expect(await captionOf('profile-szz')).toContain('dotted: not resolved');
  expect(await captionOf('profile-uz')).not.toContain('not resolved');
  await openTab(editor, 'Cut');
  expect(await captionOf('section')).toContain('hatched: not resolved');

  await $('#unresolved').getByRole('button', { name: 'Try again' }).click();
  await $('#unresolved').waitFor({ state: 'hidden' });
  expect(await captionOf('section')).not.toContain('not resolved');
  await openTab(editor, 'Summary');
  expect(await $('#peaks').innerText()).not.toContain('‡');
  await openTab(editor, 'Modes');
  await $('#mode-2 canvas').first().waitFor();
  expect(await $('#local-solves').innerText()).toContain('Local solve on');
  await openTab(editor, 'Convergence');
  expect(await captionOf('local-loops')).toContain('Local solve on');
});

test('Cancel gives the best answer so far, whose layers stay marked', async () => {
  // The solve waits in its first local solve until it is asked to stop.
  const pause = `let stop;
    parentPort.on('message', (job) => ({ stop } = job));
    const post = parentPort.postMessage.bind(parentPort);
    parentPort.postMessage = (reply, given) => {
      post(reply, given);
      if (reply.progress?.message.startsWith('Local solve')) while (Atomics.wait(stop, 0, 0, 50) === 'timed-out');
    };`;
  await withWorkerHook(pause, async () => {
    await editor.open('stopped.pgd', COUPON);
    await editor.command('PGD: Solve Case');
    await $('#activity')
      .getByText(/^Local solve/)
      .waitFor();
  });
  await $('#run').click();
  await $('#verdict').getByText('Not converged').waitFor();
  await openTab(editor, 'Summary');
  expect(await $('.notices.warning').innerText()).toContain('best answer so far');
  expect(await $('[data-probe=middle] [data-quantity=ux]').innerText()).toContain('±');
  await openTab(editor, 'Thickness');
  await $('#unresolved').getByText('The solve was stopped').waitFor();
});
