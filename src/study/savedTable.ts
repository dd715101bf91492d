import type { Study } from '../case/case';
import { csvCells, rawCells } from '../files/csvLine';
import { resultColumns } from './columns';
import { headerLine, rowLine } from './csv';
import { studyPoints } from './points';
import { withCells } from './savedRow';
import type { Stamp } from './stamp';
import type { StudyRow } from './table';

/** Whether a file is the table of some study, as the command or the editor writes it, or as a spreadsheet saves it again. */
export function isStudyTable(text: string): boolean {
  return /^"?point"?[,;\t].*[,;\t]"?failure\b/.test(text);
}

/** The lines of a study's table, gathered from runs and from files. Only rows of this very case get in. */
export class SavedTable {
  private readonly lines = new Map<number, string>();
  private readonly header: string;
  private readonly settings: StudyRow['set'][];

  constructor(
    private readonly study: Study,
    private readonly stamp: Stamp,
    private readonly hasLoadCases: boolean,
  ) {
    this.header = headerLine(study, true);
    this.settings = studyPoints(study);
  }

  /** Gives the row's line, to append to the file. */
  add(row: StudyRow): string {
    const line = rowLine(this.study, row, this.stamp.text);
    this.lines.set(row.index, line);
    return `${line}\n`;
  }

  /**
   * Takes in the rows of a file. False if it holds anything but rows of this case and a last line cut short. An earlier
   * version wrote fewer columns; the rest stay empty.
   */
  absorb(text: string): boolean {
    const lines = text.split(/\r?\n/);
    const wanted = csvCells(this.header);
    let [pure, columns] = [true, wanted];
    lines.forEach((line, i) => {
      const cells = csvCells(line);
      const isHeader =
        cells[0] === 'point' && cells.at(-1) === 'case' && cells.every((name) => wanted.includes(name));
      if (isHeader) columns = cells;
      if (line === '' || isHeader) return;
      const index = Number(cells[0]) - 1;
      const stamp = cells.length === columns.length ? cells.at(-1)! : '';
      if (!this.stamp.versionOf(stamp) || !this.settings[index]) {
        const cutShort =
          cells.length <= columns.length &&
          [this.stamp.text, csvCells(lines[i - 1] ?? '').at(-1)!].some(
            (whole) => whole.startsWith(stamp) && whole !== stamp,
          );
        pure &&= i > 0 && i === lines.length - 1 && cutShort;
        return;
      }
      const known = this.lines.get(index);
      const failed = (cells: string[], names: string[]): boolean => cells[names.indexOf('failure')] !== '';
      const isBetter =
        !failed(cells, columns) && (stamp === this.stamp.text || failed(csvCells(known ?? ''), wanted));
      const written = rawCells(line);
      if (!known || isBetter)
        this.lines.set(index, wanted.map((name) => written[columns.indexOf(name)] ?? '').join(','));
    });
    return pure;
  }

  get text(): string {
    return [this.header, ...this.sorted().map(([, line]) => line)].map((line) => `${line}\n`).join('');
  }

  /** The points that have no row, counted from 0. */
  missing(): number[] {
    return this.settings.map((_, index) => index).filter((index) => !this.lines.has(index));
  }

  /** The rows as far as the table holds them: a result has its columns, but no reactions or places of peaks. */
  rows(): StudyRow[] {
    const columns = resultColumns(this.study);
    return this.sorted().map(([index, line]) => {
      const cells = csvCells(line).slice(1 + this.study.variables.length);
      const row: StudyRow = { index, set: this.settings[index] };
      if (cells.at(-1) !== this.stamp.text) row.version = this.stamp.versionOf(cells.at(-1)!);
      return withCells(row, columns, cells, this.hasLoadCases);
    });
  }

  private sorted(): [number, string][] {
    return [...this.lines].sort(([a], [b]) => a - b);
  }
}
