import type { Context, View } from '../context';
import { profilesAt, tracesOf } from '../plots/curves';
import { legendItems } from '../plots/figure';
import { LineChart } from '../plots/lineChart';
import { plateMap } from '../plots/plateMap';
import { stripSection } from '../plots/stripSection';
import { type Component, plainSymbol } from '../quantities';
import { isMeshDependent, TOO_CLOSE } from '../sampling/singular';
import type { Scene } from '../scene';
import { type Child, fill, h, note, section, whenChanged } from '../ui/dom';
import { noticeList } from '../ui/notices';
import { equalPliesToggle, pointPicker, toggle } from './pickers';

// prettier-ignore
const GROUPS: { title: string; plateAxes: Component[]; plyAxes: Component[] }[] = [
  { title: 'In-plane stress', plateAxes: ['sxx', 'syy', 'sxy'], plyAxes: ['s11', 's22', 's12'] },
  { title: 'Transverse stress', plateAxes: ['sxz', 'syz', 'szz'], plyAxes: ['s13', 's23', 's33'] },
  { title: 'Displacement', plateAxes: ['ux', 'uy', 'uz'], plyAxes: ['u1', 'u2', 'u3'] },
];

const IN_ROW = ['first', 'middle', 'last'] as const;

/** For paper: the profiles that are not zero within their error, and the names of the others. */
export function profilesView(context: Context, scene: Scene): View {
  const traces = tracesOf(context, scene);
  const profileOf = profilesAt(scene, traces, scene.pointOf(context.store.selection));
  const all = GROUPS.flatMap(({ plateAxes }) => plateAxes).map((name) => ({ name, plot: profileOf(name) }));
  const drawn = all.filter(({ plot }) => !plot.isNil);
  const nil = all.filter(({ plot }) => plot.isNil).map(({ name }) => plainSymbol(name));
  const charts = drawn.map(({ name }) => new LineChart(context, `profile-${name}`, heightOf(scene)));
  return {
    element: h(
      'div',
      {},
      h('div', { class: 'legend' }, legendItems(traces)),
      h(
        'div',
        { class: 'triple' },
        charts.map(({ element }) => element),
      ),
      nil.length > 0 && note(`These are zero within their error, and are not plotted: ${nil.join(', ')}.`),
      cautionAt(context, scene),
    ),
    update: () => drawn.forEach(({ plot }, k) => charts[k].draw({ ...plot, inRow: IN_ROW[k % 3] })),
  };
}

const heightOf = ({ fields }: Scene): number => Math.min(260, Math.max(200, 40 + 11 * fields.plies.length));

function cautionAt({ store, host }: Context, scene: Scene): Child {
  return (
    isMeshDependent(scene.fields, scene.pointOf(store.selection)) &&
    noticeList([{ message: TOO_CLOSE }], 'warning', host)
  );
}

export function thicknessView(context: Context, scene: Scene): View {
  const { store } = context;
  const picture = (scene.strip ? stripSection : plateMap)(context, scene, { id: 'locator', tallest: 140 });
  const picker = pointPicker(context, scene);
  const [legend, caution] = [h('div', { class: 'legend' }), h('div')];
  const charts = GROUPS.map(({ plateAxes }) =>
    plateAxes.map((name) => new LineChart(context, `profile-${name}`, heightOf(scene))),
  );

  const drawPicture = whenChanged(() => {
    picture.draw();
    picker.update();
  });
  const drawProfiles = whenChanged(() => {
    const [traces, point] = [tracesOf(context, scene), scene.pointOf(store.selection)];
    const profileOf = profilesAt(scene, traces, point);
    const axes = store.selection.plyAxes ? 'plyAxes' : 'plateAxes';
    GROUPS.forEach((group, row) =>
      group[axes].forEach((shown, k) => charts[row][k].draw({ ...profileOf(shown), inRow: IN_ROW[k] })),
    );
    fill(legend, legendItems(traces));
    fill(caution, cautionAt(context, scene));
  });

  const aside = h(
    'div',
    {},
    picker.element,
    toggle(context, 'plyAxes', 'Ply axes'),
    equalPliesToggle(context, scene),
    h('p', { class: 'note hint' }, 'Click the picture to move the point.'),
    legend,
  );
  const groups = GROUPS.map(({ title }, row) =>
    section(title, h('div', { class: 'triple' }, ...charts[row].map(({ element }) => element))),
  );
  return {
    element: h('div', {}, h('div', { class: 'locator' }, picture.element, aside), caution, groups),
    update() {
      drawPicture(store.selection);
      drawProfiles(
        store.selection.point,
        store.selection.plyAxes,
        store.selection.equalPlies,
        store.state.comparison,
      );
    },
  };
}
