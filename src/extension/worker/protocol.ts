import type { ExportFormat } from '../../exchange/export';
import type { Comparison, Progress, Solution } from '../../fields/solution';
import type { Notice, Results } from '../../report/content';
import type { Preview } from '../../report/preview';
import type { StudySource } from '../../study/source';
import type { StudyRow } from '../../study/table';
import type { WorkerPool } from '../../workers/pool';

export type Job = { source: StudySource } & (
  | { kind: 'solve' }
  | { kind: 'preview' }
  | { kind: 'export'; format: ExportFormat; solution?: Solution; comparison?: Comparison; rows?: StudyRow[] }
);

export type Reply =
  /** The case depends on this file. */
  | { kind: 'read'; path: string }
  | { kind: 'progress'; progress: Progress }
  | { kind: 'solved'; results: Results }
  | { kind: 'compared'; comparison: Comparison }
  | { kind: 'previewed'; preview: Preview }
  | { kind: 'exported'; text: string }
  /** The case is wrong. */
  | { kind: 'refused'; problems: Notice[] };

export type SolverPool = WorkerPool<Job, Reply>;
