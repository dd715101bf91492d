import { UNRESOLVED_BECAUSE } from '../fields/maps';
import type { Progress } from '../fields/solution';
import type { StudySource } from '../study/source';
import type { Basis, ReadFile } from './basis';
import { Batch } from './batch';
import type { Display } from './display';
import { showFailure } from './notify';
import { Task } from './task';
import type { Reply, SolverPool } from './worker/protocol';

interface SolveOptions {
  /** The work starts when this ends. */
  after?: Promise<unknown>;
  /** Nobody asked for it by a command, so it raises no notification. */
  unasked?: boolean;
  /** The results on show are already its answer, so one that is cut short must not replace them. */
  isRepeat?: boolean;
}

/** How long a cancelled solve may take to give its best answer so far. */
const GRACE_MILLISECONDS = 10_000;

/** Solves one case in a worker, and keeps its display up to date. */
export class Solver {
  /** What the results follow from. */
  solved?: Basis;
  readonly task = new Task(GRACE_MILLISECONDS);

  constructor(
    private readonly display: Display,
    private readonly pool: SolverPool,
    private readonly onRead: (file: ReadFile) => void,
    private readonly onSolved: () => void,
  ) {}

  /** Gives true when there are new results. */
  async solve(source: StudySource, { after, unasked, isRepeat }: SolveOptions = {}): Promise<boolean> {
    const { display } = this;
    const basis: Basis = { source, files: [] };
    display.update({ solving: 'Solving', live: null, problems: [], cancelled: false });
    const latest = await this.task.run(
      `Solving ${display.state.fileName}`,
      async ({ signal, stopping, report, quiet }) => {
        const stop = new Int32Array(new SharedArrayBuffer(4));
        stopping.addEventListener('abort', () => {
          Atomics.store(stop, 0, 1);
          if (display.state.solving !== null) display.update({ solving: 'Stopping' });
        });
        const progress = new Batch<Progress>((steps) => {
          const { message, history } = steps.at(-1)!;
          if (signal.aborted || stopping.aborted) return;
          report(message);
          display.update({ solving: message, live: history });
        });
        const onReply = (reply: Reply): void => {
          if (reply.kind === 'progress') return progress.add(reply.progress);
          progress.flush();
          if (reply.kind === 'read') {
            basis.files.push(reply.file);
            this.onRead(reply.file);
          }
          if (reply.kind === 'refused') display.update({ problems: reply.problems });
          if (reply.kind === 'compared') display.update({ comparison: reply.comparison, comparing: false });
          if (reply.kind === 'solved' && !(isRepeat && reply.results.solution.summary.stopped)) {
            quiet();
            this.solved = basis;
            const { results } = reply;
            const { stopped } = results.solution.summary;
            display.update({
              results,
              maps: null,
              mapsFailure: stopped ? UNRESOLVED_BECAUSE.stopped : null,
              sketch: null,
              comparison: null,
              comparing: !stopped,
              solving: null,
              live: null,
            });
            this.onSolved();
          }
        };
        if (unasked) quiet();
        await after;
        await this.pool
          .run({ kind: 'solve', source, stop }, signal, onReply)
          .catch((error) => showFailure(display, error));
        progress.flush();
      },
    );
    const succeeded = this.solved === basis;
    if (succeeded && display.state.comparing) display.update({ comparing: false });
    if (latest && !succeeded)
      display.update({ solving: null, cancelled: display.state.problems.length === 0 });
    return latest && succeeded;
  }

  /** Stops a solve whose answer is no longer wanted, without a word. Comparisons are short, and are left to end. */
  abandon(): void {
    if (this.display.state.solving === null) return;
    this.task.abandon();
    this.display.update({ solving: null, live: null });
  }
}
