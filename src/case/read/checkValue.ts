import { ValueError } from '../diagnostic';
import type { Value } from '../expression/compile';
import { fits } from '../expression/dimension';
import { grouped, LIMITS } from '../limits';
import type { Quantity } from '../schema/spec';
import { brief } from '../spelling';
import { describeDimension, DIMENSIONS } from '../units';
import type { Scope } from './scope';

interface Place {
  name: string;
  text: string;
  spec: Quantity;
}

/** Throws a ValueError if the value does not suit its place: in what it varies with, its dimension or its size. */
export function checkValue(value: Value, place: Place, scope: Scope): void {
  for (const variable of value.variables) {
    const users =
      variable === 'zeta' ? 'an elastic constant' : 'a distributed load or a prescribed displacement';
    if (!place.spec.variables?.includes(variable)) {
      throw new ValueError(`${place.name} cannot depend on ${variable}. Only ${users} can.`);
    }
    if (variable === 'y' && scope.isStrip) throw new ValueError('Nothing varies with y on a strip.');
  }
  checkDimension(value, place, scope);
  if (value.variables.length === 0) checkBounds(value.at(0, 0, 0), place);
}

function checkDimension({ readings, variables }: Value, { name, text, spec }: Place, scope: Scope): void {
  const wanted = scope.dimensionOf(spec);
  const variesInSpace = variables.some((variable) => variable !== 'zeta');
  if (!wanted || fits(readings, wanted, variesInSpace)) return;
  // Data sheets give a density in pounds, which are a force.
  if (spec.dimension === 'density' && fits(readings, DIMENSIONS['force per volume'], false)) return;
  const [needed, given] = [wanted, readings.possible![0]].map((one) => describeDimension(one, scope.units));
  const reason =
    wanted === DIMENSIONS[spec.dimension!]
      ? ''
      : ` ${spec.dimension === 'force' ? 'Forces' : 'Moments'} on a strip are per unit width.`;
  throw new ValueError(`${name} must be ${needed}, but ${text.trim()} is ${given}.${reason}`);
}

function checkBounds(value: number, { name, spec }: Place): void {
  if (!Number.isFinite(value)) {
    const causes = 'a division by zero, or the root or logarithm of a negative number';
    throw new ValueError(`${name} is not a finite number: look for ${causes}.`);
  }
  if (spec.positive && value <= 0)
    throw new ValueError(`${name} must be positive, but it is ${brief(value)}.`);
  const [least, most] = [1 / LIMITS.magnitude, LIMITS.magnitude];
  if (Math.abs(value) > most || (spec.positive && value < least)) {
    throw new ValueError(
      `${name} is ${brief(value)}, beyond the limits of ${brief(least)} and ${brief(most)}.`,
    );
  }
  if (!spec.whole) return;
  const [min, max] = spec.whole;
  if (!Number.isInteger(value) || value < min || value > max) {
    const bounds = `at least ${min} and at most ${grouped(max)}`;
    throw new ValueError(`${name} must be a whole number, ${bounds}, but it is ${brief(value)}.`);
  }
}
