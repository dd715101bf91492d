import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inkOf, middleOf, numberOf, numbersIn, ORANGE } from './drawn';
import { openTab, solveCase } from './steps';
import { useEditor } from './useEditor';

const editor = useEditor();
const $ = (selector) => editor.panel.locator(selector);

/** Steel of 2 mm that yields at 300 MPa. Under Nx alone its stress is Nx / 2, and its E is 200 GPa in every direction. */
const PANEL = `units: mm
geometry: {shape: rectangle, length: 100, width: 50}
materials: {steel: {E: 200 GPa, nu: 0.3, yield: 300 MPa, density: 7850 kg/m^3}}
layers: [{material: steel, thickness: 2}]
loadCases:
  light: [{running: {Nx: 100}}]
  heavy: [{running: {Nx: -250}}]
strength: {safetyFactor: 2}
`;

test('the margins are in order, each opens its fields, and the laminate has its view', async () => {
  await solveCase(editor, 'panel.pgd', PANEL);
  const rows = await $('#load-cases [data-case]').allInnerTexts();
  expect(rows.map((row) => [row.split(/\s/)[0], numbersIn(row)[0]])).toEqual([
    ['heavy', expect.closeTo(300 / 125 / 2 - 1, 2)],
    ['light', expect.closeTo(300 / 50 / 2 - 1, 2)],
  ]);
  await $('[data-case=light] button').click();
  await expect.poll(() => numberOf($('#readout'))).toBeCloseTo(6, 2);
  await $('#component').selectOption('mises');
  await expect.poll(() => numberOf($('#readout'))).toBeCloseTo(50, 2);
  await $('#loadCase').selectOption('heavy');
  await expect.poll(() => numberOf($('#readout'))).toBeCloseTo(125, 2);

  await openTab(editor, 'Laminate');
  expect(await numberOf($('#mass'))).toBeCloseTo(15.7, 2);
});

test('Model draws a pin on the side of the hole that it bears on', async () => {
  const bolt = readFileSync('examples/bolt-bearing.pgd', 'utf8');
  const pulled = (force) =>
    `${bolt.slice(0, bolt.indexOf('\nloads:'))}\nloads: [{edge: hole1, bearing: {y: ${force}}}]\n`;
  const rows = [];
  for (const force of [100, -100]) {
    await editor.open(`pin${force}.pgd`, pulled(force));
    await editor.command('PGD: Preview Case');
    await expect.poll(async () => (await inkOf($('#plan'), ORANGE)).length).toBeGreaterThan(20);
    rows.push(middleOf(await inkOf($('#plan'), ORANGE)).y);
    await editor.command('View: Close All Editors');
  }
  expect(rows[1] - rows[0]).toBeGreaterThan(20);
});
