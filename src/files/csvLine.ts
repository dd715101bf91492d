/** One line of a CSV file, without its line break. Text that a spreadsheet would take for a formula stays text. */
export function csvLine(cells: (string | number)[]): string {
  return cells.map((cell) => (typeof cell === 'number' ? String(cell) : textCell(cell))).join(',');
}

function textCell(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The cells of a line as they are written, with their quotes. */
export function rawCells(line: string): string[] {
  return Array.from(`,${line}`.matchAll(/,("(?:[^"]|"")*"|[^,]*)/g), ([, cell]) => cell);
}

/** The cells of a line that `csvLine` wrote. */
export function csvCells(line: string): string[] {
  return rawCells(line).map((cell) =>
    (/^".*"$/s.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell).replace(/^'(?=\s*[=+\-@])/, ''),
  );
}
