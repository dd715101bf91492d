// A simple support on a kinked line clamps it (Babuška's paradox), so a boundary that represents a curve is made smooth.
import { type Arc, arcLength, pointOn, tangentOn } from '../arc';
import { type Curve, directedKey } from '../faces';
import { DEGREE, distance, minus, norm, turn } from '../vector';
import type { Point, Side } from '../quadMesh';
import type { Surface } from './surface';

/** The kink below which two curves are taken to be tangent, as the solver takes them. */
const SLIGHT_KINK = 10 * DEGREE;
/** The largest kink between two facets of one geometric curve: Gmsh puts at least six on a circle. */
const KINK_WITHIN_CURVE = 61 * DEGREE;
/** The same where the file does not say which curve a facet is on. */
const KINK_WITHOUT_CURVE = 31 * DEGREE;
const ROUGH = 5 * DEGREE;
const COLLINEAR = 1e-6;

interface Facet extends Arc {
  side: Side;
  /** The geometric curve, or 0. */
  entity: number;
  /** A middle node fixes its bend. */
  given: boolean;
  previous?: Facet;
  next?: Facet;
  /** The angles from the chord to the tangents at its start and its end. */
  angles: [number, number];
}

export interface Smoothed {
  /** The curved sides under `directedKey`. They pass through the nodes, and are exact on a circle. */
  curves: Map<number, Curve>;
  /** Where a curve has too few nodes to show its shape. */
  roughAt?: Point;
}

/** `sides` follow one another head to tail: round the boundary, or along lines inside it. */
export function smoothBoundary(surface: Surface, sides: Side[], entityOf: (side: Side) => number): Smoothed {
  const facets = linkFacets(surface, sides, entityOf);
  const joined = new Set(facets.filter(continuesCurve));
  for (const facet of joined) {
    // The circle through three nodes shares the kink between its two chords.
    const [kink, next] = [kinkAfter(facet), facet.next!];
    const ratio = chord(next) / chord(facet);
    facet.angles[1] = Math.atan2(Math.sin(kink), ratio + Math.cos(kink));
    next.angles[0] = facet.angles[1] - kink;
  }
  for (const facet of facets.filter(({ given }) => !given)) {
    if (!joined.has(facet)) facet.angles[1] = -facet.angles[0];
    else if (!joined.has(facet.previous!)) facet.angles[0] = -facet.angles[1];
    facet.bend = (facet.angles[1] - facet.angles[0]) / 2;
  }
  const [rough] = facets
    .filter((facet) => roughness(facet) > ROUGH)
    .sort((a, b) => roughness(b) - roughness(a));

  const curved = new Set(facets.filter(({ angles }) => angles[0] !== 0 || angles[1] !== 0));
  for (const facet of facets) if (facet.next) closeSlightKink(facet, facet.next, curved);
  return {
    curves: new Map([...curved].map((facet) => [directedKey(...facet.side), curveThrough(facet)])),
    roughAt: rough?.to,
  };
}

function linkFacets({ vertices, bends }: Surface, sides: Side[], entityOf: (side: Side) => number): Facet[] {
  const leaving = new Map<number, Facet | undefined>();
  const facets = sides.map((side): Facet => {
    const given = bends.has(directedKey(...side));
    const bend = bends.get(directedKey(...side)) ?? 0;
    const [from, to] = side.map((vertex) => vertices[vertex]);
    const facet: Facet = { side, from, to, bend, given, entity: entityOf(side), angles: [-bend, bend] };
    // Where two loops touch, the vertex is a corner of both.
    leaving.set(side[0], leaving.has(side[0]) ? undefined : facet);
    return facet;
  });
  for (const facet of facets) {
    facet.next = leaving.get(facet.side[1]);
    if (facet.next) facet.next.previous = facet;
  }
  return facets;
}

const chord = ({ from, to }: Facet): number => distance(from, to);

function kinkAfter(facet: Facet | undefined): number {
  return facet?.next ? turn(minus(facet.to, facet.from), minus(facet.next.to, facet.next.from)) : Math.PI;
}

function isOnStraightLine(facet: Facet): boolean {
  return [facet.previous, facet].some(
    (first) => Math.abs(kinkAfter(first)) < COLLINEAR && first!.entity === first!.next!.entity,
  );
}

/** Whether a first-order facet and the next are chords of one smooth curve. */
function continuesCurve(facet: Facet): boolean {
  const { next, previous } = facet;
  if (!next || facet.given || next.given || isOnStraightLine(facet) || isOnStraightLine(next)) return false;
  const kink = Math.abs(kinkAfter(facet));
  if (facet.entity === next.entity && facet.entity !== 0) return kink < KINK_WITHIN_CURVE;
  // Otherwise it takes a run of small kinks between facets of like length: a lone one is a corner.
  const limit = facet.entity === next.entity ? KINK_WITHOUT_CURVE : SLIGHT_KINK;
  const inRun = [previous, next].some((other) => Math.abs(kinkAfter(other)) < limit);
  return kink < limit && inRun && Math.abs(Math.log(chord(next) / chord(facet))) < Math.log(3);
}

/** How far a facet and the next on its curve are from one circle: by the kink left between them, or by unequal end angles. */
function roughness(facet: Facet): number {
  const { next, angles, entity } = facet;
  if (!next || entity === 0 || next.entity !== entity || isOnStraightLine(facet)) return 0;
  return Math.max(Math.abs(kinkAfter(facet) + next.angles[0] - angles[1]), Math.abs(angles[0] + angles[1]));
}

/** Gives two facets one tangent where they nearly have one. A straight facet stays straight. */
function closeSlightKink(facet: Facet, next: Facet, curved: Set<Facet>): void {
  const kink = kinkAfter(facet) + next.angles[0] - facet.angles[1];
  const movable = Number(curved.has(facet)) + Number(curved.has(next));
  if (Math.abs(kink) >= SLIGHT_KINK) return;
  if (curved.has(facet)) facet.angles[1] += kink / movable;
  if (curved.has(next)) next.angles[0] -= kink / movable;
}

/** The facet's arc, plus a Hermite offset along its normal that sets the end tangents and keeps any middle node. */
function curveThrough({ from, to, bend, angles, given }: Facet): Curve {
  const arc = { from, to, bend };
  const [startSlope, endSlope] = [Math.tan(angles[0] + bend), Math.tan(angles[1] - bend)];
  return (t) => {
    const start = startSlope * (1 - t) * (given ? 1 - 2 * t : 1);
    const end = endSlope * t * (given ? 2 * t - 1 : 1);
    const [point, tangent] = [pointOn(arc, t), tangentOn(arc, t)];
    const offset = (t * (1 - t) * (start - end) * arcLength(arc)) / norm(tangent);
    return [point[0] - offset * tangent[1], point[1] + offset * tangent[0]];
  };
}
