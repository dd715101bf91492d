import { isResultant } from '../../src/fields/derived';
import type { Context, View } from '../context';
import { type ColourScale, isClipped } from '../plots/colourScale';
import { cutsAt, profilesAt, tracesOf } from '../plots/curves';
import type { Spot } from '../plots/fieldPicture';
import { legendItems } from '../plots/figure';
import { LineChart } from '../plots/lineChart';
import { plateMap } from '../plots/plateMap';
import { stripSection } from '../plots/stripSection';
import type { Scene } from '../scene';
import { shownIn, shownName } from '../shown';
import { select } from '../ui/controls';
import { fill, h, note, whenChanged } from '../ui/dom';
import { componentPicker, heightPicker, toggle } from './pickers';

/** What a reader must know to trust the colours. */
export function scaleRemark(scale: ColourScale, range: string): string {
  if (isClipped(scale).includes(true)) {
    return `${range} The scale leaves out a singular peak.`;
  }
  return scale.least === 0 && scale.greatest === 0 ? 'Zero everywhere here.' : range;
}

/** The selected component through the thickness and along a line, both through the picked point. */
function curvesThroughPoint(context: Context, scene: Scene): View {
  const { store } = context;
  const [profile, cut] = [new LineChart(context, 'profile', 210), new LineChart(context, 'cut', 210)];
  const directions = ['x', 'y'].map((value) => ({ value, label: `along ${value}` }));
  const direction = select('cutAlong', 'Direction of the line', directions, (axis) =>
    store.select({ cutAlong: axis as 'x' | 'y' }),
  );
  if (!scene.strip) cut.addTools([direction]);
  const legend = h('div', { class: 'legend' });
  const element = h('div', {}, h('div', { class: 'pair' }, profile.element, cut.element), legend);

  let [profileOf, cutOf]: [ReturnType<typeof profilesAt>?, ReturnType<typeof cutsAt>?] = [];
  const sample = whenChanged(() => {
    const [traces, point] = [tracesOf(context, scene), scene.pointOf(store.selection)];
    profileOf = profilesAt(scene, traces, point);
    cutOf = cutsAt(scene, traces, point, scene.strip ? 'x' : store.selection.cutAlong);
    fill(legend, traces.length > 1 && legendItems(traces));
  });
  const draw = whenChanged(() => {
    const { height, cutAlong } = store.selection;
    const shown = shownName(scene, store.selection);
    element.hidden = shown === 'loadFactor';
    if (shown === 'loadFactor') return;
    direction.value = cutAlong;
    profile.draw({ ...profileOf!(shown), rule: { axis: 'y', value: height.ratio * scene.thickness } });
    cut.draw(cutOf!(shown, height, store.selection.fullRange));
  });
  return {
    element,
    update() {
      const { point, cutAlong, shown, height, fullRange } = store.selection;
      sample(point, cutAlong, store.state.comparison);
      draw(cutOf, shown, height, fullRange);
    },
  };
}

export function fieldsView(context: Context, scene: Scene): View {
  const { store } = context;
  const readout = h('p', { id: 'readout', role: 'status' });
  const read = (hovered?: Spot): void => {
    const { point, height } = hovered ?? {
      point: scene.pointOf(store.selection),
      height: store.selection.height,
    };
    const value = shownIn(scene, store.selection).reading(scene.locate(...point)!, scene.levelOf(height));
    const place = scene.describePlace(point, height.ratio * scene.thickness);
    fill(readout, h('strong', {}, value), h('span', { class: 'muted' }, ` at ${place}`));
  };
  const picture = (scene.strip ? stripSection : plateMap)(context, scene, {
    id: 'map',
    tallest: 330,
    onHover: read,
  });
  const remark = note();
  const allPlies = toggle(context, 'allPlies', 'All plies');
  const [component, height] = [componentPicker(context, scene, allPlies), heightPicker(context, scene)];
  const curves = curvesThroughPoint(context, scene);

  const draw = whenChanged(() => {
    const { selection } = store;
    allPlies.hidden = shownName(scene, selection) !== 'loadFactor' || scene.strip;
    height.element.hidden = (!allPlies.hidden && selection.allPlies) || isResultant(selection.shown);
    const scale = picture.draw();
    remark.textContent = scaleRemark(scale, shownIn(scene, selection).range(scale));
    read();
    for (const picker of [component, height]) picker.update();
  });

  return {
    element: h(
      'div',
      {},
      component.element,
      height.element,
      picture.element,
      readout,
      remark,
      curves.element,
    ),
    update() {
      draw(store.selection);
      curves.update();
    },
  };
}
