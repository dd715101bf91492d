// Sets the error bars of seeded random parts against far better solutions, and rewrites their table in
// docs/verification.md: npm run calibrate. With `all`, it also prints the table of the parts that the bars are fitted to.
// With `bent`, it rewrites the table of the bent parts instead.
// With a seed, it prints that part's trial as JSON.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { FAMILIES, FIRST_BENT, partOf } from './calibration/parts';
import { inProcesses } from './calibration/processes';
import type { Values } from './calibration/reference';
import { KINDS, type Sample, statistics, type Trial, trialOf } from './calibration/trial';
import { rewriteSections, table } from './formatted';

/** BARS and UNSEEN in src/base/tuning.ts are fitted to the first seeds. The rest judge them. */
const [FITTED, PARTS] = [200, 280];
const BENT_PARTS = 40;
/** The first takes over a quarter of an hour to solve. With their references, the rest take over two minutes. */
const LEFT_OUT = [234, 1000, 1015, 1019, 1022, 1026, 1030];
const PAGE = 'docs/verification.md';
/** The references take most of the time. Delete this folder to solve them again. */
const CACHE = 'node_modules/.cache/pgd/references';

function cached(seed: number, find: () => Values | null): Values | null {
  const file = `${CACHE}/${createHash('sha256').update(partOf(seed).text).digest('hex')}.json`;
  if (!existsSync(file)) writeFileSync(file, JSON.stringify(find()));
  return JSON.parse(readFileSync(file, 'utf8'));
}

function trialsOf(first: number, end: number): Promise<Trial[]> {
  const seeds = Array.from({ length: end - first }, (_, k) => first + k).filter(
    (seed) => !LEFT_OUT.includes(seed),
  );
  return inProcesses<Trial>(seeds, ({ seed, family, status, samples }) => {
    const outside = samples.filter(({ bar, miss }) => miss > bar).map(({ name }) => name);
    const remark = outside.length > 0 ? `Outside: ${outside.join(' ')}` : '';
    return `${seed} ${family}: ${status}. ${samples.length > 0 ? remark : 'No reference fits in memory.'}`;
  });
}

function tableOf(trials: Trial[]): string {
  const row = (title: string, own: Trial[], counts: (sample: Sample) => boolean = () => true): string[] => {
    const samples = own.flatMap((trial) => trial.samples.filter(counts));
    const { covered, median, worst } = statistics(samples);
    const parts = own.filter((trial) => trial.samples.some(counts)).length;
    return [
      title,
      String(parts),
      String(samples.length),
      `${(100 * covered).toFixed(1)} %`,
      median.toFixed(1),
      worst.toFixed(1),
    ];
  };
  return table(
    ['values', 'parts', 'count', 'within their bar', 'median bar / error', 'worst error / bar'],
    [
      row('**all**', trials),
      ...FAMILIES.map((family) =>
        row(
          family,
          trials.filter((trial) => trial.family === family),
        ),
      ),
      ...KINDS.map((kind) => row(kind, trials, (sample) => sample.kind === kind)),
      row(
        'default tolerance',
        trials.filter(({ tolerance }) => tolerance === 0.01),
      ),
      row(
        'loose tolerance',
        trials.filter(({ tolerance }) => tolerance > 0.01),
      ),
    ].filter(([, parts]) => parts !== '0'),
  );
}

function reportOf(trials: Trial[]): string {
  const statuses = [...new Set(trials.map(({ status }) => status))]
    .sort()
    .map((status) => `${trials.filter((trial) => trial.status === status).length} "${status}"`);
  return `${tableOf(trials)}\n\nHow these solves ended: ${statuses.join(', ')}.`;
}

mkdirSync(CACHE, { recursive: true });
if (/^\d+$/.test(process.argv[2] ?? '')) {
  const seed = Number(process.argv[2]);
  console.log(JSON.stringify(trialOf(seed, (find) => cached(seed, find))));
} else if (process.argv[2] === 'bent') {
  await rewriteSections(PAGE, { 'bent bars': reportOf(await trialsOf(FIRST_BENT, FIRST_BENT + BENT_PARTS)) });
} else {
  const trials = await trialsOf(process.argv[2] === 'all' ? 0 : FITTED, PARTS);
  const [fitted, fresh] = [true, false].map((is) => trials.filter(({ seed }) => seed < FITTED === is));
  if (fitted.length > 0) console.log(`The parts that the bars are fitted to:\n${tableOf(fitted)}`);
  await rewriteSections(PAGE, { bars: reportOf(fresh) });
}
