// The text of an imported case. Whatever came from the file is quoted, or stays within one comment.
import { basename } from 'node:path';
import type { Criterion, UnitSystem } from '../../case/case';
import { brief } from '../../case/spelling';
import { inCaseUnits, unitLabels, UNITS } from '../../case/units';
import { DEFAULT_CRITERIA } from '../../strength/criteria';
import type { Entry } from './assume/entry';
import type { CaseMaterial } from './assume/materials';
import type { Note, Place } from './notes';
import { type GivenMaterial, type GivenPly, type GivenStack, thicknessOf } from './stack';

/** With the place in the file that it came from, so that a fault in it can be told there. */
export interface CaseLine {
  text: string;
  place: Place;
}

/** The panel's side over its thickness, and its pressure in pascals. */
const [SLENDERNESS, PRESSURE] = [40, 1e4];
const MOST_IN_A_LAYUP = 100;
const MOST_NOTES = 50;
const COMMENT_WIDTH = 110;

const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Cf}\p{Co}\p{Zl}\p{Zp}]+/gu, ' ').trim();
const number = (value: number): string => brief(value, 12);
const rounded = (value: number): string => brief(value, 1);

function comment(text: string): string[] {
  const lines = oneLine(text).match(new RegExp(`\\S.{0,${COMMENT_WIDTH}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.map((line, k) => `# ${k > 0 ? '  ' : ''}${line}`);
}

function scalar(text: string): string {
  return /^\p{L}[\p{L}\d_-]*$/u.test(text) && !/^null$/i.test(text) ? text : JSON.stringify(text);
}

/** A name for each material that the case can hold, and that no other has. */
function namesOf(materials: GivenMaterial[]): Map<GivenMaterial, string> {
  const taken = new Set(['', '<<', '__proto__']);
  return new Map(
    materials.map((material) => {
      const cleanName = oneLine(material.name).replace(/\s+/g, ' ').slice(0, 80);
      let name = cleanName;
      for (let n = 2; taken.has(name); n++) name = `${cleanName}_${n}`;
      taken.add(name);
      return [material, scalar(name)];
    }),
  );
}

function entryLine({ key, value, assumed, remark }: Entry): string {
  const notes = [assumed && `assumed: ${assumed}`, remark].filter(Boolean).join('; ');
  return `${key}: ${typeof value === 'number' ? number(value) : (value ?? '')}${notes && ` # ${notes}`}`;
}

function materialLines(name: string, { entries, strength, remark }: CaseMaterial): string[] {
  return [
    `  ${name}:${remark ? ` # ${remark}` : ''}`,
    ...entries.map((entry) => `    ${entryLine(entry)}`),
    ...(strength.length > 0 ? ['    strength:'] : []),
    ...strength.map((entry) => `      ${entryLine(entry)}`),
  ];
}

/** Runs of plies of one material and thickness. */
function layersOf(plies: GivenPly[]): GivenPly[][] {
  const layers: GivenPly[][] = [];
  for (const ply of plies) {
    const last = layers.at(-1);
    if (
      last?.[0].material === ply.material &&
      last[0].thickness === ply.thickness &&
      last.length < MOST_IN_A_LAYUP
    )
      last.push(ply);
    else layers.push([ply]);
  }
  return layers;
}

function layerLine(name: string, plies: GivenPly[]): string {
  // A fibre has no sense, so half a turn changes nothing.
  const angles = plies.map(({ angle }) =>
    (Math.abs(angle) > 180 ? angle % 180 : angle)
      .toFixed(8)
      .replace(/\.?0+$/, '')
      .replace(/^-0$/, '0'),
  );
  const thickness = number(plies[0].thickness);
  if (plies.length === 1) return `  - {material: ${name}, thickness: ${thickness}, angle: ${angles[0]}}`;
  const isMirrored =
    angles.length > 3 && angles.length % 2 === 0 && angles.every((angle, k) => angle === angles.at(-1 - k));
  const layup = isMirrored ? `[${angles.slice(0, angles.length / 2).join('/')}]s` : `[${angles.join('/')}]`;
  return `  - {material: ${name}, layup: "${layup}", plyThickness: ${thickness}}`;
}

/** The criteria that the file names. The list is empty where a case applies them all by default. */
function criteriaOf(stack: GivenStack, materials: GivenMaterial[]): Criterion[] {
  const named = [...new Set([stack, ...materials].flatMap(({ criteria = [] }) => criteria))];
  if (named.some((criterion) => !DEFAULT_CRITERIA.includes(criterion))) return named;
  const hasOnlyStrains = materials.some(({ strainLimits, strength }) => strainLimits?.Xt && !strength?.Xt);
  return hasOnlyStrains ? ['maximum strain'] : [];
}

export function caseLines(
  stack: GivenStack,
  materials: Map<GivenMaterial, CaseMaterial>,
  units: UnitSystem,
  notes: Note[],
): CaseLine[] {
  const at = (place: Place, lines: string[]): CaseLine[] => lines.map((text) => ({ text, place }));
  const names = namesOf([...materials.keys()]);
  const { length, force, stress, temperature } = unitLabels(units);
  const side = rounded(SLENDERNESS * thicknessOf(stack.plies));
  const entries = [...materials.values()].flatMap((material) => [...material.entries, ...material.strength]);
  const has = (start: string): boolean => entries.some(({ key }) => key.startsWith(start));
  const criteria = criteriaOf(stack, [...materials.keys()]);
  const source = ({ file, line }: Place): string => `${basename(file)}:${line}`;
  return [
    ...at(stack.place, [
      `title: ${JSON.stringify(oneLine(`${stack.name} from ${basename(stack.place.file)}`))}`,
      ...(entries.some(({ assumed }) => assumed)
        ? ['# Check what is marked "assumed": the file does not give it.']
        : []),
      ...notes.slice(0, MOST_NOTES).flatMap(({ message, place }) => comment(`${source(place)}: ${message}`)),
      `units: ${units} # bare numbers and results are in ${length}, ${force} and ${stress}${has('alpha') ? `, and alpha is per ${temperature}` : ''}`,
      'materials:',
    ]),
    ...[...materials].flatMap(([given, material]) =>
      at(given.place, materialLines(names.get(given)!, material)),
    ),
    ...at(stack.place, [
      `layers: # bottom to top${stack.zeroDirection ? `; x, and 0°, are along ${oneLine(stack.zeroDirection)}` : ''}`,
    ]),
    ...layersOf(stack.plies).flatMap((plies) =>
      at(plies[0].place, [layerLine(names.get(plies[0].material)!, plies)]),
    ),
    ...at(stack.place, [
      ...(criteria.length > 0 && has('Xt')
        ? [`strength: {criteria: [${criteria.join(', ')}, delamination]}`]
        : []),
      '',
      '# The rest is not from the file. Change it to your part and its loads.',
      `geometry: {shape: rectangle, length: ${side}, width: ${side}}`,
      'supports: {all: clamped}',
      'loads:',
      `  - {face: top, pressure: ${rounded(PRESSURE * inCaseUnits(UNITS.get('Pa')!, units))}}`,
      'probes:',
      '  centre: {x: length / 2, y: width / 2, z: bottom}',
    ]),
  ];
}
