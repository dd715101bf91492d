import {
  Chart,
  type ChartDataset,
  type ChartOptions,
  LinearScale,
  LineElement,
  LogarithmicScale,
  PointElement,
  ScatterController,
  Tooltip,
} from 'chart.js';
import type { Point } from '../../src/geometry/quadMesh';
import type { Context } from '../context';
import { withMarks } from '../sampling/unresolved';
import { axisTitle, figure, short, withErrorBar } from '../ui/format';
import { type Axis, boundsOf, exponentOf, scaleOptions } from './axes';
import { chartSvg } from './chartSvg';
import { Figure, pixelRatio, setStroke, type Stroke } from './figure';
import { errorBarEnds, type Plot, type PlotPoint, type Series, tableOf, withEqualPlies } from './plot';
import { BAND_LABEL_WIDTH, drawPlyBands, hasAngles } from './plyBands';
import { placeTags } from './tags';

Chart.register(ScatterController, LineElement, PointElement, LinearScale, LogarithmicScale, Tooltip);

/** With no dash at all, Chart.js takes a short cut that assumes x only grows, and a curve against z comes out jagged. */
const SOLID = [1e5, 0];

/** Curves on two axes. The arrow keys walk along them, and Enter picks a point. */
export class LineChart extends Figure {
  private chart?: Chart<'scatter', PlotPoint[]>;
  /** As it was given, and as it is drawn. */
  private given!: Plot;
  private plot!: Plot;
  private cursor = { datasetIndex: 0, index: -1 };

  constructor(context: Context, id: string, height: number) {
    super(context, id);
    this.holder.style.height = `${height}px`;
    this.canvas.tabIndex = 0;
    this.canvas.addEventListener('keydown', (event) => this.onKey(event));
    context.signal.addEventListener('abort', () => this.chart?.destroy());
    this.data = () => tableOf(this.given);
    this.addExport('svg', 'Save as SVG', () => this.alone(() => this.vectors()));
  }

  draw(given: Plot): void {
    const plot = given.plies && this.context.store.selection.equalPlies ? withEqualPlies(given) : given;
    [this.given, this.plot] = [given, plot];
    const { x, y, series, rule } = plot;
    const [xs, ys] = (['x', 'y'] as const).map((axis) => [
      ...series.flatMap(({ points }) => points.map((point) => point[axis])),
      ...(rule?.axis === axis ? [rule.value] : []),
      ...(axis === 'y'
        ? series.flatMap(({ points }) => points.flatMap(errorBarEnds)).filter((end) => !y.log || end > 0)
        : []),
    ]);
    const [named, values] = x.untitled ? [x, xs] : [y, ys];
    const title = plot.title ?? axisTitle(named.label, named.unit, exponentOf(named, values));
    this.savedPlace = plot.savedPlace;
    this.element.classList.toggle('nil', !!plot.isNil);
    this.describe(
      withMarks(
        [title, plot.isNil && '≈ 0', plot.place].filter(Boolean).join(' '),
        plot.hasUnresolved,
        'dotted',
      ),
      given.series.map((one) => this.summarise(one, x.untitled ? 'x' : 'y')).join(' '),
    );
    const ruleEntry = rule?.label ? [{ ...this.ruleStroke(), label: rule.label }] : [];
    const legend = [...(plot.unnamed ? [] : series.filter(({ unnamed }) => !unnamed)), ...ruleEntry];
    this.setLegend(legend, (series.length > 1 || ruleEntry.length > 0) && !plot.sharedLegend);

    const data = { datasets: series.map((one) => this.dataset(one)) };
    const options = this.options(xs, ys);
    if (this.chart) {
      Object.assign(this.chart, { data, options }).update();
    } else {
      const backdrop = {
        id: 'backdrop',
        beforeDatasetsDraw: (chart: Chart) => this.drawBackdrop(chart),
        afterDatasetsDraw: (chart: Chart) => this.drawOnTop(chart),
      };
      this.chart = new Chart(this.canvas, { type: 'scatter', data, options, plugins: [backdrop] });
    }
  }

  protected override picture(): string {
    return this.alone(() => super.picture());
  }

  /** On its own, a plot from a row needs the title and the angles that it shares. A tooltip is not part of it. */
  private alone(make: () => string): string {
    const { given } = this;
    this.chart!.setActiveElements([]);
    this.chart!.tooltip!.setActiveElements([], { x: 0, y: 0 });
    this.draw({ ...given, inRow: undefined });
    const made = make();
    this.draw(given);
    return made;
  }

  private vectors(): string {
    const around = {
      title: this.caption.textContent,
      subject: this.subject(),
      legend: this.entries,
      ruleStroke: this.ruleStroke(),
    };
    return chartSvg(this.chart as Chart, this.plot, around, this.context.theme);
  }

  private ruleStroke(): Stroke {
    return { colour: this.context.theme.muted, dash: [3, 3], width: 1 };
  }

  private showsAngles(): boolean {
    const { plies, inRow = 'last' } = this.plot;
    return plies !== undefined && hasAngles(plies) && inRow === 'last';
  }

  private summarise({ label, points }: Series, axis: 'x' | 'y'): string {
    const values = points.map((point) => point[axis]).filter(Number.isFinite);
    const [low, high] = boundsOf(values);
    return `${label}: ${values.length} points from ${figure(low)} to ${figure(high)}.`;
  }

