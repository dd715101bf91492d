import { beforeAll, describe, expect, it } from 'vitest';
import { evaluate, solve } from '../../src/index';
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
  'sandwich-at-its-support',
  'thin-plate-at-its-support',
  'pad-on-a-coarse-mesh',
])('with no probe there, the transverse stresses of %s are within three per cent of their peak', (name) => {
  expect(offBy3Percent(errorsOfMap(name))).toEqual([]);
});

describe('with no probe there, the transverse stresses of edge-of-cross-plies are within three per cent', () => {
  const isClosest = ({ path }) => /^probes\.p[12]\./.test(path);
  let errors;
  beforeAll(() => {
    errors = errorsOfMap('edge-of-cross-plies');
  });

  it('beyond a ply from the edge', () =>
    expect(offBy3Percent(errors.filter((one) => !isClosest(one)))).toEqual([]));

  // Maps are refined no closer than a ply from a singular edge: see docs/error-bars.md.
  it.fails('within half a ply of it', () => expect(offBy3Percent(errors.filter(isClosest))).toEqual([]));
});
