import { GRADING, TRUNCATION_SHARE } from '../base/tuning';
import type { Case } from '../case/case';
import { boundingBox } from '../geometry/outline';
import type { QuadMesh } from '../geometry/quadMesh';
import { baseMesh, isTensor, spanOf, startingSize, tensorMesh } from '../plane/baseMesh';
import { type Feature, findFeatures, verticesOn } from '../plane/features';
import { gradeToward } from '../plane/grade';
import { numberNodes } from '../plane/nodes';
import { responseOf } from '../section/response';
import { defaultAveragingDistance } from '../strength/zone';
import { probeDistance } from './probeDistance';

/** The choices that make a mesh. What the case's `mesh` section gives overrides them. */
export interface Plan {
  features: Feature[];
  /** For each feature, the thickness of the cells that touch it; Infinity for no grading. */
  finest: number[];
  size: number;
  /** The error that leaving out modes may cause. */
  truncation: number;
  /** Left out at first, when they follow from the number of cells. */
  order?: number;
  thicknessOrder?: number;
}

/** Plate theories have no boundary layers, so their plans grade toward points only. */
export function startingPlan(problem: Case, plateTheory: boolean): Plan {
  const size = startingSize(problem);
  const nodes = numberNodes(baseMesh(problem, size), 1);
  const features = findFeatures(problem, nodes);
  const probed = features.map((feature) =>
    plateTheory || !feature.cause || feature.severity === 'force'
      ? Infinity
      : probeDistance(problem, feature, nodes),
  );
  const finest = features.map((feature, k) =>
    plateTheory && 'edge' in feature
      ? Infinity
      : Math.min(
          startingLayer(problem, feature, size),
          feature.cause && !plateTheory
            ? strengthLayer(problem) / (feature.cause === 'corner' ? GRADING ** 2 : 1)
            : Infinity,
          // Rounding to the series of layers may thicken it by √GRADING.
          probed[k] / Math.sqrt(GRADING),
        ),
  );
  const judged = Number.isFinite(strengthLayer(problem)) && features.some(({ cause }) => cause);
  const readsLayer = judged || probed.some(Number.isFinite);
  const share =
    TRUNCATION_SHARE[problem.geometry.shape === 'strip' ? 'strip' : readsLayer ? 'layer' : 'plate'];
  return { features, finest, size, truncation: share * problem.solver.tolerance };
}

/**
 * A constrained edge's boundary layer holds about t / L of the energy, and the part of that which a layer of thickness h
 * misses falls as (h / t)^1.4. This h leaves less than the tolerance. Strips cost so little that they go further.
 */
function constrainedLayer({ geometry, thickness, solver }: Case): number {
  const layer = 4 * thickness * ((solver.tolerance ** 2 * spanOf(geometry)) / thickness) ** 0.7;
  return geometry.shape === 'strip' ? layer / GRADING ** 2 : layer;
}

/** The strength verdict averages stresses over a distance from a singular place, which the cells there must resolve. A corner needs two layers more. */
function strengthLayer({ plies, averagingDistance, geometry }: Case): number {
  if (!plies.some(({ material }) => material.strength ?? material.yield)) return Infinity;
  return Math.max((averagingDistance ?? defaultAveragingDistance({ plies })) / 2, 1e-4 * spanOf(geometry));
}

function startingLayer(problem: Case, feature: Feature, size: number): number {
  const { thickness, plies, geometry, solver } = problem;
  const span = spanOf(geometry);
  switch (feature.severity) {
    case 'mild':
      return geometry.shape === 'strip' && 'edge' in feature
        ? Math.min(size / GRADING, Math.max(thickness / 2, span / 200))
        : Infinity;
    case 'constrained':
      return constrainedLayer(problem);
    case 'free': {
      // Interlaminar stresses at an edge vary over a ply's thickness, whatever their energy.
      const wanted = feature.cause ? Math.max(thickness / plies.length, thickness / 8) : thickness;
      return Math.max(constrainedLayer(problem), Math.min(wanted, size / GRADING));
    }
    case 'corner':
      // The energy that a cell of size h misses falls as h^(2 exponent).
      return (
        size *
        Math.max(1e-5, Math.min(1 / GRADING, 16 * solver.tolerance ** (0.75 / (feature.exponent ?? 0.5))))
      );
    case 'force':
      return Math.min(size / GRADING, Math.max(thickness / 4, solver.tolerance * span));
    case 'patch': {
      const widths =
        'patch' in feature ? [feature.patch.x, feature.patch.y].map(([low, high]) => high - low) : [];
      return Math.min(
        size / GRADING,
        ...widths.map((width) => width / 4),
        Math.max(thickness / 2, span / 100),
      );
    }
  }
}

