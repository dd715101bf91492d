import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { obtain } from '../../scripts/debian';
import { rectangleMesh } from '../../src/plane/tensorMesh';
import { calculixInput } from '../../src/exchange/calculix';
import type { Summary } from '../../src/fields/solution';
import { inScratchFolder, obtainCalculix, PLAIN_ENVIRONMENT, runCalculix } from '../peers';
import { errorsOf, plateCase, plateText, type Reading } from './plate';
import { PRINT_PLY, shearAtNodes, shearAtPoints } from './shear';

export interface Run extends Reading {
  seconds: number;
  megabytes: number;
}

/** Bricks along x and y, whose lines are at the power `grading` of an even spacing from each edge to the middle. */
export interface BrickGrid {
  cells: [number, number];
  grading: [number, number];
}

/** Records a process's peak memory. Each side may use every core. */
const MEASURED = ['/usr/bin/time', '--quiet', '--format=%M', '--output=memory'];

function measure<T>(folder: string, launch: () => T): { result: T; seconds: number; megabytes: number } {
  const start = performance.now();
  const result = launch();
  const seconds = (performance.now() - start) / 1000;
  return { result, seconds, megabytes: Number(readFileSync(join(folder, 'memory'), 'utf8')) / 1024 };
}

export function readingOf({ probes }: Summary): Reading {
  return { deflection: probes.centre.uz, shear: probes.edge?.syz };
}

export function canMeasure(): boolean {
  return obtainCalculix() && obtain(['time'], ['/usr/bin/time', '--version']);
}

export function median<T extends { seconds: number }>(run: () => T): T {
  return medians([run])[0];
}

/** Unless a count is given, a round that takes longer than this is not repeated. */
const LONG_ROUND_SECONDS = 15;

/** A ratio that is near its target needs this many rounds to settle. */
export const RATIO_ROUNDS = 9;

/** The median of some runs of each, taken in turns, so that a slow spell of the machine falls on all alike. */
export function medians<T extends { seconds: number }>(runs: (() => T)[], given?: number): T[] {
  const count = given ?? 3;
  const round = (): T[] => runs.map((run) => run());
  const first = round();
  if (!given && first.reduce((total, { seconds }) => total + seconds, 0) > LONG_ROUND_SECONDS) return first;
  const rounds = [first, ...Array.from({ length: count - 1 }, round)];
  return runs.map(
    (_, k) => rounds.map((round) => round[k]).sort((a, b) => a.seconds - b.seconds)[count >> 1],
  );
}

export function runOurs(settings: object): Run & { summary: Summary } {
  const run = runCase(plateText(settings));
  return { ...run, ...readingOf(run.summary) };
}

/** A run that stops short of its tolerance is no measurement, and throws. */
export function runCase<Result = Summary>(
  text: string,
  verb = 'solve',
): { seconds: number; megabytes: number; summary: Result } {
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, 'plate.pgd'), text);
    const [command, ...words] = [
      ...MEASURED,
      process.execPath,
      resolve('dist/cli.js'),
      verb,
      'plate.pgd',
      '--json',
    ];
    const { result, ...cost } = measure(folder, () =>
      spawnSync(command, words, {
        cwd: folder,
        env: PLAIN_ENVIRONMENT,
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      }),
    );
    if (result.status !== 0) throw new Error(`pgd exits with ${result.status}:\n${result.stderr}`);
    return { ...cost, summary: JSON.parse(result.stdout) };
  });
}

/** Times CalculiX on an input file, and gives what `read` takes from its folder. */
export function runInput<T>(
  input: string,
  read: (folder: string, probes: number[][]) => T,
): T & { seconds: number; megabytes: number } {
  return inScratchFolder((folder) => {
    const { result, ...cost } = measure(folder, () =>
      runCalculix(folder, input, MEASURED, availableParallelism()),
    );
    return { ...read(folder, result), ...cost };
  });
}

export function gradedLines(length: number, cells: number, power: number): number[] {
  return Array.from({ length: cells + 1 }, (_, k) => {
    const fromEdge = (length / 2) * (1 - Math.abs(1 - (2 * k) / cells)) ** power;
    return 2 * k <= cells ? fromEdge : length - fromEdge;
  });
}

export function linesOf({ cells, grading }: BrickGrid): number[][] {
  return [150, 100].map((length, axis) => gradedLines(length, cells[axis], grading[axis]));
}

export function runBricks(grid: BrickGrid): Run {
  const [xs, ys] = linesOf(grid);
  const input = calculixInput(plateCase({ mesh: { thicknessElements: 1 } }), { mesh: rectangleMesh(xs, ys) });
  return runInput(input.replace('*END STEP', `${PRINT_PLY}\n$&`), (folder, probes) => {
    const [frd, dat] = ['job.frd', 'job.dat'].map((name) => readFileSync(join(folder, name), 'utf8'));
    const readings = [shearAtNodes(frd), shearAtPoints(dat, xs, ys)].map((shear) => ({
      deflection: probes[0][2],
      shear,
    }));
    // CalculiX has the benefit of whichever reading is the better.
    return readings.sort((a, b) => errorsOf(a).shear - errorsOf(b).shear)[0];
  });
}
