// The map of the degrees of freedom of a part whose stack varies. Each element has a section. At each node, the thickness
// functions that are unknowns are those that are independent on the sections round it.
import { RAMP_STACKS } from '../../base/tuning';
import { isBonded, type Section } from '../../case/sections';
import { Taper, thinningAt } from '../../geometry/extent';
import { addScaled, dot, EUCLIDEAN, newVector, orthogonalise, peak, scaled, sum } from '../../linalg/vectors';
import { Z } from '../../numerics/tensor';
import type { PlaneNodes } from '../../plane/nodes';
import { ArmSpace, armSpacesOf } from '../../section/armSpace';
import { ThicknessSpace } from '../../section/thicknessSpace';
import type { Family, Term } from './terms';

export interface DofMap {
  /** For each element, the index of its section. */
  sectionOf: Int32Array;
  /** Those of the sections that the mesh has. */
  arms: ArmSpace[];
  /** Stacks of even thickness that stand for the elements: one for each section, or a few for a ramp. */
  stacks: ArmSpace[][];
  /** The sets of stacks that meet at the nodes, and the index of each node's set. */
  meetings: number[][];
  meetingOf: Int32Array;
}

/** A function that the others give to this accuracy is no unknown. */
const DEPENDENT = 1e-4;

export function dofMapOf(sections: Section[], nodes: PlaneNodes, space: ThicknessSpace): DofMap {
  const { cells } = nodes.mesh;
  const sectionOf = Int32Array.from(cells, ({ section }) => section!);
  const present = [...new Set(sectionOf)].sort((a, b) => a - b);
  const arms = present.flatMap((section) => armSpacesOf(space, sections, section));
  const [stacks, stackKeys] = [[] as ArmSpace[][], new Map<string, number>()];
  const atNodes = Array.from({ length: nodes.count }, (): number[] => []);
  cells.forEach(({ map }, element) => {
    const section = sectionOf[element];
    const { wedges } = sections[section];
    const amounts = wedges.map(({ extent }) => {
      const { amount } = thinningAt(extent, map(0.5, 0.5));
      return RAMP_STACKS.find(({ upTo }) => amount <= upTo)!.thinning;
    });
    const key = [section, ...amounts].join();
    if (!stackKeys.has(key)) {
      const taper = new Taper(
        wedges,
        amounts.map((amount) => ({ amount, gradient: [0, 0] })),
      );
      const stack =
        wedges.length > 0
          ? armSpacesOf(space, sections, section, taper)
          : arms.filter(({ place }) => place.section === section);
      stackKeys.set(key, stacks.push(stack) - 1);
    }
    const stack = stackKeys.get(key)!;
    for (const node of nodes.connectivity.subarray(
      element * nodes.perElement,
      (element + 1) * nodes.perElement,
    ))
      if (!atNodes[node].includes(stack)) atNodes[node].push(stack);
  });
  const [meetings, meetingKeys] = [[] as number[][], new Map<string, number>()];
  const meetingOf = Int32Array.from(atNodes, (meeting) => {
    const key = meeting.sort((a, b) => a - b).join();
    return meetingKeys.get(key) ?? meetingKeys.set(key, meetings.push(meeting) - 1).get(key)!;
  });
  return { sectionOf, arms, stacks, meetings, meetingOf };
}

/** A part of one stack has one arm. */
export function armsOf({ dofs, space }: { dofs?: DofMap; space: ThicknessSpace }): ArmSpace[] {
  return dofs?.arms ?? [ArmSpace.of(space)];
}

/** The thickness functions that are independent on some arms, as they are offered one by one. */
export class IndependentFunctions {
  private readonly basis: Float64Array[] = [];

  constructor(
    private readonly whole: ThicknessSpace,
    private readonly arms: ArmSpace[],
  ) {}

  /** Takes a function, unless those before it give it on the arms: to `accuracy` of its size there, or to round-off. */
  take(r: Float64Array, accuracy = 0): boolean {
    const rest = this.onArms(r);
    const least = Math.max(DEPENDENT, accuracy * sizeOf(rest));
    orthogonalise(rest, this.basis, EUCLIDEAN);
    return sizeOf(rest) > least && this.basis.push(scaled(rest, 1 / sizeOf(rest))) > 0;
  }