/** The distances at which a feature's layers end, nearest first. All features share one geometric series of them. */
export function layerDistances(problem: Case, plan: Plan, index: number): number[] {
  const { boundaryLayer, elements } = problem.mesh;
  const feature = plan.features[index];
  if (boundaryLayer) {
    let distance = 0;
    return 'edge' in feature ? boundaryLayer.map((size) => (distance += size * problem.thickness)) : [];
  }
  const anchor = constrainedLayer(problem);
  // An edge's disturbance dies out, so past its reach the cells may jump to their full size.
  const reach = 'edge' in feature && feature.severity !== 'mild' ? responseOf(problem).decayLength : Infinity;
  const room = 0.7 * (elements ? spanOf(problem.geometry) / Math.max(...elements) : plan.size);
  const distances: number[] = [];
  for (let level = Math.round(Math.log(plan.finest[index] / anchor) / Math.log(GRADING)); ; level++) {
    const distance = anchor * GRADING ** level;
    if (!(distance < room)) return distances;
    distances.push(distance);
    if (distance > reach) return distances;
  }
}

export function planMesh(problem: Case, plan: Plan): QuadMesh {
  const { geometry } = problem;
  const span = spanOf(geometry);
  const layers = plan.features.map((_, index) => layerDistances(problem, plan, index));
  if (isTensor(geometry)) {
    const layersAt = (axis: number, at: number): number[] => {
      const here = layers.filter((_, index) =>
        linesOf(problem, plan.features[index])[axis].some((line) => Math.abs(line - at) < 1e-6 * span),
      );
      return [...new Set(here.flat())].sort((a, b) => a - b);
    };
    return tensorMesh(problem, plan.size, layersAt, problem.mesh.elements);
  }
  let mesh = baseMesh(problem, plan.size);
  for (const distance of [...new Set(layers.flat())].sort((a, b) => b - a)) {
    // One feature at a time, so that two edges' layers cross at a corner as rectangles, not as a mitre.
    for (const feature of plan.features.filter((_, index) => layers[index].includes(distance))) {
      mesh = gradeToward(mesh, verticesOn(feature, mesh, span), distance);
    }
  }
  return mesh;
}

/** The values of x, and of y, whose lines pass through a feature of a strip or a rectangle. */
function linesOf({ geometry }: Case, feature: Feature): [number[], number[]] {
  if ('point' in feature) return [[feature.point[0]], [feature.point[1]]];
  if ('patch' in feature) return [feature.patch.x, feature.patch.y];
  const { x, y } = boundingBox(geometry);
  const lines: Record<string, [number[], number[]]> = {
    left: [[0], []],
    right: [[x[1]], []],
    front: [[], [0]],
    back: [[], [y[1]]],
  };
  return lines[feature.edge];
}

/** High order on few cells is cheapest, so the order starts as high as the number of cells allows. */
export function planOrder(problem: Case, plan: Plan, mesh: QuadMesh): number {
  const cells = mesh.cells.length;
  const affordable =
    problem.geometry.shape === 'strip'
      ? cells > 500
        ? 3
        : 6
      : [40, 60, 900, 4000].filter((most) => cells <= most).length + 2;
  const tighter = Math.max(0, Math.round(Math.log10(0.01 / problem.solver.tolerance)));
  return problem.mesh.order ?? plan.order ?? Math.min(HIGHEST_ORDER, affordable + tighter);
}

export const HIGHEST_ORDER = 8;
export const HIGHEST_THICKNESS_ORDER = 10;

/** The mesh that a solve starts from. */
export function previewMesh(problem: Case): QuadMesh {
  return planMesh(problem, startingPlan(problem, false));
}
