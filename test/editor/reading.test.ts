// Views that could mislead a reader, in real VS Code.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { csvCells } from '../../src/files/csvLine';
import { STRIP } from './cases';
import { numberOf, numbersIn, rangeOf } from './drawn';
import { openTab, savePlot, solveCase } from './steps';
import { useEditor } from './useEditor';

const editor = useEditor();
const $ = (selector) => editor.panel.locator(selector);
const example = (name) => readFileSync(`examples/${name}.pgd`, 'utf8');

async function savedRows(id) {
  const path = await savePlot(editor, id, 'csv');
  return { path, rows: readFileSync(path, 'utf8').trim().split('\n').slice(1).map(csvCells) };
}

test('the shear panel: a buckling mode has no jump, saved plots name it, and the load factor has no false height', async () => {
  await solveCase(editor, 'web.pgd', example('shear-panel'));
  await openTab(editor, 'Shapes');
  await $('#shape-1').click();
  // In a thin plate, ux is linear in z. Away from the peak it is small, and passes through zero on the mid-plane.
  const { width, height } = await $('#shape').boundingBox();
  await $('#shape').click({ position: { x: 0.45 * width, y: 0.3 * height } });
  await expect.poll(async () => (await rangeOf($('#shape-ux')))[1]).toBeGreaterThan(2e-3);
  const { path, rows } = await savedRows('shape-ux');
  expect(path).toMatch(/web-shape-ux-Buckling-mode-2-at-x-[\d.]+-y-[\d.]+-mm\.csv$/);
  const slopes = rows.filter(([, , z]) => Math.abs(z) > 1e-6).map(([, ux, z]) => ux / z);
  for (const slope of slopes) expect(slope / slopes[0]).toBeCloseTo(1, 0);
  expect(readFileSync(await savePlot(editor, 'shape-uz', 'svg'), 'utf8')).toMatch(/Buckling mode 2, at x/);

  // A tooltip would change the picture.
  const plain = readFileSync(await savePlot(editor, 'shape-uy', 'png', 'plain.png'));
  await $('#shape-uy').press('ArrowRight');
  expect(readFileSync(await savePlot(editor, 'shape-uy', 'png', 'hovered.png')).equals(plain)).toBe(true);

  await openTab(editor, 'Fields');
  await $('#component').selectOption('loadFactor');
  await expect
    .poll(() => $('#readout').innerText())
    .toMatch(/^Load factor = 8\.40 at x\s\S+, y\s\S+\smm, over the whole thickness$/);
  await $('#allPlies').click();
  await expect.poll(() => $('#readout').innerText()).toMatch(/mm, in ply 8$/);

  await $('#map').focus();
  for (let step = 0; step < 6; step++) await editor.page.keyboard.press('+');
  await openTab(editor, 'Summary');
  await $('#deflection button').click();
  // The whole map shows both signs of uy, and a magnified corner would show one.
  const colours = () =>
    $('#map').evaluate((canvas) => {
      const pixel = (part) =>
        canvas.getContext('2d').getImageData(part * canvas.width, canvas.height / 3, 1, 1).data;
      return [0.25, 0.8].map((part) => Math.sign(pixel(part)[0] - pixel(part)[2]));
    });
  await expect.poll(colours).toEqual([1, -1]);
});

test('each load case has its own history, and its shares add up to the whole', async () => {
  const text = `units: mm
geometry: {shape: strip, length: 40}
materials: {ply: {E1: 140000, E2: 10000, G12: 5000, nu12: 0.3, nu23: 0.47, alpha1: 0, alpha2: 3e-5}}
layers: [{material: ply, layup: "[0/90]s", plyThickness: 1}]
supports: {all: simple}
loadCases:
  pulled: [{running: {Nx: 100}}]
  pressed: [{running: {Nx: 50}}, {face: top, pressure: 1}]
  dented: [{face: bottom, pressure: 1, patch: {x: [10, 14]}}]
  mixed: [{running: {Nx: 70}}, {face: top, pressure: 2}, {face: bottom, pressure: 5, patch: {x: [10, 14]}}]
`;
  await solveCase(editor, 'cases.pgd', text);
  const histories = [];
  for (const name of ['pressed', 'mixed']) {
    await $('#loadCase').selectOption(name);
    await openTab(editor, 'Modes');
    const shares = (await $('.mode .share').allInnerTexts()).map((share) =>
      share.startsWith('<') ? 0 : numbersIn(share)[0],
    );
    expect(Math.abs(shares.reduce((a, b) => a + b) - 100)).toBeLessThan(0.2);
    await openTab(editor, 'Convergence');
    histories.push(await $('#enrichment').getAttribute('aria-label'));
  }
  expect(histories).toEqual([
    expect.not.stringContaining('loading'),
    expect.stringMatching(/loading 1.*loading 2/),
  ]);
  expect((await savedRows('enrichment')).path).toMatch(/enrichment-load-case-mixed\.csv$/);
});

