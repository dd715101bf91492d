import { CaseError, type Path } from '../../base/fault';
import { type Distribution, intensityAt } from '../../case/case';
import { createLocator, shapeValues } from '../../fields/locate';
import { boxAround } from '../../geometry/vector';
import { heap } from '../../linalg/heap';
import { addABt, type HeapMatrix, matrixOf, newMatrix, setProduct } from '../../linalg/matrices';
import { addScaled, dot } from '../../linalg/vectors';
import { gaussPoints, halves, resolve } from '../../numerics/adaptive';
import type { Interval } from '../../numerics/interval';
import { gauss } from '../../numerics/quadrature';
import { separate } from '../../numerics/separate';
import { type Intensity, loadPoints, nodalIntegral, type WeightedPoint } from '../../plane/integrate';
import { type PlaneNodes, rimSides } from '../../plane/nodes';
import type { ThicknessPoint, ThicknessSpace } from '../../section/thicknessSpace';
import type { ActingLoad } from './actingLoads';
import { loadsOnArm, withLosses } from './armLoads';
import type { Discretisation } from './discretisation';
import { fieldsOf, type Term } from './terms';

/** A separated load along one axis: its work on v(x, y) r(z) is (plane · v)(thickness · r). */
export interface LoadTerm {
  axis: number;
  plane: Float64Array;
  thickness: Float64Array;
  /** The load's place in the case, if its formula could not be integrated with confidence. */
  unresolved?: Path;
}

/** A load of which more than this may be missing is reported. */
const NOTABLE_ERROR = 1e-3;

/** Points beyond the order, for a load that has a profile through the stack. */
const PROFILE_POINTS = 8;

/** A mesh in the plane may serve several through the thickness. */
const integrals = new WeakMap<PlaneNodes, Map<Distribution, ReturnType<typeof planeIntegral>>>();

export function separateLoads(
  loads: ActingLoad[],
  on: Pick<Discretisation, 'nodes' | 'space' | 'dofs'>,
): LoadTerm[] {
  if (!on.dofs) return separateOnArm(loads, on.nodes, on.space);
  return on.dofs.arms.flatMap((arm) =>
    loadsOnArm(loads, arm).flatMap((load) =>
      withLosses(load, arm).flatMap(({ load: part, loss }) =>
        separateOnArm([part], on.nodes, arm.space).map((term) => ({
          ...term,
          thickness: arm.loadOnWhole(term.thickness, loss),
        })),
      ),
    ),
  );
}

function separateOnArm(loads: ActingLoad[], nodes: PlaneNodes, space: ThicknessSpace): LoadTerm[] {
  return loads.flatMap((load) => {
    if (load.kind === 'force') return pointForce(load, nodes, space);
    return load.vector.flatMap((distribution, axis) => {
      if (!distribution) return [];
      const across =
        load.kind === 'traction'
          ? { heights: space.onFace(load.face), doubt: 0, peak: space.onFace(load.face)[0].z }
          : heightsFor(distribution, nodes, space, load.profile !== undefined);
      const { heights } = across;
      // Zones may share a distribution.
      const known =
        (load.zone ?? load.place)
          ? new Map()
          : (integrals.get(nodes) ?? integrals.set(nodes, new Map()).get(nodes)!);
      const { planeAt, doubt }: ReturnType<typeof planeIntegral> =
        known.get(distribution) ?? planeIntegral(load, distribution, nodes, across.peak);
      const products = distribution.variesWithZ
        ? separate(heights.length, (q) => planeAt(heights[q].z))
        : [{ byRow: heights.map(() => 1), byColumn: planeAt(0) }];
      if (!distribution.variesWithZ) known.set(distribution, { planeAt: () => products[0].byColumn, doubt });
      const unresolved = doubt + across.doubt > NOTABLE_ERROR ? distribution.path : undefined;
      const profile = load.kind === 'traction' ? undefined : load.profile;
      return products
        .filter(({ byColumn }) => unresolved ?? byColumn.some(Boolean))
        .map(({ byRow, byColumn }) => ({
          axis,
          plane: byColumn,
          thickness: space.integrate(
            heights.map(({ ply, z }, q) => byRow[q] * (profile?.(ply, z) ?? 1)),
            false,
            heights,
          ),
          unresolved,
        }));
    });
  });
}

