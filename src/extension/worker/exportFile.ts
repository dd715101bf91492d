import { extname } from 'node:path';
import type { Case } from '../../case/case';
import type { ParsedCase } from '../../case/parse';
import { writeWhole } from '../../files/writeWhole';
import { htmlReport } from '../../report/html';
import { calculixInput } from '../../results/export/calculix';
import { probesCsv } from '../../results/export/csv';
import { vtu } from '../../results/export/vtu';
import type { Job } from './protocol';

export function exportFile(job: Extract<Job, { path: string }>, parsed: ParsedCase, model: Case): void {
  const solution = job.kind === 'export' ? job.solution : undefined;
  const writers: Record<string, () => string> = {
    '.html': () => htmlReport({ ...job, ...job.source, parsed }),
    '.vtu': () => vtu(solution!.fields),
    '.csv': () => probesCsv(solution!),
    '.inp': () => calculixInput(model),
  };
  writeWhole(job.path, writers[extname(job.path).toLowerCase()]());
}
