// The bulk data of Nastran and OptiStruct, as cards with their continuations.
import type { Cell } from '../cell';
import type { FieldLedger, Fields } from '../ledger';
import { type Line, Lines, type Source } from '../lines';
import { ImportError, lineOf, type Place, type Warnings } from '../notes';
import { fieldsOf, markerOf, NAME_WIDTH } from './lineFields';

const WANTED = /^(?:PCOMP|PLY$|STACK$|MAT|PARAM$)/;
const HOMOGENEOUS_PROPERTY = /^P(?:SHELL|SOLID)$/;
const OPTION = /^(?:EXPLICIT|MODULI|RAYL|UDATA|HFAIL|HTAPE|HFABR)$/i;

/** A run of lines. One that starts with a marker that the line before does not end in may belong to any card. */
interface Block {
  lines: Line[];
  /** The block of that kind that comes straight after this one. */
  next?: Block;
}

export class Card implements Block {
  readonly lines: Line[] = [];
  next?: Block;
  private opened?: Cell[][];

  constructor(
    readonly name: string,
    private readonly strays: Map<string, Block>,
    private readonly warnings: Warnings,
    private readonly ledger: FieldLedger,
  ) {}

  get place(): Place {
    return this.lines[0].place();
  }

  /** Its first field, which needs only its first line. */
  get id(): string {
    return idOf(fieldsOf(this.lines[0], this.warnings).data[0]);
  }

  /** Its name and all its data, for comparison with another card. */
  get contents(): string {
    return [this.name, ...this.cells().map(({ text }) => text)].join();
  }

  /** The data fields, eight to a row. From now on, a field that is not used is reported as left out of `owner`. */
  rows(owner = `${this.name} ${this.id}`): Cell[][] {
    if (this.opened) return this.opened;
    const cells = this.cells();
    this.ledger.enter(owner, cells);
    const count = Math.ceil(cells.length / 8);
    return (this.opened = Array.from({ length: count }, (_, row) => cells.slice(8 * row, 8 * row + 8)));
  }

  /** The rows before the first one that starts with the word of an optional group of fields. */
  mainRows(): Cell[][] {
    const rows = this.rows();
    const end = rows.findIndex(([{ text }], k) => k > 0 && OPTION.test(text));
    return end < 0 ? rows : rows.slice(0, end);
  }

  fields(cells: Cell[], layout: string): Fields {
    return this.ledger.fields(cells, layout);
  }

  /** Uses a list of any length, such as the plies of a STACK, and gives its entries that are not blank. */
  takeList(cells: Cell[]): Cell[] {
    this.ledger.markUsed(cells);
    return cells.filter(({ text }) => text !== '');
  }

  /** Without the name and the continuation markers. */
  private cells(): Cell[] {
    const cells: Cell[] = [];
    const read = new Set<Block>();
    for (let block: Block | undefined = this as Block; block && !read.has(block);) {
      read.add(block);
      let marker = '';
      for (const line of block.lines) {
        const fields = fieldsOf(line, this.warnings);
        const blank = { text: '', place: line.place() };
        if (!fields.isLarge) while (cells.length % 8 > 0) cells.push(blank);
        cells.push(...fields.data);
        while (cells.length % (fields.isLarge ? 4 : 8) > 0) cells.push(blank);
        marker = fields.marker;
      }
      block = this.strays.get(marker) ?? (read.size === 1 ? this.unmatchedLines() : undefined);
    }
    return cells;
  }

  /** Recent solvers take continuations in order, whatever their markers. */
  private unmatchedLines(): Block | undefined {
    const lines: Line[] = [];
    for (let one = this.next; one; one = one.next) for (const line of one.lines) lines.push(line);
    if (lines.length === 0) return undefined;
    this.warnings.add(
      `This line's marker is not the one that the line before ends in. It is read as a part of ${this.name} ${this.id}.`,
      lines[0].place(),
    );
    return { lines };
  }
}

