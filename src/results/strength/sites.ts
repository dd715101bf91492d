import { gauss } from '../../numerics/quadrature';
import { createLocator, mapAt, pointsPerElement } from '../../plane/locate';
import { type Arc, distanceTo, farApart, line, pointOn, tangentOn } from '../../plane/outline/arc';
import { between, cross, distance, norm, polar, turn } from '../../plane/outline/vector';
import type { Point } from '../../plane/quadMesh';
import { columnAt } from '../sample';
import type { Fields } from '../solution';
import type { Zone } from './zone';

/** A place in the plane where the stress is judged: at the point, or as a mean over a region that starts there. */
export interface Site {
  at: Point;
  averaged: boolean;
  /** As `columnAt` gives it. */
  column: Float64Array;
  /** The sites round it, at `fraction` of the spacing of its kind: where to look for a higher peak. */
  around?: (fraction: number) => Site[];
}

interface Sample {
  at: Point;
  weight: number;
}

/** Sites on each side of an element along a singular line. */
const STATIONS = 4;
const SECTORS = 8;
/** Fractions of the depth and their weights: Gauss's rule in √r, which takes a singularity at r = 0 in its stride. */
const RAY = Array.from(gauss(7).points, (root, k) => ({
  fraction: root ** 2,
  weight: 2 * root * gauss(7).weights[k],
}));
const SPREAD = [-3 / 8, -1 / 8, 1 / 8, 3 / 8];

/** Lays out the sites of one solution. */
export class SitePlan {
  private readonly locate: ReturnType<typeof createLocator>;
  private readonly arcs: Arc[];

  constructor(
    private readonly fields: Fields,
    private readonly zone: Zone,
  ) {
    this.locate = createLocator(fields.plane);
    this.arcs = zone.lines.flat();
  }

  /** The site at a point of the plane grid, unless that is in the zone. */
  onGrid(point: number): Site | undefined {
    const { plane, planes } = this.fields;
    const at: Point = [plane.x[point], plane.y[point]];
    if (this.zone.covers(at)) return undefined;
    const count = pointsPerElement(plane);
    const first = point - (point % count);
    const diagonal = Math.hypot(
      plane.x[first + count - 1] - plane.x[first],
      plane.y[first + count - 1] - plane.y[first],
    );
    const column = new Float64Array(planes.length);
    for (let k = 0; k < planes.length; k++) column[k] = planes[k][point];
    return this.pointSite(at, column, diagonal / plane.order);
  }

  /** The sites that stand in for the zone. */
  inZone(): Site[] {
    const { lines, points, depth } = this.zone;
    const taken = new Set<string>();
    const alongLines = lines.flatMap((chain) =>
      Array.from({ length: STATIONS + 1 }, (_, k) => k / STATIONS).flatMap((t) => {
        const { at, heading } = stationOn(chain, t);
        const key = [at[0] / depth, at[1] / depth, Math.abs(Math.sin(heading))]
          .map((value) => Math.round(2 * value))
          .join();
        if (taken.has(key)) return [];
        taken.add(key);
        return [1, -1].flatMap((side) => this.besideLine(chain, t, side));
      }),
    );
    return [
      ...alongLines,
      ...points.flatMap(({ at, cause }) => this.roundPoint(at, cause === 'point force')),
    ];
  }

  private pointSite(at: Point, column: Float64Array, spacing: number): Site {
    const around = (fraction: number): Site[] =>
      this.directions(8).flatMap((angle) => this.pointSiteAt(polar(at, fraction * spacing, angle), spacing));
    return { at, averaged: false, column, around };
  }

  /** A point just outside the part is drawn back to its edge, so that a search can follow the edge. */
  private pointSiteAt(wanted: Point, spacing: number): Site[] {
    const found = this.find(wanted);
    return !found || this.zone.covers(found.at) ? [] : [this.pointSite(found.at, found.column, spacing)];
  }

  private directions(count: number): number[] {
    return this.fields.plane.dimension === 1
      ? [0, Math.PI]
      : Array.from({ length: count }, (_, k) => (2 * Math.PI * k) / count);
  }

