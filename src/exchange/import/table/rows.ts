import type { Cell } from '../cell';
import type { Place } from '../notes';

export interface Row {
  cells: Cell[];
  place: Place;
}

export function textOf({ cells }: Pick<Row, 'cells'>): string {
  return cells
    .map(({ text }) => text)
    .join(' ')
    .trim();
}

/** What may appear between cells: a spreadsheet's tab, CSV's marks, Markdown's bar, and last the spaces of aligned text. */
export const SEPARATORS = ['\t', ';', ',', '|', ' '];

/** The rows that hold anything. A cell in quotation marks may hold separators and line breaks. */
export function* rowsOf(text: string, file: string, separator: string): Generator<Row> {
  const pattern =
    separator === ' '
      ? /([ \t]*)(?:"((?:[^"]|""){0,2000})"|([^\s]*(?: \([^()\s]*\)| \[[^[\]\s]*\])?))(?:[ \t]*(\r\n?|\n|$)|\s)/y
      : new RegExp(
          `( *)(?:"((?:[^"]|""){0,2000})" *|([^${separator}\\r\\n]*))(?:[${separator}]|(\\r\\n?|\\n|$))`,
          'y',
        );
  let cells: Cell[] = [];
  let [line, lineStart] = [1, 0];
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    const [whole, gap, quoted, bare, end] = found;
    const place = { file, line, column: found.index + gap.length - lineStart + 1 };
    const written = quoted?.replaceAll('""', '"') ?? bare;
    cells.push({
      text: written
        .replace(/[\u200b\ufeff]/g, '')
        .replace(/[\uff01-\uff5e]/g, (fullWidth) => fullWidth.normalize('NFKC'))
        .replace(/\s+/g, ' ')
        .trim(),
      place,
    });
    for (const lineBreak of whole.matchAll(/\r\n?|\n/g))
      [line, lineStart] = [line + 1, found.index + lineBreak.index + lineBreak[0].length];
    if (end === undefined) continue;
    if (cells.some((cell) => cell.text !== '')) yield { cells, place: cells[0].place };
    if (end === '') return;
    cells = [];
  }
}
