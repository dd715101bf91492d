import { alongAxes, type Distribution, prescribedAt, type Support } from '../case/case';
import { CaseError } from '../base/fault';
import { lobatto } from '../numerics/quadrature';
import type { Vector3 } from '../fields/solution';
import { isCellIn, isRib } from './fixtures';
import { alongSide, type ElementSide, type PlaneNodes, sidePoints } from './nodes';
import type { Point, QuadMesh } from '../geometry/quadMesh';

/** What the supports constrain at one node, through the whole thickness. */
export interface Restraint {
  node: number;
  /** Whether x, y and z are constrained. With `slant`, x means that direction and y the one across it. */
  constrained: [boolean, boolean, boolean];
  slant?: Point;
  /** The prescribed displacement at a height, in plate axes. */
  valueAt: (z: number) => Vector3;
  /** For x, y and z, the edges that take a reaction here. */
  edges: [string[], string[], string[]];
}

export interface Restraints {
  list: Restraint[];
  /** The sides of each element that lie on a `simple` edge, and the direction constrained at their nodes, corners aside. */
  simpleSides: Map<number, number[]>;
  simpleDirections: Map<number, Point>;
}

/** Two sides that meet at less than this angle are one smooth curve. */
export const SMOOTH_KINK = (10 * Math.PI) / 180;

interface Constraint {
  direction: Vector3;
  valueAt: (z: number) => number;
  support: Support;
}

export function restrain(nodes: PlaneNodes, supports: Support[], thickness = 0): Restraints {
  const constraints = new Map<number, Constraint[]>();
  const restraints: Restraints = { list: [], simpleSides: new Map(), simpleDirections: new Map() };
  const { points } = lobatto(nodes.grid.order);
  const add = (node: number, support: Support, tangent: Point): void =>
    void constraints.set(node, [
      ...(constraints.get(node) ?? []),
      ...constraintsOf(support, [nodes.x[node], nodes.y[node]], tangent),
    ]);
  for (const support of supports) {
    const { patch } = support;
    if (patch && !isRib(patch)) {
      const cells = nodes.mesh.cells.map((cell) => isCellIn(patch, cell));
      for (const node of new Set(
        nodes.connectivity.filter((_, k) => cells[Math.floor(k / nodes.perElement)]),
      ))
        add(node, support, [1, 0]);
      continue;
    }
    for (const place of nodes.edges.get(support.edge) ?? []) {
      const { element, side } = place;
      if (support.condition === 'simple' && nodes.grid.dimension === 2) {
        restraints.simpleSides.set(element, [...(restraints.simpleSides.get(element) ?? []), side]);
      }
      sidePoints(nodes.grid, side).forEach((point, k) => {
        const node = nodes.connectivity[element * nodes.perElement + point];
        add(node, support, sideTangent(nodes.mesh, place, points[k]));
      });
    }
  }
  for (const [node, atNode] of constraints) {
    const tangent = smooth(atNode, 'simple', smooth(atNode, 'symmetry'));
    if (tangent) restraints.simpleDirections.set(node, tangent);
    restraints.list.push(merge(node, atNode));
  }
  const heights = [-0.5, -0.2, 0.1, 0.5].map((part) => part * thickness);
  const largest = restraints.list.reduce(
    (most, { valueAt }) => Math.max(most, ...heights.flatMap(valueAt).map(Math.abs)),
    0,
  );
  for (const { node, valueAt } of restraints.list)
    for (const z of heights) rejectConflict(constraints.get(node)!, valueAt(z), z, 1e-9 * largest);
  return restraints;
}

/** The unit tangent of the exact geometry, by a five-point difference that stays on the side. */
export function sideTangent(mesh: QuadMesh, { element, side }: ElementSide, s: number): Point {
  const { corners, map } = mesh.cells[element];
  if (corners.length === 2) return [0, 1];
  const step = s < 0.5 ? 0.004 : -0.004;
  const origin = map(...alongSide(side, s));
  let [x, y] = [0, 0];
  [48, -36, 16, -3].forEach((weight, k) => {
    const point = map(...alongSide(side, s + (k + 1) * step));
    x += (weight * (point[0] - origin[0])) / step;
    y += (weight * (point[1] - origin[1])) / step;
  });
  const length = Math.hypot(x, y);
  if (Math.abs(y) < 1e-7 * length) return [Math.sign(x), 0];
  return Math.abs(x) < 1e-7 * length ? [0, Math.sign(y)] : [x / length, y / length];
}

