import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { CaseError } from '../base/fault';
import { parseCase } from '../case/parse';
import { filesBeside } from '../files/beside';
import { WorkerPool } from '../workers/pool';
import { inShard, type Shard, studyPoints } from './points';
import type { createPointSolver, StudyPoint } from './solvePoint';
import type { StudySource } from './source';
import type { StudyRow } from './table';

export interface StudyOptions extends StudySource {
  /** The most points to solve at once. By default, one for each core. */
  jobs?: number;
  shard?: Shard;
  /** The indices of points that are solved already. */
  skip?: ReadonlySet<number>;
  signal?: AbortSignal;
  /** The built `study-worker.js`. */
  workerFile: string;
  /** Lets strips be solved on the calling thread for as long as that is quicker than starting workers. */
  localSolver?: typeof createPointSolver;
  onRow?: (row: StudyRow) => void;
}

/** A worker takes about this long to start and warm up. */
const WORKER_COST_MILLISECONDS = 400;

/** Gives the rows in order. When cancelled, it gives those that have finished. Throws a CaseError if there is no study. */
export async function runStudy(options: StudyOptions): Promise<StudyRow[]> {
  const {
    text,
    folder,
    within,
    set,
    memoryLimit,
    shard,
    skip,
    signal,
    workerFile,
    jobs = availableParallelism(),
  } = options;
  const source = { text, folder, within, set, memoryLimit };
  const { study, diagnostics } = parseCase(text, { set, readFile: filesBeside(folder, within) });
  if (!study) {
    const fault = diagnostics.find(({ severity }) => severity === 'error');
    throw new CaseError(fault?.message ?? 'The case has no study section.', ['study']);
  }
  const points = studyPoints(study)
    .map((settings, index): StudyPoint => ({ index, set: settings }))
    .filter(({ index }) => (!shard || inShard(index, shard)) && !skip?.has(index));
  const rows: StudyRow[] = [];
  const onRow = (row: StudyRow): void => {
    rows.push(row);
    options.onRow?.(row);
  };

  if (options.localSolver && study.strip) {
    const solvePoint = options.localSolver(source, study);
    const start = performance.now();
    while (rows.length < points.length && !signal?.aborted) {
      onRow(solvePoint(points[rows.length]));
      const spent = performance.now() - start;
      const left = (spent / rows.length) * (points.length - rows.length);
      if (jobs > 1 && spent > WORKER_COST_MILLISECONDS && left > 3 * WORKER_COST_MILLISECONDS) break;
      await nextTurn();
    }
  }
  const pool = new WorkerPool<StudyPoint, StudyRow>({ file: workerFile, workerData: { source, study } });
  const waiting = points.slice(rows.length).reverse();
  const lane = async (): Promise<void> => {
    // A signal for each lane, since many listeners on one draw a warning.
    const laneSignal = AbortSignal.any(signal ? [signal] : []);
    while (waiting.length > 0 && !laneSignal.aborted) {
      const point = waiting.pop()!;
      let row: StudyRow | undefined;
      // A worker that dies fails its point only.
      await pool
        .run(point, laneSignal, (solved) => (row = solved))
        .catch(({ message }: Error) => (row = { ...point, failure: message }));
      if (row) onRow(row);
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.min(jobs, waiting.length) }, lane));
  } finally {
    waiting.length = 0;
    await pool.dispose();
  }
  return rows.sort((a, b) => a.index - b.index);
}
