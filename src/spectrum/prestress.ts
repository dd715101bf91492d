// A solved stress as a few products, and as the geometric stiffness on another mesh.
import { heightsOf } from '../fields/levels';
import { interpolate, levelIn, sheetOf } from '../fields/sample';
import { type Fields, type SeparatedField, type Stress, STRESSES } from '../fields/solution';
import { heap } from '../linalg/heap';
import { addUpperABt, matrixAt, mirrorUpper, rowOf, zeroMatrix } from '../linalg/matrices';
import { addScaled, combine, dot, peak, product, scaled, sum } from '../linalg/vectors';
import { gaussPoints } from '../numerics/adaptive';
import { lagrange } from '../numerics/lagrange';
import { gauss, lobatto } from '../numerics/quadrature';
import { IN_PLANE } from '../numerics/tensor';
import type { Weighted } from '../pgd/form/geometric';
import type { Discretisation } from '../pgd/model/discretisation';
import { MAP_SIZE, mapElement, shapeTable } from '../plane/shapeTable';
import type { ThicknessSpace } from '../section/thicknessSpace';
import { transfer } from './transfer';

/** Σ plane · profile for each stress, on the grids of `fields`. */
export interface Prestress {
  fields: Fields;
  products: { stress: number; plane: Float64Array; profile: Float64Array }[];
}

/** The same at the Gauss points of another mesh. */
export type SampledStress = (Weighted & { stress: number })[];

/** A resultant this small beside the whole stress is round-off. */
const NOISE = 1e-7;

/**
 * Projects each stress on a few in-plane functions: first its force and its moment per width, which are then exact and
 * are all that a thin part feels, then those that hold most of the rest, until `leftOut` of the whole remains.
 */
export function compress(
  fields: Fields,
  stresses: Record<Stress, SeparatedField>,
  { leftOut, products: most }: { leftOut: number; products: number },
): Prestress {
  const heights = heightsOf(fields);
  // In the norm of the energy, a core's small stress counts.
  const weights = heights.map((height, k) => height * fields.compliances[36 * k + 28]);
  const roots = areasOf(fields).map(Math.sqrt);
  const tables = STRESSES.map((name) => new Remainder(stresses[name], fields.planes, roots, weights));
  const whole = sum(tables.map((table) => table.size()));
  const products = tables.flatMap((table, stress) => {
    const own = [
      table.take(heights, NOISE ** 2 * whole),
      table.take(product(heights, fields.thickness.z), (leftOut / 100) ** 2 * whole),
    ];
    while (own.length < most && table.size() > (leftOut ** 2 * whole) / 3)
      own.push(table.take(table.dominant(), 0));
    return own.flatMap((found) => (found ? [{ stress, ...found }] : []));
  });
  return { fields, products };
}

/** The in-plane stresses' means through the thickness, which are all that plate theory takes. */
export function means(fields: Fields, stresses: Record<Stress, SeparatedField>): Prestress {
  const heights = heightsOf(fields);
  const parts = IN_PLANE.flatMap((stress) =>
    [heights.map(() => 1), fields.thickness.z].map((profile) => {
      const test = product(heights, profile);
      const plane = sheetOf(fields, [[stresses[STRESSES[stress]], 1 / dot(test, profile)]], (own) =>
        dot(own, test),
      );
      return { stress, plane, profile, size: Math.abs(peak(plane) * peak(profile)) };
    }),
  );
  const largest = Math.max(...parts.map(({ size }) => size));
  const products = parts.filter(
    ({ size, profile }) => profile !== fields.thickness.z && size > NOISE * largest,
  );
  return { fields, products };
}

/** What is left of one stress, Σ planes[k] · profiles[k], with the Gram matrix of its in-plane functions. */
class Remainder {
  private readonly planes: Float64Array[];
  private readonly profiles: Float64Array[];
  private readonly gram: Float64Array[];

  constructor(
    { planeIndex, profiles }: SeparatedField,
    all: Float64Array[],
    roots: Float64Array,
    private readonly weights: Float64Array,
  ) {
    this.planes = planeIndex.map((index) => all[index]);
    this.profiles = profiles.map((profile) => profile.slice());
    this.gram = heap.scoped(() => {
      const rows = matrixAt(
        heap.storeRows(this.planes.map((plane) => product(plane, roots))),
        profiles.length,
        roots.length,
      );
      const gram = zeroMatrix(rows.rows, rows.rows);
      addUpperABt(gram, rows, rows);
      mirrorUpper(gram);
      return profiles.map((_, k) => rowOf(gram, k).slice());
    });
  }

