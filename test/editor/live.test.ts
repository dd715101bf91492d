import { expect, test } from 'vitest';
import { ENDLESS, PLATE, STRIP } from './cases';
import { numberOf, numbersIn } from './drawn';
import { openTab, retype, solveCase } from './steps';
import { useEditor } from './useEditor';

const editor = useEditor();
const $ = (selector) => editor.panel.locator(selector);
const shownText = async () =>
  (await editor.page.locator('.editor-instance .view-lines').first().innerText()).replace(/\s/g, ' ');

/** With ν = 0, and so slender that the middle rises 5 p L⁴ / (384 E I) = 156.25 / t³ mm. */
const BEAM = `units: mm
parameters:
  t: {value: 1 cm, from: 5 mm, to: 2 cm, step: 0.5}
geometry: {shape: strip, length: 1000}
materials: {steel: {E: 200 GPa, nu: 0, yield: 300}}
layers: [{material: steel, thickness: t}]
supports: {all: simple}
loads: [{face: bottom, pressure: 1 / 5000}]
probes: {centre: {x: 500}}
`;
const rise = (thickness) => 156.25 / thickness ** 3;

test('a sketch stands in while the solve runs, never looks like a verdict, and gives way to a whole list of faults', async () => {
  const judged = ENDLESS.replace(
    'nu23: 0.47',
    'nu23: 0.47, strength: {Xt: 2200, Xc: 1400, Yt: 60, Yc: 200, S12: 90}',
  );
  await editor.open('sketched.pgd', judged.replace('elements: 20', 'elements: 8'));
  await editor.command('PGD: Solve Case');
  await $('#run').getByText('Cancel').waitFor();
  expect(await $('h1').innerText()).toBe('Endless');
  await $('#provisional').waitFor();
  // An independent program gives 0.09253 mm.
  expect((await numberOf($('#rough-deflection .value'))) / -0.09253).toBeCloseTo(1, 1);
  expect(await $('body').innerText()).not.toMatch(/holds|Converged|±|Margin/);
  expect(await $('#verdict, .good').count()).toBe(0);
  await openTab(editor, 'Strength');
  await editor.panel.getByText('A provisional answer has no margins').waitFor();
  expect(await $('#envelope').getAttribute('aria-label')).toMatch(/First ply fails: \d\d+ points/);
  await openTab(editor, 'Fields');
  expect(await $('#map').getAttribute('aria-label')).toMatch(/^Provisional: uz/);
  await $('#run').click();
  await $('#cancelled').waitFor();
  expect(await $('#provisional').count()).toBe(1);

  const probes = Array.from({ length: 40 }, (_, k) => `  p${k}: {x: wrong${k}}\n`).join('');
  await retype(editor, STRIP.replace('probes:\n', `probes:\n${probes}`));
  await $('#run').click();
  await expect.poll(() => $('.notices.error li').count()).toBe(40);
  expect(await $('#banners').evaluate((list) => list.scrollHeight - list.clientHeight)).toBe(0);
  expect(await $('#provisional').count()).toBe(0);
});

test('a slider redraws as it moves, is solved on release, and is written back as one edit', async () => {
  await solveCase(editor, 'beam.pgd', BEAM);
  await openTab(editor, 'Fields');
  // The resolved maps redraw the status line when they arrive, which must be before it is watched.
  await $('#unresolved').waitFor({ state: 'hidden' });
  await $('#map').focus();
  await editor.page.keyboard.press('+');
  const reading = async (thickness) => (await numberOf($('#readout'))) / rise(thickness);
  const slider = $('[data-parameter=t]');
  const [box, map] = [await slider.boundingBox(), await $('#map').boundingBox()];
  const { mouse } = editor.page;
  await $('#standing').evaluate((line) => {
    window.said = [];
    new MutationObserver(() => window.said.push(line.firstChild?.textContent)).observe(line, {
      childList: true,
    });
  });
  await mouse.move(box.x + box.width / 3, box.y + box.height / 2);
  await mouse.down();
  await mouse.move(box.x + box.width + 20, box.y + box.height / 2, { steps: 8 });
  await expect.poll(() => reading(20)).toBeCloseTo(1, 2);
  expect(await $('.sliders output').innerText()).toBe('2 cm');
  expect(await $('#provisional').count()).toBe(1);
  await mouse.up();
  await $('#verdict:text-is("Converged")').waitFor();
  expect(await reading(20)).toBeCloseTo(1, 2);
  const said = await $('#standing').evaluate(() => [...new Set(window.said)]);
  expect(said.filter((words) => words !== 'Out of date')).toEqual(['Provisional', 'Converged']);
  expect((await $('#map').boundingBox()).y).toBe(map.y);

  // The hints beside the text are only ever of the text.
  await expect.poll(shownText).not.toContain('uz 0');
  expect(await shownText()).toContain('value: 1 cm');
  await $('#writeSliders').click();
  await expect.poll(shownText).toMatch(/value: 2 cm, from: 5 mm.*uz 0\.0195/);
  expect(await $('#verdict').count()).toBe(1);

  await editor.page.locator('.editor-instance .monaco-editor.focused').waitFor();
  await editor.page.keyboard.press('ControlOrMeta+z');
  await expect.poll(shownText).toContain('value: 1 cm');
  await expect.poll(() => reading(10)).toBeCloseTo(1, 2);
  await expect.poll(() => slider.inputValue()).toBe('1');

  await slider.press('Home');
  await expect.poll(() => reading(5)).toBeCloseTo(1, 2);
  await $('#resetSliders').click();
  await expect.poll(() => reading(10)).toBeCloseTo(1, 2);
});

test('with the setting, a case is solved as it is typed', async () => {
  editor.configure({ 'pgd.solveOnType': true });
  try {
    await solveCase(editor, 'typed.pgd', BEAM.replace('1 cm', '12 mm'));
    await retype(editor, BEAM.replace('1 cm', '8 mm'));
    const deflection = $('[data-probe=centre] [data-quantity=uz]');
    await expect.poll(async () => (await numberOf(deflection)) / rise(8)).toBeCloseTo(1, 2);
    expect(numbersIn(await deflection.innerText())).toHaveLength(2);
  } finally {
    editor.configure({});
  }
});

test('the Summary does not move as it fills', async () => {
  await editor.open('still.pgd', PLATE.replace('0.002', '0.02'));
  await editor.command('PGD: Preview Case');
  await $('#plan').waitFor();
  await $('main').evaluate((main) => {
    const tops = (window.tops = new Set());
    const note = () =>
      main.querySelector('#deflection') &&
      tops.add(main.querySelector('#probes').getBoundingClientRect().top);
    new MutationObserver(note).observe(main, { childList: true, subtree: true });
  });
  await $('#run').click();
  await $('#theory').waitFor();
  expect(await $('main').evaluate(() => window.tops.size)).toBe(1);
});
