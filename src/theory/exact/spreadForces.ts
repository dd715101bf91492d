import type { Case, Load, LoadVector } from '../../case/case';
import { pointsPerElement } from '../../fields/locate';
import type { PlaneGrid } from '../../fields/solution';
import { spanOf } from './series';

/** A bell is cut off this many standard deviations from its centre, and its deviation is this fraction of an element. */
const REACH = 5;
const SPREAD = 1 / 3;

/**
 * The case with each force spread into a bell over the elements beside it. A grid cannot hold the unbounded fields
 * under a force itself: its polynomials would ring far from it.
 */
export function spreadForces(source: Case, plane: PlaneGrid): Case {
  const { length, width } = spanOf(source);
  const loads = source.loads.map((load): Load => {
    if (load.kind !== 'force') return load;
    const { face, at, path } = load;
    const [alongX, alongY] = [length, width].map((span, axis) =>
      span === undefined
        ? Infinity
        : Math.min(
            SPREAD * elementWidthAt(plane, axis, at[axis]),
            at[axis] / REACH,
            (span - at[axis]) / REACH,
          ),
    );
    // A force on an edge goes straight into the support.
    if (Math.min(alongX, alongY) <= 0) return load;
    const density = (x: number, y: number): number =>
      bell(x - at[0], alongX) * (width === undefined ? 1 : bell(y - at[1], alongY));
    const vector = load.force.map((force) =>
      force === 0
        ? undefined
        : {
            at: (x: number, y: number) => force * density(x, y),
            variesInPlane: true,
            variesWithZ: false,
            path,
          },
    ) as LoadVector;
    const range = (centre: number, deviation: number): [number, number] => [
      centre - REACH * deviation,
      centre + REACH * deviation,
    ];
    return {
      kind: 'traction',
      face,
      vector,
      patch: { x: range(at[0], alongX), y: range(at[1], alongY) },
      path,
    };
  });
  return { ...source, loads };
}

function bell(offset: number, deviation: number): number {
  return Math.exp(-0.5 * (offset / deviation) ** 2) / (deviation * Math.sqrt(2 * Math.PI));
}

/** The extent along an axis of the widest element that reaches a coordinate. */
function elementWidthAt(plane: PlaneGrid, axis: number, coordinate: number): number {
  const [values, count] = [axis === 0 ? plane.x : plane.y, pointsPerElement(plane)];
  let widest = 0;
  for (let first = 0; first < values.length; first += count) {
    const [low, high] = [values[first], values[first + count - 1]];
    if (Math.abs(2 * coordinate - low - high) <= 1.001 * (high - low)) widest = Math.max(widest, high - low);
  }
  return widest;
}
