// No summary of a solve hides a lower value.
import { describe, expect, test } from 'vitest';
import { summaryText } from '../../src/cli/summaryText';
import { solutionOf } from '../../src/fields/superpose';
import { withLoadCases } from '../../src/solve/loadCases';
import { solve } from '../../src/solve/solve';
import { caseText, read } from '../case/cases';
import { column, eulerLoad, frequency, loadCasesOf, running, yieldLoad } from '../study/column';

const SAFETY = '{safetyFactor: 1.5}';

function solved(sections) {
  const problem = read(column(sections));
  const solution = solve(problem);
  return { solution, summary: solution.summary, text: summaryText(problem, solution) };
}

/** The governing solution of single solves, each taken as the load case of its name. */
function asLoadCases(solutions) {
  const cases = Object.entries(solutions).map(([name, solution]) => ({ name, amounts: [], ...solution }));
  return withLoadCases(cases[0], cases, []).summary;
}

test('"does not buckle" is said only if no load case buckles', () => {
  const { solution, summary, text } = solved({
    loadCases: loadCasesOf({ pull: 200, push: -2 }),
    buckling: '{count: 1}',
  });
  expect(summary.governing).toBe('pull');
  expect(summary.lowest.buckling.loadFactor / (eulerLoad(1) / 2)).toBeCloseTo(1, 2);
  expect(text).not.toContain('does not buckle');
  expect(text).toContain('The load case "push" buckles at 2.2');
  expect(summary.warnings).toEqual([]);
  expect(solutionOf(solution, 'push').summary.lowest).toEqual(summary.lowest);

  expect(solved({ loadCases: loadCasesOf({ pull: 200, tug: 2 }), buckling: '{count: 1}' }).text).toContain(
    'The part does not buckle',
  );
});

describe('a margin that plate theory puts after buckling', () => {
  test('is not a plain pass', () => {
    const { summary, text } = solved({ loads: running(-2), strength: SAFETY });
    expect(summary.lowest.caveat).toMatchObject({ reason: 'may buckle first', loadCase: null });
    expect(summary.lowest.caveat.loadFactor / (eulerLoad(1) / 2)).toBeCloseTo(1, 1);
    expect(text).toMatch(/^THE PART MAY BUCKLE FIRST/);
    expect(text).toMatch(/Margin of safety .*buckling is not covered/);
  });

  test('qualifies the governing margin only if its estimate is lower', () => {
    const under = (pull) => solved({ loadCases: loadCasesOf({ pull, push: -2 }), strength: SAFETY });
    const [lower, higher] = [under(100), under(150)];
    expect(lower.summary.lowest.caveat).toMatchObject({ loadCase: 'push' });
    expect(lower.text).toContain('The part may buckle first in the load case "push"');
    expect(higher.summary.lowest.caveat).toBeUndefined();
    for (const { text } of [lower, higher]) expect(text).toMatch(/^push .*MAY BUCKLE FIRST, at about 2\.2/m);
  });

  test('is warned of first where the estimate is lowest, among many load cases', () => {
    const pushes = Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((size) => [`push${size}`, -size]));
    const { summary } = solved({ loadCases: loadCasesOf({ pull: 100, ...pushes }) });
    expect(summary.warnings[0]).toContain('"push7"');
  });
});

