import { describe, expect, it } from 'vitest';
import { caseOf, randomFrom, relative, run } from './support';

const layers = [{ material: 'steel', thickness: 2 }];
const quick = { layers, supports: { all: 'clamped' }, solver: { method: 'kirchhoff', tolerance: 0.1 } };
const SHAPES = {
  rectangle: { shape: 'rectangle', length: 100, width: 80 },
  disc: { shape: 'disc', radius: 90 },
  triangle: {
    shape: 'polygon',
    points: [
      [0, 0],
      [160, 0],
      [0, 160],
    ],
  },
};

describe.each(Object.entries(SHAPES))('on a %s', (name, geometry) => {
  const { between } = randomFrom(name.length);
  it.each([1, 0.01])('a bell of width %d keeps its total, π a² p', (a) => {
    const pressure = `exp(-((x - ${between(20, 50)})^2 + (y - ${between(20, 50)})^2) / ${a ** 2})`;
    const { balance } = run({ ...quick, geometry, loads: [{ face: 'top', pressure }] });
    expect(relative(balance.reaction[2], Math.PI * a ** 2)).toBeLessThan(1e-4);
  });
});

it('a formula that cannot be integrated is not passed over', () => {
  const summary = run({
    ...quick,
    geometry: { shape: 'strip', length: 100 },
    loads: [{ face: 'top', pressure: 'abs(sin(1e6 * x * x))' }],
  });
  expect(summary.converged).toBe(false);
  expect(summary.warnings.join()).toMatch(/too finely to be integrated/);
});

describe('a force with a radius', () => {
  const disc = {
    geometry: { shape: 'disc', radius: 100 },
    layers: [{ material: 'steel', thickness: 0.2 }],
    supports: { all: 'clamped' },
  };
  const force = (radius) => [{ face: 'top', force: { z: -0.01 }, at: { x: 0, y: 0 }, radius }];

  it('gives the stress under an even load on a circle (Timoshenko and Woinowsky-Krieger, article 19)', () => {
    const { probes, warnings } = run({
      ...disc,
      loads: force(10),
      probes: { under: { x: 0, y: 0, z: 'bottom' } },
    });
    const moment = ((0.01 * 1.3) / (4 * Math.PI)) * (Math.log(100 / 10) + (10 / 100) ** 2 / 4);
    expect(relative(probes.under.sxx, (6 * moment) / 0.2 ** 2)).toBeLessThan(2e-3);
    expect(probes.under.singular).toBe(false);
    expect(warnings.join()).not.toMatch(/force/);
  });

  it('may not reach past an edge', () => {
    expect(() => caseOf({ ...disc, loads: force(101) })).toThrow(/reaches past an edge/);
  });
});
