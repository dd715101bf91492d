import type { UnitSystem } from '../../case/case';
import { decodeText } from '../../case/decode';
import { grouped, LIMITS } from '../../case/limits';
import { parseCase } from '../../case/parse';
import { unitLabels, UNITS } from '../../case/units';
import { abaqusStack } from './abaqus/stack';
import { caseMaterials } from './assume/materials';
import { caseLines } from './caseText';
import { Lines, type Source } from './lines';
import { nastranStack } from './nastran/stack';
import { ImportError, type Note, Warnings } from './notes';
import type { GivenStack } from './stack';
import { CHARACTERS_SEARCHED, findTable } from './table/headings';
import { tableStack } from './table/stack';

export interface ImportOptions {
  units: UnitSystem;
  /** The file's unit of stress in pascals, where it is not that of `units`. */
  stress?: number;
  /** The id or the element set of a stack, where there are several. */
  property?: string;
}

export interface Imported {
  /** A whole case. */
  text: string;
  warnings: Note[];
}

const ABAQUS =
  /^\*(?:\*|\s*(?:heading|preprint|part|node|element|material|include|shell|solid|orientation|parameter))/i;
const NASTRAN = /^(?:\$|(?:sol|cend|begin|include|param|grid|pcomp[gp]?|mat\d|ply|stack)[\s,*]|cend)/i;
/** A comment in a deck may label its fields as a table's headings would. */
const DECK = /^(?:BEGIN BULK|PCOMPG?\*?(?:,| {4}))/m;
const LINES_SEARCHED = 1000;

/** Makes a case of the stack in a deck or a ply table. Throws an ImportError. */
export function importStack(source: Source, options: ImportOptions): Imported {
  const warnings = new Warnings();
  const stack = readStack(source, options, warnings);
  const { units } = options;
  if (stack.units && stack.units.length !== units) {
    const message = `The deck says that its lengths are in ${stack.units.length}, not in ${units}.`;
    throw new ImportError(message, stack.units.place);
  }
  const stress = options.stress ?? stack.units?.stress ?? stressOf(units);
  const materials = caseMaterials(stack, units, stress, warnings);
  const lines = caseLines(stack, materials, units, warnings.list());
  const text = lines.map((line) => `${line.text}\n`).join('');

  // The case's own reader checks the constants, and its faults are told at the cards that they came from.
  const unfilled = new Set(
    [...materials].flatMap(([{ place }, { entries }]) => (entries[0].value === undefined ? [place] : [])),
  );
  for (const { severity, message, range } of parseCase(text).diagnostics) {
    const { place } = lines[range.line - 1] ?? stack;
    if (unfilled.has(place)) continue;
    if (severity === 'error') throw new ImportError(message, place);
    warnings.add(message, place);
  }
  return { text, warnings: warnings.list() };
}

function stressOf(units: UnitSystem): number {
  return UNITS.get(unitLabels(units).stress)!.size;
}

/** The format is told by the contents, since .dat, .txt and .inc are used for each. */
function readStack(
  source: Source,
  { units, stress, property }: ImportOptions,
  warnings: Warnings,
): GivenStack {
  const top = { file: source.file, line: 1, column: 1 };
  const start = decodeText(source.bytes.subarray(0, CHARACTERS_SEARCHED));
  if (!DECK.test(start) && findTable(start, source.file)) {
    if (source.bytes.length > LIMITS.characters) {
      const message = `The table is too large: the limit is ${grouped(LIMITS.characters)} characters.`;
      throw new ImportError(message, top);
    }
    const table = findTable(decodeText(source.bytes), source.file);
    const bare = {
      length: UNITS.get(units)!.size,
      stress: stress ?? stressOf(units),
      'expansion coefficient': 1 / UNITS.get(unitLabels(units).temperature)!.size,
    };
    if (table) return tableStack(table, bare, warnings);
  }
  if (start.trim() === '' && source.bytes.length < CHARACTERS_SEARCHED)
    throw new ImportError('There is nothing to import: it is empty.', top);
  const lines = new Lines(source, warnings);
  for (let line = lines.next(); line && line.number < LINES_SEARCHED; line = lines.next()) {
    if (ABAQUS.test(line.head(40))) return abaqusStack(source, property, warnings);
    if (NASTRAN.test(line.head(40))) break;
  }
  return nastranStack(source, property, warnings);
}
