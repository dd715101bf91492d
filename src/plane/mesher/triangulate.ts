import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import type { Point, Side } from '../../geometry/quadMesh';
import { pointOn } from '../../geometry/arc';
import { directedKey, type FaceMesh, sideKey, sidesOf } from '../../geometry/faces';
import type { Segment, Skeleton } from './skeleton';
import { boxAround, centroid, longerSide, polar } from '../../geometry/vector';

export interface CoarseMesh extends FaceMesh {
  /** Under `sideKey`. */
  segments: Map<number, Segment>;
}

/** The constrained Delaunay triangulation of the part, on the segments' chords. The free points are the last vertices. */
export function triangulate(skeleton: Skeleton): CoarseMesh {
  const ends = skeleton.segments.flatMap(({ from, to }) => [from, to]);
  const vertices = [...new Set([...ends, ...skeleton.fixed, ...skeleton.free])];
  const indexOf = new Map(vertices.map((point, index) => [point, index]));
  const mesh: CoarseMesh = { vertices, faces: [], curves: new Map(), edges: new Map(), segments: new Map() };
  const sides = skeleton.segments.map((segment): [number, number] => {
    const side: [number, number] = [indexOf.get(segment.from)!, indexOf.get(segment.to)!];
    mesh.segments.set(sideKey(...side), segment);
    if (segment.bend !== 0) mesh.curves.set(directedKey(...side), (t) => pointOn(segment, t));
    if (segment.edge && !mesh.edges.get(segment.edge)?.push(side)) mesh.edges.set(segment.edge, [side]);
    return side;
  });

  // Far points keep the outline off the convex hull, where points in a row make triangles of no area.
  const reach = 4 * longerSide(boxAround(vertices));
  const far = [0.3, 1.9, 3.4, 5].map((angle) => polar(centroid(vertices), reach, angle));
  const delaunay = new Delaunator(Float64Array.from([...vertices, ...far].flat()));
  new Constrainautor(delaunay, sides);
  mesh.faces = facesInside(delaunay.triangles, [...mesh.edges.values()].flat());
  return mesh;
}

/** The triangles that can be reached from the left of the boundary without crossing it. */
function facesInside(clockwise: Uint32Array, boundary: Side[]): number[][] {
  const onLeft = new Map<number, number[]>();
  for (let k = 0; k < clockwise.length; k += 3) {
    const triangle = [clockwise[k], clockwise[k + 2], clockwise[k + 1]];
    for (const side of sidesOf(triangle)) onLeft.set(directedKey(...side), triangle);
  }
  const walls = new Set(boundary.map((side) => directedKey(...side)));
  const inside = new Set([...walls].map((key) => onLeft.get(key)!));
  for (const triangle of inside) {
    for (const [from, to] of sidesOf(triangle)) {
      if (!walls.has(directedKey(from, to))) inside.add(onLeft.get(directedKey(to, from))!);
    }
  }
  return [...inside];
}

export function pointsOf({ vertices }: FaceMesh, corners: number[]): Point[] {
  return corners.map((corner) => vertices[corner]);
}
