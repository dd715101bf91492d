// Ordinary parts at default settings.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { canMeasure, median, runCase } from './calculix/runs';
import { megabytes, notRun, type Row, seconds } from './row';

const FOLDERS = ['bench/parts', 'bench/others'];
const MOST_MEGABYTES = 400;

export async function ordinaryParts(): Promise<Row[]> {
  if (!canMeasure()) return notRun('Ordinary parts');
  return FOLDERS.flatMap((folder) =>
    readdirSync(folder).map((name) => {
      const run = median(() => runCase(readFileSync(join(folder, name), 'utf8')));
      return {
        measure: `\`${basename(name, '.pgd')}\``,
        value: `${seconds(run.seconds)}, ${megabytes(run.megabytes)}`,
        target: `under ${MOST_MEGABYTES} MB`,
        met: run.megabytes < MOST_MEGABYTES,
      };
    }),
  );
}