function constraintsOf(support: Support, [x, y]: Point, [tx, ty]: Point): Constraint[] {
  const constraint = (direction: Vector3, value: number | Distribution = 0): Constraint => ({
    direction,
    valueAt: (z) => prescribedAt(value, x, y, z),
    support,
  });
  const { condition } = support;
  if (condition === 'simple') return [constraint([0, 0, 1]), constraint([tx, ty, 0])];
  if (condition === 'simple-soft') return [constraint([0, 0, 1])];
  if (condition === 'symmetry') return [constraint([ty, -tx, 0])];
  const values = condition === 'clamped' ? [0, 0, 0] : alongAxes(condition);
  return values.flatMap((value, axis) =>
    value === undefined
      ? []
      : [constraint([Number(axis === 0), Number(axis === 1), Number(axis === 2)], value)],
  );
}

/** Gives the sides of one smooth curve their mean direction at a node, and returns it; a corner keeps its own two. */
function smooth(
  constraints: Constraint[],
  condition: 'simple' | 'symmetry',
  mirror?: Point,
): Point | undefined {
  const alike = constraints.filter(
    ({ support, direction }) => support.condition === condition && direction[2] === 0,
  );
  if (alike.length === 0) return undefined;
  let [x, y] = [0, 0];
  for (const { direction } of alike) {
    const cosine = direction[0] * alike[0].direction[0] + direction[1] * alike[0].direction[1];
    if (Math.abs(cosine) < Math.cos(SMOOTH_KINK)) return undefined;
    x += Math.sign(cosine) * direction[0];
    y += Math.sign(cosine) * direction[1];
  }
  let mean: Point = [x / Math.hypot(x, y), y / Math.hypot(x, y)];
  // An edge that meets a line of symmetry almost squarely is smooth with its own mirror image.
  if (mirror && Math.abs(mean[0] * mirror[0] + mean[1] * mirror[1]) > Math.cos(SMOOTH_KINK / 2))
    mean = mirror;
  for (const constraint of alike) constraint.direction = [...mean, 0];
  return mean;
}

function merge(node: number, constraints: Constraint[]): Restraint {
  const edgesAlong = (axis: number): string[] => [
    ...new Set(
      constraints.filter(({ direction }) => direction[axis] !== 0).map(({ support }) => support.edge),
    ),
  ];
  const vertical = constraints.find(({ direction }) => direction[2] !== 0);
  const [first, ...others] = constraints.filter(({ direction }) => direction[2] === 0);
  const [a, b] = first?.direction ?? [0, 0];
  const sineTo = ({ direction }: Constraint): number => a * direction[1] - b * direction[0];
  const second = others.find((constraint) => Math.abs(sineTo(constraint)) > 1e-4);
  const valueAt = (z: number): Vector3 => {
    // The displacement is `along` in the direction (a, b), plus `across` in (-b, a).
    const along = first?.valueAt(z) ?? 0;
    const across = second
      ? (second.valueAt(z) - along * (a * second.direction[0] + b * second.direction[1])) / sineTo(second)
      : 0;
    return [a * along - b * across, b * along + a * across, vertical?.valueAt(z) ?? 0];
  };
  return {
    node,
    constrained: [!!second || a !== 0, !!second || (a === 0 && b !== 0), !!vertical],
    ...(!second && a !== 0 && b !== 0 && { slant: [a, b] as const }),
    valueAt,
    edges: [edgesAlong(0), edgesAlong(1), edgesAlong(2)],
  };
}

function rejectConflict(constraints: Constraint[], [x, y, z]: Vector3, height: number, noise: number): void {
  for (const { direction, valueAt, support } of constraints) {
    if (Math.abs(direction[0] * x + direction[1] * y + direction[2] * z - valueAt(height)) <= noise) continue;
    const edges = [...new Set(constraints.map((constraint) => `"${constraint.support.edge}"`))].join(' and ');
    throw new CaseError(
      `The supports on ${edges} prescribe different displacements where they meet, which would tear the part.`,
      support.path,
    );
  }
}

/** Sets the constrained parts of one displacement (ux, uy, uz) to those of `value`. */
export function impose(
  { constrained, slant }: Restraint,
  displacement: Vector3,
  value: ArrayLike<number>,
): void {
  if (constrained[2]) displacement[2] = value[2];
  if (slant) {
    const excess = slant[0] * (displacement[0] - value[0]) + slant[1] * (displacement[1] - value[1]);
    displacement[0] -= excess * slant[0];
    displacement[1] -= excess * slant[1];
    return;
  }
  if (constrained[0]) displacement[0] = value[0];
  if (constrained[1]) displacement[1] = value[1];
}
