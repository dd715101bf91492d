// Where the stack varies, each arm of each section has fields of its own on the shared plane grid.
import type { Face } from '../case/case';
import { Taper } from '../geometry/extent';
import { thicknessOf } from '../geometry/heights';
import type { Point } from '../geometry/quadMesh';
import { tiltRotation } from '../numerics/tensor';
import { createLocator, type Location, pointsPerElement } from './locate';
import { interpolate, type Level, levelAt } from './sample';
import type { Fields, PlyInfo, Stacked, Vector3 } from './solution';

const known = new WeakMap<Fields, Fields[]>();

/** Each arm as the fields of a part that has one stack. Such a part is its own only view. */
export function viewsOf(fields: Fields): Fields[] {
  if (!fields.arms) return [fields];
  if (!known.has(fields))
    known.set(
      fields,
      fields.arms.map((arm) => ({ ...fields, ...arm, arms: undefined })),
    );
  return known.get(fields)!;
}

export function hasElement({ place, sectionOf }: Fields, element: number): boolean {
  return !place || sectionOf![element] === place.section;
}

/** The views that have an element, bottom to top. */
export function viewsIn(fields: Fields, element: number): Fields[] {
  return viewsOf(fields).filter((view) => hasElement(view, element));
}

/** The view of the same arm in other fields of the part, if they have it. */
export function sameArm(fields: Fields, { place }: Pick<Fields, 'place'>): Fields | undefined {
  return viewsOf(fields).find(
    (view) => view.place?.section === place?.section && view.place?.arm === place?.arm,
  );
}

/** The fields with what `change` gives for each view. */
export function withArms(fields: Fields, change: (view: Fields) => Partial<Stacked>): Fields {
  if (!fields.arms) return { ...fields, ...change(fields) };
  return { ...fields, arms: viewsOf(fields).map((view, k) => ({ ...fields.arms![k], ...change(view) })) };
}

/** Finds the element under a point among those of a view. */
export function locatorOf(view: Fields): ReturnType<typeof createLocator> {
  const locate = createLocator(view.plane);
  return view.place ? (x, y) => locate(x, y, (element) => hasElement(view, element)) : locate;
}

/** The shape of a view's stack at a point, if it lies on a ramp. */
export function taperAt({ place }: Fields, point: Point): Taper | undefined {
  return place?.wedges.length ? Taper.at(place.wedges, point) : undefined;
}

/** The true height of one of a view's heights. */
export function trueHeight(view: Fields, point: Point, z: number): number {
  return taperAt(view, point)?.height(z) ?? z;
}

/** The number in the whole stack, from 1, of one of a view's plies. */
export function plyNumber({ plies }: Fields, ply: number): number {
  return (plies[ply].index ?? ply) + 1;
}

/** A level with the slope that its ply has under a taper. */
export function tilted<Plain extends Level>({ plies }: Fields, level: Plain, taper?: Taper): Plain {
  return taper ? { ...level, slope: taper.slope(plies[level.ply].bottom) } : level;
}

/** A point of the part: the view that has it, and its place in that view's grids. */
export interface Sample {
  view: Fields;
  location: Location;
  level: Level;
  /** Its height in that view. */
  z: number;
}

/** As a part of the thickness: a point that is this close to some material is in it. */
const SLACK = 1e-6;

/** Undefined outside the outline, and in the empty space of a part whose stack varies. On a border, the first section that has material there is read. */
export function sampleAt(
  fields: Fields,
  [x, y, height]: Vector3,
  side?: 'above' | 'below',
): Sample | undefined {
  const nearest = createLocator(fields.plane)(x, y);
  if (!nearest) return undefined;
  if (!fields.arms) return sampleIn(fields, nearest, [x, y, height], side);
  const thickness = thicknessOf(fields.plies);
  const found = viewsOf(fields).flatMap((view) => {
    const location = locatorOf(view)(x, y);
    if (!location || location.gap > nearest.gap + 1e3 * SLACK * thickness) return [];
    const [bottom, top] = [view.plies[0].bottom, view.plies.at(-1)!.top].map((z) =>
      trueHeight(view, [x, y], z),
    );
    const isInside = height > bottom - SLACK * thickness && height < top + SLACK * thickness;
    // On the faces of a crack, `side` picks the arm.
    const isBeyond =
      side === 'below' ? height < bottom + SLACK * thickness : height > top - SLACK * thickness;
    return isInside ? [{ view, location, gap: Math.max(location.gap, SLACK * thickness), isBeyond }] : [];
  });
  const [best] = found.sort((a, b) => a.gap - b.gap || Number(a.isBeyond) - Number(b.isBeyond));
  return best && sampleIn(best.view, best.location, [x, y, height], side);
}