  private dataset({
    label,
    points,
    colour,
    dash,
    width = 2,
    markers,
    joined = true,
  }: Series): ChartDataset<'scatter', PlotPoint[]> {
    return {
      label,
      data: points,
      showLine: joined,
      order: dash?.length ? 0 : 1,
      borderColor: colour,
      backgroundColor: colour,
      borderDash: dash ?? SOLID,
      borderWidth: width,
      borderJoinStyle: 'round',
      pointBorderWidth: 1.5,
      pointBackgroundColor: markers
        ? points.map(({ hollow }) => (hollow ? this.context.theme.background : colour))
        : colour,
      pointRadius: markers ? (points.length > 40 ? 1.5 : joined ? 2.5 : 3.5) : 0,
      pointHoverRadius: 4,
      pointHitRadius: 8,
    };
  }

  private options(xs: number[], ys: number[]): ChartOptions<'scatter'> {
    const { theme } = this.context;
    const { x, y, plies, onPick, inRow = 'first' } = this.plot;
    const reading = (axis: Axis, value: number | null, bar?: number): string =>
      `${axis.label} = ${axis.categories?.[value!] ?? (bar ? withErrorBar(value, bar) : short(axis.heights?.toTrue(value!) ?? value, 5))} ${axis.unit ?? ''}`.trim();
    const vertical = scaleOptions({ ...y, untitled: y.untitled || inRow !== 'first' }, ys, theme)!;
    if (plies && plies.length > 1) vertical.grid = { ...vertical.grid, drawOnChartArea: false };
    return {
      animation: false,
      devicePixelRatio: pixelRatio(),
      maintainAspectRatio: false,
      layout: { padding: { top: 4, right: this.showsAngles() ? BAND_LABEL_WIDTH : 8 } },
      interaction: { mode: 'nearest', intersect: onPick !== undefined },
      scales: { x: scaleOptions(x, xs, theme), y: vertical },
      onClick: (_event, [hit]) => hit && onPick?.(hit.datasetIndex, hit.index),
      onHover: (_event, [hit]) => this.canvas.classList.toggle('pointing', Boolean(hit && onPick)),
      plugins: {
        tooltip: {
          displayColors: false,
          backgroundColor: theme.background,
          borderColor: theme.muted,
          borderWidth: 1,
          titleColor: theme.text,
          bodyColor: theme.text,
          titleFont: { family: theme.font, size: 11 },
          bodyFont: { family: theme.font, size: 11 },
          filter: (_item, index) => index === 0,
          callbacks: {
            title: ([item]) => item?.dataset.label ?? '',
            label: ({ parsed, raw }) => {
              const { bar, remark } = raw as PlotPoint;
              return [reading(x, parsed.x), reading(y, parsed.y, bar), ...(remark ? [remark] : [])];
            },
          },
        },
      },
    };
  }

  private drawBackdrop({ ctx: pen, chartArea: area, scales }: Chart): void {
    const { theme } = this.context;
    const { plies, rule } = this.plot;
    if (plies) drawPlyBands(pen, plies, area, (z) => scales.y.getPixelForValue(z), theme, this.showsAngles());
    if (!rule) return;
    const at = scales[rule.axis].getPixelForValue(rule.value);
    const [fromX, fromY, toX, toY] =
      rule.axis === 'x' ? [at, area.top, at, area.bottom] : [area.left, at, area.right, at];
    pen.save();
    setStroke(pen, this.ruleStroke());
    pen.beginPath();
    pen.moveTo(fromX, fromY);
    pen.lineTo(toX, toY);
    pen.stroke();

    pen.restore();
  }

  private drawOnTop({ ctx: pen, chartArea: area, scales }: Chart): void {
    const { theme } = this.context;
    pen.save();
    for (const { points, colour } of this.plot.series) {
      setStroke(pen, { colour, width: 1 });
      pen.beginPath();
      for (const point of points.filter(({ bar }) => bar)) {
        const x = scales.x.getPixelForValue(point.x);
        const [low, high] = errorBarEnds(point).map((end) =>
          this.plot.y.log && end <= 0 ? area.bottom : scales.y.getPixelForValue(end),
        );
        pen.moveTo(x, low);
        pen.lineTo(x, high);
      }
      pen.stroke();
      Object.assign(pen, {
        fillStyle: theme.text,
        font: `11px ${theme.font}`,
        textAlign: 'left',
        textBaseline: 'middle',
      });
      const toCanvas = ({ x, y }: PlotPoint): Point => [
        scales.x.getPixelForValue(x),
        scales.y.getPixelForValue(y),
      ];
      for (const { text, at } of placeTags(points, toCanvas, area.right)) pen.fillText(text, ...at);
    }
    pen.restore();
  }

  private onKey(event: KeyboardEvent): void {
    const { series, onPick } = this.plot;
    if (event.key === 'Enter' && this.cursor.index >= 0)
      return onPick?.(this.cursor.datasetIndex, this.cursor.index);
    const move = { ArrowRight: [0, 1], ArrowLeft: [0, -1], ArrowDown: [1, 0], ArrowUp: [-1, 0] }[event.key];
    if (!move || series.length === 0) return;
    event.preventDefault();
    const datasetIndex = (this.cursor.datasetIndex + move[0] + series.length) % series.length;
    const last = series[datasetIndex].points.length - 1;
    this.cursor = { datasetIndex, index: Math.min(last, Math.max(0, this.cursor.index + move[1])) };
    const active = last < 0 ? [] : [this.cursor];
    this.chart!.setActiveElements(active);
    this.chart!.tooltip!.setActiveElements(active, { x: 0, y: 0 });
    this.chart!.render();
  }
}
