import { shapeValues } from '../../src/fields/locate';
import { interpolate } from '../../src/fields/sample';
import type { Mode, ModeFactor } from '../../src/fields/solution';
import type { Context, View } from '../context';
import { boundsOf } from '../plots/axes';
import { fieldScale } from '../plots/colourScale';
import { heightAxis } from '../plots/curves';
import { LineChart } from '../plots/lineChart';
import type { Series } from '../plots/plot';
import { PartPlot } from '../plots/partPlot';
import { lengthHeadings } from '../plots/tables';
import { noiseFloor } from '../quantities';
import { cutThrough } from '../sampling/cut';
import { heightOf, levelsThrough } from '../sampling/wall';
import { once, type Scene } from '../scene';
import { h, note } from '../ui/dom';
import { count, percent } from '../ui/format';
import { localSolvesSection } from './localSolves';

const HEIGHT = 156;

const EXPLANATIONS = {
  Bending:
    'This is the motion of plate theory: the sections rotate, and the deflection is the same at every height. In a thin part the rotation equals the slope of the deflection, which is the dashed curve.',
  Stretching: 'This is the stretching of the mid-plane, which is the same at every height.',
  corrector:
    'This is the change of thickness that keeps σzz near zero. It is tiny, but without it the part would be too stiff, however thin it is.',
  warping: 'This lets the sections warp under transverse shear.',
  greedy:
    'This is the best single product for what the modes before it have left. Those modes stay as they are.',
};

function explanationOf({ kind, role, label }: Mode): string | undefined {
  const key = role ?? (kind === 'block' ? label.split(' ')[0] : kind);
  return EXPLANATIONS[key as keyof typeof EXPLANATIONS];
}

const isCorrector = (mode: Mode, { component, profile }: ModeFactor): boolean =>
  mode.kind === 'block' && component === 'uz' && profile.some((value) => Math.abs(value - profile[0]) > 1e-9);

/** The published names: v and r for a product, and w and s for a corrector of the block. */
function namesOf(mode: Mode, factor: ModeFactor): [inPlane: string, thickness: string] {
  const axis = factor.component[1];
  return isCorrector(mode, factor) ? ['wz', 's'] : [`v${axis}`, `r${axis}`];
}

function thicknessFactor(
  context: Context,
  scene: Scene,
  id: string,
  name: string,
  { profile }: ModeFactor,
): View {
  const chart = new LineChart(context, `${id}-thickness`, HEIGHT);
  const points = levelsThrough(scene.fields, 60)
    .flat()
    .map((level) => ({
      x: interpolate(profile, level.segment, level.weights),
      y: heightOf(scene.fields, level),
    }));
  const update = (): void =>
    chart.draw({
      x: { label: `${name}(z)`, range: [-1.1, 1.1], untitled: true },
      y: heightAxis(scene),
      plies: scene.fields.plies,
      series: [{ label: name, colour: context.theme.series[0], points }],
    });
  return { element: chart.element, update };
}

/** On a plate, along the line through the picked point. */
function factorCurve(context: Context, scene: Scene, id: string, name: string, factor: ModeFactor): View {
  const { theme, store } = context;
  const { plane } = scene.fields;
  const along = factor.component === 'uy' && !scene.strip ? 'y' : 'x';
  const point = scene.pointOf(store.selection);
  const stations = cutThrough(plane, point, along);
  const pointsOf = (values: Float64Array): Series['points'] =>
    stations.map(({ distance, location: at }) => ({
      x: distance,
      y: at ? interpolate(values, at.element, shapeValues(plane, at.u, at.v)) : NaN,
    }));
  const series: Series[] = [{ label: name, colour: theme.series[0], points: pointsOf(factor.plane) }];
  if (factor.kirchhoffSlope) {
    const label = `−∂${factor.component[1]} vz, as Kirchhoff-Love would have it`;
    series.push({ label, colour: theme.series[1], dash: [5, 5], points: pointsOf(factor.kirchhoffSlope) });
  }
  const where = along === 'x' ? `x, ${scene.coordinate(point[1])}` : `${scene.coordinate(point[0])}, y`;
  const chart = new LineChart(context, `${id}-curve`, HEIGHT);
  const update = (): void =>
    chart.draw({
      x: { label: along, unit: scene.units.length, range: scene.box[along] },
      y: { label: `${name}(${scene.strip ? 'x' : where})`, unit: scene.units.length, untitled: true },
      series,
    });
  return { element: chart.element, update };
}

