import { type Comparison, type History, isLocalSolve } from '../../src/fields/solution';
import type { Context, View } from '../context';
import { previousStroke } from '../plots/curves';
import type { LegendEntry } from '../plots/figure';
import { LineChart } from '../plots/lineChart';
import type { Series } from '../plots/plot';
import { fill, h, note, whenChanged } from '../ui/dom';
import { short } from '../ui/format';
import { noticeList } from '../ui/notices';

/** An exact zero has no place on a log axis. */
const ROUND_OFF = 1e-16;

/** The loops end to end, each as its own curve. */
function loopSeries(loops: History['loops'], colours: string[]): Series[] {
  let iterations = 0;
  return loops.map(({ label, changes }, k) => ({
    label,
    colour: colours[k % colours.length],
    width: 1.5,
    markers: true,
    points: changes.map((change) => ({ x: ++iterations, y: Math.max(ROUND_OFF, change) })),
  }));
}

const EXPLANATIONS = {
  byModes:
    'These are true errors, against the solution with the whole thickness basis on the same mesh. Poisson’s effect changes the thickness in proportion to the curvature. One standard mode can hold that only where the curvature has the shape of the deflection, so elsewhere its error stays large however thin the strip is. The block gives each its own mode, and solves the two together.',
  enrichment:
    'The error is what further PGD modes would add, relative in the energy norm. Its square is the error of the strain energy. The tolerance applies to the error bars of the results, and not to this norm.',
  alternating:
    'Each iteration solves for the thickness factors with the in-plane factors fixed, and then the other way round. A loop ends when the solution changes by less than η.',
  inPlane:
    'After new modes are added, conjugate gradients solve for all the in-plane factors again. A loop stops early while more modes are to come.',
};

/** A curve for each loading. A single point of "size" shows nothing, since the first mode is the whole solution. */
function perMode(
  { enrichment }: History,
  key: 'size' | 'error',
  stroke: (loading: number) => LegendEntry,
): Series[] {
  return [...new Set(enrichment.map(({ loading }) => loading))].flatMap((loading) => {
    const points = enrichment.flatMap((step) =>
      step[key] === null || step.loading !== loading
        ? []
        : [{ x: step.modes, y: Math.max(ROUND_OFF, step[key]) }],
    );
    const { label, ...rest } = stroke(loading ?? 0);
    return points.length > Number(key === 'size')
      ? [{ label: loading ? `${label}, loading ${loading}` : label, ...rest, markers: true, points }]
      : [];
  });
}

function methodSeries({ block, greedy }: NonNullable<Comparison['byModes']>, colours: string[]): Series[] {
  return Object.entries({ 'The block, then standard modes': block, 'Standard PGD alone': greedy }).map(
    ([label, steps], k) => ({
      label,
      colour: colours[k],
      markers: true,
      points: steps.map(({ modes, error }) => ({ x: modes, y: Math.max(ROUND_OFF, error) })),
    }),
  );
}

export function convergenceView(context: Context): View {
  const { store, theme, host } = context;
  const [errors, loops, localSolves] = [
    new LineChart(context, 'enrichment', 240),
    new LineChart(context, 'fixed-point', 240),
    new LineChart(context, 'local-loops', 240),
  ];
  const [remarks, errorsNote, loopsNote] = [h('div'), note(), note()];

  const draw = whenChanged(() => {
    const { live, results, sketch, solved, comparison } = store.state;
    const history = live ?? results!.solution.history;
    const previous = (live ? (sketch ? solved : results) : store.previous)?.solution.history;
    const byModes = !live && comparison?.byModes;
    const colour = (index: number): string => theme.series[index % theme.series.length];
    const series = byModes
      ? methodSeries(byModes, theme.series)
      : [
          ...perMode(history, 'error', (loading) => ({
            label: 'Estimated truncation error',
            colour: colour(Math.max(0, loading - 1)),
          })),
          ...perMode(history, 'size', (loading) => ({
            label: 'Size of the last mode',
            width: 1.5,
            ...(loading ? { colour: colour(loading - 1), dash: [4, 3] } : { colour: colour(1) }),
          })),
          ...(previous ? perMode(previous, 'error', () => previousStroke(context)) : []),
        ];
    const hasErrors = byModes || history.enrichment.some(({ error }) => error !== null);
    const isAlternating = history.enrichment.every(({ error }) => error === null);

    errors.element.hidden = series.length === 0;
    fill(errorsNote, series.length > 0 && hasErrors && EXPLANATIONS[byModes ? 'byModes' : 'enrichment']);
    if (!errors.element.hidden) {
      errors.draw({
        title: hasErrors ? 'Error as modes are added' : 'Size of each mode that is added',
        x: { label: 'PGD modes', whole: true },
        y: { label: 'Relative energy norm', log: true },
        series,
      });
    }
    const [local, global] = [true, false].map((wanted) =>
      history.loops.filter((loop) => isLocalSolve(loop) === wanted),
    );
    loops.element.hidden = global.length === 0;
    fill(loopsNote, global.length > 0 && EXPLANATIONS[isAlternating ? 'alternating' : 'inPlane']);
    if (!loops.element.hidden) {
      loops.draw({
        title: isAlternating ? 'Fixed-point loops' : 'In-plane iterations',
        x: { label: 'Iteration, loop after loop', whole: true },
        y: { label: 'Relative change', log: true },
        rule: {
          axis: 'y',
          value: history.fixedPointTolerance,
          label: `η = ${short(history.fixedPointTolerance)}`,
        },
        series: loopSeries(global, theme.series),
        unnamed: global.length > theme.series.length,
      });
    }
    localSolves.element.hidden = local.length === 0;
    if (!localSolves.element.hidden) {
      localSolves.draw({
        title: 'Local solves',
        x: { label: 'Iteration, solve after solve', whole: true },
        y: { label: 'Relative change', log: true },
        series: loopSeries(local, theme.series),
        unnamed: local.length > theme.series.length,
      });
    }

    const nothing = errors.element.hidden && loops.element.hidden;
    const stalled = live ? [] : history.loops.filter(({ converged }) => !converged);
    const warnings = stalled.map(({ label }) => ({
      message: `${label}: the loop stopped before its change fell below η.`,
    }));
    fill(
      remarks,
      nothing && note(live || sketch ? 'No iteration has finished yet.' : 'This method does not iterate.'),
      noticeList(warnings, 'warning', host),
    );
  });

  return {
    element: h('div', {}, remarks, errors.element, errorsNote, loops.element, loopsNote, localSolves.element),
    update: () => draw(store.state.live, store.state.results, store.state.comparison),
  };
}
