// Runs the benchmarks and prints their table: npm run bench [-- NAME…]. A whole run also rewrites docs/performance.md's.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { formatted, table } from '../scripts/formatted';
import { bent } from './bent';
import { againstCalculix } from './calculix';
import { againstCholmod } from './cholmod';
import { editing } from './language';
import { loadCases } from './loadCases';
import { panelSpeed } from './panel';
import type { Row } from './row';
import { scaling } from './scaling';
import { spectra } from './spectra';
import { publishedStrip } from './strip';
import { hundredPoints } from './study';

const BENCHMARKS: Record<string, () => Promise<Row[]>> = {
  strip: publishedStrip,
  calculix: againstCalculix,
  scaling,
  loadCases,
  spectra,
  bent,
  study: hundredPoints,
  editing,
  panel: panelSpeed,
  cholmod: againstCholmod,
};
const PAGE = 'docs/performance.md';

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) throw new Error(`No benchmark is named ${unknown}: ${Object.keys(BENCHMARKS).join(', ')}`);

const rows: Row[] = [];
for (const name of chosen.length > 0 ? chosen : Object.keys(BENCHMARKS)) {
  for (const row of await BENCHMARKS[name]()) {
    console.log(`${row.met ? 'met   ' : 'MISSED'} ${row.measure}: ${row.value} [${row.target}]`);
    rows.push(row);
  }
}

if (chosen.length === 0) {
  const machine = `Measured on ${cpus().length} cores of ${cpus()[0].model.trim()} with ${Math.round(totalmem() / 2 ** 30)} GB, under Node ${process.versions.node}.`;
  const cells = rows.map(({ measure, value, target, met }) => [
    measure,
    value,
    target,
    met ? 'yes' : '**no**',
  ]);
  const figures = `${machine}\n\n${table(['measure', 'result', 'target', 'met'], cells)}`;
  const page = readFileSync(PAGE, 'utf8').replace(
    /(?<=<!-- figures -->)[^]*(?=<!-- end of figures -->)/,
    () => `\n\n${figures}\n\n`,
  );
  writeFileSync(PAGE, await formatted(PAGE, page));
}
