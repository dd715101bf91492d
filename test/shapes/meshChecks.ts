import { expect } from 'vitest';
import { gauss } from '../../src/numerics/quadrature';
import { cellQuality } from '../../src/geometry/cellMap';
import { boundarySides, directedKey, sideKey, sidesOf } from '../../src/geometry/faces';
import { between, boxAround, cross, distance, longerSide, minus } from '../../src/geometry/vector';

// prettier-ignore
const SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]];

const onSide = (cell, side, t) => cell.map(...between(SQUARE[side], SQUARE[(side + 1) % 4], t));

/** The integral of the Jacobian. */
export function meshArea({ cells }) {
  const { points, weights } = gauss(5);
  const step = 1e-4;
  let area = 0;
  for (const { map } of cells) {
    points.forEach((u, i) => {
      points.forEach((v, j) => {
        const jacobian = cross(
          minus(map(u + step, v), map(u - step, v)),
          minus(map(u, v + step), map(u, v - step)),
        );
        area += (weights[i] * weights[j] * jacobian) / (2 * step) ** 2;
      });
    });
  }
  return area;
}

export const leastQuality = ({ cells }) => Math.min(...cells.map((cell) => cellQuality(cell)));

/** Positive Jacobians, neighbours that trace one side at one pace, and a name for every side of the boundary. */
export function expectSoundMesh(mesh) {
  expect(leastQuality(mesh)).toBeGreaterThan(0);
  const traced = new Map();
  let mismatch = 0;
  for (const cell of mesh.cells) {
    sidesOf(cell.corners).forEach(([from, to], side) => {
      mismatch = Math.max(mismatch, distance(onSide(cell, side, 0), mesh.vertices[from]));
      const other = traced.get(directedKey(to, from));
      if (other) mismatch = Math.max(mismatch, distance(other(0.7), onSide(cell, side, 0.3)));
      traced.set(directedKey(from, to), (t) => onSide(cell, side, t));
    });
  }
  expect(traced.size).toBe(4 * mesh.cells.length);
  expect(mismatch).toBeLessThan(1e-9 * longerSide(boxAround(mesh.vertices)));
  expect(new Set(mesh.cells.flatMap(({ corners }) => corners)).size).toBe(mesh.vertices.length);
  const named = new Set([...mesh.edges.values()].flat().map((side) => sideKey(...side)));
  const boundary = boundarySides(mesh.cells.map(({ corners }) => corners));
  expect(boundary.filter((side) => !named.has(sideKey(...side)))).toEqual([]);
}

/** Each cell's side on an edge, as a function of t. */
export function edgeCurves(mesh, name) {
  const keys = new Set(mesh.edges.get(name).map((side) => sideKey(...side)));
  return mesh.cells.flatMap((cell) =>
    sidesOf(cell.corners).flatMap((side, k) =>
      keys.has(sideKey(...side)) ? [(t) => onSide(cell, k, t)] : [],
    ),
  );
}

export const edgeVertices = (mesh, ...names) => new Set(names.flatMap((name) => mesh.edges.get(name).flat()));
