import { shapeOf } from '../../src/fields/shape';
import { DISPLACEMENTS, largerOf, type Solution } from '../../src/fields/solution';
import { type Context, subjectOf, type View } from '../context';
import { profilesAt, tracesOf } from '../plots/curves';
import { LineChart } from '../plots/lineChart';
import { plateMap } from '../plots/plateMap';
import { stripSection } from '../plots/stripSection';
import { mainDisplacement } from '../quantities';
import { Scene } from '../scene';
import { Store } from '../store';
import { fill, h, note, section, whenChanged } from '../ui/dom';
import { componentPicker, heightPicker, toggle } from './pickers';
import { solidFigure } from './solid';
import { listOf, modeName, spectrumTable, valueOf } from './spectra';

const PERIOD_MILLISECONDS = 1600;
const IN_ROW = ['first', 'middle', 'last'] as const;

/** The list of eigenvalues, and the mode of one of them. */
export function shapesView(context: Context, { solution, summary }: Scene): View {
  const { store, signal } = context;
  const list = listOf(summary);
  const [values, holder] = [h('div', { class: 'shortList' }), h('div')];
  const index = (): number => (store.selection.shape < list.length ? store.selection.shape : 0);
  let [lifetime, view]: [AbortController?, View?] = [];
  signal.addEventListener('abort', () => lifetime?.abort());

  const drawValues = whenChanged(() => {
    const [focused, scrolled] = [values.contains(document.activeElement), values.scrollTop];
    fill(
      values,
      spectrumTable(summary, store.state, (shape) => store.select({ shape }), index()),
    );
    values.scrollTop = scrolled;
    if (focused) document.getElementById(`shape-${index()}`)?.focus({ preventScroll: true });
  });
  const drawShape = whenChanged(() => {
    lifetime?.abort();
    lifetime = new AbortController();
    const shape = shapeOf(solution, list[index()].kind, list[index()].rank);
    view =
      shape &&
      eigenmodeView(
        { ...context, signal: lifetime.signal, subject: [...subjectOf(store), modeName(list[index()])] },
        shape,
      );
    fill(
      holder,
      view?.element ?? note('The modes of this load case were too large to keep: solve it alone.'),
    );
  });
  return {
    element: h('div', {}, values, holder),
    update() {
      drawValues(index(), store.state.comparison, store.state.comparing);
      drawShape(index());
      view?.update();
    },
  };
}

/** A mode has a selection of its own, which starts at its peak and leaves that of the stresses alone. */
function atPeakOf(page: Context, mode: Solution): { scene: Scene; context: Context } {
  const [scene, store] = [new Scene(mode, true), new Store()];
  const shown = mainDisplacement(mode.summary);
  const { x, y, z, ply } = largerOf(mode.summary.extremes[shown]);
  store.select({
    shown,
    point: [x, y],
    height: scene.heightIn(ply, z),
    plyColours: false,
    camera: page.store.selection.camera,
  });
  return { scene, context: { ...page, store } };
}

/** For paper: the list of values, and a picture of every mode. */
export function everyEigenmodeView(page: Context, { solution, summary, strip }: Scene): View {
  const pictures = listOf(summary).flatMap((listed, index) => {
    const mode = shapeOf(solution, listed.kind, listed.rank);
    if (!mode) return [];
    const { scene, context } = atPeakOf(page, mode);
    const picture = (strip ? stripSection : plateMap)(context, scene, {
      id: `shape-map-${index}`,
      tallest: 170,
    });
    const title = h('h2', {}, `${modeName(listed)}: ${valueOf(listed)}`);
    return [{ picture, element: h('section', { class: 'together' }, title, picture.element) }];
  });
  return {
    element: h(
      'div',
      {},
      spectrumTable(summary, page.store.state, () => {}),
      h(
        'div',
        { class: !strip && 'pair' },
        pictures.map(({ element }) => element),
      ),
      note('A mode has no size of its own, and is scaled to a peak of 1.'),
    ),
    update: () => pictures.forEach(({ picture }) => picture.draw()),
  };
}

function eigenmodeView(page: Context, shape: Solution): View {
  const { scene, context } = atPeakOf(page, shape);
  const { store } = context;
  const map = (scene.strip ? stripSection : plateMap)(context, scene, { id: 'shape', tallest: 240 });
  const solid = scene.strip ? undefined : solidFigure(context, scene);
  const [component, height] = [
    componentPicker(context, scene, toggle(page, 'animated', 'Animate')),
    heightPicker(context, scene),
  ];
  const charts = DISPLACEMENTS.map((name) => new LineChart(context, `shape-${name}`, 200));
  const place = note();
  const drawMap = whenChanged(() => map.draw());
  const drawProfiles = whenChanged(() => {
    const point = scene.pointOf(store.selection);
    const profileOf = profilesAt(scene, tracesOf(context, scene), point);
    DISPLACEMENTS.forEach((name, k) => charts[k].draw({ ...profileOf(name), inRow: IN_ROW[k] }));
    const hint = h('span', { class: 'hint' }, `; click the ${scene.strip ? 'section' : 'map'} to move`);
    fill(
      place,
      `At ${scene.describePlace(point)}`,
      hint,
      '. A mode has no size of its own, and is scaled to a peak of 1.',
    );
  });
  const draw = (): void => {
    const { point, zoom, mesh, amplitude, ...rest } = store.selection;
    for (const part of [component, height, solid]) part?.update();
    drawMap(rest.shown, rest.height, point, zoom, mesh, scene.strip && amplitude);
    drawProfiles(point);
  };
  store.onChange = () => {
    page.store.selection = { ...page.store.selection, camera: store.selection.camera };
    draw();
  };

  let start: number | undefined;
  const animate = (now: number): void => {
    if (page.signal.aborted) return;
    start = page.store.selection.animated ? start! : undefined;
    store.selection = {
      ...store.selection,
      amplitude: start === undefined ? 1 : Math.cos((2 * Math.PI * (now - start)) / PERIOD_MILLISECONDS),
    };
    if (solid) solid.update();
    else drawMap(store.selection);
    if (start !== undefined) requestAnimationFrame(animate);
  };
  const profiles = section(
    'Through the thickness',
    h(
      'div',
      { class: 'triple' },
      charts.map(({ element }) => element),
    ),
    place,
  );
  return {
    element: h(
      'div',
      {},
      component.element,
      solid?.element,
      !scene.strip && height.element,
      map.element,
      profiles,
    ),
    update() {
      draw();
      if (page.store.selection.animated && start === undefined) animate((start = performance.now()));
    },
  };
}
