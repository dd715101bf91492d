import type { Progress } from '../fields/solution';
import type { StudySource } from '../study/source';
import { Batch } from './batch';
import { showFailure } from './notify';
import type { Panel } from './panel';
import { Task } from './task';
import type { Reply, SolverPool } from './worker/protocol';

/** Solves one case in a worker, and keeps its panel up to date. */
export class Solver {
  /** What the results in the panel were solved from. */
  solved?: StudySource;
  readonly task = new Task();

  constructor(
    private readonly panel: Panel,
    private readonly pool: SolverPool,
    private readonly onRead: (path: string) => void,
    private readonly onSolved: () => void,
  ) {}

  /** Gives true when there are new results. */
  async solve(source: StudySource): Promise<boolean> {
    const { panel } = this;
    panel.update({ solving: 'Solving', live: null, problems: [], cancelled: false });
    const latest = await this.task.run(`Solving ${panel.fileName}`, async ({ signal, report, quiet }) => {
      const progress = new Batch<Progress>((steps) => {
        const { message, history } = steps.at(-1)!;
        if (signal.aborted) return;
        report(message);
        panel.update({ solving: message, live: history });
      });
      const onReply = (reply: Reply): void => {
        if (reply.kind === 'progress') return progress.add(reply.progress);
        progress.flush();
        if (reply.kind === 'read') this.onRead(reply.path);
        if (reply.kind === 'refused') panel.update({ problems: reply.problems });
        if (reply.kind === 'compared') panel.update({ comparison: reply.comparison });
        if (reply.kind === 'solved') {
          quiet();
          this.solved = source;
          panel.update({ results: reply.results, comparison: null, solving: null, live: null });
          this.onSolved();
        }
      };
      await this.pool
        .run({ kind: 'solve', source }, signal, onReply)
        .catch((error) => showFailure(panel, error));
      progress.flush();
    });
    const succeeded = this.solved === source;
    if (latest && !succeeded) panel.update({ solving: null, cancelled: panel.state.problems.length === 0 });
    return latest && succeeded;
  }
}
