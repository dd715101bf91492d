import { Worker } from 'node:worker_threads';

/** Runs a script in a small thread that does not keep the process alive. If the machine refuses a thread, nothing runs. */
export function startSideThread(script: string, workerData: unknown): void {
  const resourceLimits = { codeRangeSizeMb: 8 };
  try {
    new Worker(script, { eval: true, execArgv: [], env: {}, workerData, resourceLimits })
      .on('error', () => {})
      .unref();
  } catch {
    return;
  }
}
