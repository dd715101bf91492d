import { directedKey, sidesOf } from '../faces';
import { boxAround, centroid, describePoint, longerSide, minus, signedArea, turn } from '../vector';
import type { Point } from '../quadMesh';
import type { MshElement, MshFile } from './parse';
import { meshError } from './scanner';

const MAX_ELEMENTS = 200_000;
/** Relative to the size of the part. */
const FLATNESS = 1e-6;

/** The triangles and quadrilaterals of a file, on vertices numbered from 0. */
export interface Surface {
  vertices: Point[];
  /** The vertex of each corner node. */
  vertexOf: Map<number, number>;
  /** Anticlockwise. */
  faces: number[][];
  /** The file's number for each face. */
  tags: number[];
  /** Under `directedKey`, both ways: the bend of the arc through each side's middle node. */
  bends: Map<number, number>;
}

export function surfaceOf(file: MshFile): Surface {
  const elements = surfaceElements(file);
  const pointOf = planePoints(file, elements);
  const surface: Surface = { vertices: [], vertexOf: new Map(), faces: [], tags: [], bends: new Map() };
  const { vertices, vertexOf } = surface;
  const windings: number[] = [];
  for (const { tag, type, nodes } of elements) {
    const corners = nodes.slice(0, type.corners).map((node) => {
      if (!vertexOf.has(node)) vertexOf.set(node, vertices.push(pointOf(node)) - 1);
      return vertexOf.get(node)!;
    });
    sidesOf(corners).forEach(([from, to], side) => {
      if (type.order === 1) return;
      const middle = pointOf(
        nodes[type.corners + side * (type.order - 1) + Math.floor((type.order - 1) / 2)],
      );
      const angle = turn(minus(middle, vertices[from]), minus(vertices[to], middle));
      const bend = Math.abs(angle) < 1e-7 ? 0 : angle;
      surface.bends.set(directedKey(from, to), bend).set(directedKey(to, from), -bend);
    });
    // Some programs write a triangle as a quadrilateral with a node twice.
    const face = corners.filter((corner, k) => corner !== corners.at(k - 1));
    const points = face.map((corner) => vertices[corner]);
    const area = signedArea(points);
    if (face.length < 3 || Math.abs(area) <= 1e-10 * longerSide(boxAround(points)) ** 2) {
      throw meshError(
        `Element ${tag} of the mesh, at ${describePoint(pointOf(nodes[0]))}, is twisted or has no area.`,
      );
    }
    windings.push(Math.sign(area));
    surface.faces.push(area > 0 ? face : face.reverse());
    surface.tags.push(tag);
  }
  checkOnePiece(surface, faceOfSides(surface, windings));
  return surface;
}

export function invertedElement({ tags, faces, vertices }: Surface, face: number): Error {
  const where = describePoint(centroid(faces[face].map((corner) => vertices[corner])));
  return meshError(
    `Element ${tags[face]} of the mesh, at ${where}, is inverted: it folds over itself or a neighbour. Beside a tight curve, use smaller elements.`,
  );
}

function surfaceElements(file: MshFile): MshElement[] {
  // Format 2.2 repeats an element for each physical group that it is in.
  const distinct = new Map<string, MshElement>();
  for (const element of file.elements) {
    if (element.type.corners > 2) distinct.set(element.nodes.toSorted().join(), element);
  }
  if (distinct.size > MAX_ELEMENTS) {
    throw meshError(
      `The mesh has ${distinct.size} elements; the limit is ${MAX_ELEMENTS}. A few hundred are usually enough.`,
    );
  }
  if (distinct.size > 0) return [...distinct.values()];
  throw meshError(
    file.elements.length === 0
      ? 'The mesh file has no elements: it is cut short, or was saved before meshing.'
      : 'The mesh has no triangles or quadrilaterals. Mesh it with gmsh -2, and add a Physical Surface: once there is a physical group, Gmsh saves only what is in one.',
  );
}

/** Checks that the elements' nodes exist and share one z, and gives their places in the plane. */
function planePoints({ nodes }: MshFile, elements: MshElement[]): (node: number) => Point {
  const pointOf = (node: number): Point => [nodes.get(node)!.position[0], nodes.get(node)!.position[1]];
  for (const element of elements) {
    const missing = element.nodes.find((node) => !nodes.get(node)?.position.every(Number.isFinite));
    if (missing !== undefined)
      throw meshError(
        `Element ${element.tag} of the mesh uses node ${missing}, which the file does not give.`,
      );
  }
  const used = elements.flatMap((element) => element.nodes);
  const height = (node: number): number => nodes.get(node)!.position[2];
  const tolerance = FLATNESS * longerSide(boxAround(used.map(pointOf)));
  const stray = used.find((node) => Math.abs(height(node) - height(used[0])) > tolerance);
  if (stray === undefined) return pointOf;
  throw meshError(
    `The mesh is not planar in x and y: node ${used[0]} has z = ${height(used[0])} and node ${stray} has z = ${height(stray)}.`,
  );
}

/** The face on the left of each directed side. Two on one side overlap, and the one wound against the rest is at fault. */
function faceOfSides(surface: Surface, windings: number[]): Map<number, number> {
  const usual = Math.sign(windings.reduce((sum, winding) => sum + winding));
  const faceOf = new Map<number, number>();
  surface.faces.forEach((corners, face) => {
    for (const [from, to] of sidesOf(corners)) {
      const other = faceOf.get(directedKey(from, to));
      if (other !== undefined) throw invertedElement(surface, windings[face] === usual ? other : face);
      faceOf.set(directedKey(from, to), face);
    }
  });
  return faceOf;
}

function checkOnePiece({ faces, vertices, tags }: Surface, faceOf: Map<number, number>): void {
  const reached = new Set([0]);
  for (const face of reached) {
    for (const [from, to] of sidesOf(faces[face])) reached.add(faceOf.get(directedKey(to, from)) ?? face);
  }
  const loose = faces.findIndex((_, face) => !reached.has(face));
  if (loose < 0) return;
  throw meshError(
    `The mesh is in separate pieces: element ${tags[loose]}, at ${describePoint(vertices[faces[loose][0]])}, is not joined to element ${tags[0]}. ` +
      'Surfaces that touch must share their curves (Coherence, or BooleanFragments).',
  );
}
