// A solve blocks the main thread, where Node delivers signals. So a second thread waits for Ctrl+C, in a script that
// the signal ends, and raises a flag that the solve reads.
import { startSideThread } from '../base/sideThread';

/** The words of the shared state. */
const [PHASE, INTERRUPTED] = [0, 1];
const [STARTING, WATCHING, RELEASED, ENDED] = [0, 1, 2, 3];

/** In milliseconds. npm passes on a signal that the terminal has already sent, and that is no second Ctrl+C. */
const ECHO_TIME = 300;
const LONGEST_RELEASE = 1000;

// After the outer script has ended, Ctrl+C ends the process as usual.
const WATCHER = `
const { state, notice } = require('node:worker_threads').workerData;
const isInterrupted = (work) => {
  try {
    require('node:vm').runInNewContext('work()', { work }, { breakOnSigint: true });
    return false;
  } catch (error) {
    return error.code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED';
  }
};
const wait = (milliseconds) => Atomics.wait(state, ${PHASE}, ${WATCHING}, milliseconds);
if (Atomics.compareExchange(state, ${PHASE}, ${STARTING}, ${WATCHING}) === ${STARTING}) {
  isInterrupted(() => {
    if (!isInterrupted(wait)) return;
    Atomics.store(state, ${INTERRUPTED}, 1);
    if (notice) require('node:fs').writeSync(2, notice);
    wait(${ECHO_TIME});
  });
  Atomics.store(state, ${PHASE}, ${ENDED});
  Atomics.notify(state, ${PHASE});
}`;

/** Catches the first Ctrl+C, from a moment after it is made until it is released. */
export class InterruptWatcher {
  private readonly state = new Int32Array(new SharedArrayBuffer(8));

  /** It prints `notice` at the signal. If the machine refuses a thread, Ctrl+C ends the process as usual. */
  constructor(notice: string) {
    startSideThread(WATCHER, { state: this.state, notice });
  }

  get isInterrupted(): boolean {
    return Atomics.load(this.state, INTERRUPTED) === 1;
  }

  /** Waits until the thread has given the signal back, since it would otherwise undo a later listener. */
  release(): void {
    if (Atomics.exchange(this.state, PHASE, RELEASED) !== WATCHING) return;
    Atomics.notify(this.state, PHASE);
    Atomics.wait(this.state, PHASE, RELEASED, LONGEST_RELEASE);
  }
}
