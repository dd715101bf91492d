import { mapAt, pointsPerElement } from '../fields/locate';
import { recipe } from '../fields/sample';
import {
  type Extreme,
  type Fields,
  PLY_STRESSES,
  type PlyStress,
  QUANTITIES,
  type Quantity,
  type Summary,
} from '../fields/solution';
import { heap, kernels } from '../linalg/heap';
import { addAtB, matrixAt } from '../linalg/matrices';
import { addScaled } from '../linalg/vectors';
import { lagrange } from '../numerics/lagrange';
import { lobatto } from '../numerics/quadrature';

type Name = Quantity | PlyStress;

/** The grid point where a quantity, times `sign`, is largest. */
interface Best {
  sign: number;
  value: number;
  point: number;
  height: number;
}

/** Points of the plane grid taken at a time. */
const CHUNK = 512;
/** With more segments than this, each is thin, and its ends and middle are enough to find the right one. */
const MANY_SEGMENTS = 12;

/** The least and greatest value of each quantity: the best grid point, and then the best place in its element and segment. */
export function findExtremes(
  fields: Fields,
  isSingular: (x: number, y: number, name: Name) => boolean,
): Summary['extremes'] {
  const { order, z, ply } = fields.thickness;
  const heights = [...z.keys()].filter(
    (k) => ply.length <= MANY_SEGMENTS || [0, order >> 1, order].includes(k % (order + 1)),
  );
  const names: Name[] = [...QUANTITIES, ...PLY_STRESSES];
  const best = names.map(() =>
    [-1, 1].map((sign): Best => ({ sign, value: -Infinity, point: 0, height: 0 })),
  );
  const recipes = fields.plies.map(({ angle }) =>
    names.map((name) =>
      recipe(name, angle).map(([part, weight]) => ({ part: QUANTITIES.indexOf(part), weight })),
    ),
  );

  heap.scoped(() => {
    const profiles = QUANTITIES.map((name) =>
      heap.storeRows(
        fields.quantities[name].profiles.map((profile) => Float64Array.from(heights, (k) => profile[k])),
      ),
    );
    const tables = QUANTITIES.map(() => heap.allocate(heights.length * CHUNK));
    const planes = heap.allocate(fields.planes.length * CHUNK);
    const mixed = heap.allocate(CHUNK);
    for (let first = 0; first < fields.plane.x.length; first += CHUNK) {
      const count = Math.min(CHUNK, fields.plane.x.length - first);
      QUANTITIES.forEach((name, q) => {
        const { planeIndex } = fields.quantities[name];
        planeIndex.forEach((index, k) =>
          heap.words.set(fields.planes[index].subarray(first, first + count), planes + k * count),
        );
        // table = profilesᵀ planes
        heap.words.fill(0, tables[q], tables[q] + heights.length * count);
        addAtB(
          matrixAt(tables[q], heights.length, count),
          matrixAt(profiles[q], planeIndex.length, heights.length),
          matrixAt(planes, planeIndex.length, count),
        );
      });
      heights.forEach((height, row) => {
        recipes[ply[Math.floor(height / (order + 1))]].forEach((parts, index) => {
          let values = tables[parts[0].part] + row * count;
          if (parts.length > 1 || parts[0].weight !== 1) {
            heap.words.fill(0, mixed, mixed + count);
            for (const { part, weight } of parts)
              kernels.addScaled(count, weight, tables[part] + row * count, mixed);
            values = mixed;
          }
          for (const found of best[index]) {
            const k = kernels.greatestAbove(count, values, found.sign, found.value);
            if (k >= 0)
              Object.assign(found, { value: found.sign * heap.words[values + k], point: first + k, height });
          }
        });
      });
    }
  });

  const entries = names.map((name, index) => {
    const [min, max] = best[index].map((found): Extreme => {
      const place = polish(fields, name, found);
      return { ...place, singular: place.value !== 0 && isSingular(place.x, place.y, name) };
    });
    return [name, { min, max }];
  });
  return Object.fromEntries(entries) as Summary['extremes'];
}

const SAMPLES = 32;
const samplings: Float64Array[][] = [];

/** The Lagrange polynomials of an order at evenly spaced points. */
function sampling(order: number): Float64Array[] {
  return (samplings[order] ??= Array.from({ length: SAMPLES + 1 }, (_, k) =>
    lagrange(lobatto(order).points, k / SAMPLES),
  ));
}

/** Climbs from a grid point along u, v and z in turn, on the polynomial of its element and segment. */
function polish(fields: Fields, name: Name, { sign, value, point, height }: Best): Omit<Extreme, 'singular'> {
  const { plane, thickness } = fields;
  const [n, levels] = [pointsPerElement(plane), thickness.order + 1];
  const [element, segment] = [Math.floor(point / n), Math.floor(height / levels)];
  const local = Array.from({ length: levels }, () => new Float64Array(n));
  for (const [part, weight] of recipe(name, fields.plies[thickness.ply[segment]].angle)) {
    const { planeIndex, profiles } = fields.quantities[part];
    profiles.forEach((profile, k) => {
      const values = fields.planes[planeIndex[k]].subarray(element * n, (element + 1) * n);
      for (let l = 0; l < levels; l++)
        addScaled(local[l], sign * weight * profile[segment * levels + l], values);
    });
  }

  const orders = [plane.order, plane.dimension === 2 ? plane.order : 0, thickness.order];
  const start = [
    (point % n) % (plane.order + 1),
    Math.floor((point % n) / (plane.order + 1)),
    height % levels,
  ];
  const at = start.map((index, axis) => (orders[axis] > 0 ? lobatto(orders[axis]).points[index] : 0));
  const weights = start.map((index, axis): Float64Array =>
    new Float64Array(orders[axis] + 1).fill(1, index, index + 1),
  );
  for (const axis of [0, 1, 2].filter((k) => orders[k] > 0)) {
    const line = new Float64Array(orders[axis] + 1);
    const [alongU, alongV, alongZ] = weights.map((own, k) => (k === axis ? line.map(() => 1) : own));
    for (let l = 0; l < levels; l++) {
      for (let j = 0, k = 0; j < alongV.length; j++) {
        for (let i = 0; i < alongU.length; i++)
          line[axis === 0 ? i : axis === 1 ? j : l] += alongU[i] * alongV[j] * alongZ[l] * local[l][k++];
      }
    }
    sampling(orders[axis]).forEach((candidate, k) => {
      let total = 0;
      for (let i = 0; i < line.length; i++) total += line[i] * candidate[i];
      if (total > value + 1e-12 * Math.abs(value))
        [value, at[axis], weights[axis]] = [total, k / SAMPLES, candidate];
    });
  }
  const [x, y] = mapAt(plane, element, at[0], at[1]);
  const [bottom, top] = [thickness.z[segment * levels], thickness.z[(segment + 1) * levels - 1]];
  return {
    value: sign * value + 0,
    x,
    y,
    z: bottom + at[2] * (top - bottom),
    ply: thickness.ply[segment] + 1,
  };
}
