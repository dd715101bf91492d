import { GRADING } from '../base/tuning';
import type { Case } from '../case/case';
import { checkThicknessSize } from '../pgd/model/memory';
import { divide } from '../plane/tensorMesh';
import { type Segment, ThicknessSpace } from '../section/thicknessSpace';
import type { Plan } from './plan';

/**
 * The thickness mesh of a plan. A singular edge is singular where it meets a face or an interface, so thick plies are
 * graded toward both, down to the finest layer in the plane, or to `thickestLayer`.
 */
export function planThickness(
  problem: Case,
  plan: Plan,
  plate = false,
  memoryLimit = Infinity,
  thickestLayer = Infinity,
): ThicknessSpace {
  const { plies, mesh } = problem;
  const sharp = plan.features.flatMap(({ cause, severity }, index) =>
    // A corner is about as singular at every height.
    cause === 'corner'
      ? [Math.max(plan.finest[index], problem.thickness / 8)]
      : cause || severity === 'patch'
        ? [plan.finest[index]]
        : [],
  );
  const layered = mesh.boundaryLayer === undefined || mesh.boundaryLayer.length > 0;
  const finest = layered && !plate ? Math.min(...sharp, thickestLayer) : Infinity;

  checkThicknessSize(
    plies.length * (mesh.thicknessElements ?? 1),
    mesh.thicknessOrder ?? plan.thicknessOrder ?? 2,
    memoryLimit,
  );
  const segments = plies.flatMap(({ bottom, top, material }, ply) => {
    const own = mesh.thicknessElements ? [] : layersIn(top - bottom, finest);
    const stations = [bottom, top].map((at) => ({ at, layers: own }));
    const heights = divide(
      stations,
      0.5,
      () => mesh.thicknessElements ?? (material.graded && plies.length < 8 ? 2 : 1),
    );
    return heights.slice(1).map((end, k): Segment => ({ ply, bottom: heights[k], top: end }));
  });
  // The more segments there are, the less the solution varies across each.
  const starting = [4, 12, 40].filter((most) => (segments.length + 2 * plies.length) / 3 <= most).length + 2;
  const order = mesh.thicknessOrder ?? plan.thicknessOrder ?? starting;
  return new ThicknessSpace(plies, segments, order);
}

/** The depths of the layers at each face of a ply. The last is far enough in to leave the middle smooth. */
function layersIn(ply: number, finest: number): number[] {
  const layers = Array.from({ length: 12 }, (_, level) => finest * GRADING ** level).filter(
    (depth) => depth < ply / 4,
  );
  return layers.length > 0 && layers.at(-1)! < ply / 8 ? [...layers, ply / 4] : layers;
}
