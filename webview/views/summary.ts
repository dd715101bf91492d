import type { Results } from '../../src/report/content';
import type { Comparison, Summary } from '../../src/results/solution';
import type { Context, View } from '../context';
import { largerOf, type Scene } from '../scene';
import { type Child, fill, h, whenChanged } from '../ui/dom';
import { count, duration, figure, percent } from '../ui/format';
import { noticeList } from '../ui/notices';
import { strengthCard, strengthSection } from './strength';
import { card, placeLink } from './summaryParts';
import { detailsSection, peaksSection, probesSection, reactionsSection } from './summaryTables';

function verdict({ converged, method, modes, seconds }: Summary): HTMLElement {
  const facts = [method, ...(modes > 0 ? [count(modes, 'mode')] : []), duration(seconds)];
  return h(
    'p',
    { class: 'verdict' },
    h(
      'strong',
      { id: 'verdict', class: converged ? 'good' : 'bad' },
      converged ? 'Converged' : 'Not converged',
    ),
    h('span', { class: 'muted' }, facts.join(' · ')),
  );
}

function deflectionCard(context: Context, scene: Scene): HTMLElement {
  const peak = largerOf(scene.summary.extremes.uz);
  return card(
    'deflection',
    'Peak deflection',
    [figure(peak.value), h('small', {}, ` ${scene.units.length}`)],
    placeLink(context, scene, 'uz', peak),
  );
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

function theoryCard(comparison: Comparison | null): Child {
  if (!comparison?.plateTheory) return false;
  const { deflectionError, energyError } = comparison.plateTheory;
  if (!Number.isFinite(deflectionError)) return false;
  const direction = (error: number): string => (error < 0 ? 'too low' : 'too high');
  const value = [percent(Math.abs(deflectionError)), h('small', {}, ` ${direction(deflectionError)}`)];
  const energy = `Its strain energy is ${percent(Math.abs(energyError))} ${direction(energyError)}`;
  return card('theory', 'Deflection by plate theory', value, energy);
}

export function summaryView(context: Context, scene: Scene, results: Results): View {
  const { store, host } = context;
  const cards = h('div', { class: 'cards' });
  const fixed = [deflectionCard(context, scene), strengthCard(context, scene), errorCard(scene.summary)];
  const drawCards = whenChanged(() => fill(cards, fixed, theoryCard(store.state.comparison)));
  const element = h(
    'div',
    {},
    verdict(scene.summary),
    noticeList(results.warnings, 'warning', host),
    cards,
    probesSection(context, scene, results),
    peaksSection(context, scene),
    strengthSection(context, scene),
    reactionsSection(scene),
    detailsSection(scene),
  );
  return { element, update: () => drawCards(store.state.comparison) };
}
