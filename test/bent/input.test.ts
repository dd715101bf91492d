import { expect, it } from 'vitest';
import { checkCase, solve } from '../../src/index';

const caseWith = (profile, rest = '', shape = 'shape: strip') => `units: mm
geometry:
  ${shape}
  profile:
${profile.map((segment) => `    - ${segment}`).join('\n')}
materials: {steel: {E: 200 GPa, nu: 0.3}}
layers: [{material: steel, thickness: 2}]
loads: [{face: top, pressure: 1}]
${rest}`;
const HELD = 'supports: {left: clamped}';

it.each([
  ['a tight radius', caseWith(['{length: 9}', '{radius: 0.9, angle: 90}'], HELD), 6, /radius/],
  [
    'a profile that runs into itself',
    caseWith(['{length: 30}', '{radius: 4, angle: 270}', '{length: 20}'], HELD),
    7,
    /runs into/,
  ],
  ['a coil', caseWith(['{radius: 20, angle: 400}'], HELD), 5, /360|runs into/],
  ['a bend with no angle', caseWith(['{length: 9}', '{radius: 5}'], HELD), 6, /angle/],
])('%s is an error at its line', (_, text, line, message) => {
  const [fault] = checkCase(text).diagnostics;
  expect(fault.message).toMatch(message);
  expect(fault.range.line).toBe(line);
});

it('a closed profile must close', () => {
  const [fault] = checkCase(
    caseWith(['{radius: 20, angle: 350}'], '  ', 'shape: strip\n  closed: true'),
  ).diagnostics;
  expect(fault.message).toMatch(/apart|meet/);
});

it.each(['exact', 'kirchhoff', 'asymptotic', 'first-mode-limit'])(
  '%s says why it does not apply',
  (method) => {
    const text = caseWith(['{radius: 20, angle: 90}'], `${HELD}\nsolver: {method: ${method}}`);
    const { case: problem, diagnostics } = checkCase(text);
    expect(() => {
      if (!problem) throw new Error(diagnostics[0].message);
      solve(problem);
    }).toThrow(/flat|bent/);
  },
);

it('a rib on a seam is told to move, not to name an edge', () => {
  const text = caseWith(
    ['{radius: 20, angle: 360}'],
    'supports: {rib: {x: 0, uz: 0}}',
    'shape: strip\n  closed: true',
  );
  expect(checkCase(text).diagnostics[0].message).toMatch(/seam/);
});
