import { CaseError } from '../base/fault';
import { mapAt } from '../fields/locate';
import type { Cell, Point } from '../geometry/quadMesh';
import { type Address, heap, kernels } from '../linalg/heap';
import { newVector } from '../linalg/vectors';
import { gauss, lobatto } from '../numerics/quadrature';
import { type PlaneNodes, sidePoints } from './nodes';
import type { Restraints } from './restraints';
import { MAP_SIZE, mapElement, shapeTable, type ShapeTable, type ShapeValues, sideTable } from './shapeTable';

/**
 * The in-plane operators. The last four give the transverse shear strains from the in-plane displacements:
 * SHEAR_Y_OF_X, say, is the part of γyz that comes from ux, which is zero unless the element is distorted.
 */
export const [D_DX, D_DY, VALUE, SHEAR_X_OF_X, SHEAR_Y_OF_X, SHEAR_X_OF_Y, SHEAR_Y_OF_Y] = [
  0, 1, 2, 3, 4, 5, 6,
];
/** TRACE + side is the value on that side, so that B Bᵀ is an integral along it. ALONG + side is its derivative along the side. Only edge springs and pressures need them. */
export const [TRACE, ALONG] = [7, 11];

/** Each operator of each element as B[node][Gauss point], times √(weight · Jacobian), so that B Bᵀ is an integral. */
export interface PlaneOperators {
  /** Congruent elements that face the same way share one shape. */
  shapeOf: Int32Array;
  shapes: Address[];
  /** Heap tables for the kernels: each element's operators, and its nodes. */
  table: Address;
  connectivity: Address;
  /** 1 for each element that needs SHEAR_Y_OF_X and SHEAR_X_OF_Y. */
  isDistorted: Uint8Array;
  /** Whether the form has those operators. A displacement from a coarser mesh needs them on any element that is no rectangle. */
  hasCrossShear: boolean;
  /** For an element with another `fullShearBelow`: a function that allocates its operators at other places, with no weights. */
  elsewhere: (element: number, length: number) => (places: Point[], shapes: ShapeValues) => Address;
}

/** Selective integration leaves the shear strain whole along each direction in which an element is shorter than `fullShearBelow`. */
export function buildOperators(
  nodes: PlaneNodes,
  restraints: Restraints,
  selective: boolean,
  hasTraces = false,
  fullShearBelow: (cell: Cell) => number = () => 0,
): PlaneOperators {
  const sides = hasTraces
    ? [0, 1, 2, 3].map((side) => sideTable(nodes.grid, gauss(nodes.grid.order + 1), side))
    : [];
  const shapeOf = new Int32Array(nodes.grid.elements);
  const shapes: Address[] = [];
  const known = new Map<string, number>();
  const isDistorted = new Uint8Array(shapeOf.length);
  let hasCrossShear = false;
  for (let element = 0; element < shapeOf.length; element++) {
    const ofRectangle = rectangleKey(nodes, element);
    hasCrossShear ||= selective && ofRectangle === undefined;
    const isShort = shortDirections(nodes, element, fullShearBelow(nodes.mesh.cells[element]));
    isDistorted[element] = Number(selective && ofRectangle === undefined && isShort.includes(false));
    const key =
      ofRectangle ?? (restraints.simpleSides.has(element) ? `${element}` : outlineKey(nodes, element));
    if (!known.has(key)) {
      const tangents = selective && isShort.includes(false) && nodalTangents(nodes, restraints, element);
      known.set(key, shapes.push(elementOperators(nodes, element, tangents, sides, isShort)) - 1);
    }
    shapeOf[element] = known.get(key)!;
  }
  const table = heap.storeIntegers(shapeOf.map((shape) => shapes[shape]));
  const elsewhere: PlaneOperators['elsewhere'] = (element, length) => {
    const tangents = selective && nodalTangents(nodes, restraints, element);
    const isShort = shortDirections(nodes, element, length);
    return (places, values) => {
      const maps = newVector(MAP_SIZE * places.length);
      places.forEach(([u, v], q) => {
        const [, , xu, yu, xv, yv] = mapAt(nodes.grid, element, u, v);
        maps.set([1, 0, xu, yu, xv, yv, xu * yv - xv * yu], MAP_SIZE * q);
      });
      return operatorsAt(values, maps, tangents, isShort, TRACE);
    };
  };
  return {
    elsewhere,
    shapeOf,
    shapes,
    table,
    connectivity: heap.storeIntegers(nodes.connectivity),
    isDistorted,
    hasCrossShear,
  };
}

/** Whether an element is shorter than `length` along u, and along v. */
function shortDirections({ grid, perElement }: PlaneNodes, element: number, length: number): boolean[] {
  const { x, y, order } = grid;
  const [first, last] = [element * perElement, (element + 1) * perElement - 1];
  return [order, order * (order + 1)]
    .slice(0, grid.dimension)
    .map((step) =>
      [first, last - step].every((k) => Math.hypot(x[k + step] - x[k], y[k + step] - y[k]) < length),
    );
}

