// On a ramp, the displacement of a term is v(x, y) r(x, y, z), where r has the derivative of the term's thickness function in
// every ply, however thin that ply has become. So the function z stays the true height, a rigid motion needs no further
// term, and the part of a function that lies in a vanished ply, or in empty space, has no effect.
import type { Face } from '../case/case';
import { type Section, sectionsOf } from '../case/sections';
import { type Extent, liesInWedge, Taper, type Wedge } from '../geometry/extent';
import { newVector } from '../linalg/vectors';
import { gauss } from '../numerics/quadrature';
import { type Segment, ThicknessSpace } from './thicknessSpace';

/** The thickness space of one arm of a section, and the map from that of the whole stack to it. */
export class ArmSpace {
  /** It has the arm's true heights. On a ramp they are those of the wedges' full thickness, unless a `taper` is given. */
  readonly space: ThicknessSpace;
  /** For each of its segments, the index in the whole space. */
  readonly segments: number[];
  /** For each segment of the whole space, its height in this section as a part of its full height. */
  private readonly scales: Float64Array;
  /** The height of each segment's middle with the wedges at full thickness, unless the segment has vanished. */
  private readonly middles: Float64Array;
  /** The indices of the whole space's jumps that lie below it. */
  private readonly jumps: number[];
  private readonly losses = new Map<Extent, Float64Array>();

  constructor(
    private readonly whole: ThicknessSpace,
    readonly section: Section,
    /** The index of the section, and that of the arm in it. */
    readonly place: { section: number; arm: number },
    private readonly taper?: Taper,
  ) {
    const plies = section.arms[place.arm];
    const inArm = new Map(plies.map(({ index }, k) => [index, k]));
    const vanished = new Set(section.vanished);
    this.jumps = whole.jumps.filter((_, k) => whole.cracks[k] <= plies[0].index);
    let lost = 0;
    this.middles = Float64Array.from(whole.segments, ({ ply, bottom, top }) => {
      if (vanished.has(ply)) lost += top - bottom;
      return vanished.has(ply) ? NaN : (bottom + top) / 2 - lost;
    });
    this.scales = this.middles.map((z) => (Number.isNaN(z) ? 0 : (taper?.scale({ bottom: z, top: z }) ?? 1)));
    this.segments = [...whole.segments.keys()].filter((k) => inArm.has(whole.segments[k].ply));
    const shaped = taper
      ? plies.map((ply) => ({ ...ply, bottom: taper.height(ply.bottom), top: taper.height(ply.top) }))
      : plies;
    const segments = this.segments.map((k): Segment => {
      const { ply, bottom, top } = whole.segments[k];
      const [from, to] = [whole.plies[ply], shaped[inArm.get(ply)!]];
      const moved = (z: number): number =>
        z === from.top
          ? to.top
          : to.bottom + ((z - from.bottom) * (to.top - to.bottom)) / (from.top - from.bottom);
      return { ply: inArm.get(ply)!, bottom: moved(bottom), top: moved(top) };
    });
    this.space = shaped === whole.plies ? whole : new ThicknessSpace(shaped, segments, whole.order);
  }

  /** The only arm of a part that has one stack. */
  static of(space: ThicknessSpace): ArmSpace {
    return new ArmSpace(space, sectionsOf(space)[0], { section: 0, arm: 0 });
  }

  /** The wedges whose thickness varies across it. */
  get wedges(): Wedge[] {
    return this.taper ? [] : this.section.wedges;
  }

  hasFace(face: Face): boolean {
    return this.place.arm === (face === 'top' ? this.section.arms.length - 1 : 0);
  }

  /** What a function loses as the wedges of one extent thin to nothing, as the `scales` that `restrict` takes. One extent gives one array. */
  lossIn(extent: Extent): Float64Array {
    const lossAt = (z: number): number =>
      -Number(this.wedges.some((wedge) => wedge.extent === extent && liesInWedge(wedge, z)));
    return this.losses.get(extent) ?? this.losses.set(extent, this.middles.map(lossAt)).get(extent)!;
  }

