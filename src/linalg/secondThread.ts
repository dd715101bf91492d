// A thread that makes a list of kernel calls on the heap's memory.
import { startSideThread } from '../base/sideThread';
import { heap } from './heap';

type Kernel = (...values: number[]) => void;

/** What the two threads share. */
interface Shared {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  names: string[];
  /** Its length, then for each call the kernel's number, the count of its arguments, and those. */
  list: Float64Array;
  /** The list's state, and whether the thread has started. */
  state: Int32Array;
  states: typeof STATES;
  spins: number;
}

/** Whichever thread turns `waiting` into `taken` makes the calls. */
const STATES = { idle: 0, waiting: 1, taken: 2, failed: 3 };
/** Before it sleeps, a thread looks this often for its turn, for about as long as waking would take. */
const SPINS = 50_000;
const LIST_WORDS = 2 ** 20;
const MOST_ARGUMENTS = 13;

// The new thread gets these two functions as text, so they may use nothing else of this file.
function makeCalls(list: Float64Array, kernels: Kernel[]): void {
  for (let at = 1; at < list[0]; at += 2 + list[at + 1]) {
    const k = at + 2;
    // prettier-ignore
    kernels[list[at]](
      list[k], list[k + 1], list[k + 2], list[k + 3], list[k + 4], list[k + 5], list[k + 6],
      list[k + 7], list[k + 8], list[k + 9], list[k + 10], list[k + 11], list[k + 12],
    );
  }
}

function serve({ module, memory, names, list, state, states, spins }: Shared, make: typeof makeCalls): void {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const kernels = names.map((name) => exports[name] as Kernel);
  for (Atomics.store(state, 1, 1); ;) {
    for (let spin = 0; spin < spins && Atomics.load(state, 0) !== states.waiting; spin++);
    const found = Atomics.compareExchange(state, 0, states.waiting, states.taken);
    if (found !== states.waiting) {
      Atomics.wait(state, 0, found);
      continue;
    }
    let outcome = states.idle;
    try {
      // This brings the thread up to date with the memory's size.
      memory.grow(0);
      make(list, kernels);
    } catch {
      outcome = states.failed;
    }
    Atomics.store(state, 0, outcome);
    Atomics.notify(state, 0);
  }
}

export class SecondThread {
  private readonly list = new Float64Array(new SharedArrayBuffer(8 * LIST_WORDS));
  private readonly state = new Int32Array(new SharedArrayBuffer(8));
  private readonly direct = { ...heap.loaded.kernels };
  private readonly byNumber = Object.values(this.direct) as Kernel[];
  private readonly listing = Object.fromEntries(
    Object.keys(this.direct).map((name, number) => [
      name,
      (...values: number[]): void => this.add(number, values),
    ]),
  );

  /** If the machine refuses a thread, it is never ready. */
  constructor() {
    const { list, state } = this;
    const { memory, loaded } = heap;
    const names = Object.keys(this.direct);
    const workerData: Shared = {
      module: loaded.module,
      memory: memory!,
      names,
      list,
      state,
      states: STATES,
      spins: SPINS,
    };
    startSideThread(`(${serve})(require('node:worker_threads').workerData, ${makeCalls})`, workerData);
  }

  get isReady(): boolean {
    return Atomics.load(this.state, 1) === 1;
  }

  /** Lists the kernel calls of `work`, and hands them over. */
  start(work: () => void): void {
    this.list[0] = 1;
    Object.assign(heap.loaded.kernels, this.listing);
    try {
      heap.deferring(work);
    } finally {
      Object.assign(heap.loaded.kernels, this.direct);
    }
    Atomics.store(this.state, 0, STATES.waiting);
    Atomics.notify(this.state, 0);
  }

  /** Waits for the calls, or makes them if the thread has had no turn on a busy machine. */
  finish(): void {
    const { state } = this;
    if (Atomics.compareExchange(state, 0, STATES.waiting, STATES.idle) === STATES.waiting)
      return makeCalls(this.list, this.byNumber);
    for (let spin = 0; Atomics.load(state, 0) === STATES.taken; spin++)
      if (spin > SPINS) Atomics.wait(state, 0, STATES.taken);
    if (Atomics.exchange(state, 0, STATES.idle) === STATES.failed)
      throw new Error('A kernel failed in the second thread.');
  }

  /** When the list is full, this thread makes its calls. */
  private add(kernel: number, values: number[]): void {
    const { list } = this;
    if (list[0] + 2 + MOST_ARGUMENTS > LIST_WORDS) {
      makeCalls(list, this.byNumber);
      list[0] = 1;
    }
    const at = list[0];
    list[at] = kernel;
    list[at + 1] = values.length;
    for (let k = 0; k < values.length; k++) list[at + 2 + k] = values[k];
    list[0] = at + 2 + values.length;
  }
}
