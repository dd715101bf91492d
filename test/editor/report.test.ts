// The views that the panel and the report share, in a plain browser, and the report on paper.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { version } from '../../package.json';
import { obtain } from '../../scripts/debian';
import { launchBrowser } from '../../scripts/vscode/browser';
import { csvCells } from '../../src/files/csvLine';
import { HOSTILE_NAMES } from './cases';
import {
  BLUE,
  curveOf,
  DEEP_BLUE,
  DEEP_RED,
  inkOf,
  middleOf,
  numberOf,
  numbersIn,
  ORANGE,
  patchOf,
  rangeOf,
} from './drawn';

const folder = mkdtempSync(join(tmpdir(), 'pgd-report-'));
const browser = await launchBrowser();
afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const written = new Map();

async function reportOf(text, command = 'export') {
  if (!written.has(text)) {
    const path = join(folder, String(written.size));
    writeFileSync(`${path}.pgd`, text);
    execFileSync(process.execPath, ['dist/cli.js', command, `${path}.pgd`, '--out', `${path}.html`], {
      stdio: 'pipe',
    });
    written.set(text, `${path}.html`);
  }
  const page = await browser.newPage({ viewport: { width: 800, height: 1200 }, colorScheme: 'light' });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(pathToFileURL(written.get(text)).href);
  const open = async (tab) => {
    await page.locator(`#tab-${tab}`).click();
    await page.locator(`main[aria-labelledby=tab-${tab}]`).waitFor();
  };
  const saved = async (id, ending) => {
    const button = page.locator(`figure:has(canvas#${id}) .tool`).getByText(ending, { exact: true });
    const [download] = await Promise.all([page.waitForEvent('download'), button.dispatchEvent('click')]);
    return readFileSync(await download.path(), 'utf8');
  };
  const table = async (id) => (await saved(id, 'CSV')).slice(1).trimEnd().split('\n').map(csvCells);
  return { page, $: (selector) => page.locator(selector), open, saved, table };
}

/**
 * A sandwich beam with ν = 0. Under a pressure p its core has a shear of p (L / 2 − x) / 21, the skins being 21 mm
 * apart. Under Nx they have a stress of Nx / 2, less the 0.5 % that the core takes.
 */
const SANDWICH = `title: "${HOSTILE_NAMES.title}"
units: mm
geometry: {shape: strip, length: 600}
materials:
  "${HOSTILE_NAMES.material}": {E: 70000, nu: 0, yield: 300}
  foam: {E: 35, nu: 0}
layers:
  - {material: "${HOSTILE_NAMES.material}", thickness: 1}
  - {material: foam, thickness: 20}
  - {material: "${HOSTILE_NAMES.material}", thickness: 1}
supports: {all: simple}
loadCases:
  "${HOSTILE_NAMES.probe}": [{running: {Nx: 402}}]
  pressed: [{face: top, pressure: 0.021}]
probes: {quarter: {x: 150}}
strength: {safetyFactor: 1.2}
solver: {tolerance: 0.05}
`;

test('the free-edge example opens on a cut at its edge, which zooms and can be drawn anywhere', async () => {
  const example = readFileSync('examples/free-edge-coupon.pgd', 'utf8');
  const { page, $, table } = await reportOf(`${example}solver: {tolerance: 0.1}`);
  const caption = () => $('#section').getAttribute('aria-label');
  await expect.poll(caption).toMatch(/^σxz from x.0\.2, y.0.in to x.0\.2, y.0\.03.in/);
  expect(await $('#readout abbr').count(), 'a quarter of a ply from the edge, the stress is resolved').toBe(
    0,
  );
  // Pipes and Pagano: σxz is odd in z, and gathers on the two ±45 interfaces, at the edge.
  const [above, below] = [
    await patchOf($('#section'), DEEP_RED),
    await patchOf($('#section'), DEEP_BLUE),
  ].map(middleOf);
  expect([above.y, below.y].map((y) => (y - 7) / 206).sort()).toEqual([
    expect.closeTo(0.25, 1),
    expect.closeTo(0.75, 1),
  ]);
  expect(Math.max(above.x, below.x)).toBeLessThan(110);

  // Across the width, σxz on the upper interface takes up the outer ply's shear: ∫ σxz dy = h σxy in size. Laminate
  // theory gives σxy = 1154 psi at this strain.
  await $('figure:has(#section)').getByText('Fit').dispatchEvent('click');
  await expect.poll(caption).toMatch(/y.0\.08.in/);
  const curve = (await table('along'))
    .filter(([name, y]) => name === 'This solution' && y <= 0.04)
    .map(([, y, value]) => [y, value].map(Number));
  const force = curve
    .slice(1)
    .reduce((sum, [y, value], k) => sum + ((y - curve[k][0]) * (value + curve[k][1])) / 2, 0);
  expect(Math.abs(force) / (0.005 * 1154)).toBeCloseTo(1, 1);

  const box = await $('#locator').boundingBox();
  await page.mouse.move(box.x + 0.4 * box.width, box.y + 60);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.6 * box.width, box.y + 80, { steps: 3 });
  await page.mouse.up();
  await expect.poll(() => $('#line').inputValue()).toBe('own');
  for (const [k, value] of [0.1, 0.03, 0.3, 0.05].entries()) {
    await $(`#end-${k}`).fill(String(value));
    await $(`#end-${k}`).press('Enter');
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await $('#component').selectOption('sxy');
  await expect.poll(caption).toMatch(/^σxy from x.0\.1, y.0\.03.in to x.0\.3, y.0\.05.in/);
  expect((await rangeOf($('#section'))).length).toBeGreaterThan(0);
  for (const [x, y, , ply, value] of (await table('section')).slice(1).map((row) => row.map(Number))) {
    expect(y).toBeCloseTo(0.02 + x / 10, 6);
    expect(value / 1154).toBeCloseTo(ply % 3 === 1 ? 1 : -1, 1);
  }
});

