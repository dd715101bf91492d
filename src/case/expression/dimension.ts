import { type Dimension, dimensionOfProduct, DIMENSIONS, sameDimension } from '../units';

/**
 * What is known of an expression's dimension. A bare number is in the case's units, so it could be a pure number, a
 * length, a stress and so on: an expression is wrong only if it holds a unit and no reading of it fits.
 */
export interface Readings {
  /** The first takes every bare number as a pure number. Undefined when there are too many to tell. */
  possible?: Dimension[];
  hasUnit: boolean;
}

const { number, length, area, force, stress } = DIMENSIONS;
const MOST_READINGS = 80;

export const BARE: Readings = { possible: [number, length, area, force, stress], hasUnit: false };

export function exactly(dimension: Dimension, hasUnit: boolean): Readings {
  return { possible: [dimension], hasUnit };
}

/** The readings of a · b^power. */
export function multiplied(a: Readings, b: Readings, power: number): Readings {
  const hasUnit = a.hasUnit || b.hasUnit;
  if (!a.possible || !b.possible) return { hasUnit };
  const possible: Dimension[] = [];
  for (const p of a.possible) {
    for (const q of b.possible) {
      const product = dimensionOfProduct(p, q, power);
      if (!possible.some((known) => sameDimension(known, product))) possible.push(product);
    }
    if (possible.length > MOST_READINGS) return { hasUnit };
  }
  return { possible, hasUnit };
}

/** The readings of a + b, or undefined if the two cannot be alike. */
export function added(a: Readings, b: Readings): Readings | undefined {
  const hasUnit = a.hasUnit || b.hasUnit;
  const [lead, other] = b.hasUnit && !a.hasUnit ? [b, a] : [a, b];
  if (!lead.possible || !other.possible) return { possible: lead.possible, hasUnit };
  const shared = lead.possible.filter((p) => other.possible!.some((q) => sameDimension(p, q)));
  if (shared.length > 0) return { possible: shared, hasUnit };
  return other.hasUnit ? undefined : lead;
}

export function fits({ possible, hasUnit }: Readings, wanted: Dimension, variesInSpace: boolean): boolean {
  if (!hasUnit || !possible || possible.some((reading) => sameDimension(reading, wanted))) return true;
  const hasBareFactor = possible.length > 1;
  // Units that cancel leave a bare number. In `0.01 * (depth - x)` the bare factor is a gradient.
  return (
    hasBareFactor &&
    (sameDimension(possible[0], number) ||
      (variesInSpace && possible[0].every((power, k) => power === 0 || k === 1 || k === 2)))
  );
}
