// Delaunay refinement after Ruppert and Chew, except that only triangles which find no partner have to be well shaped.
import type { Point } from '../../geometry/quadMesh';
import { arcLength, crossings, line, pointOn } from '../../geometry/arc';
import { cornerAngles, sideKey, sidesOf } from '../../geometry/faces';
import { pairTriangles } from './pairing';
import { clearChords, cutSegment, type Segment, type Skeleton } from './skeleton';
import { type CoarseMesh, pointsOf, triangulate } from './triangulate';
import { centroid, cross, DEGREE, distance, dot, minus } from '../../geometry/vector';

const LEAST_ANGLE = 23 * DEGREE;
const MOST_ANGLE = 140 * DEGREE;
/** A side that bends by more than this is to blame for a bad angle beside it. */
const NOTABLE_BEND = 12 * DEGREE;
const MAX_ROUNDS = 80;

/** Triangles and quadrilaterals with no side longer than `longest`. The skeleton gains the points that this takes. */
export function refine(skeleton: Skeleton, longest: number): CoarseMesh {
  skeleton.segments = clearChords(skeleton.segments, [...skeleton.fixed, ...skeleton.free]);
  for (let round = 1; ; round++) {
    const mesh = triangulate(skeleton);
    mesh.faces = pairTriangles(mesh, longest);
    const poor = mesh.faces.filter((face) => face.length === 3 && isPoor(mesh, face, longest));
    if (round === MAX_ROUNDS || !mend(skeleton, mesh, poor)) return mesh;
  }
}

function isPoor(mesh: CoarseMesh, triangle: number[], longest: number): boolean {
  const sides = sidesOf(triangle);
  if (sides.some(([a, b]) => distance(mesh.vertices[a], mesh.vertices[b]) > longest)) return true;
  const isGiven = sides.map((side) => mesh.segments.has(sideKey(...side)));
  return cornerAngles(mesh, triangle).some((angle, k) => {
    const isDrawnSo = isGiven[k] && isGiven.at(k - 1) && angle > 0;
    return angle > MOST_ANGLE || (angle < LEAST_ANGLE && !isDrawnSo);
  });
}

/** Adds a point or halves a segment for each poor triangle that no other's remedy has reached. False if none could be. */
function mend(skeleton: Skeleton, mesh: CoarseMesh, poor: number[][]): boolean {
  const halved = new Set<Segment>();
  const added: Point[] = [];
  const circles = poor.map((triangle) => ({ triangle, ...circumcircle(pointsOf(mesh, triangle)) }));
  for (const { triangle, centre, radius } of circles.sort((a, b) => b.radius - a.radius)) {
    if (added.some((point) => distance(point, centre) < radius)) continue;
    const obstacle =
      bentSide(mesh, triangle) ?? obstacleTo(skeleton, centroid(pointsOf(mesh, triangle)), centre);
    if (!obstacle) added.push(centre);
    else if (!obstacle.locked) halved.add(obstacle);
  }
  const crowded = [...halved];
  const staysClear = (point: Point): boolean => !crowded.some((segment) => encroaches(point, segment, 0.7));
  skeleton.free = [...skeleton.free, ...added].filter(staysClear);
  skeleton.segments = skeleton.segments.flatMap((segment) =>
    halved.has(segment) ? cutSegment(segment, [0.5]) : [segment],
  );
  return halved.size + added.length > 0;
}

function bentSide(mesh: CoarseMesh, triangle: number[]): Segment | undefined {
  const angles = cornerAngles(mesh, triangle);
  const isBad = (corner: number): boolean =>
    angles[corner % 3] < LEAST_ANGLE || angles[corner % 3] > MOST_ANGLE;
  return sidesOf(triangle)
    .map((side) => mesh.segments.get(sideKey(...side)))
    .find((segment, k) => segment && Math.abs(segment.bend) > NOTABLE_BEND && (isBad(k) || isBad(k + 1)));
}

/** The first segment in the way from a triangle to a new point, or one that the point would crowd. */
function obstacleTo({ segments }: Skeleton, start: Point, point: Point): Segment | undefined {
  const path = line(start, point);
  let first: Segment | undefined;
  let reach = Infinity;
  for (const segment of segments) {
    const [crossing] = crossings(path, line(segment.from, segment.to));
    if (crossing && distance(start, crossing) < reach) [first, reach] = [segment, distance(start, crossing)];
  }
  return first ?? segments.find((segment) => encroaches(point, segment, 0.85));
}

/** Whether a point on the part's side of a segment is within a fraction of its half length from its middle. */
function encroaches(point: Point, segment: Segment, fraction: number): boolean {
  if (segment.edge && cross(minus(segment.to, segment.from), minus(point, segment.from)) < 0) return false;
  const reach = segment.bend === 0 ? fraction / 2 : 0.55;
  return distance(point, pointOn(segment, 0.5)) < reach * arcLength(segment);
}

function circumcircle([a, b, c]: Point[]): { centre: Point; radius: number } {
  const [ab, ac] = [minus(b, a), minus(c, a)];
  const scale = 0.5 / cross(ab, ac);
  const centre: Point = [
    a[0] + scale * (dot(ab, ab) * ac[1] - dot(ac, ac) * ab[1]),
    a[1] + scale * (dot(ac, ac) * ab[0] - dot(ab, ab) * ac[0]),
  ];
  return { centre, radius: distance(centre, a) };
}