test('Strength gives the margins by ply and load case, and the envelope with the load cases on it', async () => {
  const { $, open, table } = await reportOf(SANDWICH);
  await open('strength');
  const margin = (ply) => numberOf($(`[data-layer="ply ${ply}"] td`).first());
  expect(await margin(3)).toBeCloseTo(300 / 200 / 1.2 - 1, 2);
  expect(await $('[data-layer="ply 2"]').innerText()).toContain('no strength data');
  const rows = await table('envelope');
  expect(rows[1].slice(1)).toEqual(['402', '0', HOSTILE_NAMES.probe]);
  const onAxis = (curve) => Number(rows.find(([name]) => name.startsWith(curve))[1]);
  expect([onAxis('First ply'), onAxis('With the safety')]).toEqual([
    expect.closeTo(603, 4),
    expect.closeTo(502.5, 4),
  ]);

  await $('[data-case=pressed] button').click();
  await $('h2').getByText('interface: pressed').waitFor();
  // The mean stress in a skin is p L² / (8 × 21) = 45 MPa, and at its face 22 / 21 of that.
  expect((1.2 * ((await margin(1)) + 1) * 45 * 22) / 21 / 300).toBeCloseTo(1, 1);
});

test('equal heights make a thin skin readable, and no reading falls outside the range', async () => {
  const { page, $, open, table } = await reportOf(SANDWICH);
  await $('#loadCase').selectOption('pressed');
  await open('thickness');
  await $('#equalPlies').click();
  // The shear rises through the skin to its value in the core: in a third of the height, not a twenty-second.
  const drawn = async () => curveOf(await inkOf($('#profile-sxz'), BLUE), 'y');
  await expect.poll(async () => Math.abs((await drawn())(1 / 6) - (await drawn())(0.5))).toBeCloseTo(0.5, 1);
  const inCore = (await table('profile-sxz')).filter(
    ([name, , z]) => name === 'This solution' && Math.abs(z) < 10,
  );
  expect(Math.max(...inCore.map(([, , z]) => z))).toBeGreaterThan(8);
  for (const [, value] of inCore) expect(Math.abs(value) / 0.15).toBeCloseTo(1, 1);

  for (const [tab, id] of [
    ['fields', '#map'],
    ['cut', '#section'],
  ]) {
    await open(tab);
    await $('#component').selectOption('mises');
    await expect.poll(() => $(id).getAttribute('aria-label')).toContain('σvM');
    const box = await $(id).boundingBox();
    const readings = new Set();
    for (let k = 0; k < 20; k++) {
      await page.mouse.move(box.x + box.width / 2 + k, box.y + (k / 20) * (box.height - 70));
      const [[value], [least, greatest]] = (await $('#readout, #readout + .note').allInnerTexts()).map(
        numbersIn,
      );
      readings.add(value);
      expect(value >= least && value <= greatest, `${value} in ${least} to ${greatest}`).toBe(true);
    }
    expect(readings.size).toBeGreaterThan(3);
  }
});