/** 007 and 7 are one id. OptiStruct also takes labels. */
export function idOf(cell: Cell | undefined): string {
  return cell?.text.replace(/^\+?0*(?=\d+$)/, '').toUpperCase() ?? '';
}

export function byId(cards: Card[], names: RegExp): Map<string, Card[]> {
  const groups = new Map<string, Card[]>();
  for (const card of cards.filter(({ name }) => names.test(name))) {
    const { id } = card;
    if (!groups.get(id)?.push(card)) groups.set(id, [card]);
  }
  return groups;
}

/** The one card of an id. A file that is included twice repeats its cards, which does no harm. */
export function onlyCard([first, ...others]: Card[]): Card {
  const contents = others.length > 0 ? first.contents : '';
  const other = others.find((card) => card.contents !== contents);
  if (!other) return first;
  const message = `${other.name} ${other.id} has the id of the ${first.name} on ${lineOf(first.place, other.place)}. Keep one.`;
  throw new ImportError(message, other.place);
}

export interface BulkData {
  /** The cards that concern a stack. */
  cards: Card[];
  /** The first property of a single material, which may be one ply of a model that meshes each ply. */
  homogeneous?: { name: string; place: Place };
}

export function readCards(deck: Source, warnings: Warnings, ledger: FieldLedger): BulkData {
  let homogeneous: BulkData['homogeneous'];
  const lines = new Lines(deck, warnings);
  let cards: Card[] = [];
  let isInControl = false;
  const strays = new Map<string, Block>();
  let block: Block | undefined;
  let previous: Line | undefined;
  for (let line = lines.next(); line; line = lines.next()) {
    const first = line.at(0);
    if (first === '$' || first === '#' || (first === '/' && line.at(1) === '/')) continue;
    const word = /[A-Za-z]/.test(first) ? /^\w+/.exec(line.head(NAME_WIDTH))![0].toUpperCase() : '';
    if (word === 'ENDDATA') break;
    // What comes before the bulk data is another language, whose words may look like cards.
    if (word === 'CEND' || (word === 'BEGIN' && isInControl)) {
      cards = cards.filter(({ name }) => name === 'PARAM');
      isInControl = word === 'CEND';
    }
    if (word === 'INCLUDE') {
      lines.include(includedName(line, lines), line);
      continue;
    }
    if (word && !startsBlank(line)) {
      block = WANTED.test(word) ? new Card(word, strays, warnings, ledger) : undefined;
      if (block) cards.push(block as Card);
      else if (!homogeneous && HOMOGENEOUS_PROPERTY.test(word))
        homogeneous = { name: word, place: line.place() };
    } else if ((first === '+' || first === '*') && !startsBlank(line)) {
      const marker = markerOf(/^[^,\t$]*/.exec(line.head(NAME_WIDTH + 1))![0].slice(0, NAME_WIDTH));
      if (marker && !previous?.text.replaceAll(' ', '').toUpperCase().includes(marker)) {
        const stray = { lines: [] };
        if (block) block.next = stray;
        strays.set(marker, (block = stray));
      }
    }
    block?.lines.push(lines.keep(line));
    previous = line;
  }
  return { cards, homogeneous };
}

function startsBlank(line: Line): boolean {
  return line.indent >= NAME_WIDTH || (line.indent > 0 && line.text.slice(0, line.indent).includes('\t'));
}

/** A name in quotation marks may run over several lines. */
function includedName(line: Line, lines: Lines): string {
  let text = line.text.trim().replace(/^include[\s,]*/i, '');
  const [mark] = text;
  if (mark !== "'" && mark !== '"') return text.replace(/\s*\$.*/s, '');
  for (let count = 0; !text.includes(mark, 1); count++) {
    const more = lines.next();
    if (!more || count > 20) throw new ImportError('This quotation mark is never closed.', line.place());
    text += more.text.trim();
  }
  return text.slice(1, text.indexOf(mark, 1)).trim();
}
