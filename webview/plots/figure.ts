import { csvLine } from '../../src/files/csvLine';
import type { PlotFile } from '../../src/report/messages';
import { type Context, subjectOf } from '../context';
import { tool } from '../ui/controls';
import { fill, h } from '../ui/dom';

export interface Stroke {
  colour: string;
  dash?: number[];
  width?: number;
}

export interface LegendEntry extends Stroke {
  label: string;
  /** Its points are joined by a line, unless this is false. */
  joined?: boolean;
}

/** The numbers behind a plot. */
export interface Table {
  headings: string[];
  rows: (string | number)[][];
}

/** A printer has far finer dots than a screen. */
const PRINT_RATIO = 2.5;

export const pixelRatio = (): number =>
  document.documentElement.classList.contains('printing') ? PRINT_RATIO : devicePixelRatio;

/** The mark at the start tells a spreadsheet that σ and ° are in UTF-8. */
function csvOf({ headings, rows }: Table): string {
  return `\ufeff${[headings, ...rows].map((cells) => `${csvLine(cells)}\n`).join('')}`;
}

const LONGEST_NAME = 120;

const fileNameOf = (words: string): string =>
  words
    .replace(/[^\p{L}\d.−=]+/gu, '-')
    .replaceAll('−', '-')
    .slice(0, LONGEST_NAME)
    .replace(/[-.]+$/, '');

const SWATCH = 22;
const LINE = 20;
const PADDING = 12;

export function setStroke(pen: CanvasRenderingContext2D, { colour, dash = [], width = 1 }: Stroke): void {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dash);
}

function drawSwatch(pen: CanvasRenderingContext2D, entry: LegendEntry, x: number, y: number): void {
  setStroke(pen, { width: entry.joined === false ? 4 : 2, ...entry });
  pen.beginPath();
  if (entry.joined === false) pen.arc(x + SWATCH / 2, y, 2, 0, 2 * Math.PI);
  else {
    pen.moveTo(x, y);
    pen.lineTo(x + SWATCH, y);
  }
  pen.stroke();
}

/** Sizes a canvas for the screen's pixels, and gives a cleared pen that works in CSS pixels. */
export function penFor(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  canvas.width = Math.round(width * pixelRatio());
  canvas.height = Math.round(height * pixelRatio());
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
  const pen = canvas.getContext('2d')!;
  pen.scale(pixelRatio(), pixelRatio());
  return pen;
}

export function legendItems(entries: LegendEntry[]): HTMLElement[] {
  return entries.map((entry) => {
    const swatch = h('canvas', { 'aria-hidden': 'true' });
    drawSwatch(penFor(swatch, SWATCH, 10), entry, 0, 5);
    return h('span', {}, swatch, entry.label);
  });
}

/** The frame of every plot: a caption, a canvas, a legend, and buttons that save it and its data. */
export class Figure {
  readonly canvas: HTMLCanvasElement;
  readonly holder: HTMLElement;
  readonly element: HTMLElement;
  /** Set by whoever draws. */
  data = (): Table => ({ headings: [], rows: [] });
  protected readonly caption = h('span', { class: 'title' });
  private readonly legend = h('div', { class: 'legend' });
  private readonly tools = h('span', { class: 'tools' });
  protected entries: LegendEntry[] = [];
  /** Where the values are taken, if the caption leaves that to the page. */
  protected savedPlace?: string;

  constructor(
    protected readonly context: Context,
    private readonly id: string,
  ) {
    this.canvas = h('canvas', { id, role: 'img' });
    this.holder = h('div', { class: 'plot' }, this.canvas);
    const head = h('figcaption', {}, this.caption, this.tools);
    this.addExport('csv', 'Save the data as CSV', () => csvOf(this.data()));
    this.addExport('png', 'Save as PNG', () => this.picture());
    this.element = h('figure', {}, head, this.holder, this.legend);
  }

  addTools(tools: HTMLElement[]): void {
    this.tools.prepend(...tools);
  }

  /** `description` is for those who cannot see the plot. */
  describe(title: string, description = ''): void {
    this.caption.textContent = this.context.store.isProvisional ? `Provisional: ${title}` : title;
    this.canvas.setAttribute('aria-label', `${this.caption.textContent}. ${description}`.trim());
  }

  /** A legend that several figures share is `shown` elsewhere, but still goes into each one's PNG. */
  setLegend(entries: LegendEntry[], shown = true): void {
    this.entries = entries;
    fill(this.legend, shown && legendItems(entries));
  }

  /** Calls `redraw` when the figure's width changes. */
  onResize(redraw: () => void): void {
    const observer = new ResizeObserver(() => {
      const width = this.holder.clientWidth;
      if (width > 0 && width !== this.canvas.clientWidth) requestAnimationFrame(redraw);
    });
    observer.observe(this.holder);
    this.context.signal.addEventListener('abort', () => observer.disconnect());
  }

  /** What the page says of a plot, and a saved one must say by itself: its load case, its mode and its place. */
  protected subject(): string {
    const { subject = subjectOf(this.context.store) } = this.context;
    return [...subject, this.savedPlace].filter(Boolean).join(', ');
  }

  protected addExport(ending: PlotFile['ending'], label: string, content: () => string): void {
    const { host, store } = this.context;
    const save = (): void => {
      const name = [this.id, store.isProvisional && 'provisional', this.subject()].filter(Boolean).join(' ');
      host.save({ name: fileNameOf(name), ending, content: content() });
    };
    this.tools.append(tool(ending.toUpperCase(), label, save));
  }

  protected picture(): string {
    const { theme } = this.context;
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    const sheet = h('canvas');
    const pen = penFor(sheet, width + 2 * PADDING, height + LINE * (2 + this.entries.length) + 2 * PADDING);
    pen.fillStyle = theme.background;
    pen.fillRect(0, 0, sheet.width, sheet.height);
    pen.translate(PADDING, PADDING + LINE);
    pen.drawImage(this.canvas, 0, LINE, width, height);
    pen.fillStyle = theme.text;
    pen.textBaseline = 'middle';
    pen.font = `600 12px ${theme.font}`;
    pen.fillText(this.caption.textContent || this.id, 0, LINE / 3 - LINE, width);
    pen.font = `11px ${theme.font}`;
    pen.fillText(this.subject(), 0, LINE / 3, width);
    this.entries.forEach((entry, k) => {
      const y = height + LINE * (k + 1.5);
      drawSwatch(pen, entry, 0, y);
      pen.fillText(entry.label, SWATCH + 6, y, width - SWATCH - 6);
    });
    return sheet.toDataURL('image/png');
  }
}
