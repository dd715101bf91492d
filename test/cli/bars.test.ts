import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { csvCells } from '../../src/files/csvLine';

const cwd = mkdtempSync(join(tmpdir(), 'pgd-bars-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const pgd = (command) =>
  execFileSync(process.execPath, [resolve('dist/cli.js'), ...command.split(' ')], { cwd, encoding: 'utf8' });

function firstRow(name) {
  const [header, cells] = readFileSync(join(cwd, name), 'utf8').split(/\r?\n/, 2).map(csvCells);
  return Object.fromEntries(header.map((column, k) => [column, cells[k]]));
}

writeFileSync(
  join(cwd, 'beam.pgd'),
  `units: mm
parameters: {p: 0.001}
geometry: {shape: strip, length: 100}
materials: {steel: {E: 200000, nu: 0, yield: 300}}
layers: [{material: steel, thickness: 1}]
supports: {all: simple}
loads: [{face: top, pressure: p}]
probes: {centre: {x: 50, z: bottom}}
study: {vary: {p: [0.001, 0.002]}}
`,
);

/** Timoshenko and Goodier, article 22: p (3 L² / 4 t² + 1 / 5). */
const STRESS = 0.001 * (7500 + 0.2);

function expectToHold(truth, value, bar) {
  expect(Math.abs(Number(value) - truth)).toBeLessThanOrEqual(Number(bar));
  expect(Number(bar)).toBeLessThan(0.02 * truth);
}

it('the command prints each value and the load factor with a bar, to the same digit', () => {
  const printed = pgd('solve beam.pgd');
  const [, value, bar] = /^sxx \(MPa\) +(\S+) ± (\S+)$/m.exec(printed);
  expectToHold(STRESS, value, bar);
  expect(value.split('.')[1]).toHaveLength(bar.split('.')[1].length);
  expectToHold(300 / STRESS, .../First failure at (\S+) ± (\S+)/.exec(printed).slice(1));
});

it("the CSV has a probe's bars", () => {
  pgd('export beam.pgd --out probes.csv');
  const row = firstRow('probes.csv');
  expectToHold(STRESS, row.sxx, row['error.sxx']);
});

it('a study prints bars, and keeps them in its table', () => {
  expect(pgd('study beam.pgd --out study.csv')).toMatch(/40\.0\d* ± 0\.\d+/);
  const row = firstRow('study.csv');
  expectToHold(STRESS, row['centre.sxx'], row['centre.error.sxx']);
  expectToHold(300 / STRESS, row.loadFactor, row['loadFactor.error']);
});
