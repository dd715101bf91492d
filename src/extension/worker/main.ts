import { parentPort, workerData } from 'node:worker_threads';
import { runJob } from './jobs';
import type { Job, Reply } from './protocol';
import { warmUp } from './warmUp';

const port = parentPort!;
const send = (reply: Reply, given?: ArrayBuffer[]): void => port.postMessage(reply, given);

if (workerData.idle) warmUp();

port.on('message', (job: Job) => {
  runJob(job, send);
  const { heapTotal, external } = process.memoryUsage();
  send({ kind: 'done', held: heapTotal + external });
});
