import { expect, it } from 'vitest';
import { distanceTo, nearestOn, pointOn } from '../../src/geometry/arc';
import { polar } from '../../src/geometry/vector';

const [CENTRE, RADIUS, START] = [[3, -2], 5, 0.7];

it.each([0.01, 1.5, Math.PI, 5, -0.3, -4])(
  'an arc that turns through %d has the points and the distances of its circle',
  (turn) => {
    const at = (t, radius = RADIUS) => polar(CENTRE, radius, START + t * turn);
    const arc = { from: at(0), to: at(1), bend: turn / 2 };
    for (const t of [0.05, 0.5, 0.8]) {
      pointOn(arc, t).forEach((value, axis) => expect(value).toBeCloseTo(at(t)[axis], 10));
      for (const radius of [1, 9]) {
        expect(nearestOn(arc, at(t, radius))).toBeCloseTo(t, 8);
        expect(distanceTo(arc, at(t, radius))).toBeCloseTo(4, 10);
      }
    }
    expect([-0.1, 1.1].map((t) => nearestOn(arc, at(t, 6)))).toEqual([0, 1]);
  },
);
