import { Worker } from 'node:worker_threads';
import type { Job, Reply } from '../extension/worker/protocol';

const MEGABYTE = 2 ** 20;

/** WebAssembly memory never shrinks, so a worker that has grown beyond this is replaced rather than kept. */
const MOST_HELD_WHILE_IDLE = 512 * MEGABYTE;

/** Runs each job in a worker thread of its own, and keeps one worker warm for the next. */
export class WorkerPool {
  private idle?: Worker;
  private readonly busy = new Set<Worker>();
  private readonly limits = new WeakMap<Worker, number | undefined>();
  private disposed = false;

  /** `heapLimit` is in megabytes. */
  constructor(
    private readonly file: string,
    private readonly heapLimit: () => number | undefined,
  ) {}

  warm(): void {
    if (!this.disposed) this.idle ??= this.spawn({ idle: true });
  }

  /** Ends when the job does, or at once when `signal` aborts. Rejects when the worker dies. */
  run(job: Job, signal: AbortSignal, onReply: (reply: Reply) => void): Promise<void> {
    if (signal.aborted) return Promise.resolve();
    const worker = this.take();
    this.busy.add(worker);
    return new Promise((resolve, reject) => {
      const finish = (reusable: boolean, error?: Error): void => {
        signal.removeEventListener('abort', onAbort);
        worker.off('message', onMessage).off('error', onError).off('exit', onExit);
        this.busy.delete(worker);
        if (reusable && !this.idle) this.idle = worker;
        else void worker.terminate();
        if (error) return reject(error);
        this.warm();
        resolve();
      };
      const onAbort = (): void => finish(false);
      const onMessage = (reply: Reply): void =>
        reply.kind === 'done' ? finish(reply.held < MOST_HELD_WHILE_IDLE) : onReply(reply);
      const onError = (error: Error): void => finish(false, new Error(explain(error), { cause: error }));
      const onExit = (code: number): void =>
        finish(
          false,
          this.disposed ? undefined : new Error(`The solver stopped unexpectedly, with exit code ${code}.`),
        );
      signal.addEventListener('abort', onAbort);
      worker.on('message', onMessage).on('error', onError).on('exit', onExit);
      worker.postMessage(job);
    });
  }

  dispose(): void {
    this.disposed = true;
    for (const worker of [this.idle, ...this.busy]) void worker?.terminate();
  }

  /** The warm worker, unless it was started under another limit. */
  private take(): Worker {
    const warm = this.idle;
    this.idle = undefined;
    if (warm && this.limits.get(warm) === this.heapLimit()) return warm;
    void warm?.terminate();
    return this.spawn({ idle: false });
  }

  private spawn(workerData: { idle: boolean }): Worker {
    const worker = new Worker(this.file, {
      workerData,
      resourceLimits: { maxOldGenerationSizeMb: this.heapLimit() },
    });
    this.limits.set(worker, this.heapLimit());
    const forget = (): void => {
      if (this.idle === worker) this.idle = undefined;
    };
    return worker.on('error', forget).on('exit', forget);
  }
}

function explain(error: Error & { code?: string }): string {
  const outOfMemory =
    error.code === 'ERR_WORKER_OUT_OF_MEMORY' ||
    /allocation failed|could not allocate|out of memory/i.test(error.message);
  return outOfMemory
    ? 'The solver ran out of memory. Use a coarser mesh or a looser tolerance, or raise the setting pgd.memoryLimit.'
    : `The solver stopped unexpectedly: ${error.message}`;
}