  /** The mean along the normal. Near a corner the normal may run along another singular line, so there it is over a square. */
  private besideLine(chain: Arc[], t: number, side: number): Site[] {
    const { depth } = this.zone;
    const { at, heading } = stationOn(chain, t);
    const normal = heading + (side * Math.PI) / 2;
    if (!this.inside(polar(at, depth / 4, normal))) return [];
    const isAcross = (arc: Arc): boolean =>
      Math.abs(cross(tangentOn(arc, 0.5), polar([0, 0], 1, heading))) > 0.5 * norm(tangentOn(arc, 0.5));
    const isNearCorner = this.arcs.some(
      (arc) => !farApart(arc, line(at, at), depth) && isAcross(arc) && distanceTo(arc, at) < depth / 2,
    );
    const starts = isNearCorner ? SPREAD.map((offset) => polar(at, offset * depth, heading)) : [at];
    const around = (fraction: number): Site[] =>
      [t - fraction / STATIONS, t + fraction / STATIONS].flatMap((next) =>
        next < 0 || next > 1 ? [] : this.besideLine(chain, next, side),
      );
    return this.mean(
      at,
      starts.flatMap((start) => this.ray(start, normal)),
    ).map((site) => ({ ...site, around }));
  }

  /** The mean along the rays of each sector; under a force on a plate, where that has no bound, over the whole disc. */
  private roundPoint(at: Point, isForce: boolean): Site[] {
    const { depth } = this.zone;
    const isStrip = this.fields.plane.dimension === 1;
    const sectors = this.directions(SECTORS).map((angle) =>
      (isStrip ? [0] : SPREAD).flatMap((offset) => this.ray(at, angle + (offset * 2 * Math.PI) / SECTORS)),
    );
    if (isStrip || !isForce) {
      const inPart = this.directions(SECTORS).map((angle) => this.inside(polar(at, depth / 4, angle)));
      return sectors.flatMap((samples, k) => (inPart[k] ? this.mean(at, samples) : []));
    }
    const disc = sectors
      .flat()
      .map((sample) => ({ ...sample, weight: sample.weight * distance(sample.at, at) }));
    const rim = this.directions(2 * SECTORS).flatMap((angle) =>
      this.pointSiteAt(polar(at, depth, angle), depth / 4),
    );
    return [...this.mean(at, disc), ...rim];
  }

  private ray(start: Point, angle: number): Sample[] {
    const end = polar(start, this.zone.depth, angle);
    return RAY.map(({ fraction, weight }) => ({ at: between(start, end, fraction), weight }));
  }

  /** The site with the mean over those of the samples that are in the part, if any are. */
  private mean(at: Point, samples: Sample[]): Site[] {
    const sum = new Float64Array(this.fields.planes.length);
    let total = 0;
    for (const sample of samples) {
      const column = this.inside(sample.at);
      if (!column) continue;
      total += sample.weight;
      for (let k = 0; k < sum.length; k++) sum[k] += sample.weight * column[k];
    }
    return total > 0 ? [{ at, averaged: true, column: sum.map((value) => value / total) }] : [];
  }

  /** The column at a point, unless that is outside the part by more than the elements' curves can account for. */
  private inside(point: Point): Float64Array | undefined {
    const found = this.find(point);
    return found && distance(found.at, point) < this.zone.depth / 20 ? found.column : undefined;
  }

  private find(point: Point): { at: Point; column: Float64Array } | undefined {
    const location = this.locate(...point);
    if (!location) return undefined;
    const [x, y] = mapAt(this.fields.plane, location.element, location.u, location.v);
    return { at: [x, y], column: columnAt(this.fields, location) };
  }
}

/** The point at the fraction t of a chain of like arcs, and the angle of its tangent. */
function stationOn(chain: Arc[], t: number): { at: Point; heading: number } {
  const index = Math.min(chain.length - 1, Math.floor(t * chain.length));
  const along = t * chain.length - index;
  return { at: pointOn(chain[index], along), heading: turn([1, 0], tangentOn(chain[index], along)) };
}
