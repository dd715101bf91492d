import { StoppedError } from '../../adapt/context';
import { CaseError } from '../../base/fault';
import type { Case } from '../../case/case';
import { isLoaded } from '../../case/loadings';
import { parseCase, type ParsedCase } from '../../case/parse';
import { exportText } from '../../exchange/export';
import { mapsForExport, unresolvedWarning } from '../../exchange/resolve';
import { type Maps, withMaps } from '../../fields/maps';
import type { Solution } from '../../fields/solution';
import { diagnosticNotices, faultNotice } from '../../report/content';
import { htmlReport } from '../../report/html';
import { previewOf } from '../../report/preview';
import { provisionalResults, resultsOf } from '../../report/results';
import { compare } from '../../solve/compare';
import { reasonOf, solveMaps } from '../../solve/maps';
import { sketch } from '../../solve/sketch';
import { solve } from '../../solve/solve';
import type { Send } from '../../workers/serve';
import { check } from './check';
import { optionsOf } from './parseSource';
import type { Job, Reply } from './protocol';

type JobOf<Kind> = Extract<Job, { kind: Kind }>;

function exportFile(job: JobOf<'export'>, parsed: ParsedCase, model: Case, send: Send<Reply>): void {
  const { format, source, solution } = job;
  const { memoryLimit, loadCase } = source;
  const { maps, reason } = solution
    ? mapsForExport(format, model, solution, { memoryLimit, loadCase }, job.maps)
    : {};
  if (reason) send({ kind: 'unresolved', reason: unresolvedWarning(reason) });
  const read = (): Solution =>
    solution && maps ? withMaps(solution, maps) : (solution ?? solve(model, { memoryLimit }));
  const text =
    format === 'html'
      ? htmlReport({ ...job, ...source, parsed, maps, reason })
      : exportText(format, model, read, memoryLimit);
  send({ kind: 'exported', text });
}

function resolve({ source, near, shownCase }: JobOf<'resolve'>, model: Case, send: Send<Reply>): void {
  const { memoryLimit, loadCase } = source;
  const onFirst = (maps: Maps): void => send({ kind: 'resolved', maps });
  try {
    const maps = solveMaps(model, { memoryLimit, loadCase, near, shownCase, isComplete: true, onFirst });
    const planes = maps.loadings.flatMap((fields) => fields?.planes ?? []);
    send({ kind: 'resolved', maps }, [...new Set(planes.map(({ buffer }) => buffer as ArrayBuffer))]);
  } catch (failure) {
    send({ kind: 'unresolved', reason: reasonOf(failure) });
  }
}

function perform(job: Job, parsed: ParsedCase, model: Case, send: Send<Reply>): void {
  if (job.kind === 'preview')
    return send({ kind: 'previewed', preview: { ...previewOf(parsed, model), set: job.source.set } });
  if (job.kind === 'export') return exportFile(job, parsed, model, send);
  if (job.kind === 'resolve') return resolve(job, model, send);
  const { memoryLimit, loadCase, set } = job.source;
  if (job.kind === 'sketch') {
    if (!isLoaded(model)) return;
    return send({
      kind: 'solved',
      results: provisionalResults(parsed, sketch(model, { memoryLimit, loadCase }), set),
    });
  }
  const solution = solve(model, {
    memoryLimit,
    loadCase,
    shouldStop: () => job.kind === 'solve' && Atomics.load(job.stop, 0) === 1,
    onProgress: (progress) => send({ kind: 'progress', progress }),
  });
  const planes = new Set(solution.fields.planes.map(({ buffer }) => buffer as ArrayBuffer));
  send({ kind: 'solved', results: resultsOf(parsed, solution, set) }, [...planes]);
  if (!solution.summary.stopped) send({ kind: 'compared', comparison: compare(model, solution) });
}

/** A wrong case is refused. Any other error is left to end the worker, whose state can no longer be trusted. */
export function runJob(job: Job, send: Send<Reply>): void {
  const options = optionsOf(job.source, (file) => send({ kind: 'read', file }));
  if (job.kind === 'check') return send(check(job.source.text, options));
  const parsed = parseCase(job.source.text, options);
  if (!parsed.case) return send({ kind: 'refused', problems: diagnosticNotices(parsed, 'error') });
  try {
    perform(job, parsed, parsed.case, send);
  } catch (error) {
    // A solve that is stopped before its first answer has nothing to say.
    if (error instanceof StoppedError) return;
    if (!(error instanceof CaseError)) throw error;
    send({ kind: 'refused', problems: [faultNotice(parsed, error)] });
  }
}
