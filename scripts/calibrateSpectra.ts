// Sets the bars of frequencies and buckling factors against far better solutions, and rewrites their table in
// docs/verification.md: npm run calibrate:spectra. With a seed, it prints that part's trial as JSON.
import { inProcesses } from './calibration/processes';
import { FAMILIES, FIRST_BENT, FIRST_MIXED } from './calibration/parts';
import { type SpectrumTrial, spectrumTrial } from './calibration/spectra';
import { statistics } from './calibration/trial';
import { rewriteSections, table } from './formatted';

const [FLAT, BENT] = [50, 10];
const MOST_SECONDS = 20;

function tableOf(trials: SpectrumTrial[], drawn: number): string {
  const row = (title: string, group: SpectrumTrial[]): string[] => {
    const samples = group.flatMap(({ values }) => values.map(({ error, bar }) => ({ miss: error, bar })));
    const { covered, median, worst } = statistics(samples);
    return [
      title,
      String(group.length),
      String(samples.length),
      `${(100 * covered).toFixed(1)} %`,
      median.toFixed(1),
      worst.toFixed(1),
    ];
  };
  const rows = [
    row('**all**', trials),
    ...['vibration', 'buckling'].map((kind) =>
      row(
        kind,
        trials.filter((trial) => trial.kind === kind),
      ),
    ),
    ...FAMILIES.map((family) =>
      row(
        family,
        trials.filter((trial) => trial.family === family),
      ),
    ),
    row(
      'with a bend',
      trials.filter(({ seed }) => seed >= FIRST_BENT),
    ),
  ].filter(([, parts]) => parts !== '0');
  const count = (is: (trial: SpectrumTrial) => boolean): number => trials.filter(is).length;
  const remarks = `Of ${drawn} parts, ${drawn - trials.length} are left out because the two solves took over ${MOST_SECONDS} s. ${count(({ converged }) => !converged)} of the rest did not converge, and ${count(({ isWhole }) => !isWhole)} list fewer or more values than their reference.`;
  return `${table(['values', 'parts', 'count', 'within their error bar', 'median error bar / error', 'worst error / error bar'], rows)}\n\n${remarks}`;
}

const [word] = process.argv.slice(2);
if (/^\d+$/.test(word)) console.log(JSON.stringify(spectrumTrial(Number(word))));
else {
  const from = (first: number, length: number): number[] => Array.from({ length }, (_, k) => first + k);
  const seeds = [...from(FIRST_MIXED + 100, FLAT), ...from(FIRST_BENT + 200, BENT)];
  const describe = ({ seed, kind, family, values, isWhole }: SpectrumTrial): string =>
    `${seed} ${kind} of a ${family}: error / bar ${values.map(({ error, bar }) => (error / bar).toFixed(2)).join(' ')}${isWhole ? '' : '. The reference lists another number of values.'}`;
  const text = tableOf(await inProcesses(seeds, describe, MOST_SECONDS), seeds.length);
  await rewriteSections('docs/verification.md', { spectra: text });
}
