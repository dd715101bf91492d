import type { Distribution, Load } from '../../case/case';
import { CaseError } from '../../base/fault';
import { addScaled, dot } from '../../linalg/vectors';
import { separate } from '../../numerics/separate';
import { areaPoints, nodalIntegral, sidePointsOf, type WeightedPoint } from '../../plane/integrate';
import { createLocator, shapeValues } from '../../fields/locate';
import type { PlaneNodes } from '../../plane/nodes';
import type { ThicknessSpace } from '../../section/thicknessSpace';

/** A separated load along one axis: its work on v(x, y) r(z) is (plane · v)(thickness · r). */
export interface LoadTerm {
  axis: number;
  plane: Float64Array;
  thickness: Float64Array;
}

/** A load's intensity at a point, refused unless it is a finite number. */
export function intensityAt(distribution: Distribution, x: number, y: number, z: number): number {
  const value = distribution.at(x, y, z);
  if (Number.isFinite(value)) return value;
  const place = [x, y, z].map((coordinate) => Number(coordinate.toPrecision(4))).join(', ');
  throw new CaseError(`This load is not a finite number at (x, y, z) = (${place}).`, distribution.path);
}

export function separateLoads(loads: Load[], nodes: PlaneNodes, space: ThicknessSpace): LoadTerm[] {
  return loads.flatMap((load) => {
    if (load.kind === 'force') return pointForce(load, nodes, space);
    return load.vector.flatMap((distribution, axis) => {
      if (!distribution) return [];
      const face = load.kind === 'traction' ? load.face : undefined;
      const height = face ? ((face === 'top' ? 1 : -1) * space.thickness) / 2 : space.z[0];
      const varying = (x: number, y: number): number => distribution.at(x, y, height);
      const patch = load.kind === 'traction' ? load.patch : undefined;
      const points =
        load.kind === 'edge'
          ? sidePointsOf(nodes.grid, nodes.edges.get(load.edge) ?? [])
          : areaPoints(nodes.grid, patch, distribution.variesInPlane ? varying : 'uniform');
      const planeAt = (z: number): Float64Array =>
        nodalIntegral(
          nodes,
          points,
          points.map(({ x, y }) => intensityAt(distribution, x, y, z)),
        );

      if (face)
        return [{ axis, plane: planeAt(height), thickness: space.integrate([1], false, space.onFace(face)) }];
      const products = distribution.variesWithZ
        ? separate(space.z.length, (q) => planeAt(space.z[q]))
        : [{ byRow: space.z.map(() => 1), byColumn: planeAt(0) }];
      return products.map(({ byRow, byColumn }) => ({
        axis,
        plane: byColumn,
        thickness: space.integrate(byRow, false),
      }));
    });
  });
}

function pointForce(load: Load & { kind: 'force' }, nodes: PlaneNodes, space: ThicknessSpace): LoadTerm[] {
  const [x, y] = load.at;
  const found = createLocator(nodes.grid)(x, y);
  if (!found) throw new CaseError('This force acts outside the meshed part.', [...load.path, 'at']);
  const shapes = shapeValues(nodes.grid, found.u, found.v);
  const point: WeightedPoint = { element: found.element, x, y, weight: 1, shapes, offset: 0 };
  return load.force.flatMap((force, axis) =>
    force === 0
      ? []
      : [
          {
            axis,
            plane: nodalIntegral(nodes, [point], [force]),
            thickness: space.integrate([1], false, space.onFace(load.face)),
          },
        ],
  );
}

/** Adds to `nodal` the loads' work on each node's shape function times the thickness function r. */
export function addPlaneLoad(loads: LoadTerm[], axis: number, r: Float64Array, nodal: Float64Array): void {
  for (const load of loads) if (load.axis === axis) addScaled(nodal, dot(load.thickness, r), load.plane);
}

/** Adds to `coefficients` the loads' work on the in-plane function v times each thickness basis function. */
export function addThicknessLoad(
  loads: LoadTerm[],
  axis: number,
  v: Float64Array,
  coefficients: Float64Array,
): void {
  for (const load of loads)
    if (load.axis === axis) addScaled(coefficients, dot(load.plane, v), load.thickness);
}
