import { pointOn } from '../outline/arc';
import { cellQuality } from '../outline/cellMap';
import {
  boundarySides,
  cellOf,
  cornerAngles,
  curveOf,
  directedKey,
  type FaceMesh,
  sidesOf,
  splitFaces,
  toQuadMesh,
} from '../outline/faces';
import { DEGREE, signedArea } from '../outline/vector';
import type { QuadMesh } from '../quadMesh';
import { smoothBoundary } from './boundary';
import { entityFinder, lineSides, namedEdges } from './groups';
import { parseMsh } from './parse';
import { invertedElement, type Surface, surfaceOf } from './surface';

/** A quadrilateral with a wider corner than this has next to no Jacobian there. */
const WIDEST_CORNER = 172 * DEGREE;

/** Reads a Gmsh mesh of the mid-plane. Throws a CaseError at geometry.file. */
export function readGmsh(bytes: Uint8Array): QuadMesh {
  const file = parseMsh(withoutUtf16(bytes));
  const surface = surfaceOf(file);
  const { vertices, faces, bends } = surface;
  const boundary = boundarySides(faces);
  const lines = lineSides(file, surface);
  const curves = smoothBoundary(surface, boundary, entityFinder(file, surface, lines));
  const mesh: FaceMesh = { vertices, faces, curves, edges: namedEdges(file, lines, boundary) };
  for (const [from, to] of faces.flatMap(sidesOf)) {
    const arc = { from: vertices[from], to: vertices[to], bend: bends.get(directedKey(from, to)) ?? 0 };
    if (arc.bend !== 0 && !curveOf(mesh, from, to)) curves.set(directedKey(from, to), (t) => pointOn(arc, t));
  }
  return quadrilaterals(mesh, surface);
}

/** A text file that a Windows shell has redirected is in UTF-16. */
function withoutUtf16(bytes: Uint8Array): Uint8Array {
  if (bytes[0] !== 0xff || bytes[1] !== 0xfe) return bytes;
  return new TextEncoder().encode(new TextDecoder('utf-16le').decode(bytes));
}

function quadrilaterals(mesh: FaceMesh, surface: Surface): QuadMesh {
  const parts = mesh.faces.map((corners, face) => {
    const pieces = withoutFlatCorner(mesh, corners);
    if (pieces.some((piece) => signedArea(piece.map((k) => mesh.vertices[k])) <= 0))
      throw invertedElement(surface, face);
    return pieces;
  });
  const whole = { ...mesh, faces: parts.flat() };
  const allQuads = whole.faces.every((corners) => corners.length === 4);
  const result = allQuads ? whole : splitFaces(whole);
  const origins = parts.flatMap((pieces, face) => (allQuads ? pieces : pieces.flat()).map(() => face));
  const isCurved = (corners: number[]): boolean => sidesOf(corners).some((side) => curveOf(result, ...side));
  const folded = origins.filter(
    (_, k) => isCurved(result.faces[k]) && cellQuality(cellOf(result, result.faces[k])) <= 0,
  );
  if (folded.length === 0) return toQuadMesh(result);

  // A facet that was bent into an element too thin to take it goes back to what the file says.
  for (const face of new Set(folded)) {
    const keys = sidesOf(mesh.faces[face]).map((side) => directedKey(...side));
    const bent = keys.filter((key) => mesh.curves.has(key) && !surface.bends.has(key));
    if (bent.length === 0) throw invertedElement(surface, face);
    for (const key of bent) mesh.curves.delete(key);
  }
  return quadrilaterals(mesh, surface);
}

/** The face, or two triangles when it is a quadrilateral with a corner that is flat or turns inward. */
function withoutFlatCorner(mesh: FaceMesh, corners: number[]): number[][] {
  if (corners.length === 3) return [corners];
  const widest = cornerAngles(mesh, corners).findIndex((angle) => angle > WIDEST_CORNER);
  if (widest < 0) return [corners];
  const [corner, next, opposite, previous] = [0, 1, 2, 3].map((step) => corners[(widest + step) % 4]);
  return [
    [corner, next, opposite],
    [corner, opposite, previous],
  ];
}
