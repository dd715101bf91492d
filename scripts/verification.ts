// Solves the verification cases and rewrites the tables of docs/verification.md: npm run verify [-- TABLE…]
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

const referencesOf = (folder: string): Reference[] =>
  JSON.parse(readFileSync(`test/reference/${folder}/expected.json`, 'utf8'));

const linkTo = (folder: string, name: string): string =>
  `[${name.replace('.pgd', '')}](../test/reference/${folder}/${name})`;

/** `credits` keeps the publication that a source names in brackets. */
function againstReferences(folder: string, credits = false): string {
  const rows = referencesOf(folder).flatMap(({ case: name, set, source, expect, covered }) => {
    const hasProbes = Object.keys(expect ?? {}).some((path) => path.startsWith('probes'));
    const summary =
      hasProbes && covered !== 'only' ? solveFile(`test/reference/${folder}/${name}`, set) : undefined;
    if (summary?.method !== 'auto') return [];
    return [
      [
        linkTo(folder, name),
        String(set?.S ?? ''),
        credits ? source : source.replace(/ \(.*/, ''),
        ...worstMisses(summary, expect!),
      ],
    ];
  });
  return table(['case', 'L/t', 'reference', ...KINDS.map(([kind]) => kind)], rows);
}

/** The worst miss over each case's frequencies or buckling factors, as a part of each. */
function spectraAgainst(folders: string[]): string {
  const rows = folders.flatMap((folder) =>
    referencesOf(folder).flatMap(({ case: name, set, source, expect }) => {
      const entries = Object.entries(expect ?? {}).filter(([path]) => /^(buckling|vibration)\.\d/.test(path));
      if (entries.length === 0 || set) return [];
      const summary = solveFile(`test/reference/${folder}/${name}`);
      const misses = entries.map(([path, [value]]) => Math.abs(valueAt(summary, path) / value - 1));
      return [[linkTo(folder, name), source, String(entries.length), scientific(Math.max(...misses))]];
    }),
  );
  return table(['case', 'reference', 'values', 'worst miss'], rows);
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

const tables: Record<string, () => string> = {
  plates: () => againstReferences('plate'),
  strips: () => againstReferences('strip'),
  shapes: () => againstReferences('shapes'),
  layers: () => againstReferences('trust'),
  loads: () => againstReferences('loads'),
  bent: () => againstReferences('curved', true),
  eigen: () => spectraAgainst(['eigen', 'curved']),
  thin: thinLimits,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(tables);
await rewriteSections(PAGE, Object.fromEntries(names.map((name) => [name, tables[name]()])));
