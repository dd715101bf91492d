// The keywords of a deck that concern a stack, with their data still unread.
import { type Cell, realOf } from '../cell';
import { FieldLedger } from '../ledger';
import type { Line, Source } from '../lines';
import { ImportError, quoted, type Warnings } from '../notes';
import { cellsOf, type Keyword, nameOf, walkKeywords } from './keywords';

export interface Block extends Keyword {
  lines: Line[];
  /** The keywords that add to it, such as a material's *ELASTIC. */
  options: Block[];
}

export interface Model {
  deck: Source;
  sections: Block[];
  /** By `nameOf`. */
  materials: Map<string, Block[]>;
  orientations: Block[];
  hasContinuumShells: boolean;
  /** By `nameOf`. */
  distributions: Set<string>;
  /** The first section of a single material, which may be one ply of a model that meshes each ply. */
  homogeneous?: Keyword;
  ledger: FieldLedger;
  /**
   * The data lines of a block, with the values of *PARAMETER put in. A field that is then not used is reported as left
   * out of `owner`, and so is each parameter of the keyword that is not among `usedParameters`.
   */
  open: (block: Block, owner: string, usedParameters: string[]) => Cell[][];
}

const MEANINGS = new Map(
  Object.entries({
    ZERO: 'the reference temperature of the expansion',
    f: "Tsai-Wu's interaction term",
    biaxial: "the equibiaxial strength, which gives Tsai-Wu's interaction term",
  }),
);

const SECTION = /^(?:SHELL|SHELLGENERAL|SOLID)SECTION$/;
const OF_SECTION = /^(?:TRANSVERSESHEARSTIFFNESS|REBARLAYER)$/;
const READ_OF_MATERIAL = /^(?:ELASTIC|DENSITY|EXPANSION|FAILSTRESS|FAILSTRAIN|PLASTIC)$/;
/** A material has no end mark, and scores of options. These keywords are none of them. */
const ENDS_MATERIAL =
  /SECTION|^(?:END|STEP|PART|ASSEMBLY|INSTANCE|NODE|NSET|ELEMENT|ELSET|SURFACE|CONTACT|CONNECTOR|BOUNDARY|ORIENTATION|AMPLITUDE|INITIAL|EQUATION|MPC|TIE|RIGID|COUPLING|TRANSFORM|DISTRIBUTION|PHYSICAL|PARAMETER|TIMEPOINTS|RESTART|HEADING|PREPRINT|SYSTEM|MASS|SPRING|FILTER|NONSTRUCTURAL|IMPERFECTION|NODALTHICKNESS)/;

export function readModel(deck: Source, warnings: Warnings): Model {
  const values = new Map<string, string>();
  const ledger = new FieldLedger(MEANINGS);
  const model: Model = {
    deck,
    sections: [],
    materials: new Map(),
    orientations: [],
    hasContinuumShells: false,
    distributions: new Set(),
    ledger,
    open({ parameters, place, lines }, owner, usedParameters) {
      for (const [name, value] of parameters) {
        if (name === '' || usedParameters.includes(name)) continue;
        const cell = { text: value || name, place };
        ledger.enter(owner, [cell]);
        if (value) ledger.fields([cell], name);
      }
      const rows = lines.map((line) => cellsOf(line).map((cell) => withParameter(cell, values)));
      ledger.enter(owner, rows.flat());
      return rows;
    },
  };
  let material: Block | undefined;
  let inMaterial = false;
  let section: Block | undefined;
  walkKeywords(deck, warnings, (keyword, lines) => {
    const { name, parameters } = keyword;
    const block: Block = { ...keyword, lines: [], options: [] };
    if (ENDS_MATERIAL.test(name)) inMaterial = false;
    if (!OF_SECTION.test(name)) section = undefined;
    if (name === 'ELEMENT' && /^SC\d/.test(nameOf(parameters.get('TYPE')))) model.hasContinuumShells = true;
    if (name === 'DISTRIBUTION') model.distributions.add(nameOf(parameters.get('NAME')));
    if (SECTION.test(name) && parameters.has('MATERIAL')) model.homogeneous ??= keyword;
    if (name === 'PARAMETER') return (line) => define(lines.keep(line).text, values);
    if (name === 'MATERIAL') {
      const key = nameOf(parameters.get('NAME'));
      if (!model.materials.get(key)?.push(block)) model.materials.set(key, [block]);
      [material, inMaterial] = [block, true];
    } else if (SECTION.test(name) && parameters.has('COMPOSITE')) model.sections.push((section = block));
    else if (name === 'ORIENTATION') model.orientations.push(block);
    else if (section) section.options.push(block);
    else if (material && (inMaterial || READ_OF_MATERIAL.test(name))) material.options.push(block);
    else return undefined;
    return (line) => void block.lines.push(lines.keep(line));
  });
  return model;
}

export function refuseDistribution(cell: Cell | undefined, quantity: string, model: Model): void {
  if (!cell?.text || realOf(cell.text) !== undefined || !model.distributions.has(nameOf(cell.text))) return;
  throw new ImportError(
    `${quoted(cell.text)} is a *DISTRIBUTION: it gives this ply another ${quantity} in each element, while a ply of a case has only one. Replace the name with the ${quantity} in the zone that you want to check.`,
    cell.place,
  );
}

function define(statement: string, values: Map<string, string>): void {
  const at = statement.indexOf('=');
  const value = statement
    .slice(at + 1)
    .replace(/#.*/s, '')
    .trim();
  if (at > 0) values.set(statement.slice(0, at).trim(), values.get(value) ?? value);
}

/** *PARAMETER is Python. Only numbers and names in quotation marks are taken from it. */
function withParameter(cell: Cell, values: Map<string, string>): Cell {
  const name = /^<(\w+)>$/.exec(cell.text)?.[1];
  if (name === undefined) return cell;
  const value = values.get(name);
  if (value === undefined) throw new ImportError(`No *PARAMETER defines ${cell.text}.`, cell.place);
  const isNumber = realOf(value) !== undefined && !/[\d.][-+]/.test(value);
  const text = isNumber ? value : /^(['"])([^'"]*)\1$/.exec(value)?.[2];
  if (text !== undefined) return { ...cell, text };
  throw new ImportError(`${cell.text} is the formula ${quoted(value)}. Put its value here.`, cell.place);
}
