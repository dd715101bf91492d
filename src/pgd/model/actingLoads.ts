// Each load as the tractions, forces and body forces that it represents.
import { CaseError } from '../../base/fault';
import { inLocalAxes } from '../../case/axes';
import type { Case, Distribution, Load, Ply } from '../../case/case';
import type { Point } from '../../geometry/quadMesh';
import { dot } from '../../geometry/vector';
import { sum } from '../../linalg/vectors';
import { IN_PLANE, X, XX, XY, Y, YY, Z } from '../../numerics/tensor';
import { loadPoints } from '../../plane/integrate';
import type { PlaneNodes } from '../../plane/nodes';
import { antiderivative, flexibility, planeStressOf, strainAt } from '../../section/laminate';
import { panelState } from '../../section/panel';
import { densityAt } from '../../section/stiffness';
import { onOutline } from './bentLoads';

/** It is in the local axes, and per area or volume of the flat outline. With a `zone`, it acts only in the elements there. */
export type ActingLoad = Load & {
  kind: 'traction' | 'force' | 'body' | 'edge';
  zone?: (x: number, y: number) => boolean;
};

type OnEdge = Extract<Load, { edge: string }>;

/** A strip can stretch, shear and bend along x, and do nothing along y. */
const OF_STRIP = [0, 2, 3];

/**
 * Heat and moisture are not among them: they act as initial strains. The solver finds the part's difference from a panel's
 * state, whose stress the `holes` must shed. To find the whole, the `outer` edges must carry that stress.
 */
export function actingLoads(
  problem: Case,
  loads: Load[],
  nodes: PlaneNodes,
  rim: 'holes' | 'outer' = 'holes',
): ActingLoad[] {
  const acting = loads.flatMap((given): ActingLoad[] => {
    const load = inLocalAxes(given, problem.geometry.bends);
    switch (load.kind) {
      case 'temperature':
      case 'moisture':
      case 'running':
        return [];
      case 'gravity':
        return onOutline({ ...load, kind: 'body', profile: densityAt }, problem);
      case 'edge force':
      case 'edge moment':
        return asLaminateCarries(problem, load, nodes);
      case 'edge pressure':
        return load.vector[0] ? onOutline(pressureOn(load, load.vector[0]), problem, true) : [];
      case 'bearing':
        return load.vector[0] ? [pressureOn(load, pinPressure(problem, load, nodes))] : [];
      default:
        return onOutline(load, problem);
    }
  });
  const state = panelState(problem.plies, loads);
  if (!state) return acting;
  const stress = (ply: Ply, z: number): Float64Array => planeStressOf(ply, z, state.elastic(ply, z));
  return [...acting, ...tractionsOf({ rim, path: loads[0].path }, stress, () => (rim === 'holes' ? -1 : 1))];
}

/** A function of an edge's normal and its place. It is as smooth as the edge, so its integral needs no search. */
function ofNormal(value: (normal: Point, at: Point) => number, path: Load['path']): Distribution {
  return { at: (x, y, _z, normal) => value(normal!, [x, y]), variesInPlane: false, variesWithZ: false, path };
}

/** The traction σ · n of a stress through the stack, times an amount. */
function tractionsOf(
  place: Pick<Load & { kind: 'edge' }, 'edge' | 'rim' | 'path'>,
  stress: (ply: Ply, z: number) => Float64Array,
  amount: (normal: Point, at: Point) => number,
): ActingLoad[] {
  const along = (axis: number): Distribution =>
    ofNormal((normal, at) => amount(normal, at) * normal[axis], place.path);
  const vectors = { [XX]: [along(X)], [YY]: [undefined, along(Y)], [XY]: [along(Y), along(X)] };
  return IN_PLANE.map((a) => ({
    kind: 'edge',
    ...place,
    vector: vectors[a],
    profile: (ply, z) => stress(ply, z)[a],
  }));
}

/**
 * A total force or moment, with the ply stresses of a section that carries it and nothing else. A force across the plate
 * has the shear stress that balances a growing moment, τ = -∫ σ_nn dz.
 */
