import { parentPort } from 'node:worker_threads';
import { runJob } from './jobs';
import type { Job, Reply } from './protocol';

const port = parentPort!;
const send = (reply: Reply): void => port.postMessage(reply);

port.on('message', (job: Job) => {
  runJob(job, send);
  const { heapTotal, external } = process.memoryUsage();
  send({ kind: 'done', held: heapTotal + external });
});
