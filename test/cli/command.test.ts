import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'pgd-command-'));
afterAll(() => rmSync(folder, { recursive: true }));

const pgd = (...words) =>
  spawnSync(process.execPath, [resolve('dist/cli.js'), ...words], { cwd: folder, encoding: 'utf8' });
const write = (name, text) => writeFileSync(join(folder, name), text);

const BEAM = `title: "Beam \\e[31m"
units: mm
parameters: {p: 0.001}
geometry: {shape: strip, length: 100}
materials: {steel: {E: 200000, nu: 0}}
layers: [{material: steel, thickness: 1}]
supports: {all: simple}
loads: [{face: top, pressure: p}]
probes: {centre: {x: 50}}
`;
write('beam.pgd', BEAM);
write('loose.pgd', BEAM.replace('all: simple', 'left: simple'));

describe('pgd solve', () => {
  it('prints a table with units, and no control characters', () => {
    const { status, stdout, stderr } = pgd('solve', 'beam.pgd', '--full', '--set', 'solver.method=kirchhoff');
    expect([status, stderr]).toEqual([0, '']);
    // 5 p L⁴ / 384 EI
    expect(stdout).toMatch(/^uz \(mm\) +-0\.078125$/m);
    expect(stdout).toMatch(/^left +0 +0 +0\.05$/m);
    expect(stdout).not.toContain('\x1b');
  });

  it('prints one JSON object, and takes settings', () => {
    const result = JSON.parse(
      pgd('solve', 'beam.pgd', '--json', '--set', 'p=2 kPa', '--set', 'title=A=B').stdout,
    );
    expect(result).toMatchObject({
      title: 'A=B',
      converged: true,
      warnings: [],
      modes: expect.any(Number),
      seconds: expect.any(Number),
    });
    expect(result.error).toEqual({ truncation: expect.any(Number), mesh: expect.any(Number) });
    expect(result.probes.centre.uz).toBeCloseTo(-0.15625, 3);
  });

  it('exits 1, with its best answer and the reason, when short of the tolerance', () => {
    const { status, stdout, stderr } = pgd(
      'solve',
      'beam.pgd',
      '--set',
      'mesh={elements: 2, order: 1, boundaryLayer: false}',
    );
    expect(status).toBe(1);
    expect(stdout).toContain('NOT CONVERGED');
    expect(stderr).toMatch(/^beam\.pgd:\d+:\d+: warning: The error bar of .* times what the tolerance asks/);
  });

  it.each([
    [['solve', 'loose.pgd', '--json'], /^loose\.pgd:7:\d+: .*rotate/],
    [['solve', 'missing.pgd'], /^missing\.pgd:1:1: .*no such file/],
    [['solve', 'beam.pgd', '--memory', '0.01'], /too large/],
    [['solve', 'beam.pgd', '--set', 'p'], /NAME=VALUE/],
    [['solve', 'beam.pgd', '--jsno'], /--jsno/],
    [['solve'], /one case file/],
    [['slove'], /no command "slove"/],
    [['export', 'beam.pgd', '--out', 'a.txt'], /\.vtu, \.csv, \.html, \.inp/],
  ])('exits 2 with nothing on standard output: %j', (words, message) => {
    const { status, stdout, stderr } = pgd(...words);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
  });
});

it('pgd check goes through every file', () => {
  const { status, stdout, stderr } = pgd('check', 'missing.pgd', 'loose.pgd', 'beam.pgd');
  expect([status, stdout]).toEqual([2, 'beam.pgd: no errors\n']);
  expect(stderr).toMatch(/missing\.pgd:1:1: .*\nloose\.pgd:7:/);
  expect(
    pgd(
      'check',
      ...readdirSync('examples')
        .filter((name) => name.endsWith('.pgd'))
        .map((name) => resolve('examples', name)),
    ),
  ).toMatchObject({ status: 0, stderr: '' });
});

describe('pgd export', () => {
  it.each([
    ['a.vtu', '<VTKFile'],
    ['a.CSV', 'centre'],
    ['a.html', '<!DOCTYPE html>'],
    ['a.inp', '*STEP'],
  ])('writes %s', (name, mark) => {
    expect(pgd('export', 'beam.pgd', '--out', name).status).toBe(0);
    expect(readFileSync(join(folder, name), 'utf8')).toContain(mark);
  });

  it('leaves an existing file whole, and nothing behind, when it fails', () => {
    write('kept.csv', 'earlier');
    mkdirSync(join(folder, 'folder.csv'));
    const before = readdirSync(folder);
    expect(pgd('export', 'loose.pgd', '--out', 'kept.csv').status).toBe(2);
    expect(pgd('export', 'beam.pgd', '--out', 'folder.csv').stderr).toMatch(
      /cannot be written: it is a folder/,
    );
    expect(readFileSync(join(folder, 'kept.csv'), 'utf8')).toBe('earlier');
    expect(readdirSync(folder)).toEqual(before);
  });
});
