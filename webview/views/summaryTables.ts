import type { Results } from '../../src/report/content';
import {
  DERIVED,
  type Extreme,
  PLY_STRESSES,
  type PlyStress,
  type Probed,
  type ProbeResult,
  type Quantity,
  type Vector3,
} from '../../src/fields/solution';
import { isRoundOff, reactionFloors } from '../../src/fields/units';
import type { Context } from '../context';
import { hasAngles } from '../plots/plyBands';
import { noiseFloor, symbol, unitOf, withoutNoise } from '../quantities';
import type { Scene } from '../scene';
import { link } from '../ui/controls';
import { type Child, h, note, section, table, tableRow } from '../ui/dom';
import { count, figure, percent, rough, short, withErrorBar } from '../ui/format';
import {
  dagger,
  describeSite,
  doubleDagger,
  footnote,
  placeLink,
  showSite,
  unresolvedFootnote,
} from './summaryParts';

const PLATE_STRESSES = ['sxx', 'syy', 'sxy', 'sxz', 'syz', 'szz'] as const;

/** A provisional value is shown as zero under this many times the round-off: 10⁻⁴ of the largest of its kind. */
const ROUGH_FLOORS = 1e5;

function cleaned({ summary }: Scene, name: Probed, value: number): number {
  return withoutNoise(value, noiseFloor(name, summary));
}

function probeValues(scene: Scene, probe: ProbeResult, isRough: boolean): Child {
  const valueOf = (name: Probed): string => {
    const [value, bar, floor] = [probe[name], probe.error[name], noiseFloor(name, scene.summary)];
    if (isRough) return rough(withoutNoise(value, ROUGH_FLOORS * floor), 3);
    return isRoundOff(value, bar, floor) ? '0' : withErrorBar(value, bar);
  };
  const entry = (name: Probed): HTMLElement =>
    h(
      'div',
      { 'data-quantity': name },
      h('span', { class: 'muted' }, symbol(name)),
      h('span', {}, valueOf(name), h('small', {}, ` ${unitOf(name, scene.summary)}`)),
    );
  const { uzWithoutCorrector: bare } = probe;
  return [
    h('div', { class: 'readings' }, (['ux', 'uy', 'uz', ...PLATE_STRESSES] as const).map(entry)),
    h(
      'details',
      {},
      h('summary', { class: 'detail' }, 'Ply axes, strains and resultants'),
      h('div', { class: 'readings' }, [...PLY_STRESSES, ...DERIVED].map(entry)),
    ),
    bare !== undefined &&
      !isRough &&
      note(symbol('uz'), ` without the corrector: ${figure(bare)} ${scene.units.length}`),
  ];
}

export function probesSection(context: Context, scene: Scene, { probePlaces }: Results): Child {
  const probes = Object.entries(scene.summary.probes);
  if (probes.length === 0) return false;
  const isRough = context.store.state.sketch !== null;
  const rows = probes.map(([name, probe]) => {
    const heading = h(
      'div',
      { class: 'probe' },
      link(name, 'Go to this line', () => context.host.reveal(probePlaces[name])),
      probe.singular && dagger(),
      h('span', { class: 'detail' }, describeSite(scene, probe)),
    );
    return h(
      'tr',
      { [isRough ? 'data-rough-probe' : 'data-probe']: name },
      h('td', {}, heading, probeValues(scene, probe, isRough)),
    );
  });
  return section(
    'Probes',
    table('probes', [], rows),
    probes.some(([, { singular }]) => singular) && footnote(),
  );
}

