// The stress is M (ε(u) + e). The initial strain e is minus the free strain of heat and moisture, or the elastic strain of a panel's state.
import type { Path } from '../../base/fault';
import { type Case, type Climate, intensityAt, isClimate, type Load, type Ply } from '../../case/case';
import { Taper } from '../../geometry/extent';
import type { Point } from '../../geometry/quadMesh';
import { heap, kernels } from '../../linalg/heap';
import type { HeapMatrix } from '../../linalg/matrices';
import { addScaled, dot, peak, scaled, sum } from '../../linalg/vectors';
import { separate } from '../../numerics/separate';
import { applied, appliedTransposed, tiltRotation } from '../../numerics/tensor';
import { areaPoints } from '../../plane/integrate';
import type { PlaneNodes } from '../../plane/nodes';
import { VALUE } from '../../plane/operators';
import { strainAt } from '../../section/laminate';
import { panelPlies, panelState } from '../../section/panel';
import { freeStrain } from '../../section/stiffness';
import type { ThicknessPoint, ThicknessSpace } from '../../section/thicknessSpace';
import type { OfHeight } from '../form/form';
import type { Batch, Formed } from './batches';
import { type DiscreteForm, discretiseForm, integrateChannel } from './discreteForm';
import type { Discretisation } from './discretisation';
import { armsOf } from './dofMap';
import { heightsFor, type LoadTerm } from './loads';
import { PointwisePiece } from './pointwise';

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

/** On a part of one stack, the heat of a larger panel is in that panel's state. */
function heating({ zoning }: Case, loads: Load[]): (Load & { kind: Climate })[] {
  return loads.filter(isClimate).filter(({ inPanel, vector }) => (!inPanel || zoning) && vector[0]);
}

