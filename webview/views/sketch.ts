import { displacementTitle } from '../../src/fields/sentences';
import { largerOf } from '../../src/fields/solution';
import type { Results } from '../../src/report/content';
import type { Context, View } from '../context';
import { mainDisplacement } from '../quantities';
import type { Scene } from '../scene';
import { h } from '../ui/dom';
import { rough } from '../ui/format';
import { card, placeLink } from './summaryParts';
import { probesSection } from './summaryTables';

/** The summary of a provisional answer: few digits, no colour, and empty cards where the full solve's will be. */
export function sketchSummary(context: Context, scene: Scene, results: Results): View {
  const name = mainDisplacement(scene.summary);
  const peak = largerOf(scene.summary.extremes[name]);
  const value = [rough(peak.value, 3), h('small', {}, ` ${scene.units.length}`)];
  const awaited = (id: string, title: string): HTMLElement =>
    card(`awaited-${id}`, title, '…', 'It comes with the full solve.');
  const cards = h(
    'div',
    { class: 'cards' },
    results.stack && awaited('strength', 'Load factor to first failure'),
    card('rough-deflection', displacementTitle(name), value, placeLink(context, scene, name, peak)),
    scene.summary.mass !== undefined && awaited('mass', 'Mass'),
    awaited('theory', 'Classical plate theory'),
  );
  return { element: h('div', {}, cards, probesSection(context, scene, results)), update: () => {} };
}
