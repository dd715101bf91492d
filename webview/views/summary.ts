import { type Status, STATUSES, statusOf } from '../../src/fields/status';
import type { Results } from '../../src/report/content';
import { type Comparison, largerOf, type Summary } from '../../src/fields/solution';
import type { Context, View } from '../context';
import { mainDisplacement } from '../quantities';
import type { Scene } from '../scene';
import { type Child, fill, h, whenChanged } from '../ui/dom';
import { count, duration, figure, percent } from '../ui/format';
import { noticeList } from '../ui/notices';
import { loadCasesSection } from './loadCases';
import { strengthCard, strengthSection } from './strength';
import { card, dagger, placeLink } from './summaryParts';
import { detailsSection, peaksSection, probesSection, reactionsSection } from './summaryTables';

const TONES: Record<Status, string> = {
  Converged: 'good',
  Approximate: 'doubtful',
  'No error bars': 'doubtful',
  'Not converged': 'bad',
};

function verdict(summary: Summary): HTMLElement {
  const { method, modes, seconds } = summary;
  const status = statusOf(summary);
  const facts = [method, ...(modes > 0 ? [count(modes, 'mode')] : []), duration(seconds)];
  return h(
    'p',
    { class: 'verdict' },
    h('strong', { id: 'verdict', class: TONES[status], title: STATUSES[status] }, status),
    h('span', { class: 'muted' }, facts.join(' · ')),
  );
}

function deflectionCard(context: Context, scene: Scene): HTMLElement {
  const name = mainDisplacement(scene.summary);
  const peak = largerOf(scene.summary.extremes[name]);
  const title = name === 'uz' ? 'Peak deflection' : `Peak displacement along ${name[1]}`;
  const value = [peak.singular && dagger(), figure(peak.value), h('small', {}, ` ${scene.units.length}`)];
  return card('deflection', title, value, placeLink(context, scene, name, peak));
}

function errorCard({ error: { truncation, mesh }, method, tolerance }: Summary): HTMLElement {
  if (truncation === null && mesh === null) {
    return card('error', 'Estimated error', '–', `The method ${method} gives no estimate; auto does.`);
  }
  const part = (name: string, value: number | null): string =>
    `${name} ${value === null ? 'not estimated' : percent(value)}`;
  const target = method === 'auto' ? `; tolerance ${percent(tolerance)}` : '';
  // The two errors are orthogonal in the energy norm.
  const total = Math.hypot(truncation ?? 0, mesh ?? 0);
  return card(
    'error',
    'Estimated error',
    [percent(total), h('small', {}, ' in energy norm')],
    `${part('Modes', truncation)}, ${part('mesh', mesh)}${target}`,
  );
}

function theoryCard(summary: Summary, comparison: Comparison | null): Child {
  if (!comparison?.plateTheory || summary.strainEnergy === 0) return false;
  const { deflectionError, energyError } = comparison.plateTheory;
  const offBy = (error: number): [string, string] =>
    Math.abs(error) < 1e-4
      ? ['< 0.01 %', ' off']
      : [percent(Math.abs(error), error < -0.99 ? 3 : 2), error < 0 ? ' too low' : ' too high'];
  const bends = mainDisplacement(summary) === 'uz' && deflectionError !== 0;
  const [amount, direction] = offBy(bends ? deflectionError : energyError);
  const detail = bends ? `Deflection; its strain energy is ${offBy(energyError).join('')}` : 'Strain energy';
  return card('theory', 'Classical plate theory', [amount, h('small', {}, direction)], detail);
}

export function summaryView(context: Context, scene: Scene, results: Results): View {
  const { store, host } = context;
  const cards = h('div', { class: 'cards' });
  const fixed = [deflectionCard(context, scene), strengthCard(context, scene), errorCard(scene.summary)];
  const drawCards = whenChanged(() => fill(cards, fixed, theoryCard(scene.summary, store.state.comparison)));
  const element = h(
    'div',
    {},
    verdict(scene.summary),
    noticeList(results.warnings, 'warning', host),
    loadCasesSection(context, scene),
    cards,
    probesSection(context, scene, results),
    peaksSection(context, scene),
    strengthSection(context, scene),
    reactionsSection(scene),
    detailsSection(scene),
  );
  return { element, update: () => drawCards(store.state.comparison) };
}
