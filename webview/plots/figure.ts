import type { Context } from '../context';
import { tool } from '../ui/controls';
import { fill, h } from '../ui/dom';

export interface Stroke {
  colour: string;
  dash?: number[];
  width?: number;
}

export interface LegendEntry extends Stroke {
  label: string;
}

const SWATCH = 22;
const LINE = 20;
const PADDING = 12;

export function setStroke(pen: CanvasRenderingContext2D, { colour, dash = [], width = 1 }: Stroke): void {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dash);
}

function drawSwatch(pen: CanvasRenderingContext2D, entry: Stroke, x: number, y: number): void {
  setStroke(pen, { width: 2, ...entry });
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(x + SWATCH, y);
  pen.stroke();
}

/** Sizes a canvas for the screen's pixels, and gives a cleared pen that works in CSS pixels. */
export function penFor(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
  const pen = canvas.getContext('2d')!;
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}

export function legendItems(entries: LegendEntry[]): HTMLElement[] {
  return entries.map((entry) => {
    const swatch = h('canvas', { 'aria-hidden': 'true' });
    drawSwatch(penFor(swatch, SWATCH, 10), entry, 0, 5);
    return h('span', {}, swatch, entry.label);
  });
}

/** The frame of every plot: a caption, a canvas, a legend, and a button that saves all three as a PNG. */
export class Figure {
  readonly canvas: HTMLCanvasElement;
  readonly holder: HTMLElement;
  readonly element: HTMLElement;
  private readonly caption = h('span', { class: 'title' });
  private readonly legend = h('div', { class: 'legend' });
  private readonly tools = h('span', { class: 'tools' });
  private entries: LegendEntry[] = [];

  constructor(
    protected readonly context: Context,
    private readonly id: string,
  ) {
    this.canvas = h('canvas', { id, role: 'img' });
    this.holder = h('div', { class: 'plot' }, this.canvas);
    const save = tool('PNG', 'Save as PNG', () => context.host.savePicture(id, this.picture()));
    const head = h('figcaption', {}, this.caption, this.tools);
    this.tools.append(save);
    this.element = h('figure', {}, head, this.holder, this.legend);
  }

  addTools(tools: HTMLElement[]): void {
    this.tools.prepend(...tools);
  }

  /** `description` is for those who cannot see the plot. */
  describe(title: string, description = ''): void {
    this.caption.textContent = title;
    this.canvas.setAttribute('aria-label', `${title}. ${description}`.trim());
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

  protected picture(): string {
    const { theme } = this.context;
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    const sheet = h('canvas');
    const pen = penFor(sheet, width + 2 * PADDING, height + LINE * (1 + this.entries.length) + 2 * PADDING);
    pen.fillStyle = theme.background;
    pen.fillRect(0, 0, sheet.width / devicePixelRatio, sheet.height / devicePixelRatio);
    pen.translate(PADDING, PADDING);
    pen.drawImage(this.canvas, 0, LINE, width, height);
    pen.fillStyle = theme.text;
    pen.textBaseline = 'middle';
    pen.font = `600 12px ${theme.font}`;
    pen.fillText(this.caption.textContent || this.id, 0, LINE / 3, width);
    pen.font = `11px ${theme.font}`;
    this.entries.forEach((entry, k) => {
      const y = height + LINE * (k + 1.5);
      drawSwatch(pen, entry, 0, y);
      pen.fillText(entry.label, SWATCH + 6, y, width - SWATCH - 6);
    });
    return sheet.toDataURL('image/png');
  }
}
