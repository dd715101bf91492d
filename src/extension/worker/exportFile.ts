import type { ParsedCase } from '../../case/parse';
import { writeWhole } from '../../files/writeWhole';
import { htmlReport } from '../../report/html';
import type { Job } from './protocol';

export function exportFile(job: Extract<Job, { path: string }>, parsed: ParsedCase): void {
  writeWhole(job.path, htmlReport({ ...job, ...job.source, parsed }));
}