/** Gives ∫ N f over the plane, or along the edge, at any height. Its points resolve f at the height `z`. */
export function planeIntegral(
  load: ActingLoad,
  distribution: Distribution,
  nodes: PlaneNodes,
  z: number,
): { planeAt: (z: number) => Float64Array; doubt: number } {
  const { bounds, variesInPlane, guide: at = distribution.at } = distribution;
  const where =
    load.kind === 'edge'
      ? load.rim
        ? rimSides(nodes, load.rim)
        : (nodes.edges.get(load.edge!) ?? [])
      : load.kind === 'traction'
        ? load.patch
        : undefined;
  const intensity: Intensity = {
    at: (x, y, normal) => at(x, y, z, normal),
    bounds: bounds && ((x, y) => bounds(x, y, [z, z])),
  };
  const { points, doubt } = loadPoints(nodes.grid, where, variesInPlane ? intensity : undefined);
  const isIn = nodes.mesh.cells.map(
    ({ map, section }) =>
      section === (load.place?.section ?? section) && (load.zone?.(...map(0.5, 0.5)) ?? true),
  );
  const loaded = points.filter(({ element }) => isIn[element]);
  const planeAt = (height: number): Float64Array =>
    nodalIntegral(
      nodes,
      loaded,
      loaded.map(({ x, y, normal }) => intensityAt(distribution, x, y, height, normal)),
    );
  return { planeAt, doubt };
}

/** A rule through the thickness that resolves a load's bounds over the whole plane, and where those are widest. */
export function heightsFor(
  { bounds, variesWithZ }: Distribution,
  nodes: PlaneNodes,
  space: ThicknessSpace,
  hasProfile = false,
): { heights: ThicknessPoint[]; doubt: number; peak: number } {
  if (!bounds || !variesWithZ)
    return {
      heights: hasProfile ? space.pointsOf(gauss(space.order + PROFILE_POINTS)) : space.points,
      doubt: 0,
      peak: space.z[0],
    };
  const box = boxAround(Array.from(nodes.x, (x, k) => [x, nodes.y[k]]));
  const reach = (z: Interval): number =>
    bounds(box.x, box.y, z).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  const pointsIn = ({ segment, s }: { segment: number; s: Interval }): ThicknessPoint[] =>
    gaussPoints(s, space.order + 3).map((point) => space.pointAt(segment, ...point));
  const { resolved, doubt } = resolve(
    space.segments.map((_, segment) => ({ segment, s: [0, 1] as Interval })),
    {
      sample: (region) => ({
        region,
        weights: pointsIn(region).map(({ weight }) => weight),
        values: pointsIn(region).map(({ z }) => Math.abs(reach([z, z]))),
      }),
      split: ({ segment, s }) => halves(s).map((half) => ({ segment, s: half })),
      bounds: ({ segment, s }) => {
        const [low, high] = s.map((end) => space.pointAt(segment, end, 0).z);
        return [Math.abs(reach([low, low])), Math.abs(reach([low, high]))];
      },
    },
  );
  const heights = resolved.flatMap(({ region }) => pointsIn(region));
  const sizes = resolved.flatMap(({ values }) => values);
  return {
    heights,
    doubt,
    peak: heights[sizes.reduce((best, size, k) => (size > sizes[best] ? k : best), 0)].z,
  };
}

function pointForce(
  load: Extract<ActingLoad, { kind: 'force' }>,
  nodes: PlaneNodes,
  space: ThicknessSpace,
): LoadTerm[] {
  const [x, y] = load.at;
  const found = createLocator(nodes.grid)(
    x,
    y,
    load.place && ((element) => nodes.mesh.cells[element].section === load.place!.section),
  );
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

/** Writes the loads' work on each of some known functions of one `side`, times each basis function of the other. */
export function setWork(
  work: HeapMatrix,
  loads: LoadTerm[],
  side: 'plane' | 'thickness',
  known: Float64Array[],
): void {
  heap.scoped(() => {
    const amounts = newMatrix(known.length, loads.length);
    addABt(amounts, matrixOf(known), matrixOf(loads.map((load) => load[side])), false);
    setProduct(
      work,
      amounts,
      matrixOf(loads.map((load) => (side === 'plane' ? load.thickness : load.plane))),
    );
  });
}

/** The loads' work on a displacement. */
export function workOf(loads: LoadTerm[], displacement: Term[]): number {
  let work = 0;
  for (const { term, axis, plane } of displacement.flatMap(fieldsOf))
    for (const load of loads)
      if (load.axis === axis) work += dot(load.plane, plane) * dot(load.thickness, term.thickness);
  return work;
}
