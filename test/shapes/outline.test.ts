import { describe, expect, it } from 'vitest';
import { boundingBox, contains, edgeNames, outlineFaults } from '../../src/geometry/outline';

const plate = (...holes) => ({ shape: 'rectangle', length: 100, width: 60, holes });
const polygon = (...coordinates) => ({
  shape: 'polygon',
  points: coordinates.flatMap((x, k) => (k % 2 === 0 ? [[x, coordinates[k + 1]]] : [])),
  holes: [],
});
const round = (x, y, radius) => ({ x, y, radius });
const square = (x, y, side) => ({
  points: polygon(x, y, x + side, y, x + side, y + side, x, y + side).points,
});

describe('outline faults', () => {
  it.each([
    [polygon(0, 0, 2, 2, 2, 0, 0, 2), /crosses itself: sides 1 and 3 meet at \(1, 1\)/, 'points'],
    [polygon(0, 0, 4, 0, 4, 2, 2, 0, 0, 2), /crosses itself.*\(2, 0\)/, 'points'],
    [polygon(0, 0, 1, 0, 1, 0, 0, 1), /points 2 and 3 are both at \(1, 0\)/, 'points'],
    [polygon(0, 0, 1, 0, 2, 0), /doubles back/, 'points'],
    [polygon(0, 0, 1, 0, 0, 0), /three different points/, 'points'],
    [plate(round(50, 10, 10)), /Hole 1 touches or crosses the edge front at \(50, 0\)/, 'holes.0'],
    [plate(round(98, 30, 10)), /the edge right/, 'holes.0'],
    [plate(round(20, 20, 5), round(26, 28, 5)), /Hole 2 touches or overlaps hole 1 at \(23, 24\)/, 'holes.1'],
    [plate(round(20, 20, 5), square(22, 22, 10)), /Hole 2 touches or overlaps hole 1/, 'holes.1'],
    [plate(round(200, 20, 5)), /outside the part/, 'holes.0'],
    [plate(round(50, 30, 200)), /larger than the whole part/, 'holes.0'],
    [plate(square(10, 10, 30), round(20, 20, 5)), /Hole 2 lies inside hole 1/, 'holes.1'],
    [plate(round(20, 20, 5), round(20, 20, 9)), /Hole 2 surrounds hole 1/, 'holes.1'],
    [plate(round(20, 20, 5), round(20, 20, 5)), /Hole 2 touches or overlaps hole 1/, 'holes.1'],
    [plate({ points: polygon(1, 1, 3, 3, 3, 1, 1, 3).points }), /Hole 1 crosses itself/, 'holes.0.points'],
    [{ shape: 'disc', radius: 10, holes: [round(3, 4, 5)] }, /the edge outer at \(6, 8\)/, 'holes.0'],
  ])('names fault %# and its place', (geometry, message, path) => {
    const faults = outlineFaults(geometry).map((fault) => [fault.message, fault.path.join('.')]);
    expect(faults).toEqual([[expect.stringMatching(message), `geometry.${path}`]]);
  });

  it('accepts either winding, points in a row, a repeated first point and a thin ligament', () => {
    const sound = [
      polygon(0, 0, 0, 1, 1, 0),
      polygon(0, 0, 1, 0, 2, 0, 1, 1, 0, 0),
      plate(round(50, 10.01, 10)),
    ];
    expect(sound.flatMap(outlineFaults)).toEqual([]);
  });
});

it('counts the edges as inside, and holes and notches as outside', () => {
  const holed = plate(round(50, 30, 10));
  expect(
    [
      [0, 0],
      [100, 30],
      [57.071, 37.071],
      [10, 10],
    ].every(([x, y]) => contains(holed, x, y)),
  ).toBe(true);
  expect(
    [
      [50, 30],
      [57, 37],
      [100.1, 30],
    ].some(([x, y]) => contains(holed, x, y)),
  ).toBe(false);
  const angle = polygon(0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2);
  expect([contains(angle, 0.5, 1), contains(angle, 1.5, 1.5)]).toEqual([true, false]);
  expect([
    contains({ shape: 'strip', length: 2 }, 2, 9),
    contains({ shape: 'strip', length: 2 }, 2.1, 0),
  ]).toEqual([true, false]);
});

it('names the edges and bounds the part', () => {
  expect(edgeNames(plate(square(10, 10, 5), round(50, 30, 5)))).toEqual([
    'left',
    'right',
    'front',
    'back',
    'hole1',
    'hole2',
  ]);
  expect(edgeNames(polygon(0, 0, 0, 1, 1, 0, 0, 0))).toEqual(['edge1', 'edge2', 'edge3']);
  expect(boundingBox(polygon(-1, 0, 0, 3, 2, 1))).toEqual({ x: [-1, 2], y: [0, 3] });
});