test('every plot saves its data, and a chart saves as SVG in which names stay text', async () => {
  const { page, $, open, saved, table } = await reportOf(SANDWICH);
  await $('#loadCase').selectOption('pressed');
  for (const tab of ['model', 'fields', 'cut', 'modes', 'laminate']) {
    await open(tab);
    const ids = await $('main .plot canvas:visible').evaluateAll((all) => all.map(({ id }) => id));
    expect(ids.length, tab).toBeGreaterThan(0);
    for (const id of ids.slice(0, 3)) {
      const [headings, ...rows] = await table(id);
      expect(rows.length, id).toBeGreaterThan(1);
      expect(new Set(rows.map(({ length }) => length)), id).toEqual(new Set([headings.length]));
    }
  }
  await $('#tab-summary').click();
  await $('#loadCase').selectOption(HOSTILE_NAMES.probe);
  await open('strength');
  expect(await saved('usage', 'CSV')).toContain(`'${HOSTILE_NAMES.probe}`);
  const drawn = await page.evaluate(
    (text) => {
      const svg = new DOMParser().parseFromString(text, 'image/svg+xml');
      const words = [...svg.querySelectorAll('text')].map(({ textContent }) => textContent);
      return {
        foreign: svg.querySelectorAll('parsererror, img, b, script').length,
        curves: svg.querySelectorAll('.curve path').length,
        words,
      };
    },
    await saved('envelope', 'SVG'),
  );
  expect(drawn).toEqual({
    foreign: 0,
    curves: 2,
    words: expect.arrayContaining([HOSTILE_NAMES.probe, 'Nx (N/mm)']),
  });
});

test('Model draws a varying load as it varies, and a free part says what its deflection is measured from', async () => {
  const { $, open } = await reportOf(`units: mm
geometry: {shape: rectangle, length: 100, width: 50}
materials: {steel: {E: 200 GPa, nu: 0.3}}
layers: [{material: steel, thickness: 2}]
loads:
  - {face: top, pressure: 0.01 * cos(2 * pi * x / length)}
  - {edge: right, traction: {x: (y - 25)^2 / 100}}
  - {edge: left, traction: {x: -(y - 25)^2 / 100}}
solver: {method: kirchhoff}`);
  await expect.poll(() => $('#deflection').innerText()).toContain('Measured from the mean position');
  await open('model');
  expect(await $('#loads').innerText()).toContain('varies, from about −0.01 to 0.01 MPa along z');
  const [ink, { width }] = [await inkOf($('#plan'), ORANGE, { reach: 60 }), await $('#plan').boundingBox()];
  const rows = ink.filter(([x]) => x > 0.93 * width).map(([, y]) => y);
  const [top, bottom] = [Math.min(...rows), Math.max(...rows)];
  // Only near the corners do the arrows on the edge reach so far.
  expect(rows.filter((y) => Math.abs(2 * y - top - bottom) < 0.4 * (bottom - top))).toEqual([]);
  expect(bottom - top).toBeGreaterThan(200);
});

test('a study over lists of loads numbers them, and spells them out under its plot', async () => {
  const lists = '[[{face: top, pressure: 0.001}], [{face: top, pressure: 0.002, patch: {x: [0, 300]}}]]';
  const text = `${SANDWICH.replace(/^loadCases:[^]*?^probes/m, 'loads: [{face: top, pressure: 1}]\nprobes')}study: {vary: {loads: ${lists}}}`;
  const { $, table } = await reportOf(text, 'study');
  await $('#value-key').waitFor();
  expect((await table('study')).map((row) => row[1])).toEqual(['loads', 'no. 1', 'no. 2']);
  expect(await $('#value-key tr').last().innerText()).toMatch(/^loads no\. 2\s.*patch/);
});