test('on the published strip, Convergence and Modes show what the block gains over standard PGD', async () => {
  await solveCase(editor, 'thin.pgd', STRIP.replace('S: 20', 'S: 1000'));
  await openTab(editor, 'Convergence');
  await expect.poll(() => $('#enrichment').getAttribute('aria-label')).toContain('Standard PGD alone');
  expect(await $('main').innerText()).not.toContain('Tolerance');
  const { rows } = await savedRows('enrichment');
  const errorOf = (curve) => Number(rows.find(([label]) => label.startsWith(curve))[2]);
  // Without a change of thickness, the strip is too stiff by the part k. One product recovers the part 2/7 of that, which is
  // the squared cosine between the deflection x² (1 - x)² and its curvature.
  const k = (0.3 / 0.7) ** 2;
  expect(errorOf('Standard')).toBeCloseTo(Math.sqrt(1 - (1 - k) / (1 - (2 / 7) * k)), 2);
  expect(errorOf('The block')).toBeLessThan(0.03);
  await openTab(editor, 'Modes');
  expect(await $('#mode-2').innerText()).toMatch(
    /Poisson corrector[^]*without it the part would be too stiff/,
  );
  expect(await numberOf($('#mode-2 .share'))).toBeCloseTo(100 * k, 0);
});

test("a study's point has its own Model and Laminate", async () => {
  await editor.open('points.pgd', `${STRIP}study: {vary: {S: [10, 40]}}\n`);
  await editor.command('PGD: Run Study');
  await $('#progress')
    .getByText(/^2 points$/)
    .waitFor();
  await $('#study').press('ArrowRight');
  await $('#study').press('Enter');
  await $('#point').getByText('Solved with S = 10').waitFor();
  for (const tab of ['Model', 'Laminate']) {
    await openTab(editor, tab);
    await $('#point').getByText('Drawn with S = 10').waitFor();
  }
  await openTab(editor, 'Model');
  expect(await $('main').innerText()).toMatch(/Stack: 1 ply, 0\.1\sm/);
  await editor.command('PGD: Solve Case');
  await $('#verdict').waitFor();
  await openTab(editor, 'Model');
  await expect.poll(() => $('main').innerText()).toMatch(/Stack: 1 ply, 0\.05\sm/);
});

test("the coupon's shear stress is not marked where a probe resolves it, and 3D shows it", async () => {
  await solveCase(editor, 'coupon.pgd', example('free-edge-coupon'));
  await $('#section').waitFor();
  await $('#unresolved').waitFor({ state: 'hidden' });
  expect(await $('#readout').innerText()).toMatch(/^σxz = 9[67]\d/);
  expect(await $('#readout .singular').count()).toBe(0);
  await openTab(editor, 'Thickness');
  await $('#y').fill('0');
  await $('#y').press('Enter');
  await $('.notices.warning').getByText('depend on its mesh').waitFor();
  await openTab(editor, '3D');
  await expect.poll(async () => (await rangeOf($('#solid')))[1]).toBeGreaterThan(1000);
});

test('no table is cut off in a panel 376 pixels wide', async () => {
  await solveCase(editor, 'narrow.pgd', example('open-hole'));
  const { page } = editor;
  const size = page.viewportSize();
  const widthOf = () => $('html').evaluate(() => innerWidth);
  try {
    await page.setViewportSize({ ...size, width: size.width - 2 * ((await widthOf()) - 376) });
    await expect.poll(async () => Math.abs((await widthOf()) - 376)).toBeLessThan(3);
    for (const tab of ['Summary', 'Strength', 'Model', 'Laminate']) {
      await openTab(editor, tab);
      await $('table').first().waitFor();
      const cutOff = await $('.scroller').evaluateAll((all) =>
        all
          .filter((holder) => holder.scrollWidth > holder.clientWidth + 1)
          .map((holder) => holder.firstChild.id),
      );
      expect(cutOff, tab).toEqual([]);
    }
  } finally {
    await page.setViewportSize(size);
  }
});
