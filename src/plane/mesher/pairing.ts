import { cornerAngles, directedKey, sideKey, sidesOf } from '../../geometry/faces';
import type { CoarseMesh } from './triangulate';
import { DEGREE, distance } from '../../geometry/vector';

/** How far from a right angle a quadrilateral's corner may be. */
const MOST_SKEW = 52 * DEGREE;
const MOST_ASPECT = 4.2;
/** A face this near to a rectangle may be twice as long. */
const SLIGHT_SKEW = 5 * DEGREE;

interface Pair {
  triangles: [number[], number[]];
  quad: number[];
  cost: number;
}

/** The faces after joining triangles into quadrilaterals, squarest first. Two triangles make six cells, a pair four. */
export function pairTriangles(mesh: CoarseMesh, longest: number): number[][] {
  const pairs = candidatePairs(mesh, longest).sort((a, b) => a.cost - b.cost);
  const pairOf = new Map<number[], Pair>();
  const join = (pair: Pair): void => pair.triangles.forEach((triangle) => pairOf.set(triangle, pair));
  const options = new Map(mesh.faces.map((triangle) => [triangle, [] as Pair[]]));
  for (const pair of pairs) {
    for (const triangle of pair.triangles) options.get(triangle)!.push(pair);
    if (!pair.triangles.some((triangle) => pairOf.has(triangle))) join(pair);
  }

  // A lone triangle may take a neighbour whose partner can pair off elsewhere: a short augmenting path.
  const partner = ({ triangles }: Pair, triangle: number[]): number[] =>
    triangles[triangles[0] === triangle ? 1 : 0];
  const repair = (lone: number[], visited: number[][]): boolean =>
    options.get(lone)!.some((pair) => {
      const wanted = partner(pair, lone);
      if (visited.includes(wanted)) return false;
      const rival = pairOf.has(wanted) ? partner(pairOf.get(wanted)!, wanted) : undefined;
      if (rival && (visited.length > 3 || !repair(rival, [...visited, wanted, rival]))) return false;
      join(pair);
      return true;
    });
  for (const triangle of mesh.faces) if (!pairOf.has(triangle)) repair(triangle, [triangle]);
  return [...new Set(mesh.faces.map((triangle) => pairOf.get(triangle)?.quad ?? triangle))];
}

function candidatePairs(mesh: CoarseMesh, longest: number): Pair[] {
  const pairs: Pair[] = [];
  const seen = new Map<number, { triangle: number[]; apex: number }>();
  for (const triangle of mesh.faces) {
    sidesOf(triangle).forEach(([from, to], k) => {
      const apex = triangle[(k + 2) % 3];
      seen.set(directedKey(from, to), { triangle, apex });
      const across = seen.get(directedKey(to, from));
      if (!across || mesh.segments.has(sideKey(from, to))) return;
      const quad = [from, across.apex, to, apex];
      const skew = Math.max(...cornerAngles(mesh, quad).map((angle) => Math.abs(angle - Math.PI / 2)));
      const lengths = sidesOf(quad).map(([a, b]) => distance(mesh.vertices[a], mesh.vertices[b]));
      const [least, most] = [Math.min(...lengths), Math.max(...lengths)];
      const aspect = (skew < SLIGHT_SKEW ? 2 : 1) * MOST_ASPECT;
      if (skew > MOST_SKEW || most > longest || most > aspect * least) return;
      pairs.push({ triangles: [triangle, across.triangle], quad, cost: skew });
    });
  }
  return pairs;
}
