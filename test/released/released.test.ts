// What 0.1.0 released, as that version wrote it. Nothing in 0.1.0/ may be changed to make a test pass.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import manifest from '../../package.json';
import { csvCells } from '../../src/files/csvLine';
import * as library from '../../src/index';
import released from './0.1.0/interface.json';
import { fieldsOf } from './fieldsOf';

let cwd;
beforeEach(() =>
  cpSync('test/released/0.1.0', (cwd = mkdtempSync(join(tmpdir(), 'pgd-'))), { recursive: true }),
);
afterEach(() => rmSync(cwd, { recursive: true }));

const pgd = (line) =>
  spawnSync(process.execPath, [resolve('dist/cli.js'), ...line.split(' ')], { cwd, encoding: 'utf8' });
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const missingFrom = (now, before) => before.filter((one) => !now.includes(one));

function records(name) {
  const [header, ...lines] = read(name).trimEnd().split('\n').map(csvCells);
  return lines.map((cells) => Object.fromEntries(header.map((column, i) => [column, cells[i]])));
}

test('its examples and templates are accepted', () => {
  const cases = readdirSync(join(cwd, 'cases')).map((name) => `cases/${name}`);
  expect(pgd(`check ${cases.join(' ')}`)).toMatchObject({ status: 0, stderr: '' });
});

test('its examples solve, with every JSON field', () => {
  const fields = released.examples.flatMap((name) => {
    const { status, stdout } = pgd(`solve cases/${name} --json --memory 3000 --set solver.tolerance=0.2`);
    expect(status, name).toBe(0);
    return fieldsOf(JSON.parse(stdout));
  });
  expect(missingFrom(fields, released.json)).toEqual([]);
  const study = JSON.parse(pgd('study sweep.pgd --json --jobs 1').stdout);
  expect(missingFrom(fieldsOf(study), released.studyJson)).toEqual([]);
}, 300_000);

test('its exports keep their columns, arrays and keywords', () => {
  for (const ending of ['csv', 'vtu', 'inp', 'html'])
    expect(pgd(`export cases/strip-cc-up.pgd --out a.${ending}`).status).toBe(0);
  expect(read('a.csv').slice(0, released.csvColumns.length)).toBe(released.csvColumns);
  for (const name of released.vtuArrays) expect(read('a.vtu')).toContain(` Name="${name}"`);
  for (const keyword of released.inpKeywords) expect(read('a.inp')).toContain(keyword);
  expect(read('a.html')).toContain('<title>Strip CC-UP');
});

test('its commands, settings, functions and types are there', () => {
  const { commands, configuration } = manifest.contributes;
  expect(
    missingFrom(
      commands.map(({ command }) => command),
      released.commands,
    ),
  ).toEqual([]);
  expect(configuration.properties).toMatchObject(released.settings);
  expect(missingFrom(Object.keys(library), released.functions)).toEqual([]);
  expect(missingFrom(readFileSync('src/index.ts', 'utf8').match(/\w+/g), released.types)).toEqual([]);
  expect([pgd('--version').stdout.trim(), pgd('--help').status]).toEqual([manifest.version, 0]);

  const solution = library.solve(library.parseCase(read('cases/strip-cc-up.pgd')).case);
  const parts = {
    parts: solution,
    fields: solution.fields,
    mode: solution.modes[0],
    history: solution.history,
  };
  for (const [name, keys] of Object.entries(released.solution))
    expect(missingFrom(Object.keys(parts[name]), keys)).toEqual([]);
});

describe('its study tables', () => {
  test('merge, with every cell as it was', () => {
    const { stdout } = pgd('study sweep.pgd --merge shard-2.csv shard-1.csv --out all.csv --json');
    const shards = [...records('shard-1.csv'), ...records('shard-2.csv')].sort((a, b) => a.point - b.point);
    expect(records('all.csv')).toMatchObject(shards);
    expect(JSON.parse(stdout).rows.map((row) => row.result?.probes.centre.uz ?? row.failure)).toEqual(
      shards.map((row) => row.failure || Number(row['centre.uz'])),
    );
  });

  test('open whole, and only the point that failed is tried again', () => {
    const before = records('whole.csv');
    expect(pgd('study sweep.pgd --out whole.csv').stderr).toMatch(/already holds 4 of the points/);
    expect(records('whole.csv').slice(0, 4)).toMatchObject(before.slice(0, 4));
    expect(existsSync(join(cwd, 'whole.csv.old'))).toBe(false);
  });

  test.each([
    'study sweep.pgd --out shard-1.csv',
    'study sweep.pgd --merge shard-1.csv new.csv --out shard-1.csv',
  ])('are not mixed with new rows in silence: %s', (command) => {
    pgd('study sweep.pgd --shard 2/2 --out new.csv');
    const { stdout, stderr } = pgd(`${command} --json`);
    expect(stderr).toMatch(/of the 5 rows were solved by version 0\.1\.0/);
    expect(
      JSON.parse(stdout)
        .rows.slice(0, 4)
        .map((row) => row.version),
    ).toEqual(['0.1.0', undefined, '0.1.0', undefined]);
    expect(records('shard-1.csv')[1].case).toContain(manifest.version);
  });

  test('are refused for another case', () => {
    expect(pgd('study sweep.pgd --merge whole.csv --set geometry.length=50').status).toBe(2);
  });
});
