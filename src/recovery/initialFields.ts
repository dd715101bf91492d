import { STRESSES } from '../fields/solution';
import { dot, scaled, sum } from '../linalg/vectors';
import { X, Y, Z, ZZ } from '../numerics/tensor';
import { climateStrains } from '../pgd/model/initialStrains';
import type { Model } from '../pgd/model/model';
import { areaPoints, nodalIntegral } from '../plane/integrate';
import { panelDisplacement, panelState } from '../section/panel';
import type { Grids } from './pieceFields';
import { SeparatedSum } from './separatedSum';

/** What a loading holds beside its terms. Strains are in the order of the stresses. */
export interface InitialFields {
  /** The stress is M (ε(u) + this), where u is that of the terms. */
  strains: SeparatedSum[];
  /** What heat and moisture would do to material that nothing holds. */
  free: SeparatedSum[];
  /** Of the panel's state, and the part of its uz that changes the thickness. */
  displacement: SeparatedSum[];
  thickening: SeparatedSum;
}

export function initialFields(
  { problem, loadCase, nodes }: Model,
  { calculus, profiles }: Grids,
): InitialFields {
  const sums = (count: number): SeparatedSum[] => Array.from({ length: count }, () => new SeparatedSum());
  const fields = { strains: sums(6), free: sums(6), displacement: sums(3), thickening: new SeparatedSum() };
  const add = (
    to: SeparatedSum[],
    plane: Parameters<SeparatedSum['add']>[0],
    strains: Float64Array[],
    sign = 1,
  ): void =>
    STRESSES.forEach((_, a) =>
      to[a].add(
        plane,
        Float64Array.from(strains, (strain) => strain[a]),
        sign,
      ),
    );

  for (const { plane, strains } of climateStrains(loadCase.loading.loads, nodes, profiles.points)) {
    const onGrid = calculus.fromNodes(plane);
    add(fields.strains, onGrid, strains);
    add(fields.free, onGrid, strains, -1);
  }
  const state = panelState(problem.plies, loadCase.loading.loads);
  if (!state) return fields;

  const even = calculus.uniform();
  const [elastic, free] = [state.elastic, state.free].map((strain) =>
    profiles.points.map(({ ply, z }) => strain(ply, z)),
  );
  add(fields.strains, even, elastic);
  add(fields.free, even, free);
  const change = profiles.antiderivative(Float64Array.from(elastic, (strain, q) => strain[ZZ] + free[q][ZZ]));
  const mean = profiles.mean(change);
  fields.thickening.add(
    even,
    change.map((value) => value - mean),
  );

  // It turns about the part's centroid, and has no mean deflection.
  const points = areaPoints(nodes.grid);
  const areas = nodalIntegral(
    nodes,
    points,
    points.map(() => 1),
  );
  const shares = scaled(areas, 1 / sum(areas));
  const [x0, y0] = [dot(shares, nodes.x), dot(shares, nodes.y)];
  const moves = Array.from(nodes.x, (x, node) => panelDisplacement(state, x - x0, nodes.y[node] - y0));
  for (const axis of [X, Y, Z]) {
    const [middle, tilt] = (['middle', 'tilt'] as const).map((part) =>
      Float64Array.from(moves, (move) => move[part][axis]),
    );
    const offset = dot(shares, middle);
    fields.displacement[axis].add(calculus.fromNodes(middle.map((value) => value - offset)), profiles.ones());
    if (axis !== Z) fields.displacement[axis].add(calculus.fromNodes(tilt), profiles.grid.z);
  }
  return fields;
}
