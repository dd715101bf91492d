import { GLOBAL_LAYER, GRADING } from '../base/tuning';
import type { Case } from '../case/case';
import { leastThickness } from '../case/sections';
import { gridPoints, hasElement, plyNumber, trueHeight, viewsOf } from '../fields/arms';
import { gridLevels } from '../fields/levels';
import { justInside, mapAt, pointsPerElement } from '../fields/locate';
import { recipe } from '../fields/sample';
import {
  DISPLACEMENTS,
  type Extreme,
  type Fields,
  PLY_STRESSES,
  type PlyStress,
  QUANTITIES,
  type Quantity,
  type Summary,
} from '../fields/solution';
import type { Point } from '../geometry/quadMesh';
import { distance } from '../geometry/vector';
import { heap, kernels } from '../linalg/heap';
import { addAtB, type HeapMatrix, matrixOf, rowOf, zeroMatrix } from '../linalg/matrices';
import { lagrange } from '../numerics/lagrange';
import { lobatto } from '../numerics/quadrature';
import { spanOf } from '../plane/baseMesh';
import { tabulate, tiltStresses } from '../recovery/tabulate';
import { type Site, SitePlan } from '../strength/sites';
import { zoneOf } from '../strength/zone';

type Name = Quantity | PlyStress;
type Place = Omit<Extreme, 'singular' | 'away'>;

const NAMES: Name[] = [...QUANTITIES, ...PLY_STRESSES];

/** The grid point where a quantity, times `sign`, is largest. */
interface Best {
  sign: number;
  value: number;
  point: number;
  height: number;
}

/** With more segments than this, each is thin, and its ends and middle are enough to find the right one. */
const MANY_SEGMENTS = 12;

/**
 * The least and greatest value of each quantity: the best grid point, and then the best place in its element and
 * segment. One within `clearance` of a singularity is flagged, and the peak beyond that distance is found too.
 */
export function findExtremes(fields: Fields, clearance: number): Summary['extremes'] {
  const all = viewsOf(fields).map((view) => extremesIn(view, clearance));
  const entries = NAMES.map((name) => {
    const [min, max] = (['min', 'max'] as const).map((end): Extreme => {
      const furthest = <Peak extends Place>(peaks: Peak[]): Peak | undefined =>
        peaks.toSorted((a, b) => (end === 'min' ? a.value - b.value : b.value - a.value))[0];
      const peaks = all.map((extremes) => extremes[name][end]);
      const first = furthest(peaks)!;
      const clear = peaks.flatMap(({ singular, away, ...place }) =>
        singular ? (away ?? []) : { ...place, distance: clearance },
      );
      return first.singular && clear.length > 0 ? { ...first, away: furthest(clear) } : first;
    });
    return [name, { min, max }];
  });
  return Object.fromEntries(entries) as Summary['extremes'];
}

function extremesIn(fields: Fields, clearance: number): Summary['extremes'] {
  const { plane, thickness } = fields;
  const zone = zoneOf({ singularities: fields.singularities }, clearance);
  const heights = [...thickness.z.keys()].filter(
    (k) =>
      thickness.ply.length <= MANY_SEGMENTS ||
      [0, thickness.order >> 1, thickness.order].includes(k % (thickness.order + 1)),
  );
  const isCovered = plane.x.map((x, point) =>
    Number(
      hasElement(fields, Math.floor(point / pointsPerElement(plane))) && zone.covers([x, plane.y[point]]),
    ),
  );
  const [inside, outside] = [1, 0].map((wanted) =>
    scan(
      fields,
      heights,
      gridPoints(fields, (point) => isCovered[point] === wanted),
    ),
  );
  // A stress that rises toward a singularity is greatest on the zone's border, where there need be no grid point.
  const sites = new SitePlan({ ...fields, unresolved: undefined }, zone);
  const border = sites.onBorder();
  const onBorder = scan(fields, heights, border);

  const entries = NAMES.map((name, index) => {
    const [min, max] = [0, 1].map((end): Extreme => {
      const [near, far, edge] = [inside, outside, onBorder].map((best) => best[index][end]);
      const place = polish(fields, name, near.value > far.value ? near : far);
      const at: Point = [place.x, place.y];
      // Only a concentrated force makes the displacement unbounded too.
      const singular =
        place.value !== 0 &&
        (name[0] === 's'
          ? zone.covers(at)
          : name === 'uz' &&
            zone.points.some(
              (singularity) =>
                singularity.cause === 'point force' && distance(singularity.at, at) < clearance,
            ));
      if (!singular || Math.max(far.value, edge.value) === -Infinity) return { ...place, singular };
      const asFound = ({ sign, value, height }: Best, [x, y]: Point): Place => ({
        value: sign * value + 0,
        x,
        y,
        z: trueHeight(fields, [x, y], thickness.z[height]),
        ply: plyNumber(fields, thickness.ply[Math.floor(height / (thickness.order + 1))]),
      });
      const polished = far.value > edge.value ? polish(fields, name, far) : undefined;
      const away = !polished
        ? asFound(edge, border[edge.point].at)
        : zone.covers([polished.x, polished.y])
          ? asFound(far, [plane.x[far.point], plane.y[far.point]])
          : polished;
      return { ...place, singular, away: { ...away, distance: clearance } };
    });
    return [name, { min, max }];
  });
  return Object.fromEntries(entries) as Summary['extremes'];
}

