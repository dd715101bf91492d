import { availableParallelism } from 'node:os';
import { heap } from './heap';
import { SecondThread } from './secondThread';

/** Work of fewer operations is over before a second thread has woken. */
const WORTH_SHARING = 2e6;
/** Starting the thread pays once there has been this much such work. */
const WORTH_STARTING = 5e7;
/** In milliseconds. */
const [MOST_CREDIT, REST] = [15, 300];

/** Where address space is short, a thread could take what the heap needs. */
let mayShare = availableParallelism() > 1 && !process.env.PGD_ADDRESS_MB;
let shareable = 0;
/** What sharing has saved of late, in milliseconds. */
let saved = 0;
let restsUntil = 0;
let thread: SecondThread | undefined;

/** The operations of all the products, factorisations and substitutions so far. They do not depend on the machine. */
export const counted = { operations: 0 };

/** For a thread whose neighbours keep the other cores busy. */
export function keepToOneThread(): void {
  mayShare = false;
}

/** It does not depend on the machine, so that the order of a sum, and with it the answer, does not either. */
export function isWorthHalving(operations: number): boolean {
  return operations >= WORTH_SHARING;
}

/**
 * Does both halves of some work, at once if there is a second core. Neither may write where the other reads or writes.
 * Half 1 may touch the heap only through kernels that return nothing, since its calls are made later.
 */
export function inHalves(operations: number, work: (half: number) => void): void {
  counted.operations += operations;
  const isShared = mayShare && isWorthHalving(operations);
  if (isShared && (shareable += operations) > WORTH_STARTING) thread ??= new SecondThread();
  if (!isShared || !thread?.isReady || performance.now() < restsUntil)
    return [1, 0].forEach((half) => heap.scoped(() => work(half)));
  const second = thread;
  heap.scoped(() => {
    const before = performance.now();
    second.start(() => work(1));
    const started = performance.now();
    try {
      work(0);
    } finally {
      const done = performance.now();
      second.finish();
      // Only the kernels are shared. The JavaScript of half 0 takes about as long as listing half 1 did.
      noteWait(done - started - (started - before), performance.now() - done);
    }
  });
}

/** On a busy machine the wait for the other half may outlast doing it. Then the thread rests. The answer is the same. */
function noteWait(worked: number, waited: number): void {
  saved = Math.min(MOST_CREDIT, saved + worked - waited);
  if (saved > -MOST_CREDIT) return;
  [saved, restsUntil] = [0, performance.now() + REST];
}

/** Some independent tasks, dealt out so that the halves cost about the same. */
export function shareOut(tasks: { operations: number; run: () => void }[]): void {
  const halves = [0, 1].map(() => ({ operations: 0, runs: [] as (() => void)[] }));
  for (const { operations, run } of tasks.toSorted((a, b) => b.operations - a.operations)) {
    const lighter = halves[Number(halves[1].operations <= halves[0].operations)];
    lighter.operations += operations;
    lighter.runs.push(run);
  }
  counted.operations += Math.abs(halves[0].operations - halves[1].operations);
  inHalves(2 * Math.min(halves[0].operations, halves[1].operations), (half) =>
    halves[half].runs.forEach((run) => heap.scoped(run)),
  );
}
