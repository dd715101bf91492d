// A ply table, as a spreadsheet copies or saves it: a row for each ply, under headings.
import type { Constants } from '../../../case/elasticity';
import { LIBRARY } from '../../../case/library/library';
import { fold, listed } from '../../../case/spelling';
import type { DimensionName } from '../../../case/units';
import type { Cell } from '../cell';
import { FieldLedger } from '../ledger';
import { ImportError, lineOf, quoted, type Warnings } from '../notes';
import { type GivenMaterial, type GivenPly, type GivenStack, limitPlies, wholeStack } from '../stack';
import { CONSTANTS, ELASTIC, EXPANSIONS, type Heading, STRENGTHS, type Table } from './headings';
import { fromBottom } from './order';
import { decimalMarkOf, quantityIn } from './quantity';
import { type Row, textOf } from './rows';

/** The size of the unit that a bare number of each dimension is in, in newtons, metres, degrees and kelvin. */
export type BareUnits = Partial<Record<DimensionName, number>>;

const RANGE_OF_PLIES = /^\d+ ?(?:\p{Pd}|to|\.\.+) ?\d+$/u;
const MIRRORED = /\b(?:sym|symm|symmetric|symmetrical|symmetry|mirror|mirrored)\b/i;

export function tableStack(table: Table, units: BareUnits, warnings: Warnings): GivenStack {
  const { headings } = table;
  const origin = { name: 'Ply table', place: headings[0].place };
  const columns = columnsOf(table, warnings);
  const { rows, remarks } = plyRows(table, columns, warnings);
  warnOfCellsWithoutHeading(table, rows, warnings);
  const cellOf = (row: Row, key: string): Cell | undefined => row.cells[columns.get(key) ?? -1];
  const numeric = [...columns.keys()].filter((key) => key !== 'material' && key !== 'ply');
  const mark = decimalMarkOf(rows.flatMap((row) => numeric.flatMap((key) => cellOf(row, key) ?? [])));
  const quantity = (row: Row, key: string, dimension: DimensionName): ReturnType<typeof quantityIn> =>
    quantityIn(cellOf(row, key), headings[columns.get(key)!], dimension, mark);
  const number = (row: Row, key: string, dimension: DimensionName): number | undefined => {
    const found = quantity(row, key, dimension);
    return found?.size
      ? Number(((found.value * found.size) / (units[dimension] ?? 1)).toPrecision(12))
      : found?.value;
  };

  const materials = new Map<string, GivenMaterial>();
  const materialOf = (row: Row, name: string): GivenMaterial => {
    const given = (names: [string, DimensionName][]): Constants =>
      Object.fromEntries(
        names
          .map(([key, dimension]) => [key, number(row, key, dimension)])
          .filter(([, value]) => value !== undefined),
      );
    const density = quantity(row, 'density', 'density');
    const data = {
      elastic: given(ELASTIC),
      strength: given(STRENGTHS),
      expansion: given(EXPANSIONS),
      ...(density?.size ? { knownDensity: density.value * density.size } : { density: density?.value }),
    };
    return merge({ name, place: row.place, ...data }, materials);
  };

  if (
    rows.length > 2 &&
    !columns.has('ply') &&
    rows.every((row, k) => cellOf(row, 'count')?.text === `${k + 1}`)
  ) {
    const { text, place } = headings[columns.get('count')!];
    if (/^(?:plies|layers)$/i.test(text))
      throw new ImportError(
        `${quoted(text)} could number the plies or count them. Head it Ply or Count.`,
        place,
      );
  }
  const plies: GivenPly[] = [];
  for (const row of fromBottom(rows, remarks, columns.get('ply'), warnings)) {
    const name = columns.has('material') ? cellOf(row, 'material')?.text : 'ply';
    const thickness = number(row, 'thickness', 'length');
    if (!name || thickness === undefined)
      throw new ImportError(
        `This ply needs a ${name ? 'thickness' : 'material'}. Fill in every row.`,
        row.place,
      );
    const turn = cellOf(row, 'angle');
    if (turn && /±|∓|\+\/?-|\//.test(turn.text.replace(/^n\/a$/i, ''))) {
      const message = `${quoted(turn.text)} could be one ply of fabric or two of tape. Give each ply a row, with one angle: a fabric's is that of its warp.`;
      throw new ImportError(message, turn.place);
    }
    const angle = number(row, 'angle', 'angle');
    if (angle === undefined)
      warnings.add(`A ply of ${name} has no angle, and is taken to lie at 0°.`, row.place);
    const count = number(row, 'count', 'number') ?? 1;
    if (!Number.isInteger(count) || count < 0)
      throw new ImportError('The count of plies must be a whole number.', cellOf(row, 'count')!.place);
    if (!columns.has('count') && RANGE_OF_PLIES.test(cellOf(row, 'ply')?.text ?? ''))
      warnings.add(
        'A label such as 1-4 may represent several plies, but each row is taken as one. Add a column Count.',
        row.place,
      );
    if (count > 1)
      warnings.add('Where a row counts several plies, its thickness is taken as that of each.', row.place);
    limitPlies(plies.length + count, row.place);
    const ply = { material: materialOf(row, name), thickness, angle: angle ?? 0, place: row.place };
    plies.push(...new Array<GivenPly>(count).fill(ply));
  }
  for (const material of materials.values()) {
    if (Object.keys(material.elastic).length > 0) continue;
    material.library = LIBRARY.find(({ name }) => bare(name) === bare(material.name));
  }
  return { ...origin, plies: wholeStack(plies, false, origin, warnings) };
}

