import type { Fault } from '../base/fault';
import { line } from './arc';
import { periodOf } from './bends';
import { cellPoints, relativeGap } from './cellMap';
import { boundarySides, sideKey } from './faces';
import { loopFaults } from './faults';
import { clearance, isInside, loopsOf, seamEdges } from './loops';
import type { Cell, Point } from './quadMesh';
import type { Box, Geometry } from './shapes';
import { boxAround, longerSide } from './vector';

/** How far outside an edge a point still counts as on it, relative to the part: coordinates are typed rounded. */
const ON_EDGE = 1e-5;
/** The same for a mesh, relative to the cell: its curves only approximate the drawing's. */
const ON_MESH_EDGE = 2e-3;

/** What keeps the geometry from being one part. A Gmsh file is checked as it is read. */
export function outlineFaults(geometry: Geometry): Fault[] {
  if (geometry.shape === 'strip' || geometry.shape === 'mesh') return [];
  return loopFaults(loopsOf(geometry), longerSide(boundingBox(geometry)));
}

/** Points on an edge count as inside. A strip ignores y. */
export function contains(geometry: Geometry, x: number, y: number): boolean {
  if (geometry.shape === 'mesh')
    return geometry.mesh.cells.some((cell) => relativeGap(cell, [x, y]) <= ON_MESH_EDGE);
  const tolerance = ON_EDGE * longerSide(boundingBox(geometry));
  if (geometry.shape === 'strip') return x >= -tolerance && x <= geometry.length + tolerance;
  const [period, along] = [periodOf(geometry.bends), geometry.bends?.axis ? y : x];
  if (period && (along < -tolerance || along > period + tolerance)) return false;
  const loops = loopsOf(geometry);
  return isInside(loops, [x, y]) || loops.some(({ arcs }) => clearance(arcs, [x, y]) <= tolerance);
}

export function edgeNames(geometry: Geometry): string[] {
  if (geometry.shape === 'strip') return geometry.bends?.closed ? [] : ['left', 'right'];
  if (geometry.shape === 'mesh') return [...geometry.mesh.edges.keys()];
  const names = loopsOf(geometry).flatMap(({ arcs }) => arcs.map(({ edge }) => edge));
  return [
    ...new Set(geometry.shape === 'rectangle' ? ['left', 'right', 'front', 'back', ...names] : names),
  ].filter((name) => !seamEdges(geometry).includes(name));
}

/** The edges that `all` covers: every one but the Gmsh groups that run inside the part. */
export function boundaryEdgeNames(geometry: Geometry): string[] {
  if (geometry.shape !== 'mesh') return edgeNames(geometry);
  const { cells, edges } = geometry.mesh;
  const boundary = new Set(boundarySides(cells.map(({ corners }) => corners)).map(([a, b]) => sideKey(a, b)));
  return edgeNames(geometry).filter((name) =>
    edges.get(name)!.every(([a, b]) => boundary.has(sideKey(a, b))),
  );
}

const meshBoxes = new WeakMap<Cell[], Box>();

/** A strip's box has no width. */
export function boundingBox(geometry: Geometry): Box {
  switch (geometry.shape) {
    case 'strip':
      return { x: [0, geometry.length], y: [0, 0] };
    case 'rectangle':
      return { x: [0, geometry.length], y: [0, geometry.width] };
    case 'disc':
      return { x: [-geometry.radius, geometry.radius], y: [-geometry.radius, geometry.radius] };
    case 'polygon':
      return boxAround(geometry.points);
    case 'mesh':
      if (!meshBoxes.has(geometry.mesh.cells))
        meshBoxes.set(
          geometry.mesh.cells,
          boxAround(geometry.mesh.cells.flatMap((cell) => cellPoints(cell, 4))),
        );
      return meshBoxes.get(geometry.mesh.cells)!;
  }
}

/** The distance from a point to the nearest boundary. */
export function distanceToBoundary(geometry: Geometry, point: Point): number {
  if (geometry.shape === 'strip') return Math.min(point[0], geometry.length - point[0]);
  if (geometry.shape !== 'mesh')
    return clearance(
      loopsOf(geometry).flatMap(({ arcs }) => arcs),
      point,
    );
  const { cells, vertices } = geometry.mesh;
  return clearance(
    boundarySides(cells.map(({ corners }) => corners)).map(([a, b]) => line(vertices[a], vertices[b])),
    point,
  );
}
