import { plusMinus } from '../base/format';
import { isNothing } from '../fields/units';

/** A value up to `floor` is round-off, and prints as 0. */
export function figure(value: number, floor = 0): string {
  if (Math.abs(value) <= floor) return '0';
  const rounded = Number(value.toPrecision(5));
  return Math.abs(rounded) >= 1e6 || Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

export function withBar(value: number, bar: number | null, floor = 0): string {
  return bar === null || isNothing(value, bar, floor) ? figure(value, floor) : plusMinus(value, bar);
}

/** The first column is set to the left and the rest to the right. A row of one cell is a heading. */
export function columns(rows: string[][]): string {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => (row.length > 1 ? (row[column]?.length ?? 0) : 0)));
  const widths = rows[0].map((_, column) => width(column));
  const line = (row: string[]): string =>
    row.map((cell, k) => (k === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[k]))).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
