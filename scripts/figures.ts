// Runs the studies of examples/studies, and writes docs/published-results.md with its figures.
import { mkdirSync, writeFileSync } from 'node:fs';
import { blockModes } from './figures/blockModes';
import { bucklingLocking } from './figures/bucklingLocking';
import { figureSvg } from './figures/chart';
import { correctors } from './figures/correctors';
import type { Claim, Topic } from './figures/data';
import { blockAndGreedy, methods } from './figures/fineReference';
import { block, greedyModes, locking, oneMode } from './figures/thinLimit';
import { timing } from './figures/timing';
import { formatted, table } from './formatted';

const PAGE = 'docs/published-results.md';
const FOLDER = 'images/studies';

function verdictOn({ holds, partly }: Claim): string {
  return !holds ? '**differs**' : partly ? '**in part**' : 'agrees';
}

function section({ name, title, claims, notes, charts }: Topic): string {
  const figure = `${FOLDER}/${name}.svg`;
  if (charts.length > 0) writeFileSync(`docs/${figure}`, figureSvg(charts, title));
  const rows = claims.map((claim) => [claim.expected, claim.found, verdictOn(claim)]);
  const parts = [
    `## ${title}`,
    `[examples/studies/${name}.pgd](../examples/studies/${name}.pgd)`,
    table(['claim', 'our result', ''], rows),
    charts.length > 0 && `![${title}](${figure})`,
    notes,
  ];
  return parts.filter(Boolean).join('\n\n');
}

mkdirSync(`docs/${FOLDER}`, { recursive: true });
const topics = [
  locking,
  oneMode,
  greedyModes,
  block,
  methods,
  blockAndGreedy,
  blockModes,
  timing,
  correctors,
  bucklingLocking,
].map((run) => run());
const claims = topics.flatMap((topic) => topic.claims);
const count = (verdict: string): number =>
  claims.filter((claim) => verdictOn(claim).includes(verdict)).length;
const verdict = `Of the ${claims.length} claims below, our results agree with ${count('agrees')}, agree in part with ${count('in part')} and differ from ${count('differs') || 'none'}.`;

const page = `<!-- Written by \`npm run figures\` from scripts/figures. -->

# The published results, redrawn

This page sets our result beside each claim of J. Ruel, F. Legoll, A. Lebée and L. Chamoin, _Towards a new PGD strategy for the simulation of slender structures_. ${verdict} \`npm run figures\` runs every study and writes this page, and \`npm test\` asserts each claim but the one on time.

The strip has E = 1 GPa and ν = 0.3, with the same traction on both faces, 64 quadratic elements, boundary-layer elements of 0.1 t and 0.9 t, and one polynomial of degree 4 through the thickness. SS and CC are simply supported and clamped; SP and UP are a sine and a uniform load. Errors are relative. Strain energy is the loads' work less ½ a(u, u): with frozen modes, ½ a(u, u) alone need not come nearer with each one. A slope is the p in |error| ∝ (L/t)^p. The fine reference is \`direct\` with order 5, graded to 0.003 t at the clamps, and four elements of order 6 through the thickness.

${topics.map(section).join('\n\n')}
`;
writeFileSync(PAGE, await formatted(PAGE, page));
console.log(`Wrote ${PAGE}. ${verdict}`);
