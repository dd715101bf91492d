import type { Chart, Scale } from 'chart.js';
import type { Point } from '../../src/geometry/quadMesh';
import { degrees } from '../ui/format';
import { faded, plyColours, type Theme } from '../ui/theme';
import type { LegendEntry, Stroke } from './figure';
import type { Plot, PlotPoint } from './plot';
import { hasAngles } from './plyBands';
import { placeTags } from './tags';

const [LINE, PADDING, SWATCH] = [20, 12, 22];

type Attributes = Record<string, string | number | undefined>;

/** Its text is never read as markup. XML has no place for control characters. */
function svg(tag: string, attributes: Attributes, ...children: (Element | string)[]): Element {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined)
      element.setAttribute(name, typeof value === 'number' ? String(+value.toFixed(2)) : value);
  element.append(
    ...children.map((child) =>
      typeof child === 'string' ? child.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ') : child,
    ),
  );
  return element;
}

/** Word processors read no colour that has its opacity in it. */
function paint(use: 'fill' | 'stroke', colour: string): Attributes {
  const [red, green, blue, opacity = 1] = colour.startsWith('#')
    ? colour.match(/\w\w/g)!.map((pair, k) => parseInt(pair, 16) / (k === 3 ? 255 : 1))
    : colour.match(/[\d.]+/g)!.map(Number);
  return { [use]: `rgb(${red},${green},${blue})`, [`${use}-opacity`]: opacity < 1 ? opacity : undefined };
}

function path(points: (readonly number[])[], { colour, dash, width = 2 }: Stroke): Element {
  const isDrawn = (point?: readonly number[]): boolean => !!point?.every(Number.isFinite);
  const d = points.map((point, k) =>
    isDrawn(point)
      ? `${isDrawn(points[k - 1]) ? 'L' : 'M'}${point.map((part) => +part.toFixed(2)).join(' ')}`
      : '',
  );
  const style = {
    'stroke-width': width,
    'stroke-dasharray': dash?.join(' ') || undefined,
    'stroke-linejoin': 'round',
  };
  return svg('path', { d: d.join(''), fill: 'none', ...paint('stroke', colour), ...style });
}

/** The chart as vector graphics, laid out as it is on the screen. */
export function chartSvg(
  { chartArea: area, scales, width, height }: Chart,
  { series, plies, rule, y: vertical }: Plot,
  {
    title,
    subject,
    legend,
    ruleStroke,
  }: { title: string; subject: string; legend: LegendEntry[]; ruleStroke: Stroke },
  theme: Theme,
): string {
  const text = (words: string, x: number, y: number, more: Attributes = {}): Element =>
    svg('text', { x, y: y + 4, ...paint('fill', theme.muted), ...more }, words);
  const across = (axis: 'x' | 'y', at: number): number[][] =>
    axis === 'x'
      ? [
          [at, area.top],
          [at, area.bottom],
        ]
      : [
          [area.left, at],
          [area.right, at],
        ];
  const place = ({ x, y }: PlotPoint): Point => [scales.x.getPixelForValue(x), scales.y.getPixelForValue(y)];
  const titleOf = ({ options }: Scale): string => {
    const { display, text: words } = (
      options as Scale['options'] & { title: { display: boolean; text: string } }
    ).title;
    return display ? words : '';
  };

  const colours = plyColours(plies ?? [], theme);
  const bands = (plies ?? []).flatMap(({ bottom, top, angle }, k) => {
    const [upper, lower] = [top, bottom].map((z) => scales.y.getPixelForValue(z));
    const box = { x: area.left, y: upper, width: area.width, height: lower - upper };
    const label =
      hasAngles(plies!) && lower - upper >= 9
        ? [text(degrees(angle), area.right + 4, (upper + lower) / 2)]
        : [];
    return [svg('rect', { ...box, ...paint('fill', faded(colours[k], 0.1)) }), ...label];
  });
  const ticks = (['x', 'y'] as const).flatMap((axis) =>
    scales[axis].ticks.flatMap(({ value, label }) => {
      const at = scales[axis].getPixelForValue(value);
      return [
        path(across(axis, at), { colour: theme.grid, width: 1 }),
        axis === 'x'
          ? text(String(label), at, area.bottom + 13, { 'text-anchor': 'middle' })
          : text(String(label), area.left - 6, at, { 'text-anchor': 'end' }),
      ];
    }),
  );
  const curves = series.toReversed().map(({ points, markers, joined = true, ...stroke }) => {
    const marks = points.flatMap((point) => {
      const [[cx, cy], { y, bar, hollow }] = [place(point), point];
      if (!Number.isFinite(cx + cy)) return [];
      const ends = bar ? [y - bar, y + bar] : [];
      const upright = ends.map((end) => [
        cx,
        vertical.log && end <= 0 ? area.bottom : scales.y.getPixelForValue(end),
      ]);
      const ring = {
        cx,
        cy,
        r: joined ? 2.5 : 4,
        ...paint('stroke', stroke.colour),
        ...paint('fill', hollow ? theme.background : stroke.colour),
      };
      return [
        ...(bar ? [path(upright, { colour: stroke.colour, width: 1 })] : []),
        ...(markers ? [svg('circle', ring)] : []),
      ];
    });
    return svg(
      'g',
      { class: 'curve' },
      svg('title', {}, stroke.label),
      ...(joined ? [path(points.map(place), stroke)] : []),
      ...marks,
      ...placeTags(points, place, area.right).map((tag) => text(tag.text, ...tag.at)),
    );
  });
  const key = legend.flatMap((entry, k) => {
    const y = height + LINE * (k + 0.5);
    const dot = { cx: SWATCH / 2, cy: y, r: 4, ...paint('fill', entry.colour) };
    return [
      entry.joined === false
        ? svg('circle', dot)
        : path(
            [
              [0, y],
              [SWATCH, y],
            ],
            entry,
          ),
      text(entry.label, SWATCH + 6, y),
    ];
  });

  const size = { width: width + 2 * PADDING, height: height + LINE * (2 + legend.length) + 2 * PADDING };
  const frame = { x: area.left - 4, y: area.top - 4, width: area.width + 8, height: area.height + 8 };
  const [middleX, middleY] = [area.left + area.width / 2, area.top + area.height / 2];
  const whole = svg(
    'svg',
    { ...size, viewBox: `0 0 ${size.width} ${size.height}`, 'font-family': 'sans-serif', 'font-size': 11 },
    svg('title', {}, title),
    svg('clipPath', { id: 'frame' }, svg('rect', frame)),
    svg('rect', { ...size, ...paint('fill', theme.background) }),
    svg(
      'g',
      { transform: `translate(${PADDING} ${PADDING + 2 * LINE})` },
      text(subject, 0, -0.7 * LINE),
      text(title, 0, -1.7 * LINE, {
        ...paint('fill', theme.text),
        'fill-opacity': 1,
        'font-size': 12,
        'font-weight': 600,
      }),
      ...bands,
      ...ticks,
      ...(rule ? [path(across(rule.axis, scales[rule.axis].getPixelForValue(rule.value)), ruleStroke)] : []),
      svg('g', { 'clip-path': 'url(#frame)' }, ...curves),
      text(titleOf(scales.x), middleX, height - 9, { 'text-anchor': 'middle' }),
      text(titleOf(scales.y), -middleY, 7, { 'text-anchor': 'middle', transform: 'rotate(-90)' }),
      ...key,
    ),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(whole)}\n`;
}
