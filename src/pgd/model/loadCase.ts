import { alongAxes, type Case } from '../../case/case';
import type { Loading } from '../../case/loadings';
import { lobatto } from '../../numerics/quadrature';
import { separate } from '../../numerics/separate';
import type { PlaneNodes } from '../../plane/nodes';
import { type ActingLoad, actingLoads } from './actingLoads';
import type { DiscreteForm } from './discreteForm';
import type { Discretisation } from './discretisation';
import { climateHeights, climateStrains, type StrainLoad, strainLoad } from './initialStrains';
import { type LoadTerm, separateLoads } from './loads';
import { relief } from './rigidMotions';
import { spreadForces } from './spreadForces';

/** One product of the prescribed displacements: ux, uy and uz at each restraint, times a thickness function, or the constant. */
export interface Lift {
  values: Float64Array;
  thickness?: Float64Array;
}

/** The right-hand side of one loading. None of it lives on the heap. */
export interface LoadCase {
  loading: Loading;
  /** The loads as they act on this mesh. */
  loads: ActingLoad[];
  /** Their work in separated form, with that of heat and moisture. */
  terms: LoadTerm[];
  heat?: StrainLoad;
  lifts: Lift[];
}

/** A mesh in the plane may serve several through the thickness. */
const acting = new WeakMap<PlaneNodes, WeakMap<Loading, ActingLoad[]>>();

export function loadCaseOn(
  problem: Case,
  discretisation: Discretisation,
  form: DiscreteForm,
  loading: Loading,
): LoadCase {
  const { nodes, space, motions } = discretisation;
  const known = acting.get(nodes) ?? acting.set(nodes, new WeakMap()).get(nodes)!;
  if (!known.has(loading))
    known.set(loading, spreadForces(problem, actingLoads(problem, loading.loads, nodes), nodes));
  const loads = known.get(loading)!;
  const { heights, unresolved } = climateHeights(loading.loads, nodes, space);
  const initial = climateStrains(loading.loads, nodes, heights);
  const heat = initial.length > 0 ? strainLoad(discretisation, form, initial, heights) : undefined;
  const applied = separateLoads(loads, nodes, space);
  const terms = [
    ...applied,
    ...relief(motions, applied, space),
    ...(heat?.terms.map((term) => ({ ...term, unresolved })) ?? []),
  ];
  return { loading, loads, terms, heat, lifts: liftsOf(problem, discretisation, loading.prescribed) };
}

export function variesWithZ({ supports }: Case): boolean {
  return supports.some(
    ({ condition }) =>
      typeof condition === 'object' &&
      alongAxes(condition).some((value) => typeof value === 'object' && value.variesWithZ),
  );
}

function liftsOf(problem: Case, { restraints, space }: Discretisation, amount: number): Lift[] {
  if (amount === 0) return [];
  const valuesAt = (z: number): Float64Array =>
    Float64Array.from(
      restraints.flatMap(({ valueAt }) => valueAt(z)),
      (value) => amount * value,
    );
  if (!variesWithZ(problem)) return [{ values: valuesAt(0) }];
  const heights = space.pointsOf(lobatto(space.order));
  return separate(heights.length, (q) => valuesAt(heights[q].z)).map(({ byRow, byColumn }) => ({
    values: byColumn,
    thickness: space.interpolate(byRow),
  }));
}
