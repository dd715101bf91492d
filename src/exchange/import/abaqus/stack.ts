import { brief } from '../../../case/spelling';
import { numberIn, realOf } from '../cell';
import type { Source } from '../lines';
import { ImportError, type Warnings } from '../notes';
import {
  chooseStack,
  type GivenPly,
  type GivenStack,
  limitPlies,
  OFFSET_DROPPED,
  once,
  ONE_SECTION_PER_PLY,
  thicknessOf,
  warnOfRelativeThicknesses,
  wholeStack,
} from '../stack';
import { plyAngles } from './angles';
import { type Element, firstElement } from './element';
import { nameOf } from './keywords';
import { readMaterial } from './materials';
import { type Block, type Model, readModel, refuseDistribution } from './model';

const NOT_STACKS = {
  SMEARALLLAYERS: 'SMEAR ALL LAYERS',
  MEMBRANEONLY: 'MEMBRANE ONLY',
  BENDINGONLY: 'BENDING ONLY',
};

/** Those that are read or have a warning of their own, and those that only control the solver's elements. */
const SECTION_PARAMETERS = [
  ...['ELSET', 'COMPOSITE', 'LAYUP', 'ORIENTATION', 'SYMMETRIC', 'STACKDIRECTION'],
  ...['OFFSET', 'NODALTHICKNESS', 'SHELLTHICKNESS', 'DENSITY'],
  ...['CONTROLS', 'SECTIONINTEGRATION', 'TEMPERATURE'],
];

export function abaqusStack(deck: Source, property: string | undefined, warnings: Warnings): GivenStack {
  const model = readModel(deck, warnings);
  const { section, names } = chooseSection(model, property);
  const origin = { name: `Section ${names[0]}`, place: section.place };
  checkParameters(section, warnings);
  limitPlies(section.lines.length, section.place);
  const rows = model
    .open(section, origin.name, SECTION_PARAMETERS)
    .filter((row) => row.some(({ text }) => text !== ''));
  let found: [Element | undefined] | undefined;
  const element = (): Element | undefined => (found ??= [firstElement(deck, section)])[0];

  const spellings = new Map(rows.map((row) => [nameOf(row[2]?.text), row[2]?.text]));
  const materialOf = once((name: string, use) => readMaterial(spellings.get(name)!, model, use, warnings));
  const layers = rows.map((row) => {
    const [size, integrationPoints, name, angle, label, extra] = row;
    model.ledger.markUsed([size, integrationPoints, name, angle, label]);
    if (extra?.text)
      throw new ImportError('This ply has too many fields. Is one a decimal comma?', extra.place);
    refuseDistribution(size, 'thickness', model);
    const thickness = numberIn(size, 'The thickness');
    if (thickness === undefined || !name?.text) {
      const message =
        'A ply takes its thickness, its integration points or a blank, its material and its angle.';
      throw new ImportError(message, size.place);
    }
    return { material: materialOf(nameOf(name.text), name.place), thickness, place: size.place };
  });
  const { angles, zeroDirection } = plyAngles(
    section,
    rows.map((row) => row[3]),
    model,
    element,
    warnings,
  );
  const listed = layers.map((layer, k) => ({ ...layer, angle: angles[k] }));
  const plies = wholeStack(listed, section.parameters.has('SYMMETRIC'), origin, warnings);
  const isSolid = section.name === 'SOLIDSECTION' || section.parameters.has('STACKDIRECTION');
  const measured = isSolid || model.hasContinuumShells ? element() : undefined;
  const isRelative = measured ? measured.thickness !== undefined : isSolid;
  model.ledger.report(warnings);
  return { ...origin, zeroDirection, plies: isRelative ? scaled(plies, measured, section, warnings) : plies };
}

function chooseSection(model: Model, property: string | undefined): { section: Block; names: string[] } {
  if (model.sections.length === 0) {
    const message = 'The deck has no stack: no *SHELL SECTION or *SOLID SECTION is COMPOSITE.';
    if (model.homogeneous)
      throw new ImportError(`${message} ${ONE_SECTION_PER_PLY}`, model.homogeneous.place);
    throw new ImportError(message, { file: model.deck.file, line: 1, column: 1 });
  }
  const counts = new Map<string, number>();
  const setOf = ({ parameters }: Block): string => parameters.get('ELSET') ?? '';
  for (const section of model.sections)
    counts.set(nameOf(setOf(section)), (counts.get(nameOf(setOf(section))) ?? 0) + 1);
  const offers = model.sections.map((section) => {
    const { part, place, parameters } = section;
    const set = setOf(section);
    const full = `${part || `line ${place.line}`}.${set}`;
    const isUnique = set !== '' && counts.get(nameOf(set)) === 1;
    return { section, place, names: [isUnique ? set : full, set, full, parameters.get('LAYUP') ?? set] };
  });
  return chooseStack(offers, property);
}

function checkParameters({ parameters, options, place }: Block, warnings: Warnings): void {
  for (const [name, written] of Object.entries(NOT_STACKS)) {
    if (parameters.has(name))
      throw new ImportError(
        `With ${written}, the plies are not in their real order. List the real stack.`,
        place,
      );
  }
  const offset = parameters.get('OFFSET');
  if (offset && realOf(offset) !== 0) warnings.add(`OFFSET is ${offset}. ${OFFSET_DROPPED}`, place);
  if (parameters.has('NODALTHICKNESS') || parameters.has('SHELLTHICKNESS'))
    warnings.add(
      'The deck varies the thickness over the part. The case has the plies as they are listed.',
      place,
    );
  if (realOf(parameters.get('DENSITY') ?? ''))
    warnings.add("The section's own mass, DENSITY, is left out.", place);
  for (const option of options) warnings.add(`${option.written} is left out.`, option.place);
}

/** In a solid, the listed thicknesses are only shares of the element's. */
function scaled(
  plies: GivenPly[],
  element: Element | undefined,
  { place }: Block,
  warnings: Warnings,
): GivenPly[] {
  const total = thicknessOf(plies);
  if (!element?.thickness) {
    warnOfRelativeThicknesses(plies, place, warnings);
    return plies;
  }
  const factor = Math.abs(element.thickness / total - 1) < 1e-4 ? 1 : element.thickness / total;
  warnings.add(
    `The stack is that of one element: number ${element.number}, which is ${brief(element.thickness)} thick.${factor === 1 ? '' : ' The plies are scaled to it.'} If the part is several elements thick, add the plies of the others.`,
    place,
  );
  return plies.map((ply) => ({ ...ply, thickness: Number((factor * ply.thickness).toPrecision(7)) }));
}
