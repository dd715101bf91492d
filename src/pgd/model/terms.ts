import type { Mode } from '../../fields/solution';
import { X, XX, XY, XZ, Y, YY, YZ, Z, ZZ } from '../../numerics/tensor';
import {
  D_DX,
  D_DY,
  SHEAR_X_OF_X,
  SHEAR_X_OF_Y,
  SHEAR_Y_OF_X,
  SHEAR_Y_OF_Y,
  VALUE,
} from '../../plane/operators';

/** The displacement components that share thickness functions: one axis, or x and y where a slanted support ties them. */
export type Family = readonly number[];

/** The terms of one mode share this object. */
export type ModeTag = Pick<Mode, 'kind' | 'label'>;

/** One product v(x, y) r(z) of the separated displacement. */
export interface Term {
  family: Family;
  /** Nodal values of each of the family's components, one after the other. */
  plane: Float64Array;
  /** Coefficients in the thickness space. */
  thickness: Float64Array;
  /** Its thickness function is 1 and stays so. Only such a term carries prescribed displacements. */
  constant: boolean;
  mode: ModeTag;
}

/** One part of a strain: an in-plane operator on v times r, or times r' if `slope`. */
export interface Channel {
  axis: number;
  strain: number;
  operator: number;
  slope: boolean;
  /** Transverse shear, which a monoclinic material does not couple with the other strains. */
  shear: boolean;
}

const CHANNELS: Channel[] = [
  { axis: X, strain: XX, operator: D_DX, slope: false, shear: false },
  { axis: X, strain: XY, operator: D_DY, slope: false, shear: false },
  { axis: Y, strain: XY, operator: D_DX, slope: false, shear: false },
  { axis: Y, strain: YY, operator: D_DY, slope: false, shear: false },
  { axis: Z, strain: ZZ, operator: VALUE, slope: true, shear: false },
  { axis: X, strain: XZ, operator: SHEAR_X_OF_X, slope: true, shear: true },
  { axis: X, strain: YZ, operator: SHEAR_Y_OF_X, slope: true, shear: true },
  { axis: Y, strain: XZ, operator: SHEAR_X_OF_Y, slope: true, shear: true },
  { axis: Y, strain: YZ, operator: SHEAR_Y_OF_Y, slope: true, shear: true },
  { axis: Z, strain: XZ, operator: D_DX, slope: false, shear: true },
  { axis: Z, strain: YZ, operator: D_DY, slope: false, shear: true },
];

/** The channels that are not identically zero. A strip is the case ∂y = 0. */
export function activeChannels(axes: number[], dimension: number, distorted: boolean): Channel[] {
  return CHANNELS.filter(
    ({ axis, operator }) =>
      axes.includes(axis) &&
      (dimension === 2 || operator !== D_DY) &&
      (distorted || (operator !== SHEAR_Y_OF_X && operator !== SHEAR_X_OF_Y)),
  );
}

/** One component of a term. */
export interface Field {
  term: Term;
  axis: number;
  /** A view of the term's values. */
  plane: Float64Array;
}

/** A stretch of rows. */
export interface Span {
  first: number;
  count: number;
}

/** How a list of terms is laid out in matrices: fields by axis, and a strain row for each channel of each field. */
export interface Layout {
  fields: Field[];
  /** The fields of each axis. */
  axes: Span[];
  /** The strain rows of each channel, and of all that are not, then are, transverse shear. */
  channels: Span[];
  halves: [Span, Span];
  rows: number;
}

export function fieldsOf(term: Term): Field[] {
  const count = term.plane.length / term.family.length;
  return term.family.map((axis, k) => ({
    term,
    axis,
    plane: term.plane.subarray(k * count, (k + 1) * count),
  }));
}

export function layOut(channels: Channel[], terms: Term[]): Layout {
  const byAxis: Field[][] = [[], [], []];
  for (const term of terms) for (const field of fieldsOf(term)) byAxis[field.axis].push(field);
  const axes = spans(byAxis.map((fields) => fields.length));
  const rows = spans(channels.map(({ axis }) => axes[axis].count));
  const rowsWhere = (shear: boolean): number =>
    rows.reduce((total, { count }, k) => total + (channels[k].shear === shear ? count : 0), 0);
  const [normal, shear] = spans([rowsWhere(false), rowsWhere(true)]);
  const fields = byAxis[X].concat(byAxis[Y], byAxis[Z]);
  return { fields, axes, channels: rows, halves: [normal, shear], rows: normal.count + shear.count };
}

/** Stretches of these lengths, end to end. */
export function spans(counts: number[]): Span[] {
  let end = 0;
  return counts.map((count) => ({ first: (end += count) - count, count }));
}

/** The terms of each mode, in order of first appearance. */
export function groupByMode(terms: Term[]): Map<ModeTag, Term[]> {
  const modes = new Map<ModeTag, Term[]>();
  for (const term of terms) modes.set(term.mode, [...(modes.get(term.mode) ?? []), term]);
  return modes;
}
