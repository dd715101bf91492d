import { fold } from '../../../case/spelling';
import type { DimensionName } from '../../../case/units';
import type { Cell } from '../cell';
import { type Row, rowsOf, SEPARATORS } from './rows';

const named = (dimension: DimensionName, names: string): [string, DimensionName][] =>
  names.split(' ').map((name) => [name, dimension]);

export const ELASTIC = [
  ...named('stress', 'E G E1 E2 E3 G12 G13 G23'),
  ...named('number', 'nu nu12 nu13 nu23'),
];
export const STRENGTHS = named('stress', 'Xt Xc Yt Yc Zt Zc S12 S13 S23');
export const EXPANSIONS = named('expansion coefficient', 'alpha alpha1 alpha2 alpha3');
export const CONSTANTS = new Map([...ELASTIC, ...STRENGTHS, ...EXPANSIONS, ['density', 'density']]);

/** Folded. */
// prettier-ignore
const OTHER_NAMES: Record<string, RegExp> = {
  ply: /^(?:(?:global)?(?:ply|layer|lamina)(?:no|nr|num|number|id|index|#)?|no|nr|n°|#|id|seq|sequence|order|pli|lage)$/,
  material: /^(?:(?:ply|layer)?(?:material|mat|matl)(?:name|id|type)?|mid|prepreg|werkstoff|matériau)$/,
  thickness: /^(?:(?:cured|nominal)?(?:ply|layer)?(?:thickness|thick|thk)|t|tply|cpt|dicke|épaisseur)$/,
  angle: /^(?:(?:ply|layer|fibre|fiber)?(?:angle|orientation|orientationangle|orient|direction|theta)|θ|winkel)$/,
  count: /^(?:count|plies|layers|qty|quantity|repeats?|repetitions|(?:no|number|#)(?:of)?(?:plies|layers)|n?plies|(?:ply|layer)count|anzahl)$/,
  E1: /^e11$/, E2: /^e22$/, E3: /^e33$/, nu: /^v$/, nu12: /^v12$/, nu13: /^v13$/, nu23: /^v23$/, S12: /^s$/,
  density: /^(?:rho|ρ)$/,
};

export interface Heading extends Cell {
  /** Undefined for a column that is not read. */
  key?: string;
  unit?: string;
}

const UNIT =
  /^(.*?)[ ,/_]*(?:[([](?:in )?([^()[\]]*)[)\]]|(?:\bin )?(?<![\p{L}\d])(mm|µm|in|m|deg|[kMG]?Pa|[kM]si|psi)|(°))\s*$/iu;

function keyOf(name: string): string | undefined {
  const folded = fold(name).replace(/[.:*]/g, '').replace('α', 'alpha');
  return (
    [...CONSTANTS.keys()].find((key) => fold(key) === folded) ??
    Object.keys(OTHER_NAMES).find((key) => OTHER_NAMES[key].test(folded))
  );
}

function headingOf(cell: Cell): Heading {
  const text = cell.text.slice(0, 100);
  const [, name, bracketed, bare, degrees] = UNIT.exec(text) ?? [];
  const whole = keyOf(text);
  return whole || !name
    ? { ...cell, key: whole }
    : { ...cell, key: keyOf(name), unit: bracketed ?? bare ?? degrees };
}

export interface Table {
  headings: Heading[];
  /** Those above the headings. */
  titles: Row[];
  rows: Iterable<Row>;
}

/** Titles and notes may appear above the headings. */
const ROWS_SEARCHED = 40;
export const CHARACTERS_SEARCHED = 10_000;

/** Undefined unless one of the first rows has two of the headings material, thickness and angle. */
export function findTable(text: string, file: string): Table | undefined {
  for (const separator of SEPARATORS) {
    const titles: Row[] = [];
    const rows = rowsOf(text, file, separator);
    for (let next = rows.next(); !next.done && titles.length < ROWS_SEARCHED; next = rows.next()) {
      const headings = next.value.cells.slice(0, 200).map(headingOf);
      const has = ['material', 'thickness', 'angle'].filter((key) => headings.some((one) => one.key === key));
      // A sentence may hold those words too, and a deck's comment may label its fields with them.
      const isLabel =
        /^(?:\$|\*|\/\/)/.test(headings[0].text) || (separator === ' ' && headings.some(({ key }) => !key));
      if (has.length >= 2 && !isLabel) return { headings, titles, rows };
      titles.push(next.value);
    }
  }
  return undefined;
}
