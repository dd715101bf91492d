import { boundarySides, type FaceMesh } from '../../geometry/faces';
import type { Point, Side } from '../../geometry/quadMesh';
import { beyond, type Box } from '../../geometry/shapes';
import { addRings, type Rings } from './rings';

/** A rectangle cut along the lines x = xs and y = ys, with rings in place of the cells of each hole's box. */
export function holedGrid(xs: number[], ys: number[], holes: (Rings & { box: Box })[]): FaceMesh {
  const vertices: Point[] = [];
  const numbers = new Map<number, number>();
  const numbered = (index: number): number => {
    if (!numbers.has(index))
      numbers.set(index, vertices.push([xs[index % xs.length], ys[Math.floor(index / xs.length)]]) - 1);
    return numbers.get(index)!;
  };
  // Boxes may touch, so the sides round each are found on the whole grid.
  const cells = ys.slice(1).flatMap((top, j) =>
    xs.slice(1).map((right, i) => ({
      corners: [
        j * xs.length + i,
        j * xs.length + i + 1,
        (j + 1) * xs.length + i + 1,
        (j + 1) * xs.length + i,
      ],
      hole: holes.findIndex(({ box }) => beyond(box, [(xs[i] + right) / 2, (ys[j] + top) / 2]) < 0),
    })),
  );
  const sidesRound = (group: typeof cells): Side[] =>
    boundarySides(group.map(({ corners }) => corners)).map(([from, to]) => [numbered(from), numbered(to)]);
  const rim = sidesRound(cells);
  const along = (axis: number, at: number): Side[] =>
    rim.filter((side) => side.every((end) => vertices[end][axis] === at));
  const mesh: FaceMesh = {
    vertices,
    faces: cells.flatMap(({ corners, hole }) => (hole < 0 ? [corners.map(numbered)] : [])),
    curves: new Map(),
    edges: new Map([
      ['front', along(1, ys[0])],
      ['right', along(0, xs.at(-1)!)],
      ['back', along(1, ys.at(-1)!)],
      ['left', along(0, xs[0])],
    ]),
  };
  holes.forEach((rings, k) => {
    const sides = sidesRound(cells.filter(({ hole }) => hole === k));
    mesh.edges.set(
      rings.edge,
      sides.map(([from, to]) => [to, from]),
    );
    addRings(mesh, rings);
  });
  return mesh;
}