describe('buckling that the model cannot assess', () => {
  const ASKED = { buckling: '{count: 1}', strength: SAFETY };
  const sheared = (Nx) => `[{running: {Nx: ${Nx}, Nxy: 20}}]`;

  test('qualifies the margin against failure', () => {
    const { summary, text } = solved({ ...ASKED, loads: sheared(0) });
    expect(summary.verdict).toBeUndefined();
    expect(summary.lowest.margin.value).toBeCloseTo(yieldLoad(1) / (Math.sqrt(3) * 20) / 1.5 - 1, 2);
    expect(text).not.toContain('not buckle');
    expect(text).toMatch(/^BUCKLING NOT ASSESSED/);
    expect(text).toContain('There is no margin against buckling');
  });

  test('qualifies it also where buckling is not asked for', () => {
    expect(solved({ loads: sheared(0) }).text).toMatch(/^BUCKLING NOT ASSESSED/);
  });

  test('has no margin, and the factor that was found is an upper bound', () => {
    const { summary, text } = solved({ ...ASKED, loads: sheared(-2) });
    expect(summary.lowest.margin).toBeUndefined();
    expect(text).not.toContain('Margin of safety');
    expect(text).toMatch(/^BUCKLING NOT ASSESSED[^]*Buckling at no more than 2\.2/);
  });

  test('qualifies the margin of another load case that governs', () => {
    const { summary, text } = solved({
      ...ASKED,
      loadCases: `{pull: ${running(150)}, shear: ${sheared(0)}}`,
    });
    expect(summary.warnings).toContainEqual(expect.stringMatching(/"shear": .*rectangle/));
    expect(summary.lowest.caveat).toEqual({ reason: 'buckling not assessed', loadCase: 'shear' });
    expect(text).not.toContain('not buckle');
    expect(text).toMatch(/^BUCKLING NOT ASSESSED: the load case "pull" governs/);
  });
});

test('the lowest frequency under prestress is zero where a load case buckles the part', () => {
  const under = (push) =>
    solved({ loadCases: loadCasesOf({ pull: 200, push }), vibration: '{count: 1, prestress: true}' });
  const { summary, text } = under(-3);
  expect(summary.governing).toBe('pull');
  expect(summary.lowest.vibration.frequency / frequency(1, -3)).toBeCloseTo(1, 2);
  expect(text).toMatch(/^The load case "push" has a frequency of [\d.]+ Hz$/m);
  expect(under(-6).summary.lowest.vibration).toEqual({ frequency: 0, error: null, loadCase: 'push' });
});

test('the status is the worst of all load cases', () => {
  const [pull, tug] = [200, 20].map((Nx) => solved({ loads: running(Nx) }).solution);
  expect(asLoadCases({ pull, tug }).accuracy).toBe('met');
  expect(
    asLoadCases({ pull, tug: { ...tug, summary: { ...tug.summary, accuracy: 'missed' } } }).accuracy,
  ).toBe('missed');
});

test.each(['auto', 'block', 'greedy', 'direct', 'kirchhoff', 'asymptotic', 'first-mode-limit', 'exact'])(
  '%s gives the lowest values, with and without load cases',
  (method) => {
    const pressure = (p) => `[{face: top, pressure: ${p} * sin(pi * x / 200)}]`;
    const solver = `{method: ${method}}`;
    const { summary } = solved({
      solver,
      loadCases: `{light: ${pressure(0.001)}, heavy: ${pressure(0.002)}}`,
    });
    const alone = solved({ solver, loads: pressure(0.002) }).summary;
    for (const [{ lowest, strength }, loadCase] of [
      [summary, 'heavy'],
      [alone, null],
    ])
      expect(lowest.strength).toEqual({
        loadFactor: strength.first.loadFactor,
        error: strength.first.error,
        loadCase,
      });
  },
);

describe('the mass', () => {
  const materials = '{light: {E: 1000, nu: 0.3, density: 1e-9}, heavy: {E: 1000, nu: 0.3, density: 8e-9}}';
  const layers = '[{material: light, thickness: 1}, {material: heavy, thickness: 1}]';
  const massOf = (geometry, supports, method) =>
    solve(
      read(
        caseText({ materials, layers, geometry, supports, solver: `{method: ${method}, tolerance: 0.2}` }),
      ),
    ).summary.mass;

  test('leaves out holes', () => {
    const holed = '{shape: rectangle, length: 40, width: 20, holes: [{x: 20, y: 10, radius: 4}]}';
    expect(massOf(holed, '{left: clamped}', 'kirchhoff') / (9e-9 * (800 - 16 * Math.PI))).toBeCloseTo(1, 4);
  });

  test('counts the longer outer plies of a bend', () => {
    const quarterRing = (inner, outer) => (Math.PI / 4) * (outer ** 2 - inner ** 2);
    const mass = massOf('{shape: strip, profile: [{radius: 5, angle: 90}]}', '{left: clamped}', 'auto');
    expect(mass / (1e-9 * quarterRing(4, 5) + 8e-9 * quarterRing(5, 6))).toBeCloseTo(1, 8);
  });
});