/** For each name, the least and the greatest at some places. */
function scan(fields: Fields, heights: number[], places: number[] | Site[]): Best[][] {
  const best = NAMES.map(() =>
    [-1, 1].map((sign): Best => ({ sign, value: -Infinity, point: 0, height: 0 })),
  );
  const recipes = fields.plies.map(({ angle }) =>
    NAMES.map((name) =>
      recipe(name, angle).map(([part, weight]) => ({ part: QUANTITIES.indexOf(part), weight })),
    ),
  );
  const levels = gridLevels(fields.thickness).filter((_, point) => heights.includes(point));
  const rowsOfPlies = fields.plies.map((_, plyIndex) => ({
    ply: plyIndex,
    first: levels.findIndex((level) => level.ply === plyIndex),
    count: levels.filter((level) => level.ply === plyIndex).length,
  }));
  tabulate(fields, QUANTITIES, levels, places, (tables, first) => {
    const count = tables[0].columns;
    const mixed = heap.allocate(heights.length * count);
    NAMES.forEach((_, index) => {
      if (index === QUANTITIES.length && fields.place?.wedges.length) {
        const points = places
          .slice(first, first + count)
          .map((place) => (typeof place === 'number' ? justInside(fields.plane, place) : place.at));
        tiltStresses(fields, levels, tables.slice(DISPLACEMENTS.length), points);
      }
      const values = index < QUANTITIES.length ? tables[index].at : mixed;
      if (values === mixed) kernels.clear(heights.length * count, mixed);
      for (const { ply: plyIndex, first: row, count: rows } of values === mixed ? rowsOfPlies : [])
        for (const { part, weight } of recipes[plyIndex][index])
          kernels.addScaled(rows * count, weight, tables[part].at + row * count, mixed + row * count);
      for (const found of best[index]) {
        const k = kernels.greatestAbove(heights.length, count, values, count, found.sign, found.value);
        if (k < 0) continue;
        const place = places[first + (k % count)];
        found.value = found.sign * heap.words[values + k];
        found.point = typeof place === 'number' ? place : first + (k % count);
        found.height = heights[Math.floor(k / count)];
      }
    });
  });
  return best;
}

const SAMPLES = 32;
const samplings: Float64Array[][] = [];

/** The Lagrange polynomials of an order at evenly spaced points. */
function sampling(order: number): Float64Array[] {
  return (samplings[order] ??= Array.from({ length: SAMPLES + 1 }, (_, k) =>
    lagrange(lobatto(order).points, k / SAMPLES),
  ));
}

const knownValues = new WeakMap<Fields, Map<string, Float64Array>>();

/** A quantity in one element and segment, with a row for each height. Many extremes lie in the same. */
function valuesIn(fields: Fields, quantity: Quantity, element: number, segment: number): Float64Array {
  const known = knownValues.get(fields) ?? knownValues.set(fields, new Map()).get(fields)!;
  const key = `${quantity} ${element} ${segment}`;
  if (!known.has(key)) {
    const [n, levels] = [pointsPerElement(fields.plane), fields.thickness.order + 1];
    const { planeIndex, profiles } = fields.quantities[quantity];
    const cut = (rows: Float64Array[], cell: number, size: number): HeapMatrix =>
      matrixOf(rows.map((row) => row.subarray(cell * size, (cell + 1) * size)));
    heap.scoped(() => {
      const values = zeroMatrix(levels, n);
      addAtB(
        values,
        cut(profiles, segment, levels),
        cut(
          planeIndex.map((index) => fields.planes[index]),
          element,
          n,
        ),
      );
      known.set(key, heap.copy(values.at, levels * n));
    });
  }
  return known.get(key)!;
}

/** Climbs from a grid point along u, v and z in turn, on the polynomial of its element and segment. */
function polish(fields: Fields, name: Name, { sign, value, point, height }: Best): Place {
  const { plane, thickness } = fields;
  const [n, levels] = [pointsPerElement(plane), thickness.order + 1];
  const [element, segment] = [Math.floor(point / n), Math.floor(height / levels)];
  // The axes of a tilted ply vary in the plane, so its stresses are not polynomials of these.
  const isTilted = !!fields.place?.wedges.length && NAMES.indexOf(name) >= QUANTITIES.length;
  const local = heap.scoped(() => {
    const total = zeroMatrix(levels, n);
    for (const [part, weight] of recipe(name, fields.plies[thickness.ply[segment]].angle))
      kernels.addScaled(
        levels * n,
        sign * weight,
        heap.store(valuesIn(fields, part, element, segment)),
        total.at,
      );
    return Array.from({ length: levels }, (_, l) => rowOf(total, l).slice());
  });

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
  for (const axis of [0, 1, 2].filter((k) => orders[k] > 0 && !isTilted)) {
    const line = new Float64Array(orders[axis] + 1);
    const [alongU, alongV, alongZ] = weights.map((axisWeights, k) =>
      k === axis ? line.map(() => 1) : axisWeights,
    );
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
    z: trueHeight(fields, [x, y], bottom + at[2] * (top - bottom)),
    ply: plyNumber(fields, thickness.ply[segment]),
  };
}

/** The distance from a singular place at which a peak counts as away from it: that of the boundary layer, if the part has room. */
export function singularClearance(problem: Case): number {
  const [thickness, { geometry }] = [leastThickness(problem), problem];
  return Math.max(thickness / 2, Math.min(GRADING * GLOBAL_LAYER * thickness, spanOf(geometry) / 8));
}
