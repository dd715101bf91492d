import { expect, it } from 'vitest';
import { evaluate, solve } from '../../src/index';
import { caseOfRow, rowsOf } from './rows';

const TRANSVERSE = /^probes\.(\w+)\.(sxz|syz|szz)$/;

it.each([
  'edge-of-angle-plies',
  'edge-of-cross-plies',
  'sandwich-at-its-support',
  'thin-plate-at-its-support',
  'pad-on-a-coarse-mesh',
])('with no probe there, the transverse stresses of %s are within three per cent of their peak', (name) => {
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
  for (const { path, value, drawn } of values)
    expect(Math.abs(drawn - value) / peak, path).toBeLessThan(0.03);
});