function asLaminateCarries(
  { plies }: Case,
  { kind, edge, vector, path }: OnEdge,
  nodes: PlaneNodes,
): ActingLoad[] {
  const length = sum(loadPoints(nodes.grid, nodes.edges.get(edge) ?? []).points.map(({ weight }) => weight));
  // A force in the global axes has other local parts at each place.
  const [x, y, z] = [X, Y, Z].map(
    (axis) =>
      (at: Point): number =>
        (vector[axis]?.at(...at, 0) ?? 0) / length,
  );
  const acts = (axis: number): boolean =>
    !!vector[axis] && (vector[axis].variesInPlane || vector[axis].at(0, 0, 0) !== 0);
  const compliance = flexibility(plies, nodes.grid.dimension === 1 ? OF_STRIP : undefined);
  const under =
    (resultant: number) =>
    (ply: Ply, height: number): Float64Array =>
      planeStressOf(ply, height, strainAt(compliance.subarray(6 * resultant, 6 * resultant + 6), height));
  // n ⊗ n as xx, yy, xy.
  const squared = ([nx, ny]: Point): number[] => [nx * nx, ny * ny, nx * ny];
  // N = q ⊗ n + n ⊗ q - (q · n) n ⊗ n has N · n = q, and nothing along the edge.
  const membrane = (n: Point, q: Point, k: number): number =>
    [2 * q[0] * n[0], 2 * q[1] * n[1], q[0] * n[1] + q[1] * n[0]][k] - dot(q, n) * squared(n)[k];

  return [0, 1, 2].flatMap((k): ActingLoad[] => {
    if (kind === 'edge moment')
      return tractionsOf({ edge, path }, under(3 + k), (n, at) => x(at) * squared(n)[k]);
    const across = IN_PLANE.map((a, i): ActingLoad => ({
      kind: 'edge',
      edge,
      path,
      vector: [
        undefined,
        undefined,
        ofNormal((n, at) => -z(at) * squared(n)[k] * squared(n)[i] * (a === XY ? 2 : 1), path),
      ],
      profile: antiderivative(plies, (ply, height) => under(3 + k)(ply, height)[a]),
    }));
    return [
      ...(acts(X) || acts(Y)
        ? tractionsOf({ edge, path }, under(k), (n, at) => membrane(n, [x(at), y(at)], k))
        : []),
      ...(acts(Z) ? across : []),
    ];
  });
}

function pressureOn({ edge, path }: OnEdge, pressure: Distribution): ActingLoad {
  const { at, bounds, variesInPlane, variesWithZ } = pressure;
  const along = (axis: number): Distribution => ({
    at: (x, y, z, normal) => -at(x, y, z, normal) * normal![axis],
    // These are used only to find where the pressure varies.
    bounds,
    variesInPlane,
    variesWithZ,
    path: pressure.path,
  });
  return { kind: 'edge', edge, vector: [along(X), along(Y)], path };
}

function pinPressure(
  { thickness }: Case,
  { edge, direction, vector, path }: Load & { kind: 'bearing' },
  nodes: PlaneNodes,
): Distribution {
  const cosine = (normal: Point): number => Math.max(0, -dot(normal, direction));
  const { points } = loadPoints(nodes.grid, nodes.edges.get(edge) ?? [], {
    at: (_x, _y, normal) => cosine(normal!),
  });
  const total = [X, Y].map(
    (axis) => -sum(points.map(({ weight, normal }) => weight * cosine(normal!) * normal![axis])),
  );
  const along = dot([total[0], total[1]], direction);
  if (!(along > 0.9999 * Math.hypot(...total)))
    throw new CaseError(
      `A pin bears in a round hole, and "${edge}" is not one. For a total force on it, use force.`,
      path,
    );
  const peak = vector[0]!.at(0, 0, 0) / (along * thickness);
  return { ...ofNormal((normal) => peak * cosine(normal), path), variesInPlane: true };
}
