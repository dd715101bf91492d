import { expect } from 'vitest';
import { MATERIALS as OF_LOADS, solved } from '../loads/support';

export const MATERIALS = { ...OF_LOADS, foam: { E: 60, nu: 0.3, alpha: 4e-5, density: 6e-11 } };

export const sandwich = (skin, core) => [skin, { material: 'foam', thickness: core }, skin];

/** Each value is within its bar of the truth, which is itself known to `doubt`, and no bar is above 0.5 %. */
export function expectValues(description, truths, doubt = 2e-5) {
  const { buckling, vibration, ...rest } = solved(description);
  const values = buckling ?? vibration;
  expect(values).toHaveLength(description.buckling?.count ?? description.vibration.count);
  values.forEach(({ loadFactor, frequency, error }, rank) => {
    const value = loadFactor ?? frequency;
    expect(Math.abs(value - truths[rank]), `${value} against ${truths[rank]}`).toBeLessThanOrEqual(
      error + doubt * value,
    );
    expect(error).toBeLessThanOrEqual(0.005 * value);
  });
  return rest;
}
