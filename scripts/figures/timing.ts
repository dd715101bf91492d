import { cpus } from 'node:os';
import type { StudyRow } from '../../src/study/table';
import { table } from '../formatted';
import { runExample, spanOf, type Topic } from './data';

const RUNS = 41;

export function timing(): Topic {
  const runs = Array.from({ length: RUNS }, () => runExample('time'));
  const median = (point: number): number =>
    runs.map((rows) => rows[point].result!.seconds).sort((a, b) => a - b)[RUNS >> 1];
  const rowsOf = (method: string): StudyRow[] => runs[0].filter(({ result }) => result!.method === method);
  const [block, greedy] = ['block', 'greedy'].map((method) =>
    rowsOf(method).map(({ index }) => 1000 * median(index)),
  );
  const shown = (value: number): string => value.toFixed(1);
  const ratios = greedy.map((time, k) => time / block[k]);
  return {
    name: 'time',
    title: 'Time, CC-UP',
    claims: [
      {
        expected:
          'The block (36 to 55 ms) is faster than five greedy modes (100 to 160 ms), by about 3 times.',
        found: `It is ${spanOf(ratios, shown)} times faster. The published times are of another program on another machine.`,
        holds: ratios.every((ratio) => ratio > 2),
      },
    ],
    notes: [
      `Milliseconds for a whole solve, with the recovery of stresses and the search for their peaks. Median of ${RUNS} runs on ${cpus()[0].model}, Node ${process.versions.node}.`,
      table(
        ['L/t', ...rowsOf('block').map(({ set }) => String(set.S))],
        [
          ['block', ...block.map(shown)],
          ['five greedy modes', ...greedy.map(shown)],
        ],
      ),
    ].join('\n\n'),
    charts: [],
  };
}
