import type { Point } from '../geometry/quadMesh';
import { addScaled } from '../linalg/vectors';
import { lagrange } from '../numerics/lagrange';
import { lobatto } from '../numerics/quadrature';
import { applied, cosineAndSine, stressRotation, tiltRotation } from '../numerics/tensor';
import { type Location, mapAt, shapeValues } from './locate';
import {
  type Fields,
  PLY_STRESSES,
  type PlyQuantity,
  QUANTITIES,
  type Quantity,
  type SeparatedField,
  type State,
  STRESSES,
} from './solution';

/** A height, as a segment of the thickness grid and the weights of that segment's points. */
export interface Level {
  segment: number;
  /** Index in `Fields.plies`. */
  ply: number;
  weights: Float64Array;
  /** On a ramp, the slope by which the ply's axes are tilted. */
  slope?: Point;
}

/** The weights of one element's points in a value. */
export interface Share {
  element: number;
  weights: Float64Array;
}

/** On an interface, `side` picks the ply. A height beyond a face is read on that face. */
export function levelAt(
  { thickness }: Pick<Fields, 'thickness'>,
  z: number,
  side: 'above' | 'below' = 'above',
): Level {
  const count = thickness.order + 1;
  const nudge = (side === 'above' ? 1e-9 : -1e-9) * (thickness.z[thickness.z.length - 1] - thickness.z[0]);
  let segment = 0;
  while (segment + 1 < thickness.ply.length && thickness.z[(segment + 1) * count] <= z + nudge) segment++;
  return levelIn({ thickness }, segment, z);
}

/** The height in one segment that is nearest to z. */
export function levelIn({ thickness }: Pick<Fields, 'thickness'>, segment: number, z: number): Level {
  const count = thickness.order + 1;
  const [bottom, top] = [thickness.z[segment * count], thickness.z[(segment + 1) * count - 1]];
  const fraction = Math.min(1, Math.max(0, (z - bottom) / (top - bottom)));
  return {
    segment,
    ply: thickness.ply[segment],
    weights: lagrange(lobatto(thickness.order).points, fraction),
  };
}

/** The value of a function on a grid, from the weights of the points of one element or segment. */
export function interpolate(values: Float64Array, cell: number, weights: Float64Array): number {
  let sum = 0;
  for (let k = 0, first = cell * weights.length; k < weights.length; k++)
    sum += weights[k] * values[first + k];
  return sum;
}

/** Every in-plane factor at one point: all that is needed to evaluate the column of material there. */
export function columnAt(fields: Fields, { element, u, v }: Location): Float64Array {
  const weights = shapeValues(fields.plane, u, v);
  const column = new Float64Array(fields.planes.length);
  for (let k = 0; k < column.length; k++) column[k] = interpolate(fields.planes[k], element, weights);
  return column;
}

/** Displacements and stresses in plate axes, at one level of a column. */
export function stateAt(fields: Fields, column: Float64Array, level: Level): State {
  const state = {} as State;
  for (const quantity of QUANTITIES) {
    state[quantity] = valueAt(fields.quantities[quantity], column, level);
  }
  return state;
}

export function valueAt(
  { planeIndex, profiles }: SeparatedField,
  column: Float64Array,
  level: Level,
): number {
  let sum = 0;
  for (let k = 0; k < profiles.length; k++)
    if (column[planeIndex[k]] !== 0)
      sum += column[planeIndex[k]] * interpolate(profiles[k], level.segment, level.weights);
  return sum;
}

/** A field through the thickness of one column. It is the cheaper way to many levels. */
export function profileAt(
  fields: Fields,
  { planeIndex, profiles }: SeparatedField,
  column: Float64Array,
): Float64Array {
  const profile = new Float64Array(fields.thickness.z.length);
  for (let k = 0; k < profiles.length; k++)
    if (column[planeIndex[k]] !== 0) addScaled(profile, column[planeIndex[k]], profiles[k]);
  return profile;
}

