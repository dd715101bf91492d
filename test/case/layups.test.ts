import { expect, test } from 'vitest';
import { expectOneFault, read } from './cases';

const parameters = '{theta: 20, n: 2, theta_1: 10}';
const inBlock = (layup) => ({
  parameters,
  layers: `\n  - material: carbon\n    layup: ${layup} # a comment\n    plyThickness: 0.5`,
});
const inFlow = (layup) => ({
  parameters,
  layers: `[{material: carbon, layup: ${layup}, plyThickness: 0.5}]`,
});
const angles = (sections) =>
  read(sections)
    .plies.map(({ angle }) => angle)
    .join(' ');

test.each([
  [
    '0 45 90',
    [
      '[0/45/90]',
      '[0/45/90]T',
      '(0,45,90)',
      '[0, 45, 90]',
      '[0,45,90]',
      '[ 0 / +45 / 90 ]',
      '0/45/90',
      '[0; 45; 90]',
      '[0, 45, 2 * 45,]',
    ],
  ],
  [
    '0 90 90 0',
    [
      '[0/90]s',
      '[0/90]S',
      '[0/90]_s',
      '[0°/90°]s',
      '[0/90] s',
      '[0/90]ₛ',
      '[0, 90]s',
      '(0/90)s',
      '[0/90]sym',
    ],
  ],
  [
    '0 90 0 90 90 0 90 0',
    [
      '[0/90]2s',
      '[(0/90)2]s',
      '[(0/90)_2]s',
      '[0/90]₂s',
      '[0/90]_{2s}',
      '[[0/90]2]s',
      '[0/90]ns',
      '[(0/90)x2]s',
      '[0/90]_2S',
    ],
  ],
  ['0 90 90 0 0 90 90 0', ['[0/90]s2', '[[0/90]s]2', '[0/90]ss']],
  ['0 0 90', ['[0_2/90]', '[0₂/90]', '[0:2/90]', '[0°₂/90°]', '[0_n/90]']],
  ['45 -45', ['[±45]', '[+-45]', '[+/-45]', '[45/−45]', '[45/–45]']],
  ['-45 45', ['[∓45]', '[-+45]', '[-/+45]']],
  ['0 45 -45 45 -45', ['[0/±45_2]', '[0/(±45)2]', '[0/(+/-45)₂]']],
  ['0 90 0', ['[0/90\\]s', '[0/9\u03050\u0305]s', '[0/90\u0304]s']],
  ['0 90 0 90 0 90 0', ['[0/90\\]2s']],
  ['30 60 -60 -30', ['[30/60]as', '[30/60]AS']],
  ['22.5 -67.5', ['[22.5/-67.5]']],
  ['20 -20 70 10', ['[±theta/(90 - theta)/theta_1]', '[theta, -theta, 90 - theta, theta/2]']],
  ['20 20 20 20', ['[theta_2]s', '[theta₂]s']],
])('%s', (expected, spellings) => {
  for (const layup of spellings) {
    for (const quoted of [layup, `"${layup}"`, `'${layup}'`, `“${layup}”`]) {
      expect(angles(inBlock(quoted)), quoted).toBe(expected);
      expect(angles(inFlow(quoted)), quoted).toBe(expected);
    }
  }
});

test('a YAML list may run over several lines, and JSON may escape the centre mark', () => {
  expect(angles(inBlock('\n      - 0\n      - ±45\n      - theta'))).toBe('0 45 -45 20');
  expect(angles(inBlock('["0", "90"]'))).toBe('0 90');
  expect(angles(inBlock('"[0/90\\\\]s"'))).toBe('0 90 0');
});

test('the first ply is the lowest, and the plies of a layup share zeta', () => {
  const { plies } = read({
    layers: '[{material: carbon, layup: [10/20], plyThickness: 1}, {material: carbon, thickness: 2}]',
  });
  expect(plies.map(({ angle, bottom, top, zeta, layer }) => [angle, bottom, top, zeta, layer])).toEqual([
    [10, -2, -1, [0, 0.5], 0],
    [20, -1, 0, [0.5, 1], 0],
    [0, 0, 2, [0, 1], 1],
  ]);
});

test.each([
  ['[0/45//90]s', /«\/» A ply angle is missing/],
  ['[]', /missing/],
  ['[0/22,5/90]', /«,».*point, not a comma/],
  ['[0 45 90]', /not a ply angle/],
  ['[0-45-90]', /not a ply angle/],
  ['[0_2 90]', /is not allowed/],
  ['[0/90]2 3', /two counts/],
  ['[0/90]x', /«x».*suffix/],
  ['[0/90]0', /whole number/],
  ['[02/90]s', /«02».*write 0_2/],
  ['[0/-452]s', /«452».*write -45_2/],
  ['[0/302]s', /«302».*write 30_2/],
  ['[0/90\\]', /centre ply needs a symmetric/],
  ['[0\\/90]s', /Only the last ply/],
  ['[0/thetta]', /«thetta».*Did you mean theta/],
  ['[0/90', /«\[».*never closed/],
  ['[0/90]999999999s', /limit is 5 000/],
  ['[0/\ufffd45]', /encoding/],
])('%s is refused', (layup, pattern) => expectOneFault(inBlock(`'${layup}'`), pattern));