export function peaksSection(context: Context, scene: Scene): Child {
  const { extremes } = scene.summary;
  const names = [...PLATE_STRESSES, ...(hasAngles(scene.fields.plies) ? PLY_STRESSES : [])];
  const isRough = (name: Quantity | PlyStress, peak: Extreme): boolean =>
    cleaned(scene, name, peak.value) !== 0 &&
    !!(peak.away ? peak.away.unresolved : !peak.singular && peak.unresolved);
  const cell = (name: Quantity | PlyStress, peak: Extreme): Child => {
    if (cleaned(scene, name, peak.value) === 0) return '0';
    const usable = peak.away ?? peak;
    const atSingularity = (): HTMLElement =>
      link([dagger(), figure(peak.value, 3)], describeSite(scene, peak), () =>
        showSite(context, scene, peak, { shown: name }),
      );
    return [
      peak.singular && !peak.away && dagger(),
      isRough(name, peak) && doubleDagger(),
      figure(cleaned(scene, name, usable.value), 3),
      peak.away && h('span', { class: 'detail' }, ' (', atSingularity(), ')'),
      h('div', { class: 'detail' }, placeLink(context, scene, name, usable)),
    ];
  };
  const rows = names.map((name) =>
    tableRow([symbol(name), cell(name, extremes[name].min), cell(name, extremes[name].max)], {
      'data-quantity': name,
    }),
  );
  const singular = names.some((name) => extremes[name].min.singular || extremes[name].max.singular);
  const headings = ['', `Least (${scene.units.stress})`, `Greatest (${scene.units.stress})`];
  const away = names.flatMap((name) => Object.values(extremes[name])).find((peak) => peak.away)?.away;
  return section(
    'Peak stresses',
    table('peaks', headings, rows),
    singular && footnote(),
    names.some((name) => Object.values(extremes[name]).some((peak) => isRough(name, peak))) &&
      unresolvedFootnote(),
    away &&
      note(
        `A value outside the brackets is the peak at least ${short(away.distance)} ${scene.units.length} away from such places.`,
      ),
  );
}

const perWidth = ({ strip, units }: Scene, unit: string): string =>
  strip ? `${unit}/${units.length}` : unit;

export function reactionsSection(scene: Scene): Child {
  const { supports, balance } = scene.summary;
  const { force, length } = scene.units;
  if (Object.keys(supports).length === 0) return false;
  const floors = reactionFloors(scene.summary, scene.strip);
  const rowsOf = (part: 'force' | 'moment'): Child[][] =>
    Object.entries(supports).flatMap(([name, { [part]: values, error }]) => {
      const cell = (value: number, axis: number): string => {
        const bar = error?.[part][axis];
        return isRoundOff(value, bar, floors[part]) ? '0' : withErrorBar(value, bar);
      };
      return values ? [[name, ...values.map(cell)]] : [];
    });
  const total = (name: string, sum: Vector3): HTMLElement =>
    tableRow([name, ...sum.map((part) => figure(withoutNoise(part, floors.force)))], { class: 'total' });
  const headings = (letter: string, unit: string): Child[] => [
    'Support',
    ...[...'xyz'].map((axis) => [letter, h('sub', {}, axis), ` (${perWidth(scene, unit)})`]),
  ];
  const moments = rowsOf('moment');
  return section(
    'Reactions',
    table('reactions', headings('F', force), [
      ...rowsOf('force'),
      total('All supports', balance.reaction),
      total('All loads', balance.load),
    ]),
    note(`Reactions and loads balance to ${short(balance.imbalance, 1)} of the forces involved.`),
    moments.length > 0 && [
      table('moments', headings('M', `${force}·${length}`), moments),
      note('Each moment is about the middle of its support, on the mid-plane.'),
    ],
  );
}

export function detailsSection(scene: Scene): Child {
  const { mesh, strainEnergy, error } = scene.summary;
  const stack = `${count(scene.fields.plies.length, 'ply', 'plies')}, ${short(scene.thickness)} ${scene.units.length}`;
  const rows = [
    ['Strain energy', `${figure(strainEnergy, 5)} ${perWidth(scene, scene.units.energy)}`],
    ['Stack', stack],
    ['In the plane', `${count(mesh.elements, 'element')} of order ${mesh.order}`],
    ['Through the thickness', `${count(mesh.thicknessElements, 'element')} of order ${mesh.thicknessOrder}`],
    ['Unknowns', mesh.unknowns.toLocaleString('en')],
    ...(error.truncation === null && error.mesh === null
      ? []
      : [
          [
            'Error in the energy norm',
            `${percent(error.truncation)} from the PGD modes, ${percent(error.mesh)} from the mesh`,
          ],
        ]),
  ];
  return section('Model', table('details', [], rows));
}
