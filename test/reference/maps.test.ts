import { expect, it } from 'vitest';
import { evaluate, solve } from '../../src/index';
import { caseOf, plies, solutionOf } from '../solver/support';
import { caseOfRow, rowsOf } from './rows';

const TRANSVERSE = /^probes\.(\w+)\.(sxz|syz|szz)$/;

function errorsOfMap(name) {
  const row = rowsOf('trust').find((one) => one.case === `${name}.pgd` && !one.set);
  const problem = caseOfRow('trust', row);
  const solution = solve({ ...problem, probes: [] });
  const values = Object.entries(row.expect).flatMap(([path, [value]]) => {
    const [, probe, quantity] = TRANSVERSE.exec(path) ?? [];
    return probe
      ? [
          {
            path,
            value,
            drawn: evaluate(
              solution,
              problem.probes.find((one) => one.name === probe),
            )[quantity],
          },
        ]
      : [];
  });
  // The largest reference value stands for the peak, which it cannot exceed.
  const peak = Math.max(...values.map(({ value }) => Math.abs(value)));
  expect(values.length).toBeGreaterThan(1);
  return values.map(({ path, value, drawn }) => ({ path, error: Math.abs(drawn - value) / peak }));
}

const offBy3Percent = (errors) => errors.filter(({ error }) => !(error < 0.03));

it.each([
  'edge-of-angle-plies',
  'edge-of-cross-plies',
  'sandwich-at-its-support',
  'thin-plate-at-its-support',
  'pad-on-a-coarse-mesh',
])('with no probe there, the transverse stresses of %s are within three per cent of their peak', (name) => {
  expect(offBy3Percent(errorsOfMap(name))).toEqual([]);
});

it.each([
  ['a thick plate under an even pressure', plies([0, 90, 90, 0], 13), undefined],
  ['a thin plate under a patch', plies([90, 90, 0, 90], 0.5), { x: [22, 40], y: [28, 42] }],
])('the map of %s agrees with the exact series, with no warning', (_, layers, patch) => {
  const places = [
    [3, 40],
    [23, 8],
    [23, 35],
    [62, 46],
  ];
  const plate = {
    geometry: { shape: 'rectangle', length: 100, width: 70 },
    layers,
    supports: { all: 'simple' },
    loads: [{ face: 'top', pressure: 1e-4, patch }],
  };
  const probes = Object.fromEntries(
    places.map(([x, y], k) => [`p${k}`, { x, y, z: 0.2 * layers[0].thickness }]),
  );
  const solution = solutionOf(plate);
  const exact = Object.values(
    solve(caseOf({ ...plate, probes, solver: { method: 'exact' } })).summary.probes,
  );
  const pairs = exact.flatMap((probe) =>
    ['sxz', 'syz', 'szz'].map((name) => [probe[name], evaluate(solution, probe)[name]]),
  );
  const peak = Math.max(...pairs.map(([value]) => Math.abs(value)));
  expect(solution.summary.warnings).toEqual([]);
  for (const [value, drawn] of pairs) expect(Math.abs(drawn - value)).toBeLessThan(0.03 * peak);
});
