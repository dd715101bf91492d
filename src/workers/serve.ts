import { parentPort } from 'node:worker_threads';
import type { Done } from './pool';

/** `given` are handed over, not copied, and are empty afterwards. */
export type Send<Reply> = (reply: Reply, given?: ArrayBuffer[]) => void;

/** A worker's side of the pool. */
export function serve<Job, Reply>(perform: (job: Job, send: Send<Reply>) => void): void {
  const send: Send<Reply | Done> = (reply, given) => parentPort!.postMessage(reply, given);
  parentPort!.on('message', (job: Job) => {
    perform(job, send);
    const { heapTotal, external } = process.memoryUsage();
    send({ kind: 'done', bytes: heapTotal + external });
  });
}