test('the report prints whole on A4, as a calculation note, in black on white', async () => {
  expect(obtain(['poppler-utils'], ['pdftotext', '-v']), 'pdftotext, from Poppler, is needed').toBe(true);
  const { page, $, open } = await reportOf(SANDWICH);
  await page.emulateMedia({ colorScheme: 'dark' });
  await open('laminate');
  await page.evaluate(() =>
    addEventListener('beforeprint', () => {
      const plots = [...document.querySelectorAll('#note .plot canvas')].filter((plot) => plot.offsetParent);
      const isDrawn = (plot) =>
        plot.getContext('2d').getImageData(0, 0, plot.width, plot.height).data.some(Boolean);
      window.printed = { ink: getComputedStyle(document.body).color, plots: plots.map(isDrawn) };
    }),
  );
  const path = join(folder, 'note.pdf');
  await page.pdf({ path, preferCSSPageSize: true });
  const { ink, plots } = await page.evaluate(() => window.printed);
  expect(Math.max(...numbersIn(ink))).toBeLessThan(64);
  // The model, two of strength, three of the displacement, the load factor, two of the cut, and the profiles of σxx and ux.
  expect(plots).toEqual(new Array(11).fill(true));
  const run = (program, ...words) => execFileSync(program, words, { encoding: 'utf8' });
  expect(run('pdfinfo', path)).toContain('(A4)');
  expect(run('pdfimages', '-list', path)).toContain(' image ');
  const text = run('pdftotext', '-layout', path, '-').normalize('NFKC').replace(/\s+/g, ' ');
  for (const part of [
    HOSTILE_NAMES.title,
    `Program PGD ${version}`,
    /Written \d{4}-\d\d-\d\d \d\d:\d\d UTC/,
    /Load cases .* 0\.2\d+ ± 0\.\d+ .* pressed \d\.\d+ ± /,
    /Warnings .* Assumptions .* not checked: foam/,
    /Loads: pressed .* Stack: 3 plies, 22 mm/,
    /Margins by ply .* Failure envelope .* Peak stresses .* Cut through/,
    /The case .* strength: \{safetyFactor: 1\.2\} \d+\. solver: \{tolerance: 0\.05\}/,
  ])
    expect(text).toMatch(part);
  expect(await $('#note').count()).toBe(0);
});

/** The text of the note that a page prints, and the description of each of its plots. */
async function noteOf(page) {
  await page.locator('#view').waitFor();
  await page.evaluate(() =>
    addEventListener('beforeprint', () => {
      const plots = [...document.querySelectorAll('#note .plot canvas')].filter((plot) => plot.offsetParent);
      window.printed = {
        text: document.querySelector('#note').innerText,
        plots: plots.map((plot) => plot.ariaLabel),
      };
    }),
  );
  await page.pdf();
  return page.evaluate(() => window.printed);
}

const example = (name) => readFileSync(`examples/${name}.pgd`, 'utf8');

test("the coupon's note plots its free edge, and the cut that is on the screen", async () => {
  const { page, $ } = await reportOf(example('free-edge-coupon'));
  await $('#component').selectOption('szz');
  await $('#line').selectOption('y');
  const { text, plots } = await noteOf(page);
  expect(text).toMatch(/Cut through the probe at the free edge[^]*The cut that was on the screen/);
  expect(plots).toContainEqual(expect.stringMatching(/^σxz from x\s0\.2, y\s0\sin to x\s0\.2, y\s0\.03\sin/));
  expect(plots).toContainEqual(expect.stringMatching(/^σzz from x\s0\.2, y\s0\sin to x\s0\.2, y\s0\.08\sin/));
});

test('a note gives the load factor at the first failure, and profiles that are not mesh-dependent', async () => {
  const { page } = await reportOf(example('cured-coupon'));
  const { text } = await noteOf(page);
  const [, read, lowest] = text.match(/Load factor = (\S+) at[^]*?The lowest in the part is (\S+)\./);
  expect(read / lowest).toBeCloseTo(1, 1);
  expect(text).toMatch(/Through the thickness beside the first failure, x\s\S+, y\s(0\.25|11\.75)\smm/);
  expect(text).not.toMatch(/so close to a singular place/);
});

test('a note has every mode and every constant, and no curve of noise', async () => {
  const constants = 'nu23: 0.47\n    density: 1580 kg/m^3\n    alpha1: -0.5 ppm/K\n    alpha2: 28 ppm/K';
  const { page } = await reportOf(
    `${example('shear-panel').replace('nu23: 0.47', constants)}vibration: {count: 2}\n`,
  );
  const { text, plots } = await noteOf(page);
  expect(text.match(/(Buckling|Vibration) mode \d:/g)).toEqual([
    'Buckling mode 1:',
    'Buckling mode 2:',
    'Buckling mode 3:',
    'Vibration mode 1:',
    'Vibration mode 2:',
  ]);
  expect(text).toMatch(/density\s+α1\s+α2\s+α3\s+carbon\s+1\.58×10⁻⁹\s+−5×10⁻⁷\s+2\.8×10⁻⁵\s+2\.8×10⁻⁵/);
  // An even shear causes no transverse stress.
  expect(text).toMatch(/zero within their error, and are not plotted: σxz, σyz, σzz/);
  expect(plots.filter((label) => /^σ[xyz]z|≈ 0/.test(label))).toEqual([]);
});
