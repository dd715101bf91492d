// The stress is M (ε(u) + e). The initial strain e is minus the free strain of heat and moisture, or the elastic strain of a panel's state.
import type { Path } from '../../base/fault';
import { intensityAt, isClimate, type Load, type Ply } from '../../case/case';
import { heap, kernels } from '../../linalg/heap';
import { dot, peak, scaled, sum } from '../../linalg/vectors';
import { separate } from '../../numerics/separate';
import { applied } from '../../numerics/tensor';
import type { PlaneNodes } from '../../plane/nodes';
import { VALUE } from '../../plane/operators';
import { freeStrain } from '../../section/stiffness';
import type { ThicknessPoint, ThicknessSpace } from '../../section/thicknessSpace';
import { type DiscreteForm, discretiseForm } from './discreteForm';
import type { Discretisation } from './discretisation';
import { heightsFor, type LoadTerm } from './loads';

/** One product of it: nodal values, times a strain at each of some heights. */
export interface InitialStrain {
  plane: Float64Array;
  strains: Float64Array[];
}

/** What initial strains do: their load, -∫ ε(v) · M e, and ∫ e · M e. */
export interface StrainLoad {
  terms: LoadTerm[];
  energy: number;
  /** The largest stress that they would cause in a part that could not move. */
  lockedStress: number;
}

const heating = (loads: Load[]): (Load & { kind: 'temperature' | 'moisture' })[] =>
  loads.filter(isClimate).filter(({ inPanel, vector }) => !inPanel && vector[0]);

/** Those of heat and moisture. They are interpolated at the nodes, as the change of thickness that they cause is. */
export function climateStrains(
  loads: Load[],
  { x, y }: PlaneNodes,
  heights: { ply: Ply; z: number }[],
): InitialStrain[] {
  return heating(loads).flatMap(({ kind, vector: [change] }) => {
    const sheet = (z: number): Float64Array => x.map((at, node) => intensityAt(change!, at, y[node], z));
    const products = !change!.variesWithZ
      ? [{ byRow: heights.map(() => 1), byColumn: sheet(0) }]
      : change!.variesInPlane
        ? separate(heights.length, (q) => sheet(heights[q].z))
        : [{ byRow: heights.map(({ z }) => intensityAt(change!, x[0], y[0], z)), byColumn: x.map(() => 1) }];
    return products.map(({ byRow, byColumn }) => ({
      plane: byColumn,
      strains: heights.map(({ ply, z }, q) => scaled(freeStrain(ply, z, kind), -byRow[q])),
    }));
  });
}

/** The rule through the thickness that the sharpest of them needs, and the place of one that no rule resolves. */
export function climateHeights(
  loads: Load[],
  nodes: PlaneNodes,
  space: ThicknessSpace,
): { heights: ThicknessPoint[]; unresolved?: Path } {
  const rules = loads
    .filter(isClimate)
    .flatMap(({ vector: [change] }) =>
      change ? [{ ...heightsFor(change, nodes, space), path: change.path }] : [],
    );
  const heights = rules.reduce(
    (most, rule) => (rule.heights.length > most.length ? rule.heights : most),
    space.points,
  );
  return { heights, unresolved: rules.find(({ doubt }) => doubt > 1e-3)?.path };
}

export function strainLoad(
  discretisation: Discretisation,
  { source }: DiscreteForm,
  initial: InitialStrain[],
  heights: ThicknessPoint[],
): StrainLoad {
  const load: StrainLoad = { terms: [], energy: 0, lockedStress: 0 };
  if (initial.length === 0) return load;
  const form = discretiseForm(
    source.filter(({ isStress }) => isStress),
    discretisation,
    heights,
  );
  for (const { plane, strains } of initial) {
    let largest = 0;
    form.pieces.forEach(({ points, moduli, planeWeights }, piece) => {
      const { entries } = form.source[piece];
      const stresses = moduli.map((matrix, q) =>
        applied(matrix, strains[q]).map((stress, a) => (a in entries ? stress : 0)),
      );
      const byOperator = new Map<number, Float64Array>();
      const integralOf = (operator: number): Float64Array =>
        byOperator.get(operator) ??
        byOperator
          .set(operator, operatorIntegral(discretisation, operator, plane, planeWeights))
          .get(operator)!;
      for (const { entry, axis, operator, derivative, weights } of form.channels.filter(
        (channel) => channel.piece === piece,
      )) {
        if (stresses.every((stress) => stress[entry] === 0)) continue;
        const thickness = discretisation.space.integrate(
          stresses.map((stress, q) => -stress[entry] * (weights?.[q] ?? 1)),
          derivative,
          points,
        );
        load.terms.push({ axis, plane: integralOf(operator), thickness });
      }
      for (const other of initial)
        load.energy +=
          dot(integralOf(VALUE), other.plane) *
          sum(points.map(({ weight }, q) => weight * dot(stresses[q], other.strains[q])));
      largest = stresses.reduce((most, stress) => Math.max(most, Math.abs(peak(stress))), largest);
    });
    load.lockedStress += Math.abs(peak(plane)) * largest;
  }
  return load;
}

/** ∫ (operator N) f for each node, from the nodal values of f, with a weight at each Gauss point if there is one. */
function operatorIntegral(
  { nodes, operators }: Discretisation,
  operator: number,
  values: Float64Array,
  weights?: Float64Array,
): Float64Array {
  const {
    perElement: n,
    count,
    connectivity: { length },
    grid: { elements },
  } = nodes;
  return heap.scoped(() => {
    const [atNodes, atPoints, local, integral] = [length, length, length, count].map((size) =>
      heap.zeros(size),
    );
    kernels.gatherNodes(0, length, operators.connectivity, 1, heap.store(values), count, atNodes, length);
    kernels.toPoints(0, elements, n, operators.table, VALUE * n * n, 1, atNodes, atPoints, length);
    weights?.forEach((weight, k) => (heap.words[atPoints + k] *= weight));
    kernels.fromPoints(0, elements, n, operators.table, operator * n * n, 1, local, atPoints, length);
    kernels.scatterNodes(0, length, operators.connectivity, 1, integral, count, local, length);
    return heap.copy(integral, count);
  });
}
