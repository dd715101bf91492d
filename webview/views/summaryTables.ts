import type { Results } from '../../src/report/content';
import {
  type Extreme,
  PLY_STRESSES,
  type PlyStress,
  type ProbeResult,
  type Quantity,
  type Vector3,
} from '../../src/fields/solution';
import type { Context } from '../context';
import { hasAngles } from '../plots/plyBands';
import { noiseFloor, symbol, unitOf, withoutNoise } from '../quantities';
import type { Scene } from '../scene';
import { link } from '../ui/controls';
import { type Child, h, note, section, table, tableRow } from '../ui/dom';
import { count, figure, short, withBar } from '../ui/format';
import { dagger, describeSite, footnote, placeLink, showSite } from './summaryParts';

const PLATE_STRESSES = ['sxx', 'syy', 'sxy', 'sxz', 'syz', 'szz'] as const;

function cleaned({ summary }: Scene, name: Quantity | PlyStress, value: number): number {
  return withoutNoise(value, noiseFloor(name, summary));
}

function probeValues(scene: Scene, probe: ProbeResult): Child {
  const entry = (name: Quantity): HTMLElement =>
    h(
      'div',
      { 'data-quantity': name },
      h('span', { class: 'muted' }, symbol(name)),
      h(
        'span',
        {},
        cleaned(scene, name, Math.abs(probe[name]) + (probe.error[name] ?? 0)) === 0
          ? '0'
          : withBar(probe[name], probe.error[name]),
        h('small', {}, ` ${unitOf(name, scene.summary)}`),
      ),
    );
  const { uzWithoutCorrector: bare } = probe;
  return [
    h('div', { class: 'readings' }, (['ux', 'uy', 'uz', ...PLATE_STRESSES] as const).map(entry)),
    bare !== undefined && note(symbol('uz'), ` without the corrector: ${figure(bare)} ${scene.units.length}`),
  ];
}

export function probesSection(context: Context, scene: Scene, { probePlaces }: Results): Child {
  const probes = Object.entries(scene.summary.probes);
  if (probes.length === 0) return false;
  const rows = probes.map(([name, probe]) => {
    const heading = h(
      'div',
      { class: 'probe' },
      link(name, 'Go to this line', () => context.host.reveal(probePlaces[name])),
      probe.singular && dagger(),
      h('span', { class: 'detail' }, describeSite(scene, probe)),
    );
    return h('tr', { 'data-probe': name }, h('td', {}, heading, probeValues(scene, probe)));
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
  const cell = (name: Quantity | PlyStress, peak: Extreme): Child => {
    if (cleaned(scene, name, peak.value) === 0) return '0';
    const usable = peak.away ?? peak;
    const atSingularity = (): HTMLElement =>
      link([dagger(), figure(peak.value, 3)], describeSite(scene, peak), () =>
        showSite(context, scene, peak, { shown: name }),
      );
    return [
      peak.singular && !peak.away && dagger(),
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
    away &&
      note(
        `A value outside the brackets is the peak at least ${short(away.distance)} ${scene.units.length} away from such places.`,
      ),
  );
}

const perWidth = ({ strip, units }: Scene, unit: string): string =>
  strip ? `${unit}/${units.length}` : unit;

export function reactionsSection(scene: Scene): Child {
  const { reactions, balance } = scene.summary;
  const edges = Object.entries(reactions);
  if (edges.length === 0) return false;
  const floor = 1e-7 * Math.max(...[...Object.values(reactions), balance.load].flat().map(Math.abs));
  const row = (name: string, force: Vector3, kind?: string): HTMLElement =>
    tableRow([name, ...force.map((part) => figure(withoutNoise(part, floor)))], { class: kind });
  const rows = [
    ...edges.map(([edge, force]) => row(edge, force)),
    row('All supports', balance.reaction, 'total'),
    row('All loads', balance.load, 'total'),
  ];
  const headings = [
    'Edge',
    ...[...'xyz'].map((axis) => ['F', h('sub', {}, axis), ` (${perWidth(scene, scene.units.force)})`]),
  ];
  const remark = `Reactions and loads balance to ${short(balance.imbalance, 1)} of the forces involved.`;
  return section('Reactions', table('reactions', headings, rows), note(remark));
}

export function detailsSection(scene: Scene): Child {
  const { mesh, strainEnergy } = scene.summary;
  const stack = `${count(scene.fields.plies.length, 'ply', 'plies')}, ${short(scene.thickness)} ${scene.units.length}`;
  const rows = [
    ['Strain energy', `${figure(strainEnergy, 5)} ${perWidth(scene, scene.units.energy)}`],
    ['Stack', stack],
    ['In the plane', `${count(mesh.elements, 'element')} of order ${mesh.order}`],
    ['Through the thickness', `${count(mesh.thicknessElements, 'element')} of order ${mesh.thicknessOrder}`],
    ['Unknowns', mesh.unknowns.toLocaleString('en')],
  ];
  return section('Model', table('details', [], rows));
}
