import { isStill } from '../../src/fields/spectra';
import { type Status, STATUSES, statusOf } from '../../src/fields/status';
import type { Results } from '../../src/report/content';
import { type Comparison, largerOf, type Summary } from '../../src/fields/solution';
import type { Context, View } from '../context';
import { mainDisplacement } from '../quantities';
import type { Scene } from '../scene';
import { type Child, fill, h, section, whenChanged } from '../ui/dom';
import { count, duration, figure, percent } from '../ui/format';
import { noticeList } from '../ui/notices';
import { bendsSection } from './bends';
import { loadCasesSection } from './loadCases';
import { offBy, spectrumCards, spectrumTable } from './spectra';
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
  const facts = [
    method,
    ...(modes > 0 && !isStill(summary) ? [count(modes, 'mode')] : []),
    duration(seconds),
  ];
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
  const bends = mainDisplacement(summary) === 'uz' && deflectionError !== 0;
  const [amount, direction] = offBy(bends ? deflectionError : energyError);
  const detail = bends ? `Deflection; its strain energy is ${offBy(energyError).join('')}` : 'Strain energy';
  return card('theory', 'Classical plate theory', [amount, h('small', {}, direction)], detail);
}

export function summaryView(context: Context, scene: Scene, results: Results): View {
  const { store, host } = context;
  const cards = h('div', { class: 'cards' });
  const { summary } = scene;
  const isLoaded = !isStill(summary);
  const fixed = [
    spectrumCards(context, summary),
    isLoaded && [deflectionCard(context, scene), strengthCard(context, scene), errorCard(summary)],
  ];
  const spectra = h('div');
  const draw = whenChanged(() => {
    fill(cards, fixed, theoryCard(summary, store.state.comparison));
    const values = spectrumTable(summary, store.state.comparison, (shape) =>
      store.select({ tab: 'shapes', shape }),
    );
    const title = summary.buckling
      ? summary.vibration
        ? 'Buckling and vibration'
        : 'Buckling'
      : 'Vibration';
    fill(spectra, values && section(title, values));
  });
  const element = h(
    'div',
    {},
    verdict(summary),
    noticeList(results.warnings, 'warning', host),
    loadCasesSection(context, scene),
    cards,
    spectra,
    isLoaded && [
      probesSection(context, scene, results),
      bendsSection(scene),
      peaksSection(context, scene),
      strengthSection(context, scene),
      reactionsSection(scene),
      detailsSection(scene),
    ],
  );
  return { element, update: () => draw(store.state.comparison) };
}
