import type { Mode } from '../../fields/solution';
import type { HeapMatrix, Span } from '../../linalg/matrices';
import { sum } from '../../linalg/vectors';
import type { DiscreteForm } from './discreteForm';

/** The displacement components that share thickness functions: one axis, or x and y where a slanted support ties them. */
export type Family = readonly number[];

/** The terms of one mode share this object. */
export type ModeTag = Pick<Mode, 'kind' | 'label' | 'role'>;

/** One product v(x, y) r(z) of the separated displacement. */
export interface Term {
  family: Family;
  /** Nodal values of each of the family's components, one after the other. */
  plane: Float64Array;
  /** Coefficients in the thickness space. */
  thickness: Float64Array;
  /** Its thickness function is 1 and stays so. Such a term carries the prescribed displacements, unless they vary with z. */
  constant: boolean;
  /** If they do: its share of each of their products. */
  shares?: number[];
  mode: ModeTag;
  /** For a term that lets a wedge strain: its thickness function before it was made orthogonal, which varies in that wedge alone. */
  inWedge?: Float64Array;
  /** For a term that comes from another mesh: what each in-plane operator gives there, for each component, on this grid. */
  transferred?: Float64Array[][];
}

/** For each piece and each of its parts, a matrix with the piece's strain rows of two layouts as its rows and its columns. */
export type Gram = HeapMatrix[][];

/** One component of a term. */
export interface Field {
  term: Term;
  axis: number;
  /** A view of the term's values. */
  plane: Float64Array;
}

/** How a list of terms is laid out in matrices: fields by axis, and a strain row for each channel of each field. */
export interface Layout {
  fields: Field[];
  /** The fields of each axis. */
  axes: Span[];
  /** The strain rows of each channel among those of its piece, and how many each piece has. */
  channels: Span[];
  pieces: number[];
}

export function fieldsOf(term: Term): Field[] {
  if (term.family.length === 1) return [{ term, axis: term.family[0], plane: term.plane }];
  const count = term.plane.length / term.family.length;
  return term.family.map((axis, k) => ({
    term,
    axis,
    plane: term.plane.subarray(k * count, (k + 1) * count),
  }));
}

export function layOut({ channels, pieces }: DiscreteForm, terms: Term[]): Layout {
  const byAxis: Field[][] = [[], [], []];
  for (const term of terms) for (const field of fieldsOf(term)) byAxis[field.axis].push(field);
  const axes = spans(byAxis.map((fields) => fields.length));
  const counts = pieces.map((piece) => piece.channels.map((k) => axes[channels[k].axis].count));
  // This runs very often, and `concat` is quicker than `flat`.
  const [fields, rows] = [
    byAxis[0].concat(byAxis[1], byAxis[2]),
    ([] as Span[]).concat(...counts.map(spans)),
  ];
  return { fields, axes, channels: rows, pieces: counts.map(sum) };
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

export function copied(terms: Term[]): Term[] {
  return terms.map((term) => ({ ...term, plane: term.plane.slice() }));
}
