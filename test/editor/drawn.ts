// Reads back what the panel has drawn: the numbers in its text, and the pixels of its canvases.
import type { Locator } from 'playwright-core';

export const BLUE = [11, 105, 199];
export const ORANGE = [217, 112, 10];
/** The bright end of the colours for a field of one sign, and the two ends of those for a signed field. */
export const YELLOW = [253, 231, 37];
export const DEEP_RED = [125, 8, 35];
export const DEEP_BLUE = [14, 66, 122];

/** Every number in a text, as the panel writes them. */
export function numbersIn(text: string) {
  const plain = text
    .replaceAll('−', '-')
    .replace(/×10([⁻⁰¹²³⁴-⁹]+)/g, (_, power) => `e${power.normalize('NFKC').replace('−', '-')}`);
  return (plain.match(/-?\d+(\.\d+)?(e-?\d+)?/g) ?? []).map(Number);
}

export async function numberOf(locator: Locator) {
  return numbersIn(await locator.innerText())[0];
}

/** The least and greatest value of a plot's first curve, or of a map, from its description. */
export async function rangeOf(canvas: Locator) {
  const label = await canvas.getAttribute('aria-label');
  return numbersIn(/from \S+ to \S+/i.exec(label ?? '')?.[0] ?? '');
}

/** The solid pixels of about this colour, as [x, y] in CSS pixels, above a footer of `footer` pixels. */
export function inkOf(canvas: Locator, colour: number[], { reach = 40, footer = 0 } = {}) {
  return canvas.evaluate(
    (element: HTMLCanvasElement, { colour, reach, footer }) => {
      const { width } = element;
      const { data } = element.getContext('2d').getImageData(0, 0, width, element.height - footer);
      const found = [];
      for (let k = 0; k < data.length; k += 4) {
        const gap = Math.hypot(data[k] - colour[0], data[k + 1] - colour[1], data[k + 2] - colour[2]);
        if (data[k + 3] > 200 && gap < reach) found.push([(k / 4) % width, Math.floor(k / 4 / width)]);
      }
      return found;
    },
    { colour, reach, footer },
  );
}

/** Without the colour bar. */
export const patchOf = (canvas: Locator, colour: number[]) => inkOf(canvas, colour, { footer: 52 });

export function middleOf(ink: number[][]) {
  const [x, y] = [0, 1].map((axis) => ink.reduce((sum, pixel) => sum + pixel[axis], 0) / ink.length);
  return { x, y };
}

/** A drawn curve as a function along one axis: both its argument and its value run from 0 to 1, and y is up. */
export function curveOf(ink: number[][], along: 'x' | 'y') {
  const [xs, ys] = [ink.map(([x]) => x), ink.map(([, y]) => -y)].map((values) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => (value - low) / (high - low));
  });
  const [places, values] = along === 'x' ? [xs, ys] : [ys, xs];
  return (at: number) => {
    const near = values.filter((_, k) => Math.abs(places[k] - at) < 0.015);
    return near.reduce((sum, value) => sum + value, 0) / near.length;
  };
}
