import { Worker } from 'node:worker_threads';

/** The last reply to every job, with the bytes that the worker now holds. */
export interface Done {
  kind: 'done';
  bytes: number;
}

export interface PoolOptions {
  /** Its script, which calls `serve`. */
  file: string;
  workerData?: object;
  /** In megabytes. */
  heapLimit?: () => number | undefined;
  /** Keeps exactly one worker waiting, which is told that it is `idle` and may warm up. */
  keepWarm?: boolean;
  memoryAdvice?: string;
}

/** WebAssembly memory never shrinks, so a worker that has grown beyond this is replaced rather than kept. */
const MOST_BYTES_WHILE_IDLE = 512 * 2 ** 20;

/** The error's own message names an option of Node, which nobody can set for an editor. */
const NO_ADDRESS_SPACE =
  'The solver could not reserve its memory, because the address space is limited. Start VS Code from a shell in which ulimit -v is unlimited, or use the pgd command, which works under such a limit.';

/** Runs each job in a worker thread of its own, and keeps the workers for later jobs. */
export class WorkerPool<Job, Reply> {
  private readonly idle = new Set<Worker>();
  /** Every live worker, with the heap limit that it was started under. */
  private readonly workers = new Map<Worker, number | undefined>();
  private disposed = false;

  constructor(private readonly options: PoolOptions) {}

  warm(): void {
    if (this.options.keepWarm && !this.disposed && this.idle.size === 0) this.idle.add(this.spawn(true));
  }

  /** Ends when the job does, or at once when `signal` aborts. Rejects when the worker dies. */
  run(job: Job, signal: AbortSignal, onReply: (reply: Reply) => void): Promise<void> {
    if (signal.aborted) return Promise.resolve();
    const worker = this.take();
    return new Promise((resolve, reject) => {
      const finish = (reusable: boolean, error?: Error): void => {
        signal.removeEventListener('abort', onAbort);
        worker.off('message', onMessage).off('error', onError).off('exit', onExit);
        if (reusable && !(this.options.keepWarm && this.idle.size > 0)) this.idle.add(worker);
        else void worker.terminate();
        if (error) return reject(error);
        this.warm();
        resolve();
      };
      const onAbort = (): void => finish(false);
      const onMessage = (reply: Done): void =>
        reply.kind === 'done' ? finish(reply.bytes < MOST_BYTES_WHILE_IDLE) : onReply(reply as Reply);
      const onError = (error: Error): void => finish(false, new Error(this.explain(error), { cause: error }));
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

  async dispose(): Promise<void> {
    this.disposed = true;
    await Promise.all([...this.workers.keys()].map((worker) => worker.terminate()));
  }

  /** An idle worker, unless it was started under another limit. */
  private take(): Worker {
    for (const worker of this.idle) {
      this.idle.delete(worker);
      if (this.workers.get(worker) === this.options.heapLimit?.()) return worker;
      void worker.terminate();
    }
    return this.spawn(false);
  }

  private spawn(idle: boolean): Worker {
    const { file, workerData, heapLimit } = this.options;
    const worker = new Worker(file, {
      workerData: { ...workerData, idle },
      resourceLimits: { maxOldGenerationSizeMb: heapLimit?.() },
    });
    this.workers.set(worker, heapLimit?.());
    const forget = (): void => [this.idle, this.workers].forEach((known) => known.delete(worker));
    return worker.on('error', forget).on('exit', forget);
  }

  private explain({ name, code, message }: NodeJS.ErrnoException): string {
    if (name === 'AddressSpaceError') return NO_ADDRESS_SPACE;
    return code === 'ERR_WORKER_OUT_OF_MEMORY' ||
      /allocation failed|could not allocate|out of memory/i.test(message)
      ? `The solver ran out of memory. ${this.options.memoryAdvice ?? ''}`.trim()
      : `The solver stopped unexpectedly: ${message}`;
  }
}