/** A quantity in plate or ply axes, as weights on the quantities in plate axes. */
export function recipe(quantity: Quantity | PlyQuantity, angle: number): [Quantity, number][] {
  const row = (PLY_STRESSES as readonly string[]).indexOf(quantity);
  if (row >= 0) {
    const turn = stressRotation(angle);
    return STRESSES.map((name, k): [Quantity, number] => [name, turn[6 * row + k]]).filter(
      ([, weight]) => weight,
    );
  }
  const [c, s] = cosineAndSine(angle);
  // prettier-ignore
  switch (quantity) {
    case 'u1': return [['ux', c], ['uy', s]];
    case 'u2': return [['ux', -s], ['uy', c]];
    case 'u3': return [['uz', 1]];
    default: return [[quantity as Quantity, 1]];
  }
}

/** One quantity of a state, for a ply at `angle`. */
export function component(state: State, quantity: Quantity | PlyQuantity, angle: number): number {
  return recipe(quantity, angle).reduce((sum, [name, weight]) => sum + weight * state[name], 0);
}

/** A state in axes that are tilted with a slope. */
export function inTiltedAxes(state: State, slope?: Point): State {
  if (!slope) return state;
  const stress = applied(
    tiltRotation(slope),
    STRESSES.map((name) => state[name]),
  );
  return { ...state, ...Object.fromEntries(STRESSES.map((name, k) => [name, stress[k]])) };
}

/** One quantity at one level, at every point of the plane grid. */
export function sheetAt(fields: Fields, quantity: Quantity | PlyQuantity, level: Level): Float64Array {
  const parts = recipe(quantity, fields.plies[level.ply].angle);
  return sheetOf(
    fields,
    parts.map(([name, weight]) => [fields.quantities[name], weight]),
    (profile) => interpolate(profile, level.segment, level.weights),
  );
}

/** A weighted sum of fields at every point of the plane grid, with each profile reduced to a number. */
export function sheetOf(
  fields: Fields,
  parts: [SeparatedField, number][],
  reduce: (profile: Float64Array) => number,
): Float64Array {
  const amounts = new Float64Array(fields.planes.length);
  for (const [{ planeIndex, profiles }, weight] of parts)
    profiles.forEach((profile, k) => (amounts[planeIndex[k]] += weight * reduce(profile)));
  const sheet = new Float64Array(fields.plane.x.length);
  fields.planes.forEach((plane, index) => {
    const amount = amounts[index];
    if (amount !== 0) for (let k = 0; k < sheet.length; k++) sheet[k] += amount * plane[k];
  });
  return sheet;
}

/** The fields at some places alone, given by their columns, in place of the points of the plane grid. */
export function fieldsOn(fields: Fields, places: { column: Float64Array }[]): Fields {
  const planes = fields.planes.map(() => new Float64Array(places.length));
  places.forEach(({ column }, k) => {
    for (let plane = 0; plane < planes.length; plane++) planes[plane][k] = column[plane];
  });
  return { ...fields, planes, plane: { ...fields.plane, x: new Float64Array(places.length) } };
}

/** The fields at some locations alone, each of which becomes an element of one point. */
export function fieldsAt(fields: Fields, locations: (Location | undefined)[]): Fields {
  const { plane, sectionOf } = fields;
  const nothing = new Float64Array(fields.planes.length);
  const places = locations.map((at) => ({ column: at ? columnAt(fields, at) : nothing }));
  const points = locations.map((at) => (at ? mapAt(plane, at.element, at.u, at.v) : [0, 0]));
  const [x, y] = [0, 1].map((axis) =>
    Float64Array.from(points, (point) => (axis < plane.dimension ? point[axis] : 0)),
  );
  return {
    ...fieldsOn(fields, places),
    plane: { ...plane, order: 0, elements: locations.length, x, y },
    sectionOf: sectionOf && Int32Array.from(locations, (at) => (at ? sectionOf[at.element] : -1)),
  };
}