  /** A function of the whole space on this arm, or the change of it that a `loss` gives. */
  restrict(r: Float64Array, loss?: Float64Array): Float64Array {
    if (this.space === this.whole) return r;
    const { segments, whole } = this;
    const [scales, restricted] = [loss ?? this.scales, newVector(this.space.size)];
    const bubbles = whole.order - 1;
    restricted[0] = loss ? 0 : this.jumps.reduce((total, jump) => total + r[jump], r[0]);
    for (let k = 0; k < segments[0]; k++) restricted[0] += scales[k] * (r[2 + k] - r[1 + k]);
    for (let i = 0; i < segments.length; i++) {
      const k = segments[i];
      restricted[2 + i] = restricted[1 + i] + scales[k] * (r[2 + k] - r[1 + k]);
      for (let j = 0; j < bubbles; j++)
        restricted[2 + segments.length + i * bubbles + j] =
          scales[k] * r[2 + scales.length + k * bubbles + j];
    }
    return restricted;
  }

  /** The transpose of `restrict`: the work of a load on each basis function of the whole space, from that on this arm's. */
  loadOnWhole(load: Float64Array, loss?: Float64Array): Float64Array {
    if (this.space === this.whole) return load;
    const { segments, whole } = this;
    const [scales, result] = [loss ?? this.scales, newVector(whole.size)];
    const bubbles = whole.order - 1;
    result[0] = loss ? 0 : load[0];
    for (const jump of this.jumps) result[jump] = result[0];
    for (let k = 0; k < segments[0]; k++) {
      result[2 + k] += scales[k] * load[0];
      result[1 + k] -= scales[k] * load[0];
    }
    for (let i = segments.length - 1, above = 0; i >= 0; i--) {
      above += load[2 + i];
      result[2 + segments[i]] += scales[segments[i]] * above;
      result[1 + segments[i]] -= scales[segments[i]] * above;
      for (let j = 0; j < bubbles; j++)
        result[2 + scales.length + segments[i] * bubbles + j] =
          scales[segments[i]] * load[2 + segments.length + i * bubbles + j];
    }
    return result;
  }

  /** The function of the whole space that has the derivative of one of this arm's, and none elsewhere. */
  extend(r: Float64Array): Float64Array {
    if (this.space === this.whole) return r;
    const perSegment = this.space.points.length / this.segments.length;
    const points = this.whole.points.length / this.whole.segments.length;
    const derivatives = new Float64Array(this.whole.points.length);
    const samples = this.space.sample(
      r,
      true,
      points === perSegment ? undefined : this.space.pointsOf(gauss(points)),
    );
    this.segments.forEach((k, i) =>
      derivatives.set(samples.subarray(i * points, (i + 1) * points), k * points),
    );
    return this.whole.antiderivative(derivatives);
  }

  /** The load whose work on a function is its value on one of the arm's faces. It also serves where the arm is cracked. */
  onFace(face: Face): Float64Array {
    const load = this.loadOnWhole(this.space.integrate([1], false, this.space.onFace(face)));
    const { index } = this.space.plies.at(face === 'top' ? -1 : 0)!;
    this.whole.jumps.forEach((jump, k) => (load[jump] = Number(this.whole.cracks[k] <= index)));
    return load;
  }

  /** The load whose work on a function is its mean over the arm. */
  get mean(): Float64Array {
    const { space } = this;
    return this.loadOnWhole(
      space.integrate(
        space.z.map(() => 1 / space.thickness),
        false,
      ),
    );
  }
}

/** The arms of one section. With a `taper`, they have the shape that it gives. */
export function armSpacesOf(
  whole: ThicknessSpace,
  sections: Section[],
  section: number,
  taper?: Taper,
): ArmSpace[] {
  return sections[section].arms.map(
    (_, arm) => new ArmSpace(whole, sections[section], { section, arm }, taper),
  );
}
