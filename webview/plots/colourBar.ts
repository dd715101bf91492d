import type { Theme } from '../ui/theme';
import { COLOURS, type ColourScale, isClipped } from './colourScale';
import { setStroke } from './figure';

export const COLOUR_BAR_HEIGHT = 52;

const THICKNESS = 9;
const POINT = 9;

/** A level bar centred in a footer that starts at `top`. A pointed end means that the field goes beyond it. */
export function drawColourBar(
  pen: CanvasRenderingContext2D,
  scale: ColourScale,
  width: number,
  top: number,
  theme: Theme,
): void {
  const length = Math.min(420, width - 56);
  const [left, y] = [(width - length) / 2, top + 8];
  const right = left + length;
  const gradient = pen.createLinearGradient(left, 0, right, 0);
  for (let k = 0; k < COLOURS; k += 5) {
    gradient.addColorStop(k / (COLOURS - 1), `rgb(${scale.colours.subarray(4 * k, 4 * k + 3).join(' ')})`);
  }
  const [below, above] = isClipped(scale);
  pen.beginPath();
  pen.moveTo(left, y);
  pen.lineTo(right, y);
  if (above) pen.lineTo(right + POINT, y + THICKNESS / 2);
  pen.lineTo(right, y + THICKNESS);
  pen.lineTo(left, y + THICKNESS);
  if (below) pen.lineTo(left - POINT, y + THICKNESS / 2);
  pen.closePath();
  pen.fillStyle = gradient;
  pen.fill();
  setStroke(pen, { colour: theme.grid });
  pen.stroke();

  Object.assign(pen, {
    fillStyle: theme.muted,
    font: `11px ${theme.font}`,
    textAlign: 'center',
    textBaseline: 'top',
  });
  const widest = Math.max(...scale.ticks.map(({ label }) => pen.measureText(label).width));
  const stride = Math.ceil(((widest + 8) * (scale.ticks.length - 1)) / length) || 1;
  const anchor = Math.max(
    0,
    scale.ticks.findIndex(({ value }) => value === 0),
  );
  scale.ticks.forEach(({ value, label }, k) => {
    const x = left + (length * (value - scale.low)) / (scale.high - scale.low);
    pen.fillRect(x - 0.5, y + THICKNESS, 1, 3);
    if ((k - anchor) % stride === 0) pen.fillText(label, x, y + THICKNESS + 5);
  });
  pen.fillText(scale.title, width / 2, y + THICKNESS + 21);
}
