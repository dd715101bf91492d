import type { PlyInfo } from '../../src/fields/solution';

/** The page's colours, for drawing on a canvas. */
export interface Theme {
  text: string;
  muted: string;
  grid: string;
  background: string;
  font: string;
  series: string[];
  dark: boolean;
}

const ON_LIGHT = [
  '#0b69c7',
  '#d9700a',
  '#178a58',
  '#a93aa5',
  '#c93a3a',
  '#0e8fa3',
  '#8a7400',
  '#6556d0',
  '#8c5a3c',
  '#5f6b76',
];
const ON_DARK = [
  '#5aaeff',
  '#ffa64d',
  '#4fd198',
  '#e78ae3',
  '#ff7d7d',
  '#4fd2e3',
  '#dcc84f',
  '#a79bff',
  '#d0a184',
  '#aab6c1',
];

export function readTheme(): Theme {
  const style = getComputedStyle(document.body);
  const [red, green, blue] = style.color.match(/[\d.]+/g)!.map(Number);
  const dark = red + green + blue > 3 * 128;
  const ink = (opacity: number): string => `rgba(${red}, ${green}, ${blue}, ${opacity})`;
  const highContrast = document.body.className.includes('high-contrast');
  return {
    text: style.color,
    muted: ink(highContrast ? 1 : 0.8),
    grid: ink(highContrast ? 0.3 : 0.12),
    background: style.backgroundColor,
    font: style.fontFamily,
    series: dark ? ON_DARK : ON_LIGHT,
    dark,
  };
}

/** `colour` is #rrggbb. */
export function faded(colour: string, opacity: number): string {
  return (
    colour +
    Math.round(255 * opacity)
      .toString(16)
      .padStart(2, '0')
  );
}

/** Plies of one material and angle share a colour. */
export function plyColours(plies: PlyInfo[], { series }: Theme): string[] {
  const kinds = plies.map(({ material, angle }) => `${angle} ${material}`);
  const distinct = [...new Set(kinds)];
  return kinds.map((kind) => series[distinct.indexOf(kind) % series.length]);
}
