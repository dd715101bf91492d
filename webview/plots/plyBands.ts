import type { PlyInfo } from '../../src/fields/solution';
import { degrees } from '../ui/format';
import { faded, plyColours, type Theme } from '../ui/theme';

/** The room to the right of the bands that their labels take. */
export const BAND_LABEL_WIDTH = 32;

const LABEL_HEIGHT = 9;

export const hasAngles = (plies: PlyInfo[]): boolean => plies.some(({ angle }) => angle !== 0);

/** A tinted band for each ply, with its angle beside it where there is room. `yOf` takes z to the canvas. */
export function drawPlyBands(
  pen: CanvasRenderingContext2D,
  plies: PlyInfo[],
  { left, right }: { left: number; right: number },
  yOf: (z: number) => number,
  theme: Theme,
  labelled: boolean,
): void {
  if (plies.length === 1 && !hasAngles(plies)) return;
  const colours = plyColours(plies, theme);
  pen.save();
  pen.font = `10px ${theme.font}`;
  pen.textBaseline = 'middle';
  pen.textAlign = 'left';
  plies.forEach(({ bottom, top, angle }, k) => {
    const [upper, height] = [yOf(top), yOf(bottom) - yOf(top)];
    pen.fillStyle = faded(colours[k], theme.dark ? 0.13 : 0.09);
    pen.fillRect(left, upper, right - left, height);
    pen.fillStyle = theme.grid;
    if (k > 0 && height > 3) pen.fillRect(left, upper + height - 0.5, right - left, 1);
    pen.fillStyle = theme.muted;
    if (labelled && height >= LABEL_HEIGHT) pen.fillText(degrees(angle), right + 4, upper + height / 2);
  });
  pen.restore();
}
