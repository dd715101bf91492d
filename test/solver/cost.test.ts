// The work of a solve does not depend on the machine, so a test can hold it. A change that needs more must raise a limit here.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseCase, solve } from '../../src/index';
import { counted } from '../../src/linalg/halves';

/** For each part: thousands of millions of operations, and thousands of unknowns. Each is about 15 % above what it needs. */
const LIMITS = {
  'clamped-16-plies.pgd': [1.9, 41],
  'four-bolts.pgd': [11, 200],
  'honeycomb-point-force.pgd': [19, 260],
  'open-hole.pgd': [15.5, 190],
  'sandwich-patch.pgd': [11, 85],
  'thick-laminate-patch.pgd': [25, 360],
  'thin-cantilever.pgd': [2.2, 42],
};

it.each(readdirSync('bench/parts'))('%s converges within its limits', (name) => {
  const before = counted.operations;
  const { summary } = solve(parseCase(readFileSync(`bench/parts/${name}`, 'utf8')).case);
  const [operations, unknowns] = LIMITS[name];
  expect(summary.accuracy).toBe('met');
  expect((counted.operations - before) / 1e9).toBeLessThan(operations);
  expect(summary.mesh.unknowns / 1e3).toBeLessThan(unknowns);
});

it('a pad-up converges within its limit', () => {
  const before = counted.operations;
  const { summary } = solve(parseCase(readFileSync('examples/pad-up.pgd', 'utf8')).case);
  expect(summary.accuracy).toBe('met');
  expect((counted.operations - before) / 1e9).toBeLessThan(10.5);
});

it('a probe in the thin skin of a soft sandwich needs only the first two local solves', () => {
  const text = readFileSync('bench/parts/sandwich-patch.pgd', 'utf8');
  const { summary, history } = solve(parseCase(text, { set: { 'probes.top.x': 51.5 } }).case);
  expect(summary.accuracy).toBe('met');
  expect(history.loops.filter(({ label }) => label.startsWith('Local')).length).toBeLessThanOrEqual(2);
});