  /** ∫ σ² */
  size(): number {
    return sum(this.byHeight());
  }

  /** Takes out its part along the in-plane function ∫ σ · test dz, and returns it, unless its size is at most `least`. */
  take(test: Float64Array, least: number): { plane: Float64Array; profile: Float64Array } | undefined {
    if (this.profiles.length === 0) return undefined;
    const { amounts, profile, norm } = this.along(test);
    const largest = dot(
      test,
      test.map((value, k) => value / this.weights[k]),
    );
    if (!(norm > least * largest)) return undefined;
    this.profiles.forEach((own, k) => addScaled(own, -amounts[k], profile));
    return { plane: combine(this.planes, amounts), profile };
  }

  /** The test that finds about its largest part, by a few steps of the power method. */
  dominant(): Float64Array {
    const sizes = this.byHeight();
    const largest = sizes.indexOf(peak(sizes));
    let test: Float64Array = sizes.map((_, k) => Number(k === largest));
    for (let step = 0; step < 3; step++) test = product(this.along(test).profile, this.weights);
    return test;
  }

  private along(test: Float64Array): { amounts: Float64Array; profile: Float64Array; norm: number } {
    const amounts = Float64Array.from(this.profiles, (profile) => dot(profile, test));
    const overlaps = combine(this.gram, amounts);
    const norm = dot(amounts, overlaps);
    return { amounts, norm, profile: scaled(combine(this.profiles, overlaps), 1 / norm) };
  }

  private byHeight(): Float64Array {
    const sizes = new Float64Array(this.weights.length);
    this.gram.forEach((row, k) =>
      addScaled(sizes, 1, product(this.profiles[k], combine(this.profiles, row))),
    );
    return product(sizes, this.weights);
  }
}

/** The area that each point of the plane grid stands for. */
function areasOf({ plane }: Fields): Float64Array {
  const table = shapeTable(plane, lobatto(plane.order));
  let maps: Float64Array;
  return plane.x.map((_, k) => {
    const point = k % table.points;
    if (point === 0) maps = mapElement(plane, k / table.points, table);
    return table.weights[point] * Math.abs(maps[MAP_SIZE * point + 6]);
  });
}

export function sampleOn(
  { fields, products }: Prestress,
  { nodes, space }: Pick<Discretisation, 'nodes' | 'space'>,
): SampledStress {
  const isEven = (plane: Float64Array): boolean =>
    plane.every((value) => Math.abs(value - plane[0]) <= NOISE * Math.abs(plane[0]));
  const moved = products.every(({ plane }) => isEven(plane)) ? undefined : transfer(fields.plane, nodes.grid);
  const project = projection(fields, space);
  return products.map(({ stress, plane, profile }) => {
    const values = project(isEven(plane) ? scaled(profile, plane[0]) : profile);
    return {
      stress,
      plane: isEven(plane) ? undefined : moved!(plane),
      profile: (_, z) => values.get(z)!,
    };
  });
}

/** Returns a function that gives a profile at a space's Gauss points, with the same moments in each of its segments. */
function projection(fields: Fields, space: ThicknessSpace): (profile: Float64Array) => Map<number, number> {
  const { z, order } = fields.thickness;
  const rule = gauss(space.points.length / space.segments.length);
  let from = 0;
  const samples = space.segments.map(({ bottom, top }) => {
    const own = [];
    for (; from < fields.thickness.ply.length; from++) {
      const [low, high] = [z[from * (order + 1)], z[from * (order + 1) + order]];
      if (high <= bottom) continue;
      for (const [at, weight] of gaussPoints([Math.max(low, bottom), Math.min(high, top)], order + 1)) {
        const shares = lagrange(rule.points, (at - bottom) / (top - bottom)).map(
          (value, q) => (value * weight) / (rule.weights[q] * (top - bottom)),
        );
        own.push({ level: levelIn(fields, from, at), shares });
      }
      if (high >= top) break;
    }
    return own;
  });
  return (profile) => {
    const values = samples.flatMap((own) => [
      ...combine(
        own.map(({ shares }) => shares),
        own.map(({ level }) => interpolate(profile, level.segment, level.weights)),
      ),
    ]);
    return new Map(values.map((value, q) => [space.z[q], value]));
  };
}
