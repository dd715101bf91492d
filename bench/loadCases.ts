// What load cases cost on the clamped 16-ply plate, as whole processes on one core.
import { obtain } from '../scripts/debian';
import { type Run, runOurs } from './calculix/runs';
import type { Row } from './row';

/** Running loads and a pressure, each in its own proportion. */
function mixed(count: number): object {
  const loadsOf = (k: number): object[] => [
    { running: { Nx: 200 * Math.cos(k), Ny: 120 * Math.sin(2 * k), Nxy: 60 * Math.sin(3 * k) } },
    { face: 'top', pressure: 0.1 + 0.05 * Math.sin(5 * k) },
  ];
  return casesOf(count, loadsOf);
}

/** Pressures of different shapes, so that each needs a solve of its own. */
function distinct(count: number): object {
  return casesOf(count, (k) => [
    { face: 'top', pressure: `0.1 * cos(${k / 4} * x / length + ${k} * y / (5 * width))` },
  ]);
}

function casesOf(count: number, loadsOf: (k: number) => object[]): object {
  return {
    loads: [],
    loadCases: Object.fromEntries(Array.from({ length: count }, (_, k) => [`case${k + 1}`, loadsOf(k + 1)])),
  };
}

export async function loadCases(): Promise<Row[]> {
  if (!obtain(['time', 'util-linux'], ['/usr/bin/time', 'taskset', '--version']))
    return [{ measure: 'Load cases', value: "not run: needs Debian's time", target: '', met: false }];
  const against = (measure: string, one: Run, twenty: Run): Row => ({
    measure,
    value: `${(twenty.seconds / one.seconds).toFixed(1)} × the time: ${twenty.seconds.toFixed(2)} s against ${one.seconds.toFixed(2)} s`,
    target: 'at most 4 ×',
    met: twenty.seconds <= 4 * one.seconds,
  });
  const many = runOurs(mixed(200));
  return [
    against(
      '20 load cases of running loads and pressure, against one',
      runOurs(mixed(1)),
      runOurs(mixed(20)),
    ),
    against(
      '20 load cases, each a pressure of another shape, against one',
      runOurs(distinct(1)),
      runOurs(distinct(20)),
    ),
    {
      measure: '200 load cases of running loads and pressure',
      value: `${many.megabytes.toFixed(0)} MB, in ${many.seconds.toFixed(1)} s`,
      target: 'under 1 GB',
      met: many.megabytes < 1000,
    },
  ];
}
