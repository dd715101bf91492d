import { expect, test } from 'vitest';
import { pack, unpack } from '../../src/report/pack';
import { axisTitle, commonExponent, figure, percent, short, ticksBetween } from '../../webview/ui/format';

test.each([
  [0, '0'],
  [-0, '0'],
  [13.7, '13.70'],
  [-0.0925, '−0.09250'],
  [9.99996, '10.00'],
  [123456, '123500'],
  [999999, '1.000×10⁶'],
  [-4.6726e-7, '−4.673×10⁻⁷'],
  [NaN, '–'],
  [null, '–'],
  [Infinity, '∞'],
])('%s is written %s', (value, text) => expect(figure(value)).toBe(text));

test('settings and ticks lose their trailing zeros', () => {
  expect([short(2), short(0.1 + 0.2), short(2e8), percent(0.01)]).toEqual(['2', '0.3', '2×10⁸', '1\u00a0%']);
});

test('an axis moves a common power of ten into its title', () => {
  expect(axisTitle('σxx', 'Pa', commonExponent(2.5e8))).toBe('σxx (10⁶ Pa)');
  expect(axisTitle('Error', '', commonExponent(4e-4))).toBe('Error (×10⁻⁶)');
  expect(axisTitle('uz', 'mm', commonExponent(0.09))).toBe('uz (mm)');
});

test('ticks are round and inside the range', () => {
  expect(ticksBetween(-13.9, 13.9, 6).values).toEqual([-10, -5, 0, 5, 10]);
  expect(ticksBetween(0, 150, 3).values).toEqual([0, 50, 100, 150]);
  expect(ticksBetween(3, 3, 5).values).toEqual([3]);
});

test('packed data comes back whole, from any offset, and a shared array is sent once', () => {
  const shared = Float64Array.of(1, Math.PI, -1e-300);
  const data = {
    odd: Int32Array.of(7),
    planes: [shared, shared, shared.subarray(1)],
    probes: { $array: { x: 1 }, offset: { x: 2 } },
  };
  const { json, bytes } = pack(data);
  expect(bytes.length).toBe(8 + 24 + 16);
  const shifted = Uint8Array.of(0, ...bytes).subarray(1);
  expect(unpack({ json, bytes: shifted })).toEqual(data);
});
