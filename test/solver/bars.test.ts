import { beforeAll, describe, expect, it } from 'vitest';
import { partOf } from '../../scripts/calibration/parts';
import { statistics, trialOf } from '../../scripts/calibration/trial';
import { roundedToErrorBar, plusMinus } from '../../src/base/format';
import { outcomeOf, statusOf } from '../../src/fields/status';
import { plies, randomFrom, run } from './support';

const BEAM = {
  geometry: { shape: 'strip', length: 100 },
  layers: [{ material: 'steel', thickness: 2 }],
  supports: { all: 'clamped' },
  loads: [{ face: 'top', pressure: 0.01 }],
  probes: { middle: { x: 50, z: 'bottom' }, root: { x: 0, z: 'top' }, near: { x: 0.1, z: 0.8 } },
};

describe('the bars of some random strips and cross-ply plates', () => {
  const seeds = Array.from({ length: 20 }, (_, k) => 200 + k).filter((seed) =>
    ['strip', 'cross-ply plate'].includes(partOf(seed).family),
  );
  let result;
  beforeAll(() => {
    result = statistics(seeds.flatMap((seed) => trialOf(seed).samples));
  }, 300_000);

  it('hold 99 errors in 100', () => expect(result.covered).toBeGreaterThanOrEqual(0.99));
});

it('a stress has no bar only where it has no bound', () => {
  const { root, near } = run(BEAM).probes;
  expect([root.singular, root.error.sxx, typeof root.error.uz]).toEqual([true, null, 'number']);
  expect(near.singular).toBe(false);
  expect(near.error.sxx).toBeGreaterThan(0);
  expect(near.error.sxx).toBeLessThan(0.03 * Math.abs(near.sxx));
});

describe('"Converged"', () => {
  it('is said of auto', () => expect(statusOf(run(BEAM))).toBe('Converged'));

  it('is not said of one greedy mode, whose bar reaches the deflection of beam theory', () => {
    const thin = { ...BEAM, layers: [{ material: 'steel', thickness: 0.1 }], probes: { middle: { x: 50 } } };
    const summary = run({ ...thin, solver: { method: 'greedy', modes: 1 } });
    const { uz, error } = summary.probes.middle;
    const theory = (-0.01 * 100 ** 4 * 12 * (1 - 0.3 ** 2)) / (384 * 200000 * 0.1 ** 3);
    expect(statusOf(summary)).toBe('Approximate');
    expect(Math.abs(uz / theory - 1)).toBeGreaterThan(0.05);
    expect(Math.abs(uz - theory)).toBeLessThan(error.uz);
  });

  it.each([
    { solver: { method: 'kirchhoff' } },
    { solver: { method: 'block' }, mesh: { elements: 8, order: 2 } },
  ])('is not said of %j, which has no estimate', (settings) => {
    const summary = run({ ...BEAM, layers: plies([0, 90], 2), ...settings });
    expect([statusOf(summary), summary.probes.middle.error.uz]).toEqual(['No error bars', null]);
  });
});

it('a load factor whose bar reaches across 1 decides nothing', () => {
  const outcomes = [
    [1.05, 0.02],
    [1.01, 0.02],
    [0.99, 0.02],
    [0.99, null],
  ].map(([loadFactor, error]) => outcomeOf({ loadFactor, error }));
  expect(outcomes).toEqual(['holds', 'may fail', 'may fail', 'fails']);
});

describe('a value with its bar', () => {
  it.each([
    [13.7213, 0.083, '13.72 ± 0.09'],
    [-13.7213, 0.0123, '-13.721 ± 0.013'],
    [1234.5, 260, '1200 ± 300'],
    [-0.0001, 0.04, '0 ± 0.05'],
    [4.6726e-7, 2.1e-9, '(4.67 ± 0.03)e-7'],
    [2.5e8, 3e6, '(2.50 ± 0.03)e8'],
    [1 / 3, 1e-12, '0.333333 ± 0.000001'],
    [0, 0, '0 ± 0'],
  ])('%d and %d are written %s', (value, bar, text) => expect(plusMinus(value, bar)).toBe(text));

  it('is shown as a range that holds the range computed', () => {
    const { between, pick } = randomFrom(1);
    for (let k = 0; k < 1000; k++) {
      const value = pick([-1, 1]) * 10 ** between(-12, 12);
      const bar = Math.abs(value) * 10 ** between(-8, 1);
      const shown = roundedToErrorBar(value, bar);
      const [middle, spread] = [shown.value, shown.bar].map(
        (digits) => Number(digits) * 10 ** shown.exponent,
      );
      expect(Math.abs(middle - value) + bar).toBeLessThanOrEqual(spread * (1 + 1e-5));
    }
  });
});
