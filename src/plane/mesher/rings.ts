// A circle with room beside it is handed to the triangulation as a polygon, its frame. Rings of cells fill the gap.
import type { Point, Side } from '../../geometry/quadMesh';
import { type Arc, closestApproach, distanceTo, line, pointOn, sag } from '../../geometry/arc';
import { directedKey, type FaceMesh } from '../../geometry/faces';
import type { Features } from './features';
import { type Circle, CIRCLE_ARCS, clearance, encloses, type Loop, polygonArcs } from '../../geometry/loops';
import { distance, minus, polar, turn } from '../../geometry/vector';

export interface Rings {
  edge: string;
  centre: Point;
  /** From the frame to the circle. */
  radii: number[];
}

/** The most that a ring's outer radius exceeds its inner one by. */
const GROWTH = 2.2;

/** Puts frames in place of the circles that can have one and leave the fraction `leftFree` of each gap beside them. */
export function frameCircles(
  features: Features,
  size: number,
  leftFree: number,
  roundHoles: number,
): Rings[] {
  return features.loops.flatMap((loop, index) => {
    if (!loop.circle) return [];
    const { centre, radius } = loop.circle;
    const edge = loop.arcs[0].edge;
    const isHole = index > 0;
    const fits = roomTest(features, loop, isHole, leftFree);
    for (const { apothem, sides } of isHole
      ? holeFrames(radius, size, CIRCLE_ARCS * roundHoles)
      : rimFrames(radius, size)) {
      const corners = Array.from({ length: sides }, (_, k) =>
        polar(centre, apothem / Math.cos(Math.PI / sides), ((2 * k + 1) * Math.PI) / sides),
      );
      const frame: Loop = { arcs: polygonArcs(corners, () => edge, isHole ? -1 : 1), path: loop.path };
      if (!fits(frame)) continue;
      features.loops[index] = frame;
      features.nodes.push(...corners);
      // The frame's corners lie beyond its apothem.
      const meanRadius = apothem + 0.15 * (apothem - radius);
      return [{ edge, centre, radii: isHole ? ringRadii(radius, meanRadius, size) : [radius] }];
    }
    return [];
  });
}

interface FrameShape {
  apothem: number;
  sides: number;
}

/** Largest first. Each side becomes two cells. */
function holeFrames(radius: number, size: number, leastSides: number): FrameShape[] {
  const frames: FrameShape[] = [];
  for (
    let depth = Math.max(1.2 * size - radius, 0.5 * size);
    depth > 0.2 * Math.min(radius, size);
    depth *= 0.85
  ) {
    const apothem = radius + depth;
    const sides = Math.max(leastSides, 2 * Math.ceil(Math.PI / Math.atan(size / apothem) / 2 - 1e-9));
    if (apothem / Math.cos(Math.PI / sides) - radius < 4 * depth) frames.push({ apothem, sides });
  }
  return frames;
}

function rimFrames(radius: number, size: number): FrameShape[] {
  const sides = 4 * Math.ceil((Math.PI * radius) / (4 * size) - 1e-9);
  const depth = Math.min(0.4 * radius, (0.65 * Math.PI * radius) / sides);
  return [1, 0.6].map((share) => ({ apothem: (radius - share * depth) * Math.cos(Math.PI / sides), sides }));
}

