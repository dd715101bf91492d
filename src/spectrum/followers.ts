import { type Distribution, intensityAt, type Load } from '../case/case';
import { beyond } from '../geometry/shapes';
import { gauss } from '../numerics/quadrature';
import { separate } from '../numerics/separate';
import { Z } from '../numerics/tensor';
import type { Form } from '../pgd/form/form';
import { edgeFollower, faceFollower } from '../pgd/form/geometric';
import type { Discretisation } from '../pgd/model/discretisation';
import { areaPoints } from '../plane/integrate';
import { MAP_SIZE, mapElement, sideTable } from '../plane/shapeTable';

/** The stiffness of the pressures among some loads, which follow their surfaces. */
export function followerForm(loads: Load[], on: Discretisation): Form {
  return loads.flatMap((load) => {
    if (load.kind === 'edge pressure') return onEdge(load.edge, load.vector[0]!, on);
    if (load.kind !== 'traction' || !load.isPressure || !load.vector[Z]) return [];
    const { face, patch, vector } = load;
    const [{ z }] = on.space.onFace(face);
    const traction = Float64Array.from(areaPoints(on.nodes.grid), ({ x, y }) =>
      patch && beyond(patch, [x, y]) > 0 ? 0 : intensityAt(vector[Z]!, x, y, z),
    );
    return faceFollower(face, traction);
  });
}

function onEdge(name: string, pressure: Distribution, { nodes, space }: Discretisation): Form {
  const { grid, perElement: n } = nodes;
  return [0, 1, 2, 3].flatMap((side) => {
    const table = sideTable(grid, gauss(grid.order + 1), side);
    const normals = [0, 1].map(() => new Float64Array(grid.x.length));
    const points = (nodes.edges.get(name) ?? [])
      .filter((edgeSide) => edgeSide.side === side)
      .flatMap(({ element }) => {
        const maps = mapElement(grid, element, table);
        return Array.from({ length: n }, (_, q) => {
          const map = maps.subarray(MAP_SIZE * q);
          const [x, y] = map.subarray(2 + 2 * (side % 2));
          const [k, scale] = [element * n + q, (side < 2 ? 1 : -1) / Math.hypot(x, y)];
          [normals[0][k], normals[1][k]] = [scale * y, -scale * x];
          return { k, x: map[0], y: map[1] };
        });
      });
    const sheet = (q: number): Float64Array => {
      const values = new Float64Array(grid.x.length);
      for (const { k, x, y } of points) values[k] = intensityAt(pressure, x, y, space.z[q]);
      return values;
    };
    return separate(pressure.variesWithZ ? space.z.length : 1, sheet).flatMap(({ byRow, byColumn }) =>
      edgeFollower(
        { name, side },
        { plane: byColumn, profile: (_, z) => byRow[pressure.variesWithZ ? space.z.indexOf(z) : 0] },
        normals,
      ),
    );
  });
}