/** Where an element's nodes are from its first, to eight digits of its least spacing. */
function outlineKey({ grid: { x, y, order }, perElement }: PlaneNodes, element: number): string {
  const first = element * perElement;
  const spacing = Math.min(
    ...[1, order + 1].map((next) => Math.hypot(x[first + next] - x[first], y[first + next] - y[first])),
  );
  const unit = 2 ** Math.round(Math.log2(1e-8 * spacing));
  const offsets = [unit];
  for (let k = first + 1; k < first + perElement; k++)
    offsets.push(Math.round((x[k] - x[first]) / unit), Math.round((y[k] - y[first]) / unit));
  return offsets.join();
}

/** The sides, to nine digits, of an element that is an evenly mapped rectangle with u along x. */
function rectangleKey({ grid, perElement }: PlaneNodes, element: number): string | undefined {
  const { points } = lobatto(grid.order);
  const first = element * perElement;
  const length = grid.x[first + perElement - 1] - grid.x[first];
  const width = grid.dimension === 1 ? 1 : grid.y[first + perElement - 1] - grid.y[first];
  for (let k = 0; k < perElement; k++) {
    const offX = (grid.x[first + k] - grid.x[first]) / length - points[k % points.length];
    const offY = (grid.y[first + k] - grid.y[first]) / width - points[Math.floor(k / points.length)];
    if (!(length > 0 && width > 0 && Math.abs(offX) + Math.abs(offY) < 1e-9)) return undefined;
  }
  return `${Math.round(1e9 * Math.log(length))} ${Math.round(1e9 * Math.log(width))}`;
}

/**
 * [x_u, y_u, x_v, y_v] at each node. Along a `simple` edge the tangent is turned to the direction that the support
 * holds: the least mismatch between the two would clamp a thin plate on a curved edge.
 */
function nodalTangents(nodes: PlaneNodes, restraints: Restraints, element: number): Float64Array {
  const table = shapeTable(nodes.grid, lobatto(nodes.grid.order));
  const [tangents, maps] = [newVector(4 * nodes.perElement), mapElement(nodes.grid, element, table)];
  for (let k = 0; k < tangents.length; k++) tangents[k] = maps[MAP_SIZE * (k >> 2) + 2 + (k & 3)];
  for (const side of restraints.simpleSides.get(element) ?? []) {
    for (const k of sidePoints(nodes.grid, side)) {
      const direction = restraints.simpleDirections.get(nodes.connectivity[element * nodes.perElement + k]);
      if (!direction) continue;
      const at = 4 * k + 2 * (side % 2);
      const along = tangents[at] * direction[0] + tangents[at + 1] * direction[1];
      tangents.set([along * direction[0], along * direction[1]], at);
    }
  }
  return tangents;
}

/**
 * Allocates `count` operators, and writes those before `TRACE`. `maps` has a weight in the place of each x.
 * With `tangents`, the shear operators follow the MITC rule: the covariant component x_u · (ux, uy) is formed at the
 * nodes and drops one degree along u, and likewise along v, so that it lies in the same space as ∇uz.
 */
function operatorsAt(
  { nodes, points, value, derivativeU, derivativeV, reducedU, reducedV }: ShapeValues,
  maps: Float64Array,
  tangents: Float64Array | false,
  [isFullAlongU, isFullAlongV = false]: boolean[],
  count: number,
): Address {
  const address = heap.zeros(count * nodes * points);
  heap.scoped(() => {
    const tables = heap.storeRows([value, derivativeU, derivativeV, reducedU, reducedV]);
    const atNodes = tangents ? heap.store(tangents) : 0;
    kernels.elementOperators(
      nodes,
      points,
      tables,
      heap.store(maps),
      atNodes,
      isFullAlongU,
      isFullAlongV,
      address,
    );
  });
  return address;
}

function elementOperators(
  { grid, perElement }: PlaneNodes,
  element: number,
  tangents: Float64Array | false,
  sides: ShapeTable[],
  isShort: boolean[],
): Address {
  const table = shapeTable(grid, gauss(grid.order + 1));
  const block = perElement ** 2;
  const maps = mapElement(grid, element, table);
  for (let q = 0, at = 0; q < perElement; q++, at += MAP_SIZE) {
    if (!(maps[at + 6] > 0)) {
      const place = `(${maps[at].toPrecision(4)}, ${maps[at + 1].toPrecision(4)})`;
      const advice = 'Raise mesh.order or lower mesh.size.';
      throw new CaseError(`At order ${grid.order} the element at ${place} folds over. ${advice}`, ['mesh']);
    }
    maps[at] = Math.sqrt(table.weights[q] * maps[at + 6]);
  }
  const address = operatorsAt(table, maps, tangents, isShort, TRACE + 2 * sides.length);
  const { words } = heap;
  sides.forEach((onSide, side) => {
    const along = mapElement(grid, element, onSide).subarray(2 + 2 * (side % 2));
    for (let q = 0; q < perElement; q++) {
      const length = Math.hypot(along[MAP_SIZE * q], along[MAP_SIZE * q + 1]);
      const root = Math.sqrt(onSide.weights[q] * length);
      const slopes = side % 2 === 0 ? onSide.derivativeU : onSide.derivativeV;
      for (let k = 0; k < perElement; k++) {
        const to = address + side * block + k * perElement + q;
        words[to + TRACE * block] = root * onSide.value[q * perElement + k];
        words[to + ALONG * block] = ((side < 2 ? root : -root) * slopes[q * perElement + k]) / length;
      }
    }
  });
  return address;
}
