import { setMaxListeners } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Study } from '../case/case';
import type { Point } from './solvePoint';
import type { StudySource } from './source';
import type { StudyRow } from './table';

export interface PoolOptions {
  workerFile: string;
  workerData: { source: StudySource; study: Study };
  jobs: number;
  signal?: AbortSignal;
  onRow: (row: StudyRow) => void;
}

/** Solves points on up to `jobs` workers. A worker that dies fails its point only, and another takes its place. */
export async function solveOnWorkers(points: Point[], options: PoolOptions): Promise<void> {
  const failed = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, failed.signal]) : failed.signal;
  setMaxListeners(options.jobs + 1, signal);
  let next = 0;

  const lane = async (): Promise<void> => {
    let worker: Worker | undefined;
    try {
      while (next < points.length && !signal.aborted) {
        const point = points[next++];
        // An error between two points would otherwise be thrown on this thread.
        worker ??= new Worker(options.workerFile, { workerData: options.workerData }).on('error', () => {});
        const outcome = await ask(worker, point, signal);
        if (signal.aborted) return;
        if (outcome instanceof Error) worker = undefined;
        options.onRow(outcome instanceof Error ? { ...point, failure: describeDeath(outcome) } : outcome);
      }
    } catch (error) {
      failed.abort();
      throw error;
    } finally {
      await worker?.terminate();
    }
  };

  await Promise.all(Array.from({ length: Math.min(options.jobs, points.length) }, lane));
}

function ask(worker: Worker, point: Point, signal: AbortSignal): Promise<StudyRow | Error> {
  return new Promise((resolve) => {
    const settle = (outcome: StudyRow | Error): void => {
      worker.off('message', settle).off('error', settle).off('exit', exited);
      signal.removeEventListener('abort', cancelled);
      resolve(outcome);
    };
    const exited = (code: number): void => settle(new Error(`it exited with status ${code}`));
    const cancelled = (): void => settle(new Error('it was cancelled'));
    worker.on('message', settle).on('error', settle).on('exit', exited);
    signal.addEventListener('abort', cancelled);
    worker.postMessage(point);
  });
}

function describeDeath(error: NodeJS.ErrnoException): string {
  return error.code === 'ERR_WORKER_OUT_OF_MEMORY'
    ? 'The solver ran out of memory.'
    : `The solver stopped: ${error.message}`;
}
