// An imported mesh is a description of geometry. One that is too fine, or that misses the loads, is made anew.
import { arcLength, circleOf, distanceTo, nearestOn, pointOn, tangentOn } from '../../geometry/arc';
import { curveOf, directedKey, sideKey, sidesOf, toQuadMesh } from '../../geometry/faces';
import { circleArcs, type Loop } from '../../geometry/loops';
import type { Point, QuadMesh, Side } from '../../geometry/quadMesh';
import { between, boxAround, distance, polar, signedArea, turn } from '../../geometry/vector';
import type { MeshRequest } from './features';
import { meshLoops } from './mesh';
import { type Traced, traceLines } from './trace';

/** An outline with more arcs than this gains nothing. */
const MOST_ARCS = 400;

interface Outlined {
  traced: Traced[];
  loops: Loop[];
}

const outlines = new WeakMap<QuadMesh, Outlined | undefined>();

/** Undefined if the outline is not one that the mesher takes, as when it touches itself. */
export function outlineOfMesh(mesh: QuadMesh): Outlined | undefined {
  if (!outlines.has(mesh)) {
    const traced = traceLines(mesh);
    const boundary = traced.filter(({ onBoundary }) => onBoundary);
    const isPlain =
      traced.length <= MOST_ARCS && new Set(boundary.map(({ from }) => from)).size === boundary.length;
    outlines.set(mesh, isPlain ? { traced, loops: loopsFrom(boundary, traced) } : undefined);
  }
  return outlines.get(mesh);
}

function loopsFrom(boundary: Traced[], all: Traced[]): Loop[] {
  const leaving = new Map(boundary.map((arc) => [arc.from, arc]));
  const loops = boundary.flatMap((first, index) => {
    const arcs: Traced[] = [];
    for (let arc: Traced | undefined = first; arc && leaving.delete(arc.from); arc = leaving.get(arc.to))
      arcs.push(arc);
    if (arcs.length === 0) return [];
    const circle = first.bend === 0 ? undefined : circleOf(first);
    const touched = all.some(
      (other) => !other.onBoundary && arcs.some(({ from }) => from === other.from || from === other.to),
    );
    const isRound =
      circle &&
      !touched &&
      arcs.every(
        (arc) =>
          arc.names.join() === first.names.join() &&
          arc.offset(0.3) === 0 &&
          [0, 0.5].every(
            (t) => Math.abs(distance(pointOn(arc, t), circle.centre) / circle.radius - 1) < 1e-6,
          ),
      );
    const loop: Loop = isRound
      ? { arcs: circleArcs(circle, `loop ${index}`, first.bend > 0 ? 1 : -1), circle, path: ['geometry'] }
      : {
          arcs: arcs.map(({ from, to, bend }) => ({ from, to, bend, edge: `loop ${index}` })),
          path: ['geometry'],
        };
    return [{ loop, area: signedArea(arcs.flatMap((arc) => [arc.from, pointOn(arc, 0.5)])) }];
  });
  return loops.sort((a, b) => b.area - a.area).map(({ loop }) => loop);
}

/** A new mesh of the same shape, with the same named edges. */
export function remesh({ traced, loops }: Outlined, request: MeshRequest): QuadMesh {
  const bounds = boxAround(traced.flatMap((arc) => [0, 0.25, 0.5, 0.75].map((t) => pointOn(arc, t))));
  const lines = traced.flatMap(({ from, to, bend, onBoundary }) => (onBoundary ? [] : [{ from, to, bend }]));
  const mesh = meshLoops(loops, bounds, request, lines);
  const boundary = new Set([...mesh.edges.values()].flat().map((side) => sideKey(...side)));
  const before = [...mesh.vertices];
  const edges = new Map<string, Side[]>();
  for (const [a, b] of mesh.faces.flatMap(sidesOf)) {
    const onBoundary = boundary.has(sideKey(a, b));
    if (!onBoundary && (a > b || lines.length === 0)) continue;
    const curve = curveOf(mesh, a, b) ?? ((t: number): Point => between(before[a], before[b], t));
    const middle = curve(0.5);
    const arc = traced.find(
      (candidate) =>
        candidate.onBoundary === onBoundary &&
        distanceTo(candidate, middle) <
          1e-4 * distance(before[a], before[b]) + (onBoundary ? 1e-5 * arcLength(candidate) : 0),
    );
    if (!arc || !(onBoundary || [a, b].every((end) => distanceTo(arc, before[end]) < 1e-6 * arcLength(arc))))
      continue;
    for (const name of arc.names) edges.set(name, [...(edges.get(name) ?? []), [a, b]]);
    if (arc.offset(0.3) === 0) continue;
    // The side was meshed on the arc, and moves to the curve that the arc represents.
    const moved = (s: number): Point => {
      const t = nearestOn(arc, curve(s));
      return polar(pointOn(arc, t), arc.offset(t), turn([1, 0], tangentOn(arc, t)) + Math.PI / 2);
    };
    [mesh.vertices[a], mesh.vertices[b]] = [moved(0), moved(1)];
    mesh.curves.delete(directedKey(b, a));
    mesh.curves.set(directedKey(a, b), moved);
  }
  return toQuadMesh({ ...mesh, edges });
}
