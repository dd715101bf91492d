import { expect, it } from 'vitest';
import { SitePlan } from '../../src/strength/sites';
import { zoneOf } from '../../src/strength/zone';

/** Linear elements that grow fourfold from a clamped end, with a stress of x^(-0.4) at their nodes, which has a kink at each. */
function meanAndTruth(first) {
  const ends = [0, ...Array.from({ length: 6 }, (_, k) => first * 4 ** k)];
  const x = Float64Array.from(ends.slice(1).flatMap((end, k) => [ends[k], end]));
  const stress = x.map((at) => Math.max(at, first / 4) ** -0.4);
  const plane = { dimension: 1, order: 1, elements: ends.length - 1, x, y: x.map(() => 0) };
  const singularities = [{ cause: 'clamped edge', points: [[0, 0]] }];
  const [{ shares }] = new SitePlan({ plane }, zoneOf({ singularities }, 1)).inZone();
  let [mean, truth] = [0, 0];
  for (const { element, weights } of shares)
    mean += weights[0] * stress[2 * element] + weights[1] * stress[2 * element + 1];
  for (let k = 0; x[k] < 1; k += 2) {
    const length = Math.min(1, x[k + 1]) - x[k];
    truth += length * (stress[k] + ((stress[k + 1] - stress[k]) * length) / (2 * (x[k + 1] - x[k])));
  }
  return [mean, truth];
}

it.each([0.01, 0.015, 0.02, 0.03, 0.05])(
  'the mean beside a singular place is its integral with a first element of %f',
  (first) => {
    const [mean, truth] = meanAndTruth(first);
    expect(Math.abs(mean / truth - 1)).toBeLessThan(0.0015);
  },
);
