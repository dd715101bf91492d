import { plusMinus } from '../base/format';

/** Values below this part of the largest of their kind are round-off, and print as 0. */
const NOISE = 1e-9;

export function figure(value: number, scale = 0): string {
  if (Math.abs(value) <= NOISE * scale) return '0';
  const rounded = Number(value.toPrecision(5));
  return Math.abs(rounded) >= 1e6 || Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

/** A value that is round-off beside the largest of its kind prints as 0, with no bar. */
export function withBar(value: number, bar: number | null, scale = 0): string {
  return bar === null || Math.max(bar, Math.abs(value)) <= NOISE * scale
    ? figure(value, scale)
    : plusMinus(value, bar);
}

/** The first column is set to the left and the rest to the right. */
export function columns(rows: string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = rows[0].map((_, column) => width(column));
  const line = (row: string[]): string =>
    row.map((cell, k) => (k === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[k]))).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
