// A section says little of its own shape: its normal, and a solid's thickness, are those of its elements.
import { realOf } from '../cell';
import type { Line, Source } from '../lines';
import { Warnings } from '../notes';
import { type Keyword, nameOf, walkKeywords } from './keywords';
import { cross, dot, mean, plus, unit, type Vector } from './vectors';

export interface Element {
  number: number;
  centre: Vector;
  /** From the first ply to the last. */
  normal: Vector;
  /** Of a solid. */
  thickness?: number;
}

/** For stack directions 1, 2 and 3 of a brick, and for a wedge: the corners of the bottom face, and of the top one. */
// prettier-ignore
const BRICK_FACES = [
  [[0, 3, 7, 4], [1, 2, 6, 5]],
  [[0, 4, 5, 1], [3, 7, 6, 2]],
  [[0, 1, 2, 3], [4, 5, 6, 7]],
];
// prettier-ignore
const WEDGE_FACES = [[0, 1, 2], [3, 4, 5]];
const NESTED_SETS = 5;

/** The first element of a section's set. Undefined if the deck has no such mesh, or one of an unknown kind. */
export function firstElement(deck: Source, section: Keyword): Element | undefined {
  const walk = (names: RegExp, visit: (keyword: Keyword) => ((line: Line) => void) | undefined): void =>
    walkKeywords(deck, new Warnings(), (keyword) =>
      names.test(keyword.name) && keyword.part === section.part ? visit(keyword) : undefined,
    );
  let member = nameOf(section.parameters.get('ELSET'));
  for (let depth = 0; depth < NESTED_SETS && member && !/^\d+$/.test(member); depth++) {
    const set = member;
    member = '';
    walk(/^(?:ELSET|ELEMENT)$/, ({ parameters }) =>
      nameOf(parameters.get('ELSET')) === set
        ? (line) => (member ||= nameOf(line.head(100).split(',')[0]))
        : undefined,
    );
  }
  if (!/^\d+$/.test(member)) return undefined;
  const number = Number(member);

  let [type, nodes]: [string, number[]] = ['', []];
  walk(/^ELEMENT$/, ({ parameters }) => {
    const typeName = nameOf(parameters.get('TYPE'));
    const hasTwoLines = /^C3D2\d/.test(typeName);
    let continues = false;
    return (line) => {
      // The corners are on an element's first line. A quadratic brick's other nodes run on to a second.
      const text = line.head(300);
      if (!type && !continues && parseInt(text) === number)
        [type, nodes] = [typeName, text.split(',').slice(1, 9).map(Number)];
      continues = hasTwoLines && !continues && text.split(',').length < 21;
    };
  });
  const points = new Map<number, Vector>();
  walk(/^NODE$/, ({ parameters }) =>
    /^R?$/.test(nameOf(parameters.get('SYSTEM')))
      ? (line) => {
          const node = parseInt(line.head(12));
          if (!nodes.includes(node)) return;
          const cells = line.head(300).split(',');
          points.set(
            node,
            [1, 2, 3].map((k) => realOf(cells[k]?.trim() || '0') ?? NaN),
          );
        }
      : undefined,
  );
  const shape = shapeOf(
    type,
    nodes.map((node) => points.get(node) ?? [NaN, NaN, NaN]),
    section,
  );
  return shape?.normal.every(Number.isFinite) ? { number, ...shape } : undefined;
}

function shapeOf(type: string, points: Vector[], section: Keyword): Omit<Element, 'number'> | undefined {
  const direction = section.parameters.get('STACKDIRECTION') || '3';
  const faces = /^(?:C3D(?:8|2\d)|SC8|CSS8)/.test(type)
    ? BRICK_FACES[Number(direction) - 1]
    : /^(?:C3D(?:6|15)|SC6)/.test(type)
      ? WEDGE_FACES
      : /^S[489]/.test(type)
        ? [[0, 1, 2, 3]]
        : /^S(?:3|6|TRI)/.test(type)
          ? [[0, 1, 2]]
          : undefined;
  if (!faces || faces.flat().some((corner) => !points[corner])) return undefined;
  const [bottom, top] = faces.map((face) => face.map((corner) => points[corner]));
  const normal = unit(cross(plus(bottom[2], -1, bottom[0]), plus(bottom.at(-1)!, -1, bottom[1])));
  if (!top) return { centre: mean(bottom), normal };
  const thickness = Math.abs(dot(plus(mean(top), -1, mean(bottom)), normal));
  return thickness > 0 ? { centre: mean([...bottom, ...top]), normal, thickness } : undefined;
}
