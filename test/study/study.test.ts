import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseCase } from '../../src/case/parse';
import { csvCells } from '../../src/files/csvLine';
import { studyCsv } from '../../src/study/csv';
import { studyPoints } from '../../src/study/points';
import { runStudy } from '../../src/study/run';
import { axisOf, curvesOf, plottables } from '../../src/study/series';
import { createPointSolver } from '../../src/study/solvePoint';
import { caseText, expectOneFault } from '../case/cases';
import { beam, deflection } from './beam';

const studyOf = (vary, more?) => parseCase(beam(vary, more)).study;
const workerFile = resolve('dist/study-worker.js');
const run = (text, options = {}) =>
  runStudy({ text, workerFile, localSolver: createPointSolver, ...options });

describe('the study section', () => {
  test.each([
    ['t: {from: 1, to: 2, steps: 5}', [1, 1.25, 1.5, 1.75, 2]],
    ['t: {from: 1 mm, to: 1 m, steps: 4, scale: log}', [1, 10, 100, 1000]],
    ['t: {from: 0.3, to: -0.1, steps: 5}', [0.3, 0.2, 0.1, 0, -0.1]],
    ['t: {from: 0 deg, to: 90 deg, steps: 2}', ['0 deg', '90 deg']],
    ['solver.modes: {from: 1, to: 10, steps: 10}', [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]],
    ['t: [1, 2 cm, length / 8]', [1, '2 cm', 'length / 8']],
    ['mesh.boundaryLayer: [true, [0.1, 1]]', [true, '[0.1, 1]']],
    ['layers.0.layup: [[0/90]s, "[0]2", [0/45]]', ['[0/90]s', '[0]2', '[0/45]']],
  ])('%s', (vary, values) => expect(studyOf(vary).variables[0].values).toEqual(values));

  test('the first variable changes slowest', () => {
    const points = studyPoints(studyOf('t: [1, 2], title: [a, b]'));
    expect(points.map(({ t, title }) => t + title)).toEqual(['1a', '1b', '2a', '2b']);
  });

  test.each([
    ['T: [1]', /«T».*Did you mean t/],
    ['solver.metod: [auto]', /Did you mean method/],
    ['solver.method: [auto, blok]', /^warning «blok»/],
    ['layers.angle: [1]', /by its number/],
    ['layers.3.angle: [1]', /counted from 0/],
    ['materials.steel.E: [1]', /no "steel"/],
    ['t: []', /at least 1/],
    ['t: {from: 0, to: 1, steps: 3, scale: log}', /zero/],
    ['t: {from: 0, to: 1, steps: 1}', /at least 2/],
    ['geometry.length: {from: 1 MPa, to: 2, steps: 2}', /«1 MPa».*a length/],
  ])('%s is named', (vary, pattern) => expectOneFault(beam(vary), pattern));
});

describe('running', () => {
  test('each point has its own result, on this thread or on workers', async () => {
    const text = beam('t: [1, 2, 4], p: [1e-4, 3e-4]');
    for (const options of [{}, { localSolver: undefined, jobs: 2 }]) {
      const rows = await run(text, options);
      expect(rows.map(({ index }) => index)).toEqual([0, 1, 2, 3, 4, 5]);
      for (const { set, result } of rows) expect(result.probes.centre.uz / deflection(set)).toBeCloseTo(1, 6);
    }
  });

  test('the reference is the same point under other settings, which win over the point and over --set', async () => {
    const rows = await run(beam('t: [1, 2], p: [1e-4, 3e-4]', ', reference: {p: 2e-4}'), { set: { p: 1 } });
    const errors = rows.map(({ relativeError }) =>
      Object.values(relativeError).map((error) => Number(error.toFixed(6))),
    );
    expect(errors).toEqual([
      [-0.5, -0.75],
      [0.5, 1.25],
      [-0.5, -0.75],
      [0.5, 1.25],
    ]);
    expect(rows[3].reference.probes.centre.uz / deflection({ t: 2, p: 2e-4 })).toBeCloseTo(1, 6);
  });

  test('a point that fails has its reason, and the rest go on', async () => {
    const rows = await run(beam('t: [-1, 2], supports.right: [free, simple]'));
    expect(rows.map(({ failure }) => failure)).toEqual([
      expect.stringMatching(/positive/),
      expect.stringMatching(/positive/),
      expect.stringMatching(/mechanism/),
      undefined,
    ]);
  });

  test('a worker that dies fails its own point only', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'pgd-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const mortal = join(folder, 'worker.js');
    writeFileSync(
      mortal,
      `require('node:worker_threads').parentPort.on('message', ({ index }) => index === 1 && process.exit(7)); require(${JSON.stringify(workerFile)});`,
    );
    const rows = await runStudy({ text: beam('t: [1, 2, 3]'), workerFile: mortal, jobs: 1 });
    expect(rows.map(({ failure }) => failure)).toEqual([
      undefined,
      expect.stringMatching(/exit code 7/),
      undefined,
    ]);
  });

  test('cancelling keeps what has finished', async () => {
    const cancel = new AbortController();
    const onRow = ({ index }) => index === 1 && cancel.abort();
    const rows = await runStudy({
      text: beam('t: {from: 1, to: 2, steps: 50}'),
      workerFile,
      jobs: 1,
      signal: cancel.signal,
      onRow,
    });
    expect(rows.map(({ index }) => index)).toEqual([0, 1]);
  });

  test('a case with no study is refused', () => expect(run(caseText())).rejects.toThrow(/no study/));
});

describe('tables and curves', () => {
  test('there is a curve for each combination of the other variables, without its failed points', async () => {
    const vary = 't: [4 mm, -1 mm, 2 mm], p: [1e-4, 3e-4]';
    const [study, rows] = [studyOf(vary), await run(beam(vary))];
    const [first] = plottables(study, rows);
    expect([first.label, first.unit, axisOf(study).label]).toEqual(['centre: uz', 'mm', 't (mm)']);
    const point = (t, index) => ({
      x: t,
      y: expect.closeTo(deflection({ t, p: 3e-4 }), 7),
      index,
      converged: true,
    });
    expect(curvesOf(study, rows, first)[1]).toEqual({
      label: 'p = 0.0003',
      points: [point(2, 5), point(4, 1)],
    });
    expect(axisOf(studyOf('solver.method: [auto, exact]')).categories).toEqual(['auto', 'exact']);
  });

  test('text stays text in the table', async () => {
    const vary = `title: ['=1+1', 'a, "b"']`;
    const lines = studyCsv(studyOf(vary), await run(beam(vary)))
      .trimEnd()
      .split('\n');
    expect(lines[1]).toMatch(/^1,'=1\+1,true,/);
    expect(lines.map((line) => csvCells(line)[1])).toEqual(['title', '=1+1', 'a, "b"']);
  });
});
