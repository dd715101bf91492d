import type { Scanner } from './scanner';

export interface ElementType {
  /** 1 for a point, 2 for a line, 3 for a triangle, 4 for a quadrilateral. */
  corners: number;
  order: number;
  nodes: number;
}

/** Gmsh's type number, then corners, order and nodes. Nodes run corners first, then side by side, then inside. */
// prettier-ignore
const PLANE_TYPES = [
  [15, 1, 1, 1],
  [1, 2, 1, 2], [8, 2, 2, 3], [26, 2, 3, 4], [27, 2, 4, 5], [28, 2, 5, 6],
  [2, 3, 1, 3], [9, 3, 2, 6], [20, 3, 3, 9], [21, 3, 3, 10], [22, 3, 4, 12], [23, 3, 4, 15], [24, 3, 5, 15], [25, 3, 5, 21],
  [3, 4, 1, 4], [16, 4, 2, 8], [10, 4, 2, 9], [39, 4, 3, 12], [36, 4, 3, 16], [40, 4, 4, 16], [37, 4, 4, 25],
  [41, 4, 5, 20], [38, 4, 5, 36],
];
const TYPES = new Map(PLANE_TYPES.map(([type, corners, order, nodes]) => [type, { corners, order, nodes }]));
const SOLID_TYPES = [4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19, 29, 30, 31, 92, 93];

export function readElementType(scanner: Scanner): ElementType {
  const number = scanner.int();
  const type = TYPES.get(number);
  if (type) return type;
  throw scanner.fault(
    SOLID_TYPES.includes(number)
      ? 'is a 3D mesh, with solid elements. Mesh only the mid-plane, with gmsh -2'
      : `has elements of type ${number}. Use triangles or quadrilaterals of order 1 to 5`,
  );
}
