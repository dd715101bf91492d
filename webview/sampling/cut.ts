import { createLocator, invertMap, type Location } from '../../src/fields/locate';
import type { Point } from '../../src/geometry/quadMesh';
import type { PlaneGrid } from '../../src/fields/solution';
import { boxOf, sizeOf } from './sides';

/** A place on a straight cut. It has no location in a hole or beyond an edge. */
export interface Station {
  distance: number;
  location?: Location;
}

const COARSE_STEPS = 160;
const FINEST = 1e-5;

/** Places on the line through `point`, closing in on every element border so that no sliver is stepped over. */
export function cutThrough(grid: PlaneGrid, point: Point, along: 'x' | 'y'): Station[] {
  const box = boxOf(grid);
  const [[start, end], size] = [box[along], sizeOf(box)];
  const locate = createLocator(grid);
  const stationAt = (distance: number): Station => {
    const [x, y] = along === 'x' ? [distance, point[1]] : [point[0], distance];
    const near = locate(x, y);
    const inside = near && invertMap(grid, near.element, x, y).gap <= 0.1 * FINEST * size;
    return { distance, location: inside ? near : undefined };
  };

  const stations = [stationAt(start)];
  const advance = (from: Station, to: Station): void => {
    if (from.location?.element === to.location?.element || to.distance - from.distance < FINEST * size) {
      stations.push(to);
      return;
    }
    const middle = stationAt((from.distance + to.distance) / 2);
    advance(from, middle);
    advance(middle, to);
  };
  for (let step = 1; step <= COARSE_STEPS; step++) {
    advance(stations.at(-1)!, stationAt(start + ((end - start) * step) / COARSE_STEPS));
  }
  return stations;
}