/** A height beyond the view's faces is read on them. */
export function sampleIn(
  view: Fields,
  location: Location,
  [x, y, height]: Vector3,
  side?: 'above' | 'below',
): Sample {
  const taper = taperAt(view, [x, y]);
  const z = taper?.heightBefore(height) ?? height;
  return { view, location, level: tilted(view, levelAt(view, z, side), taper), z };
}

/** The true height of a face at a point of an element. */
export function faceHeightOf(fields: Fields, element: number, point: Point, face: Face): number {
  const view = viewsIn(fields, element).at(face === 'top' ? -1 : 0)!;
  return trueHeight(view, point, view.thickness.z.at(face === 'top' ? -1 : 0)!);
}

/** The height midway between the part's faces. */
export function middleAt(fields: Fields, element: number, point: Point): number {
  return (faceHeightOf(fields, element, point, 'top') + faceHeightOf(fields, element, point, 'bottom')) / 2;
}

/** Every point of the plane grid that a view has, or those that pass a test. */
export function gridPoints(view: Fields, isWanted: (point: number) => boolean = () => true): number[] {
  const n = pointsPerElement(view.plane);
  return [...view.plane.x.keys()].filter(
    (point) => hasElement(view, Math.floor(point / n)) && isWanted(point),
  );
}

/** Turns the stresses at one point of a ramp to the tilted axes of its plies. Each level has sheets of one or more sets of six. */
export function tiltColumn(
  view: Fields,
  point: Point,
  levels: Level[],
  sheets: Float64Array[][],
  index: number,
): void {
  const taper = taperAt(view, point)!;
  let [slope, turn]: [Point, Float64Array?] = [[0, 0]];
  for (let row = 0; row < levels.length; row++) {
    const { ply } = levels[row];
    const next = row > 0 && ply === levels[row - 1].ply ? slope : taper.slope(view.plies[ply].bottom);
    if (next[0] !== slope[0] || next[1] !== slope[1]) [slope, turn] = [next, tiltRotation(next)];
    if (turn) turnStresses(turn, sheets[row], index);
  }
}

const stress = new Float64Array(6);

function turnStresses(turn: Float64Array, sheets: Float64Array[], index: number): void {
  for (let first = 0; first < sheets.length; first += 6) {
    for (let a = 0; a < 6; a++) stress[a] = sheets[first + a][index];
    for (let a = 0; a < 6; a++) {
      let total = 0;
      for (let b = 0; b < 6; b++) total += turn[6 * a + b] * stress[b];
      sheets[first + a][index] = total;
    }
  }
}

/** The shape of the whole stack at a point. */
export function stackTaperAt({ stackWedges = [] }: Pick<Fields, 'stackWedges'>, point: Point): Taper {
  return Taper.at(stackWedges, point);
}

/** A level of the whole stack in one view, if that has the ply. A face of the whole stack is the part's own face. */
export function levelOfView(fields: Fields, view: Fields, level: Level): Level | undefined {
  if (view === fields) return level;
  const z = interpolate(fields.thickness.z, level.segment, level.weights);
  const ply = view.plies.find(({ index }) => index === level.ply);
  const { bottom, top } = fields.plies[level.ply];
  if (ply) return levelAt(view, ply.bottom + z - bottom, 2 * z > bottom + top ? 'below' : 'above');
  const arms = viewsOf(fields).filter(({ place }) => place!.section === view.place!.section);
  const isFace = Math.abs(z) > (0.5 - SLACK) * thicknessOf(fields.plies) && view === arms.at(z > 0 ? -1 : 0);
  return isFace ? levelAt(view, z > 0 ? view.plies.at(-1)!.top : view.plies[0].bottom) : undefined;
}

/** The plies of a view with the true heights that they have at a point. */
export function pliesAt(view: Fields, point: Point): PlyInfo[] {
  const taper = taperAt(view, point);
  if (!taper) return view.plies;
  return view.plies
    .filter((ply) => taper.scale(ply) > SLACK)
    .map((ply) => ({ ...ply, bottom: taper.height(ply.bottom), top: taper.height(ply.top) }));
}

/** The plies of the whole stack, and then those of every arm. */
export function everyPly({ plies, arms = [] }: Pick<Fields, 'plies' | 'arms'>): PlyInfo[] {
  return [...plies, ...arms.flatMap((arm) => arm.plies)];
}

/** What one ply of the whole stack is in each section that has it. */
export function formsOfPly({ plies, arms }: Pick<Fields, 'plies' | 'arms'>, ply: number): PlyInfo[] {
  return arms ? arms.flatMap((arm) => arm.plies.filter(({ index }) => index === ply)) : [plies[ply]];
}