const bare = (name: string): string => fold(name).replace(/[/.]/g, '');

function columnsOf({ headings }: Table, warnings: Warnings): Map<string, number> {
  const columns = new Map<string, number>();
  headings.forEach(({ key, text, place }, index) => {
    const other = headings[columns.get(key ?? '') ?? -1];
    if (other && key !== 'ply')
      throw new ImportError(
        `${quoted(other.text)} and ${quoted(text)} both give the ${key}. Keep one.`,
        place,
      );
    if (key && !other) columns.set(key, index);
  });
  const missing = ['thickness', 'angle'].find((key) => !columns.has(key));
  if (missing)
    throw new ImportError(`The table needs a column with the heading ${missing}.`, headings[0].place);
  const unread = headings.filter(({ key, text }, index) => text !== '' && columns.get(key ?? '') !== index);
  if (unread.length > 0)
    warnings.add(
      `These columns are left out: ${listed(
        unread.map(({ text }) => quoted(text)),
        'and',
      )}.`,
      unread[0].place,
    );
  return columns;
}

function warnOfCellsWithoutHeading({ headings }: Table, rows: Row[], warnings: Warnings): void {
  const ledger = new FieldLedger(new Map());
  for (const { cells } of rows)
    ledger.enter(
      'the table, since their column has no heading',
      cells.filter((_, k) => !headings[k]?.text),
    );
  ledger.report(warnings);
}

/** The rows of the plies, and the titles, headings and notes around them. A row of units goes into the headings. */
function plyRows(
  { headings, titles, rows }: Table,
  columns: Map<string, number>,
  warnings: Warnings,
): { rows: Row[]; remarks: Row[] } {
  const headingText = textOf({ cells: headings });
  const plies: Row[] = [];
  const remarks: Row[] = [...titles, { cells: headings, place: headings[0].place }];
  for (const row of titles.filter((one) => MIRRORED.test(textOf(one)) || /\]\s*\d*s\b/i.test(textOf(one))))
    warnings.add('The title speaks of symmetry, but the rows are taken as the whole stack.', row.place);
  for (const row of rows) {
    const text = textOf(row);
    const [thickness, angle] = ['thickness', 'angle'].map((key) => row.cells[columns.get(key)!]?.text ?? '');
    const filled = row.cells.filter((cell) => cell.text !== '');
    if (/^[-:=_ ]+$/.test(text) || text === headingText) continue;
    if (
      (MIRRORED.test(text) && !/\d/.test(thickness)) ||
      filled.some((cell) => /^(?:sym\.?|symmetric|symmetry|s)$/i.test(cell.text))
    )
      throw new ImportError(
        'A table cannot stop at its plane of symmetry. List the plies of both halves.',
        row.place,
      );
    if (plies.length === 0 && /^[([]?(?:mm|µm|m|in|inch|mil)[)\]]?$/i.test(thickness))
      addUnits(row, headings, warnings);
    else if (/^(?:(?:grand |sub)?total|sum|summe)\b/i.test(text)) continue;
    else if (
      (!/\d/.test(thickness + angle) && filled.length < 3 && !/^\d+$/.test(filled[0].text)) ||
      filled.length === 1
    ) {
      warnings.add(`This row is not a ply, and is left out: ${quoted(text)}.`, row.place);
      remarks.push(row);
    } else {
      const extra = row.cells.slice(headings.length).find((cell) => cell.text !== '');
      if (extra)
        throw new ImportError(
          'This row has more cells than there are headings. Is a decimal comma splitting one?',
          extra.place,
        );
      limitPlies(plies.push(row), row.place);
    }
  }
  return { rows: plies, remarks };
}

/** A blank or a dash in the row of units keeps the unit that the heading gives. */
function addUnits({ cells }: Row, headings: Heading[], warnings: Warnings): void {
  headings.forEach((heading, k) => {
    const unit = cells[k]?.text.replace(/^[([]|[)\]]$/g, '') ?? '';
    if (/^\p{Pd}*$/u.test(unit)) return;
    if (heading.unit && heading.unit !== unit)
      warnings.add(
        `The column ${quoted(heading.text)} has the unit ${quoted(unit)} below its heading, and is read in that unit.`,
        cells[k].place,
      );
    heading.unit = unit;
  });
}

/** A material's constants may appear in its first row alone, or be repeated in each. */
function merge(material: GivenMaterial, known: Map<string, GivenMaterial>): GivenMaterial {
  const first = known.get(material.name.toLowerCase());
  if (!first) return known.set(material.name.toLowerCase(), material).get(material.name.toLowerCase())!;
  const flat = ({ elastic, strength, expansion, density, knownDensity }: GivenMaterial): Constants => ({
    ...elastic,
    ...strength,
    ...expansion,
    density: knownDensity ?? density,
  });
  const [before, now] = [flat(first), flat(material)];
  const differs = [...CONSTANTS.keys()].find(
    (key) => now[key] !== undefined && before[key] !== undefined && now[key] !== before[key],
  );
  if (differs) {
    const message = `${material.name} has another ${differs} on ${lineOf(first.place, material.place)}. Give each material a name of its own.`;
    throw new ImportError(message, material.place);
  }
  for (const part of ['elastic', 'strength', 'expansion'] as const)
    Object.assign(first[part]!, material[part]);
  first.density ??= material.density;
  first.knownDensity ??= material.knownDensity;
  return first;
}