/** Whether a frame for a circle keeps its distance from everything else. */
function roomTest(
  features: Features,
  ringed: Loop,
  isHole: boolean,
  leftFree: number,
): (frame: Loop) => boolean {
  const { centre, radius } = ringed.circle!;
  const outerArcs: Arc[] = features.loops[0].arcs;
  const arcs = [...features.loops.flatMap((loop) => (loop === ringed ? [] : loop.arcs)), ...features.borders];
  // Nearest first, so that a frame which is too large is soon turned down.
  const neighbours = arcs
    .map((arc) => ({ arc, nearest: distanceTo(line(arc.from, arc.to), centre) - sag(arc) }))
    .sort((a, b) => a.nearest - b.nearest);
  // Another round hole will want as much for its own frame.
  const leftForHole = 1 - (1 - leftFree) / (1 + leftFree);
  return (frame) => {
    const beyondReach = isHole ? distance(centre, frame.arcs[0].from) / (1 - leftForHole) : Infinity;
    const swallows = (point: Point): boolean => encloses(frame, point) === isHole;
    const clearsArc = (arc: Arc): boolean => {
      const share = arc.bend !== 0 && !outerArcs.includes(arc) ? leftForHole : leftFree;
      return !swallows(arc.from) && gapBetween(frame.arcs, arc) >= share * gapBetween(ringed.arcs, arc);
    };
    const clearsNode = (node: Point): boolean =>
      !swallows(node) && clearance(frame.arcs, node) >= leftFree * Math.abs(distance(centre, node) - radius);
    return (
      neighbours.every(({ arc, nearest }) => nearest > beyondReach || clearsArc(arc)) &&
      features.nodes.every((node) => distance(centre, node) > beyondReach || clearsNode(node))
    );
  };
}

function gapBetween(arcs: Arc[], other: Arc): number {
  return Math.min(...arcs.map((arc) => closestApproach(arc, other).gap));
}

/** The radii of the rings round a hole, from the one next to `outer` down to the hole's own. */
export function ringRadii(radius: number, outer: number, size: number): number[] {
  const depths = [0];
  while (radius + depths[0] < outer)
    depths.unshift(depths[0] + Math.min(size, (GROWTH - 1) * (radius + depths[0])));
  return depths.slice(1).map((depth) => radius + (depth * (outer - radius)) / depths[0]);
}

/** Adds the rings beyond an edge, whose sides have the mesh on their left, and moves the edge to the circle. */
export function addRings(mesh: FaceMesh, { edge, centre, radii }: Rings): void {
  const { vertices, faces, curves, edges } = mesh;
  for (const radius of radii) {
    const sides = edges.get(edge)!;
    const beyond = new Map(
      sides.map(([from]) => [
        from,
        vertices.push(polar(centre, radius, turn([1, 0], minus(vertices[from], centre)))) - 1,
      ]),
    );
    const moved = sides.map(([a, b]): Side => {
      const [from, to] = [beyond.get(a)!, beyond.get(b)!];
      faces.push([b, a, from, to]);
      curves.set(directedKey(from, to), circularCurve(centre, vertices[from], vertices[to]));
      return [from, to];
    });
    edges.set(edge, moved);
  }
}

function circularCurve(centre: Point, from: Point, to: Point): (t: number) => Point {
  const arc = { ...line(from, to), bend: turn(minus(from, centre), minus(to, centre)) / 2 };
  return (t) => pointOn(arc, t);
}

/** A disc with a large central hole and nothing else is all rings. */
export function annulus({ loops, nodes }: Features, size: number): FaceMesh | undefined {
  const [rim, hole]: (Circle | undefined)[] = loops.map(({ circle }) => circle);
  if (loops.length !== 2 || nodes.length > 0 || !rim || !hole) return undefined;
  const { centre, radius } = rim;
  if (distance(centre, hole.centre) > 0 || hole.radius < 0.15 * radius) return undefined;
  const count = Math.max(2 * CIRCLE_ARCS, 4 * Math.ceil((Math.PI * radius) / (2 * size)));
  const vertices = Array.from({ length: count }, (_, k) => polar(centre, radius, (-2 * Math.PI * k) / count));
  const sides = vertices.map((_, k): Side => [k, (k + 1) % count]);
  const [rimName, holeName] = loops.map(({ arcs }) => arcs[0].edge);
  const mesh: FaceMesh = {
    vertices,
    faces: [],
    curves: new Map(
      sides.map(([a, b]) => [directedKey(a, b), circularCurve(centre, vertices[a], vertices[b])]),
    ),
    edges: new Map([rimName, holeName].map((name) => [name, sides])),
  };
  addRings(mesh, { edge: holeName, centre, radii: ringRadii(hole.radius, radius, size) });
  return mesh;
}
