// One local solve of every loading, on a submesh of a global solution.
import {
  FIRST_LOCAL_ERROR,
  GRADING,
  KEPT_FIELDS,
  MOST_LOCAL_FUNCTIONS,
  SCREEN_ACCURACY,
  SCREEN_LAYER,
  THINNING,
} from '../base/tuning';
import { plyThicknessAt } from '../case/sections';
import type { Fields } from '../fields/solution';
import { heap } from '../linalg/heap';
import { LocalSolver } from '../pgd/methods/localSolve';
import { loadedBy } from '../pgd/methods/response';
import { checkLocalSize, sizeOf } from '../pgd/model/memory';
import { loadCaseWithin, submodelOf, transferredTerms } from '../pgd/model/submodel';
import { loadsOfTransferred } from '../pgd/solve/transferredLoads';
import { ignoredLines } from '../plane/singularities';
import type { Submesh } from '../plane/submesh';
import { localStresses } from '../results/fields';
import type { Segment, ThicknessSpace } from '../section/thicknessSpace';
import type { GlobalLevel } from './global';
import { bandDepth, bandMesh, featuresRound, patchMesh, type Spot } from './localMesh';
import { extraOrders, HIGHEST_ORDER, type Located, truncationShare } from './plan';
import { distanceInPlane, strengthLayer } from './probeDistance';
import { finestOf, gradedThickness } from './thicknessPlan';

export interface LocalRequest {
  submesh: Submesh;
  order: number;
  space: ThicknessSpace;
  /** The order in each of its segments, if that is lower in some. */
  thicknessOrders?: number[];
  /** The error that the iteration may leave, relative to the correction. */
  accuracy: number;
  /** 1 for each element whose stresses are not to be read. */
  unresolved?: Uint8Array;
}

/** Calls `read` with a function that gives the stresses of a loading on the submesh. It may be called only until `read` returns. */
export function solveLocally<Result>(
  whole: GlobalLevel,
  request: LocalRequest,
  read: (stressesOf: (loading: number) => Fields) => Result,
): Result {
  const { model, responses, singularities, monitor } = whole;
  const { submesh, order, space, thicknessOrders, accuracy, unresolved } = request;
  checkLocalSize(
    sizeOf(submesh.mesh, order),
    Math.min(space.size, MOST_LOCAL_FUNCTIONS),
    model.memoryLimit - heap.bytesInUse,
  );
  return heap.scoped(() => {
    const submodel = submodelOf(model, submesh, order, space);
    const solver = new LocalSolver(submodel.model, thicknessOrders);
    const ignored = ignoredLines(model.problem, model.nodes);
    const kept = new Map<number, Fields>();
    const stressesOf = (loading: number): Fields => {
      const response = responses[loading];
      const terms = transferredTerms(model, submodel, response.correctedTerms!);
      const loadCase = loadCaseWithin(model, submodel, loadedBy(model, response).loadCase, terms);
      monitor.history = response.history;
      const residual = {
        ...loadCase,
        terms: [...loadCase.terms, ...loadsOfTransferred(submodel.model, terms)],
      };
      const correction =
        response.energy > 0 ? solver.solve(residual, accuracy, response.energy, monitor) : [];
      return {
        ...localStresses({ ...submodel.model, loadCase }, [...terms, ...correction], singularities, ignored),
        unresolved,
      };
    };
    return read((loading) => {
      const fields = kept.get(loading) ?? stressesOf(loading);
      if (kept.size < 2 || (kept.size + 1) * 8 * fields.planes.length * fields.plane.x.length <= KEPT_FIELDS)
        kept.set(loading, fields);
      return fields;
    });
  });
}

/** A rough local solve in all the boundary layers of the global mesh, which tells where the part may fail first. */
export function screenRequest({ model, plan, unresolved }: GlobalLevel): LocalRequest {
  const { features } = plan;
  const { problem, memoryLimit } = model;
  const finest = SCREEN_LAYER * Math.min(...features.map((feature) => strengthLayer(problem, feature)));
  const layerAt = (feature: Located): number => {
    if (!('point' in feature) || feature.cause === 'point force')
      return SCREEN_LAYER * strengthLayer(problem, feature);
    // Two layers meet at a corner, which makes it more singular than an edge.
    const meeting = features.filter((other) => distanceInPlane(other, feature.point) < finest);
    return (
      (SCREEN_LAYER / GRADING ** 1.5) * Math.min(...meeting.map((other) => strengthLayer(problem, other)))
    );
  };
  return {
    submesh: bandMesh(model, features, unresolved!, layerAt),
    space: gradedThickness(problem, () => Math.min(finest, finestOf(plan)), 0, memoryLimit),
    order: 2,
    accuracy: SCREEN_ACCURACY,
  };
}

/** A local solve round some spots. Each level has one order more, thinner layers and a wider patch. */
export function patchRequest(
  { model, plan }: GlobalLevel,
  wanted: Spot[],
  level: number,
  firstOrder: number,
): LocalRequest {
  const { problem, memoryLimit } = model;
  const isStrip = problem.geometry.shape === 'strip';
  const thinning = THINNING ** level;
  // Under a small patch, even the global layers are thinner than a mean needs. A strip is cheap, so it gets one more layer.
  const thinnest = (layer: number): number => Math.min(layer, finestOf(plan) / 2) / thinning;
  const spots = wanted.map((spot) => ({
    ...spot,
    layer: thinnest(spot.layer) / (isStrip ? GRADING : 1),
    length: spot.length / THINNING ** Math.max(0, level - 1),
  }));
  const { unresolved, ...submesh } = patchMesh(
    model,
    plan.features,
    spots,
    bandDepth(
      problem,
      spots.flatMap(({ at }) => featuresRound(problem, plan.features, at)),
    ) *
      (1 + level / 4),
  );
  // The singularity at an interface matters only to the values that are read near it.
  const finestAt = (z: number): number =>
    Math.min(
      finestOf(plan),
      ...spots
        .filter(
          (spot) => Math.abs(spot.z - z) < Math.max(plyThicknessAt(problem, spot.z) * 0.75, 2 * spot.away),
        )
        .map(({ thicknessLayer }) => thinnest(thicknessLayer)),
    );
  const added = level + extraOrders(problem);
  const space = gradedThickness(problem, finestAt, added + 1, memoryLimit);
  // What a higher function adds in one ply dies out within the next.
  const isNear = ({ bottom, top }: Segment): boolean =>
    spots.some(({ z }) => Math.max(bottom - z, z - top) < 0.99 * plyThicknessAt(problem, z));
  const share = Math.min(truncationShare(problem) / thinning, level === 0 ? FIRST_LOCAL_ERROR : Infinity);
  return {
    submesh,
    unresolved,
    order: Math.min(HIGHEST_ORDER, firstOrder + added + (isStrip ? 2 : 0)),
    space,
    thicknessOrders: space.segments.map((segment) => Math.max(1, space.order - (isNear(segment) ? 0 : 2))),
    accuracy: share * Math.min(0.01, problem.solver.tolerance),
  };
}
