// Where the stack varies, no one set of eigenfunctions is uncoupled everywhere. So each set of stacks that meet has its own,
// which serve the nodes where they meet, and some beside those. The corrections of these subdomains add up.
import { BORDER_OVERLAP } from '../../base/tuning';
import { crackBelow } from '../../case/sections';
import { liesInWedge, presenceAt, type Wedge } from '../../geometry/extent';
import { DisjointSets } from '../../numerics/disjointSets';
import { ArmSpace } from '../../section/armSpace';
import { stackTraits } from '../../section/traits';
import { mayJump } from '../model/dofMap';
import { evenElasticity, type Model, withMatrixCache } from '../model/model';
import type { Family } from '../model/terms';
import { NodeList } from './nodeList';
import type { Subdomain } from './planeFactor';

export interface StackSubdomain extends Subdomain {
  meeting: number[];
  /** How many pieces of its arms move apart along some axes. Each has a constant of its own. */
  pieces: (family: Family) => number;
  /**
   * A function that differs across a wedge moves all that is above it by an amount that varies along the ramp, which no one
   * stack can stand for. Another factor has such functions, and these loads keep the eigenfunctions from them.
   */
  ties: Float64Array[];
}

/** They live on the heap. */
export function subdomainsOf(model: Model): StackSubdomain[] {
  const [{ stacks }, { problem, space }] = [model.dofs!, model];
  const even = withMatrixCache({ ...model, dofs: undefined, bends: undefined, form: model.wholeStack! });
  const forms = new Map(stacks.flat().map((arm) => [arm, evenElasticity(model, arm)]));
  return neededMeetings(model).map(({ meeting, inside }) => {
    const arms = meeting.flatMap((stack) => stacks[stack]);
    const pieces = (family: Family): number => {
      const plies = new DisjointSets<number>();
      for (const {
        space: { plies: own },
        section,
        place,
      } of arms) {
        for (const { index } of own) plies.join(own[0].index, index);
        const crack = crackBelow(section, place.arm);
        if (crack && !mayJump(arms, crack.above, family))
          plies.join(own[0].index, section.arms[place.arm - 1][0].index);
      }
      return new Set(arms.map((arm) => plies.find(arm.space.plies[0].index))).size;
    };
    const isFullIn = ({ section }: ArmSpace, { extent }: Wedge): boolean =>
      presenceAt(extent, section.sample) === 'full';
    const tied = problem.zoning!.wedges.filter(
      (wedge) =>
        arms.some(({ section }) => section.wedges.some(({ extent }) => extent === wedge.extent)) &&
        !arms.some((arm) => isFullIn(arm, wedge)),
    );

    return {
      meeting,
      ties: tied.map((wedge) =>
        space.integrate(
          space.z.map((z) => Number(liesInWedge(wedge, z))),
          true,
        ),
      ),
      model: { ...even, analysis: model.analysisWithin(inside) },
      forms: arms.map((arm) => forms.get(arm)!),
      nodes: new NodeList(inside),
      pieces,
    };
  });
}

/**
 * The stacks of a ramp differ little from one to the next. So one of them needs no subdomain if those of its borders reach
 * all its nodes. It would only correct them once more, and each further overlap slows the iteration.
 */
function neededMeetings(model: Model): { meeting: number[]; inside: number[] }[] {
  const { stacks, meetings } = model.dofs!;
  const all = meetings.map((meeting, index) => ({ meeting, inside: nodesOf(model, index) }));
  const nearBorders = new Set(all.flatMap(({ meeting, inside }) => (meeting.length > 1 ? inside : [])));
  return all.filter(
    ({ meeting, inside }) =>
      meeting.length > 1 ||
      stacks[meeting[0]][0].section.wedges.length === 0 ||
      inside.some((node) => !nearBorders.has(node)),
  );
}

/** The nodes of a meeting. If it is of several stacks, it also has the nodes near them that have no other stack round them. */
function nodesOf({ dofs, nodes }: Model, index: number): number[] {
  const { stacks, meetings, meetingOf } = dofs!;
  const { x, y, connectivity, perElement, grid } = nodes;
  const isCovered = meetings.map((other) => other.every((stack) => meetings[index].includes(stack)));
  const covered: number[] = [];
  for (let node = 0; node < nodes.count; node++) if (isCovered[meetingOf[node]]) covered.push(node);
  // On a strip, a wide overlap costs next to nothing.
  if (meetings[index].length === 1 || grid.dimension === 1) return covered;
  const corners = [0, grid.order, perElement - 1 - grid.order, perElement - 1];
  const [isCorner, isTouched] = [new Uint8Array(nodes.count), new Uint8Array(grid.elements)];
  for (let k = 0; k < connectivity.length; k++) {
    if (corners.includes(k % perElement)) isCorner[connectivity[k]] = 1;
    if (meetingOf[connectivity[k]] === index) isTouched[Math.floor(k / perElement)] = 1;
  }
  const own = covered.filter((node) => isCorner[node] && meetingOf[node] === index);
  const arms = meetings[index].flatMap((stack) => stacks[stack]);
  const overlap = BORDER_OVERLAP * Math.max(...arms.map(({ space }) => stackTraits(space.plies).decayLength));
  const isNear = (node: number): boolean =>
    own.some((other) => (x[other] - x[node]) ** 2 + (y[other] - y[node]) ** 2 <= overlap ** 2);
  const near = new Set([...isCorner.keys()].filter((node) => isCorner[node] && isNear(node)));
  const isLeftOut = new Uint8Array(nodes.count);
  for (let element = 0, first = 0; element < grid.elements; element++, first += perElement)
    if (!isTouched[element] && !corners.some((k) => near.has(connectivity[first + k])))
      for (let k = first; k < first + perElement; k++) isLeftOut[connectivity[k]] = 1;
  return covered.filter((node) => !isLeftOut[node]);
}