/** Those of heat and moisture. They are interpolated at the nodes, as the change of thickness that they cause is. */
export function climateStrains(
  problem: Case,
  loads: Load[],
  { x, y }: PlaneNodes,
  heights: { ply: Ply; z: number }[],
): InitialStrain[] {
  return heating(problem, loads).flatMap(({ kind, vector: [change] }) => {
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

/**
 * The strain of a larger panel. Where the stack varies, that is the strain in the plane alone, and the solver finds the change
 * of thickness. On a part of one stack it is the elastic strain, which is in equilibrium and so is no load.
 */
export function panelStrain(problem: Case, loads: Load[]): OfHeight<Float64Array> | undefined {
  const state = panelState(panelPlies(problem), loads);
  return state && (problem.zoning ? (_, z) => strainAt(state.deformation, z) : state.elastic);
}

/** An initial strain, and its part that is free expansion. Both are in the part's axes. They may be shared, and must not be changed. */
type RampStrains = Record<'initial' | 'free', Float64Array>;

/** Returns a function that gives them at a point of a ramp. It is quickest if it is asked for one ply of one point after the other. */
export function strainsOnRamp(
  problem: Case,
  loads: Load[],
): ((taper: Taper, at: Point, ply: Ply, z: number) => RampStrains) | undefined {
  const [climate, ofPanel] = [heating(problem, loads), panelStrain(problem, loads)];
  if (climate.length === 0 && !ofPanel) return undefined;
  const variesWithZ = !!ofPanel || climate.some(({ vector }) => vector[0]!.variesWithZ);
  const knownUnits = new Map<Ply, Float64Array[]>();
  const unitsAt = (ply: Ply, z: number): Float64Array[] => {
    if (ply.material.graded || !knownUnits.has(ply))
      knownUnits.set(
        ply,
        climate.map(({ kind }) => freeStrain(ply, z, kind)),
      );
    return knownUnits.get(ply)!;
  };
  let tilt: { slope: Point; turn?: Float64Array } = { slope: [0, 0] };
  let last: { taper: Taper; ply: Ply; strains: RampStrains } | undefined;
  return (taper, at, ply, z) => {
    const isSamePly = last?.taper === taper && last.ply === ply;
    if (isSamePly && !variesWithZ && !ply.material.graded) return last!.strains;
    const [height, slope, units] = [taper.height(z), taper.slope(ply.bottom), unitsAt(ply, z)];
    const inPly = new Float64Array(6);
    for (let k = 0; k < climate.length; k++)
      addScaled(inPly, intensityAt(climate[k].vector[0]!, at[0], at[1], height), units[k]);
    if (slope[0] !== tilt.slope[0] || slope[1] !== tilt.slope[1])
      tilt = { slope, turn: slope[0] || slope[1] ? tiltRotation(slope) : undefined };
    const free = tilt.turn ? appliedTransposed(tilt.turn, inPly) : inPly;
    const initial = addScaled(ofPanel?.(ply, height) ?? new Float64Array(6), -1, free);
    last = { taper, ply, strains: { free, initial } };
    return last.strains;
  };
}

/** What the initial strains of some loads do, if there are any. For the `energy`, that of a panel's state counts on any part. */
export function initialStrainLoad(
  problem: Case,
  on: Discretisation,
  { source }: DiscreteForm,
  loads: Load[],
  isForEnergy = false,
): StrainLoad | undefined {
  const ofPanel = problem.zoning || isForEnergy ? panelStrain(problem, loads) : undefined;
  if (heating(problem, loads).length === 0 && !ofPanel) return undefined;
  const parts = armsOf(on).map((arm): StrainLoad => {
    const { heights, unresolved } = climateHeights(loads, on.nodes, arm.space);
    const form = discretiseForm(
      source.filter((piece) => piece.isStress && (piece.arm ?? arm) === arm),
      on,
      () => heights,
    );
    const panel = ofPanel
      ? [{ plane: on.nodes.x.map(() => 1), strains: heights.map(({ ply, z }) => ofPanel(ply, z)) }]
      : [];
    const load =
      arm.wedges.length > 0
        ? rampLoad({ ...on, form }, strainsOnRamp(problem, loads)!)
        : strainLoad(on, form, [...climateStrains(problem, loads, on.nodes, heights), ...panel]);
    return { ...load, terms: load.terms.map((term) => ({ ...term, unresolved })) };
  });
  return {
    terms: parts.flatMap(({ terms }) => terms),
    energy: sum(parts.map(({ energy }) => energy)),
    lockedStress: Math.max(...parts.map(({ lockedStress }) => lockedStress)),
  };
}

type StrainsOnRamp = NonNullable<ReturnType<typeof strainsOnRamp>>;

/** Adds the initial strains to the table of a batch, for a form that has one piece. Returns the largest stress that they would cause by themselves. */
export function addInitialStrains(
  { form, nodes }: Formed,
  table: HeapMatrix,
  batch: Batch,
  strainsAt: StrainsOnRamp,
): number {
  const [[{ points: heights, ramp, moduli }], points] = [form.pieces, areaPoints(nodes.grid)];
  const first = batch.first * nodes.perElement;
  let largest = 0;
  for (let k = 0, rank = ramp!.points.indexOf(first); k < batch.points; k++) {
    const [{ x, y, weight }, taper] = [points[first + k], ramp!.tapers[rank + k]];
    const [at, root]: [Point, number] = [[x, y], Math.sqrt(weight)];
    for (let q = 0, to = table.at + k; q < heights.length; q++) {
      const { initial } = strainsAt(taper, at, heights[q].ply, heights[q].z);
      for (let a = 0; a < 6; a++, to += table.stride) heap.words[to] += root * initial[a];
      if (k === 0) largest = Math.max(largest, Math.abs(peak(applied(moduli[q], initial))));
    }
  }
  return largest;
}

function rampLoad(model: Formed, strainsAt: StrainsOnRamp): StrainLoad {
  let lockedStress = 0;
  const load = heap.scoped(() =>
    new PointwisePiece(model, 0).loadOf((table, batch) => {
      kernels.clear(table.rows * table.stride, table.at);
      lockedStress = Math.max(lockedStress, addInitialStrains(model, table, batch, strainsAt));
    }),
  );
  return { ...load, lockedStress };
}

function strainLoad(
  discretisation: Discretisation,
  form: DiscreteForm,
  initial: InitialStrain[],
): StrainLoad {
  const load: StrainLoad = { terms: [], energy: 0, lockedStress: 0 };
  for (const { plane, strains } of initial) {
    let largest = 0;
    form.pieces.forEach((piece, index) => {
      const [{ points, moduli, planeWeights }, { entries }] = [piece, form.source[index]];
      const stresses = moduli.map((matrix, q) =>
        applied(matrix, strains[q]).map((stress, a) => (a in entries ? stress : 0)),
      );
      const byOperator = new Map<number, Float64Array>();
      const integralOf = (operator: number): Float64Array =>
        byOperator.get(operator) ??
        byOperator
          .set(operator, operatorIntegral(discretisation, operator, plane, planeWeights))
          .get(operator)!;
      for (const channel of piece.channels.map((k) => form.channels[k])) {
        const { entry, axis, operator } = channel;
        if (stresses.every((stress) => stress[entry] === 0)) continue;
        const thickness = integrateChannel(
          discretisation.space,
          piece,
          channel,
          Float64Array.from(stresses, (stress) => -stress[entry]),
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
