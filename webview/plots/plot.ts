// What a chart is asked to draw.
import type { PlyInfo } from '../../src/fields/solution';
import { axisTitle } from '../ui/format';
import type { Axis } from './axes';
import type { LegendEntry, Table } from './figure';
import { plyScale } from './plyScale';

/** A NaN breaks the line. */
export interface PlotPoint {
  x: number;
  y: number;
  hollow?: boolean;
  /** Half the height of its error bar. */
  bar?: number;
  /** Said of it under the pointer and in its CSV, and written beside it. */
  remark?: string;
  tag?: string;
}

export const errorBarEnds = ({ y, bar }: PlotPoint): number[] => (bar ? [y - bar, y + bar] : []);

export interface Series extends LegendEntry {
  points: PlotPoint[];
  markers?: boolean;
  /** It is left out of the legend. */
  unnamed?: boolean;
}

export interface Plot {
  /** By default, the title of the axis that is `untitled`. */
  title?: string;
  /** Follows the title. */
  place?: string;
  /** The same, on a saved plot alone, where the page does not say it. */
  savedPlace?: string;
  /** The solution's curve lies within its error of zero. */
  isNil?: boolean;
  /** Some of its curves are dotted, because their stresses are not resolved. */
  hasUnresolved?: boolean;
  x: Axis;
  y: Axis;
  /** Dashed curves are drawn over solid ones, and otherwise the first is on top. */
  series: Series[];
  /** Bands along the y axis, which is then z. */
  plies?: PlyInfo[];
  /** A dashed line across the plot. */
  rule?: { axis: 'x' | 'y'; value: number; label?: string };
  sharedLegend?: boolean;
  /** There are too many curves to name. */
  unnamed?: boolean;
  /** In a row of plots on one z axis, the first has its title and the last has the ply angles. */
  inRow?: 'first' | 'middle' | 'last';
  onPick?: (series: number, point: number) => void;
}

/** A row for each point of each curve. */
export function tableOf({ x, y, series }: Plot): Table {
  const all = series.flatMap(({ label, points }) =>
    points.filter((point) => !Number.isNaN(point.x + point.y)).map((point) => ({ label, ...point })),
  );
  const extras = (['bar', 'remark'] as const).filter((key) => all.some((point) => point[key] !== undefined));
  return {
    headings: [
      'curve',
      axisTitle(x.label, x.unit),
      axisTitle(y.label, y.unit),
      ...extras.map((key) => (key === 'bar' ? 'error bar' : key)),
    ],
    rows: all.map((point) => [
      point.label,
      x.categories?.[point.x] ?? point.x,
      point.y,
      ...extras.map((key) => point[key] ?? ''),
    ]),
  };
}

export function withEqualPlies(plot: Plot): Plot {
  const heights = plyScale(plot.plies!, true);
  const { rule } = plot;
  return {
    ...plot,
    y: { ...plot.y, heights },
    plies: heights.plies,
    rule: rule?.axis === 'y' ? { ...rule, value: heights.toDrawn(rule.value) } : rule,
    series: plot.series.map((one) => ({
      ...one,
      points: one.points.map((point) => ({ ...point, y: heights.toDrawn(point.y) })),
    })),
  };
}
