import { execFileSync, execSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';

const scratch = mkdtempSync(join(tmpdir(), 'pgd-pack-'));
const [source, user] = ['source', 'user'].map((name) => join(scratch, name));
const installed = join(user, 'node_modules/pgd');
const STRIP = 'node_modules/pgd/examples/strip-cc-up.pgd';
/** The centre deflection of that strip, by an independent program. */
const DEFLECTION = 4.6726e-7;

const shell = (cwd, command) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
const pgd = (words) => shell(user, `${join('node_modules', '.bin', 'pgd')} ${words}`);

// `npm pack` builds, so it works on a copy: other tests are using dist/.
beforeAll(() => {
  for (const name of readdirSync('.').filter(
    (one) => !/^(node_modules|dist|\.git|\.vscode-test)$/.test(one),
  )) {
    cpSync(name, join(source, name), { recursive: true, preserveTimestamps: true });
  }
  symlinkSync(resolve('node_modules'), join(source, 'node_modules'), 'junction');
  mkdirSync(user);
  shell(source, 'npm pack --pack-destination ../user');
  const [tarball] = readdirSync(user);
  writeFileSync(join(user, 'package.json'), '{}');
  shell(user, `npm install --offline --no-audit --no-fund ./${tarball}`);
});

afterAll(() => rmSync(scratch, { recursive: true }));

test('the installed command solves, studies on workers, and writes a report', () => {
  expect(JSON.parse(pgd(`solve ${STRIP} --json`)).probes.centre.uz / DEFLECTION).toBeCloseTo(1, 3);

  const plate = readFileSync(join(user, STRIP), 'utf8')
    .replace('shape: strip', 'shape: rectangle, width: 1')
    .replace('x: length / 2', 'x: 0.5, y: 0.5')
    .replace('elements: 64', 'elements: 4');
  writeFileSync(join(user, 'plate.pgd'), `${plate}study: {vary: {S: [20, 40]}}`);
  const { rows } = JSON.parse(pgd('study plate.pgd --json --jobs 2'));
  expect(rows.map(({ result }) => result.converged)).toEqual([true, true]);

  pgd(`export ${STRIP} --out report.html`);
  expect(readFileSync(join(user, 'report.html'), 'utf8')).toContain('<title>Strip CC-UP');
});

test('the installed library has types, and loads with import and with require', () => {
  const body = `const solution = solve(parseCase(readFileSync('${STRIP}', 'utf8')).case!);
    const uz: number = evaluate(solution, { x: 0.5, z: 0 }).uz;
    // @ts-expect-error: there is no such component
    solution.summary.extremes.sww;
    console.log(uz);`;
  const header = "import { readFileSync } from 'node:fs';\nimport { evaluate, parseCase, solve } from 'pgd';";
  for (const name of ['use.mts', 'use.cts']) writeFileSync(join(user, name), `${header}\n${body}`);
  const options = [
    '--strict',
    '--skipLibCheck',
    '--lib',
    'es2022',
    '--module',
    'nodenext',
    '--types',
    'node',
    '--typeRoots',
    resolve('node_modules/@types'),
  ];
  const node = (...words) => execFileSync(process.execPath, words, { cwd: user, encoding: 'utf8' });
  node(resolve('node_modules/typescript/bin/tsc'), ...options, 'use.mts', 'use.cts');
  for (const name of ['use.mjs', 'use.cjs']) expect(Number(node(name)) / DEFLECTION).toBeCloseTo(1, 3);
});

test('the package brings no dependencies, and carries the licences of what it bundles', () => {
  expect(readdirSync(join(user, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['pgd']);
  expect(readdirSync(installed)).not.toContain('src');
  const notices = readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['yaml', 'ml-matrix', 'chart.js', 'three'])
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
});