  /** The indices of as many of some functions as are independent. The most independent is taken first, so the others are small sums of them. */
  takeBest(functions: Float64Array[]): number[] {
    const rests = functions.map((r) => this.onArms(r));
    for (const rest of rests) orthogonalise(rest, this.basis, EUCLIDEAN);
    const [taken, sizes] = [[] as number[], Float64Array.from(rests, sizeOf)];
    for (let best; sizes[(best = sizes.indexOf(peak(sizes)))] > DEPENDENT;) {
      const direction = scaled(rests[best], 1 / sizes[best]);
      taken.push(best);
      this.basis.push(direction);
      sizes[best] = 0;
      rests.forEach((rest, k) => {
        const part = sizes[k] > DEPENDENT ? dot(rest, direction) : 0;
        if (part !== 0) sizes[k] = sizeOf(addScaled(rest, -part, direction));
      });
    }
    return taken;
  }

  /** A function on the arms, scaled to a size of 1 on the whole stack. */
  private onArms(r: Float64Array): Float64Array {
    const parts = this.arms.map((arm) => coordinatesOf(this.whole, r, arm));
    const [all, scale] = [
      newVector(sum(parts.map(({ length }) => length))),
      1 / sizeOf(coordinatesOf(this.whole, r)),
    ];
    let at = 0;
    for (const part of parts) all.set(part, (at += part.length) - part.length);
    return scaled(all, scale);
  }
}

/** Thickness functions are replaced, never changed, so each can keep its coordinates. */
const knownCoordinates = new WeakMap<Float64Array, Map<ArmSpace | undefined, Float64Array>>();

/** On an arm, or else on the whole stack: the value on the bottom face, and the coefficients of the derivative in Legendre's polynomials, which are orthogonal. */
function coordinatesOf(whole: ThicknessSpace, ofWhole: Float64Array, arm?: ArmSpace): Float64Array {
  const known = knownCoordinates.get(ofWhole) ?? knownCoordinates.set(ofWhole, new Map()).get(ofWhole)!;
  if (known.has(arm)) return known.get(arm)!;
  const [space, r] = [arm?.space ?? whole, arm?.restrict(ofWhole) ?? ofWhole];
  const [{ segments, order }, all] = [space, newVector(space.size)];
  let at = 0;
  all[at++] = r[0];
  for (let k = 0; k < segments.length; k++) {
    const scale = Math.sqrt(whole.thickness / space.heightOf(k));
    all[at++] = scale * (r[2 + k] - r[1 + k]);
    for (let j = 0; j < order - 1; j++) all[at++] = scale * r[2 + segments.length + k * (order - 1) + j];
  }
  for (const jump of space.jumps) all[at++] = r[jump];
  known.set(arm, all);
  return all;
}

function sizeOf(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}

/** Whether a displacement may jump across an interface where some arms meet: not on a front, nor along z between faces that slide. */
export function mayJump(arms: ArmSpace[], above: number, family: Family): boolean {
  const slides = ({ cracks }: Section): boolean =>
    cracks.some((crack) => crack.above === above && crack.isSliding);
  return arms.every(({ section }) => !isBonded(section, above) && !(family.includes(Z) && slides(section)));
}

/** Those of some terms that are unknowns where some stacks meet. Those of plate theory always are, since a thin part needs them exactly. */
export function unknownsAt(
  { stacks }: DofMap,
  space: ThicknessSpace,
  meeting: number[],
  all: Term[],
): Term[] {
  const arms = meeting.flatMap((stack) => stacks[stack]);
  const terms = all.filter(({ thickness, family }) =>
    space.cracks.every((above, k) => thickness[space.jumps[k]] === 0 || mayJump(arms, above, family)),
  );
  const kept = [...new Set(terms.map(({ family }) => family))].flatMap((family) => {
    const independent = new IndependentFunctions(space, arms);
    const isOfPlate = ({ constant, mode }: Term): boolean =>
      constant || (mode.kind === 'block' && !mode.role);
    const first = terms.filter(
      (term) => term.family === family && isOfPlate(term) && independent.take(term.thickness),
    );
    const others = terms.filter((term) => term.family === family && !isOfPlate(term));
    return [
      ...first,
      ...independent.takeBest(others.map(({ thickness }) => thickness)).map((k) => others[k]),
    ];
  });
  const isKept = new Set(kept);
  return terms.filter((term) => isKept.has(term));
}

/** For each node, the load whose work on a thickness function is its mean in some material there. */
export function meansThrough({
  dofs,
  space,
  nodes,
}: {
  dofs?: DofMap;
  space: ThicknessSpace;
  nodes: PlaneNodes;
}): { load: Float64Array; at: Float64Array }[] {
  if (!dofs) return [{ load: ArmSpace.of(space).mean, at: new Float64Array(nodes.count).fill(1) }];
  return dofs.stacks.map(([arm], stack) => ({
    load: arm.mean,
    at: Float64Array.from(dofs.meetingOf, (meeting) => Number(dofs.meetings[meeting][0] === stack)),
  }));
}
