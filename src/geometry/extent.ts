// Where a layer lies, and the shape that ramps give to the stack.
import { type Arc, nearestOn, pointOn } from './arc';
import { clearance, encloses } from './loops';
import type { Point } from './quadMesh';
import { type Region, toTheRight } from './regions';
import { between, distance, minus, norm } from './vector';

/** A layer has its full thickness in the regions of `within`, or everywhere, apart from those of `outside`. */
export interface Extent {
  within?: Region[];
  outside: Region[];
  ramp?: Ramp;
}

/** The layer thins to nothing over this length from its rim, which has the full layer on its left. */
export interface Ramp {
  length: number;
  rim: Arc[];
}

export type Presence = 'full' | 'ramp' | 'none';

/** A layer that thins, by its heights at full thickness. */
export interface Wedge {
  extent: Extent;
  bottom: number;
  top: number;
}

export function isFull({ within, outside }: Extent, point: Point): boolean {
  const holds = (region: Region): boolean => encloses(region, point);
  return (within?.some(holds) ?? true) && !outside.some(holds);
}

export function presenceAt(extent: Extent, point: Point): Presence {
  if (isFull(extent, point)) return 'full';
  return extent.ramp && clearance(extent.ramp.rim, point) < extent.ramp.length ? 'ramp' : 'none';
}

/** The part of its thickness that a layer has lost, and the gradient that this has on the ramp. */
export interface Thinning {
  amount: number;
  gradient: Point;
}

export function thinningAt(extent: Extent, point: Point): Thinning {
  const { rim, length } = extent.ramp!;
  let nearest: { arc: Arc; t: number; gap: number } | undefined;
  for (const arc of rim) {
    const t = nearestOn(arc, point);
    const gap = distance(pointOn(arc, t), point);
    if (!nearest || gap < nearest.gap) nearest = { arc, t, gap };
  }
  if (!nearest) return { amount: Number(!isFull(extent, point)), gradient: [0, 0] };
  const { arc, t } = nearest;
  const gap = isFull(extent, point) ? 0 : nearest.gap;
  const away = minus(gap > 1e-6 * length ? point : toTheRight(arc, t, length), pointOn(arc, t));
  return { amount: Math.min(1, gap / length), gradient: between([0, 0], away, 1 / (norm(away) * length)) };
}

/** The stack at one point of a ramp. Each method takes a height that the stack has with its wedges at full thickness. */
export class Taper {
  constructor(
    private readonly wedges: Wedge[],
    /** That of each wedge. */
    readonly thinnings: Thinning[],
  ) {}

  static at(wedges: Wedge[], point: Point): Taper {
    const known = new Map<Extent, Thinning>();
    return new Taper(
      wedges,
      wedges.map(
        ({ extent }) => known.get(extent) ?? known.set(extent, thinningAt(extent, point)).get(extent)!,
      ),
    );
  }

  /** The true height. */
  height(z: number): number {
    return this.wedges.reduce((height, wedge, k) => height - this.thinnings[k].amount * depthOf(wedge, z), z);
  }

  /** The height that has some true height. In a wedge of no thickness it is the wedge's bottom. */
  heightBefore(trueHeight: number): number {
    return this.wedges.reduce((z, wedge, k) => {
      const { amount } = this.thinnings[k];
      const thinned = (1 - amount) * (wedge.top - wedge.bottom);
      const part = z <= wedge.bottom ? 0 : z >= wedge.bottom + thinned ? 1 : (z - wedge.bottom) / thinned;
      return z + amount * part * (wedge.top - wedge.bottom);
    }, trueHeight);
  }

  /** The gradient of the true height. */
  slope(z: number): Point {
    const slope: [number, number] = [0, 0];
    for (let k = 0; k < this.wedges.length; k++) {
      const depth = depthOf(this.wedges[k], z);
      slope[0] -= this.thinnings[k].gradient[0] * depth;
      slope[1] -= this.thinnings[k].gradient[1] * depth;
    }
    return slope;
  }

  /** The part of its thickness that a ply has left. */
  scale({ bottom, top }: { bottom: number; top: number }): number {
    const k = this.wedges.findIndex((wedge) => liesInWedge(wedge, (bottom + top) / 2));
    return k < 0 ? 1 : 1 - this.thinnings[k].amount;
  }
}

export function liesInWedge({ bottom, top }: Wedge, z: number): boolean {
  return z > bottom && z < top;
}

/** How much of a wedge lies below a height. */
export function depthOf({ bottom, top }: Wedge, z: number): number {
  return Math.min(top, Math.max(bottom, z)) - bottom;
}
