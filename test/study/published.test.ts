import { expect, test } from 'vitest';
import { blockModes } from '../../scripts/figures/blockModes';
import { bucklingLocking } from '../../scripts/figures/bucklingLocking';
import { figureSvg } from '../../scripts/figures/chart';
import { correctors } from '../../scripts/figures/correctors';
import { blockAndGreedy, methods } from '../../scripts/figures/fineReference';
import { block, greedyModes, locking, oneMode } from '../../scripts/figures/thinLimit';

// Each claim's criterion (a slope, a plateau or an ordering) stands beside its wording, in scripts/figures.
test.each([
  ['locking', locking],
  ['one mode', oneMode],
  ['greedy modes', greedyModes],
  ['the block', block],
  ['the block modes', blockModes],
  ['methods against the fine reference', () => methods({ 'study.vary.S': '[5, 20, 100]' })],
  ['the block with greedy modes', () => blockAndGreedy({ 'study.vary.S': '[5, 20, 100]' })],
  ['correctors', () => correctors({ 'study.vary.S': '[1000, 10000]' })],
  ['buckling', () => bucklingLocking({ 'study.vary.S': '[1000, 10000]' })],
])('the claims on %s hold, and can be drawn', (_, run) => {
  const { claims, charts, title } = run();
  expect(claims.length).toBeGreaterThan(1);
  expect(claims.filter(({ holds }) => !holds)).toEqual([]);
  expect(figureSvg(charts, title)).not.toMatch(/NaN|Infinity|undefined/);
});
