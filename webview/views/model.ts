import { unitLabels } from '../../src/case/units';
import type { Preview, PreviewLoad } from '../../src/report/preview';
import type { Context, View } from '../context';
import { conditionText, modelPlan, supportStroke } from '../plots/modelPlan';
import { legendItems } from '../plots/figure';
import { hasAngles } from '../plots/plyBands';
import { thicknessOf } from '../sampling/singular';
import { link } from '../ui/controls';
import { type Child, fill, h, note, section, table } from '../ui/dom';
import { count, degrees, short } from '../ui/format';
import { noticeList } from '../ui/notices';
import { plyColours } from '../ui/theme';

function describeLoad(
  { kind, face, edge, patch, region, peak, varies }: PreviewLoad,
  preview: Preview,
): [string, string] {
  const { length, force, stress } = unitLabels(preview.units);
  const axes = preview.plane.dimension === 1 ? (['x'] as const) : (['x', 'y'] as const);
  const span = axes
    .map((axis) => `${axis} ${[...new Set(region[axis])].map((end) => short(end)).join(' to ')}`)
    .join(', ');
  const [what, unit] = {
    traction: [`${face} face${patch ? `, ${span}` : ''}`, stress],
    force: [`${face} face, at ${span}`, axes.length === 1 ? `${force}/${length}` : force],
    body: ['body force', `${force}/${length}³`],
    edge: [`edge ${edge}`, stress],
  }[kind];
  const parts = peak.flatMap((value, k) =>
    value === 0 ? [] : [`${short(value)} ${unit} along ${'xyz'[k]}`],
  );
  return [what, parts.length === 0 ? 'zero' : `${varies ? 'varies, to about ' : ''}${parts.join(', ')}`];
}

/** The plies as they lie, top first. A thicker ply has a taller row. */
function stack({ theme }: Context, { plies, units }: Preview): Child {
  const [colours, total, { length }] = [plyColours(plies, theme), thicknessOf({ plies }), unitLabels(units)];
  const angled = hasAngles(plies);
  const rows = plies.map(({ material, angle, bottom, top }, k) => {
    const fibre = h('span', { class: 'fibre', 'aria-hidden': 'true' });
    fibre.style.rotate = `${-angle}deg`;
    const row = h(
      'li',
      {},
      h('span', { class: 'muted' }, String(k + 1)),
      h('span', {}, material),
      angled ? [h('span', {}, degrees(angle)), fibre] : [h('span'), h('span')],
      h('span', {}, `${short(top - bottom)} ${length}`),
    );
    row.style.setProperty('--ply', colours[k]);
    row.style.minHeight = `${(Math.min(120, 40 * plies.length) * (top - bottom)) / total}px`;
    return row;
  });
  const title = `Stack: ${count(plies.length, 'ply', 'plies')}, ${short(total)} ${length}`;
  return section(title, h('ol', { id: 'stack', reversed: true }, rows.reverse()));
}

export function modelView(context: Context, preview: Preview | null): View {
  const { store, host } = context;
  const problems = h('div');
  const showProblems = (): void => {
    const faults = noticeList(store.state.previewProblems, 'error', host);
    const status = preview
      ? faults && 'This is the case as it last made sense.'
      : !faults && 'Drawing the case…';
    fill(problems, faults, status && note(status));
  };
  if (!preview) return { element: problems, update: showProblems };

  const plan = modelPlan(context, preview);
  const goTo = (text: string, { place }: Pick<PreviewLoad, 'place'>): Child =>
    link(text, 'Go to this line', () => host.reveal(place));
  const edges = preview.edges.map((edge) => [
    goTo(edge.name, edge),
    h(
      'span',
      { class: 'legend' },
      legendItems([{ ...supportStroke(edge, context.theme), label: conditionText(edge, preview) }]),
    ),
  ]);
  const loads = preview.loads.map((load) => {
    const [where, value] = describeLoad(load, preview);
    return [goTo(where, load), value];
  });
  const element = h(
    'div',
    {},
    problems,
    plan.element,
    section('Supports', table('supports', [], edges)),
    section('Loads', loads.length > 0 ? table('loads', [], loads) : note('There are none.')),
    stack(context, preview),
  );
  return {
    element,
    update() {
      showProblems();
      plan.update();
    },
  };
}