function factorMap(context: Context, scene: Scene, id: string, name: string, factor: ModeFactor): View {
  const plot = new PartPlot(context, `${id}-map`, { box: scene.box, tallest: 170 });
  const values = scene.surface().resample(factor.plane);
  const scale = fieldScale(name, scene.units.length, [{ values }], 0);
  plot.describe(`${name}(x, y)`);
  const { x, y } = scene.fields.plane;
  plot.data = () => ({
    headings: lengthHeadings(scene, 'x', 'y', name),
    rows: Array.from(factor.plane, (value, k) => [x[k], y[k], value]),
  });
  const update = (): void =>
    plot.draw((drawing) => {
      drawing.field(scene.surface(), values, scale);
      drawing.lines(scene.outline(), { colour: context.theme.muted });
    }, scale);
  return { element: plot.element, update };
}

/** A mode's plots are made when it is first opened: there may be hundreds. */
function modeCard(context: Context, scene: Scene, mode: Mode, index: number): View {
  const { store } = context;
  const bar = h('span');
  bar.style.width = `${100 * Math.min(1, Math.abs(mode.energyShare))}%`;
  const heading = h(
    'summary',
    {},
    h('span', { class: 'name' }, mode.label, ' ', h('span', { class: `tag ${mode.kind}` }, mode.kind)),
    h(
      'span',
      { class: 'share', title: 'Share of the strain energy' },
      Math.abs(mode.energyShare) < 1e-5 ? '< 0.001 %' : percent(mode.energyShare, 3),
    ),
    h('span', { class: 'bar' }, bar),
  );
  const element = h(
    'details',
    { class: 'mode', id: `mode-${index + 1}`, open: store.selection.openModes.includes(index) },
    heading,
  );

  const drawPlots = once(() => {
    const floor = noiseFloor('uz', scene.summary);
    const factors = mode.factors.filter(({ plane }) =>
      boundsOf(plane).some((bound) => Math.abs(bound) > floor),
    );
    const explanation = factors.length === 0 ? 'This mode is zero.' : explanationOf(mode);
    if (explanation) element.append(note(explanation));
    for (const factor of factors) {
      const [inPlane, thickness] = namesOf(mode, factor);
      const id = `mode-${index + 1}-${factor.component}`;
      const plots = [
        (scene.strip ? factorCurve : factorMap)(context, scene, id, inPlane, factor),
        thicknessFactor(context, scene, id, thickness, factor),
        ...(!scene.strip && factor.kirchhoffSlope ? [factorCurve(context, scene, id, inPlane, factor)] : []),
      ];
      element.append(h('div', { class: 'factors' }, ...plots.map((plot) => plot.element)));
      for (const plot of plots) plot.update();
    }
  });
  element.addEventListener('toggle', () => {
    const others = store.selection.openModes.filter((other) => other !== index);
    store.select({ openModes: element.open ? [...others, index] : others });
  });
  return { element, update: () => element.open && drawPlots() };
}

export function modesView(context: Context, scene: Scene): View {
  const { modes } = scene.solution;
  const cards = modes.map((mode, index) => modeCard(context, scene, mode, index));
  const introduction =
    modes.length === 0
      ? 'This solution has no PGD modes to show.'
      : [
          `The solution has ${count(modes.length, 'PGD mode')}. Each adds to each displacement an in-plane factor times a thickness factor. `,
          modes.some(({ kind }) => kind === 'block') && 'The modes of the block are solved together. ',
          'A mode’s share is the strain energy that it adds to what the modes before it could hold.',
        ];
  return {
    element: h(
      'div',
      {},
      note(introduction),
      ...cards.map(({ element }) => element),
      localSolvesSection(scene.solution.history),
    ),
    update: () => cards.forEach((card) => card.update()),
  };
}
