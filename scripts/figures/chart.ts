export interface Line {
  label: string;
  points: { x: number; y: number }[];
  dashed?: boolean;
}

export interface Chart {
  title: string;
  x: { label: string; log?: boolean };
  y: { label: string; log?: boolean };
  lines: Line[];
}

/** Okabe and Ito's colours, which readers with colour blindness can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const PANEL = { width: 330, height: 270 };
const MARGIN = { left: 58, right: 16, top: 28, bottom: 42 };
const LEGEND_ROW = 20;

interface Scale {
  at: (value: number) => number;
  ticks: { value: number; label: string }[];
}

function power(exponent: number): string {
  const raised = String(exponent).replace(/./g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] ?? '⁻');
  return exponent >= 0 && exponent < 3 ? String(10 ** exponent) : `10${raised}`;
}

function scaleOf(values: number[], log: boolean | undefined, [from, to]: [number, number]): Scale {
  const position = log ? Math.log10 : (value: number): number => value;
  const [least, most] = [Math.min(...values), Math.max(...values)].map(position);
  const wanted = (most - least || 1) / (log ? 7 : 5);
  const decade = log ? 1 : 10 ** Math.floor(Math.log10(wanted));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= wanted * 0.999)!;
  const [first, last] = [Math.floor(least / step + 0.01), Math.ceil(most / step - 0.01)];
  const ticks = Array.from({ length: last - first + 1 }, (_, k) =>
    Number(((first + k) * step).toPrecision(6)),
  );
  return {
    at: (value) =>
      Number((from + ((to - from) * (position(value) / step - first)) / (last - first)).toFixed(1)),
    ticks: ticks.map((tick) =>
      log
        ? { value: 10 ** tick, label: power(tick) }
        : { value: tick, label: String(tick).replace('-', '−') },
    ),
  };
}

function text(x: number, y: number, content: string, attributes = 'text-anchor="middle"'): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
}

function stroke(line: Line, labels: string[]): string {
  const colour = COLOURS[labels.indexOf(line.label) % COLOURS.length];
  return `stroke="${colour}" stroke-width="1.6" fill="none"${line.dashed ? ' stroke-dasharray="5 4"' : ''}`;
}

function panel(chart: Chart, labels: string[]): string[] {
  const points = chart.lines.flatMap((line) => line.points);
  const [left, right, top, bottom] = [
    MARGIN.left,
    PANEL.width - MARGIN.right,
    MARGIN.top,
    PANEL.height - MARGIN.bottom,
  ];
  const x = scaleOf(
    points.map((point) => point.x),
    chart.x.log,
    [left, right],
  );
  const y = scaleOf(
    points.map((point) => point.y),
    chart.y.log,
    [bottom, top],
  );
  const grid = [
    ...x.ticks.map(({ value }) => `M${x.at(value)} ${top}V${bottom}`),
    ...y.ticks.map(({ value }) => `M${left} ${y.at(value)}H${right}`),
  ];
  return [
    text((left + right) / 2, 18, chart.title, 'text-anchor="middle" font-weight="bold"'),
    text((left + right) / 2, PANEL.height - 8, chart.x.label),
    text(-(top + bottom) / 2, 16, chart.y.label, 'text-anchor="middle" transform="rotate(-90)"'),
    `<path d="${grid.join('')}" stroke="#ddd"/>`,
    ...x.ticks.map(({ value, label }) => text(x.at(value), bottom + 16, label)),
    ...y.ticks.map(({ value, label }) => text(left - 6, y.at(value) + 4, label, 'text-anchor="end"')),
    ...chart.lines.map(
      (line) =>
        `<polyline points="${line.points.map((point) => `${x.at(point.x)},${y.at(point.y)}`).join(' ')}" ${stroke(line, labels)}/>`,
    ),
  ];
}

/** Charts side by side over one legend: lines with the same label have the same colour. */
export function figureSvg(charts: Chart[], description: string): string {
  const legend = [
    ...new Map(charts.flatMap((chart) => chart.lines).map((line) => [line.label, line])).values(),
  ];
  const labels = legend.map(({ label }) => label);
  const width = charts.length * PANEL.width;
  const entryWidth = 50 + 6.5 * Math.max(...labels.map((label) => label.length));
  const perRow = Math.max(1, Math.floor((width - MARGIN.left) / entryWidth));
  const height = PANEL.height + 8 + LEGEND_ROW * Math.ceil(legend.length / perRow);
  const entries = legend.map((line, k) => {
    const [x, y] = [
      MARGIN.left + (k % perRow) * entryWidth,
      PANEL.height + 10 + LEGEND_ROW * Math.floor(k / perRow),
    ];
    return `<path d="M${x} ${y}h24" ${stroke(line, labels)}/>${text(x + 30, y + 4, line.label, 'text-anchor="start"')}`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    `<title>${description}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...charts.flatMap((chart, k) => [
      `<g transform="translate(${k * PANEL.width})">`,
      ...panel(chart, labels),
      '</g>',
    ]),
    ...entries,
    '</svg>\n',
  ].join('\n');
}
