// Solves the verification cases and rewrites the tables of docs/verification.md: npm run verify
import { readFileSync } from 'node:fs';
import { parseCase, solve, type Summary } from '../src/index';
import { rewriteSections, table } from './formatted';

interface Reference {
  case: string;
  set?: Record<string, string | number>;
  source: string;
  covered?: true | 'only';
  expect?: Record<string, [value: number, within: number]>;
}

const PAGE = 'docs/verification.md';
const KINDS: [string, RegExp][] = [
  ['displacement', /\.u[xyz]$/],
  ['in-plane stress', /\.s(xx|yy|xy)$/],
  ['transverse shear', /\.s[xy]z$/],
  ['σzz', /\.szz$/],
  ['energy', /^strainEnergy$/],
];

function solveFile(file: string, set: Reference['set'] = {}): Summary {
  const folder = file.slice(0, file.lastIndexOf('/'));
  const readFile = (name: string): Uint8Array => readFileSync(`${folder}/${name}`);
  return solve(parseCase(readFileSync(file, 'utf8'), { set, readFile }).case!).summary;
}

function valueAt(summary: Summary, path: string): number {
  return path
    .split('.')
    .reduce((node: unknown, key) => (node as Record<string, unknown>)[key], summary) as number;
}

const scientific = (value: number): string => value.toExponential(0);

/** For each kind of quantity, the worst miss over the probes, relative to the largest reference value of that kind. */
function worstMisses(summary: Summary, expected: NonNullable<Reference['expect']>): string[] {
  return KINDS.map(([, pattern]) => {
    const entries = Object.entries(expected).filter(([path]) => pattern.test(path));
    const largest = Math.max(...entries.map(([, [value]]) => Math.abs(value)));
    const misses = entries.map(([path, [value]]) => Math.abs(valueAt(summary, path) - value) / largest);
    // A reference that is zero, to within its own tolerance, gives no scale.
    return entries.some(([, [value, within]]) => Math.abs(value) > within)
      ? scientific(Math.max(...misses))
      : '';
  });
}

function againstReferences(folder: string): string {
  const references: Reference[] = JSON.parse(readFileSync(`test/reference/${folder}/expected.json`, 'utf8'));
  const rows = references.flatMap(({ case: name, set, source, expect, covered }) => {
    const hasProbes = Object.keys(expect ?? {}).some((path) => path.startsWith('probes'));
    const summary =
      hasProbes && covered !== 'only' ? solveFile(`test/reference/${folder}/${name}`, set) : undefined;
    if (summary?.method !== 'auto') return [];
    const link = `[${name.replace('.pgd', '')}](../test/reference/${folder}/${name})`;
    return [[link, String(set?.S ?? ''), source.replace(/ \(.*/, ''), ...worstMisses(summary, expect!)]];
  });
  return table(['case', 'L/t', 'reference', ...KINDS.map(([kind]) => kind)], rows);
}

function thinLimits(): string {
  const slendernesses = [1e2, 1e3, 1e4, 1e5];
  const cases = [
    ['SS-SP strip, `block`, published mesh', 'strip/ss-sp'],
    ["Pagano's [0/90]s plate, `auto`", 'plate/pagano-0-90-90-0'],
    ["Pagano's [0/90] plate, `auto`", 'plate/pagano-0-90'],
  ];
  const rows = cases.map(([title, name]) => [
    title,
    ...slendernesses.map((S) => {
      const [ours, exact] = [{}, { 'solver.method': 'exact' }].map(
        (method) =>
          solveFile(`test/reference/${name}.pgd`, { S, ...method } as Reference['set']).probes.centre.uz,
      );
      return scientific(Math.abs(ours / exact - 1));
    }),
  ]);
  return table(['centre deflection at L/t =', '10²', '10³', '10⁴', '10⁵'], rows);
}

const tables = {
  plates: againstReferences('plate'),
  strips: againstReferences('strip'),
  shapes: againstReferences('shapes'),
  layers: againstReferences('trust'),
  loads: againstReferences('loads'),
  thin: thinLimits(),
};
await rewriteSections(PAGE, tables);
