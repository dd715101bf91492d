import { plusMinus } from '../base/format';
import { SPECTRA, type Study } from '../case/case';
import { brief } from '../case/spelling';
import { statusOf } from '../fields/status';
import { plottables } from '../study/series';
import type { StudyRow } from '../study/table';
import { printable } from './common';

const MOST_WARNINGS = 10;

function remarkOn({ result, reference, failure }: StudyRow): string {
  if (failure) return 'failed';
  if (result!.converged && reference?.converged === false) return 'reference not converged';
  const status = statusOf(result!);
  return status === 'Not converged' || status === 'Approximate' ? status.toLowerCase() : '';
}

/** The chief results of each point, and then each distinct warning with the points that gave it. */
export function studyTable(study: Study, rows: StudyRow[]): string {
  const deflection = study.probes.length > 0 ? `probes.${study.probes[0]}.uz` : 'peak.uz';
  const available = plottables(study, rows);
  const ofLoads = study.counts
    ? []
    : [deflection, 'strainEnergy', 'signed.deflection', 'signed.strainEnergy'];
  const columns = [
    ...ofLoads,
    ...SPECTRA.flatMap((kind) => [`${kind}.1`, `signed.${kind}`]),
    'bend',
    'loadFactor',
    'modes',
    'seconds',
  ].flatMap((id) => available.filter((one) => one.id === id));
  const header = [
    'point',
    ...study.variables.map(({ name }) => name),
    ...columns.map(({ label, unit }) => label.replace(', signed', '') + (unit ? ` (${unit})` : '')),
  ];
  const shown = (value: unknown, digits: number): string =>
    typeof value === 'number' ? brief(value, digits) : String(value ?? '');
  const body = rows.map((row) => [
    String(row.index + 1),
    ...study.variables.map(({ name }) => shown(row.set[name], 6)),
    ...columns.map(({ id, value, bar }) => {
      const [own, spread] = [value(row), bar?.(row)];
      return typeof own === 'number' && typeof spread === 'number'
        ? plusMinus(own, spread)
        : shown(own, id === 'seconds' ? 2 : 5);
    }),
  ]);
  const cells = [header, ...body].map((line) => line.map(printable));
  const widths = header.map((_, i) => cells.reduce((widest, line) => Math.max(widest, line[i].length), 0));
  const lines = cells.map((line, k) => [
    ...line.map((cell, i) => cell.padStart(widths[i])),
    k > 0 ? remarkOn(rows[k - 1]) : '',
  ]);
  return [...lines.map((line) => line.join('  ').trimEnd()), ...warningLines(rows)].join('\n');
}

function warningLines(rows: StudyRow[]): string[] {
  const points = new Map<string, number[]>();
  const failuresFirst = [...rows].sort((a, b) => Number(!a.failure) - Number(!b.failure));
  for (const { index, result, failure } of failuresFirst) {
    for (const message of [...(failure ? [failure] : []), ...(result?.warnings ?? [])]) {
      if (!points.has(message)) points.set(message, []);
      points.get(message)!.push(index + 1);
    }
  }
  const lines = Array.from(points, ([message, [first, ...others]]) => {
    return printable(`Point ${first}${others.length > 0 ? ` and ${others.length} more` : ''}: ${message}`);
  });
  const unshown =
    lines.length > MOST_WARNINGS
      ? [`${lines.length - MOST_WARNINGS} more messages: --json and --out give them all.`]
      : [];
  return lines.length > 0 ? ['', ...lines.slice(0, MOST_WARNINGS), ...unshown] : [];
}

/** On a terminal, one line that is rewritten as points finish. Elsewhere it is silent. */
export function progressLine(
  total: number,
  alreadyDone: number,
): { advance: (row: StudyRow) => void; clear: () => void } {
  const start = performance.now();
  let [done, failed] = [alreadyDone, 0];
  const show = (text: string): void => {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
  };
  show(`${done} of ${total} points`);
  return {
    advance(row) {
      done++;
      if (row.failure) failed++;
      const left = (((performance.now() - start) / (done - alreadyDone)) * (total - done)) / 1000;
      show(
        `${done} of ${total} points${failed > 0 ? `, ${failed} failed` : ''}, about ${Math.ceil(left)} s left`,
      );
    },
    clear: () => show(''),
  };
}
