import { type Fields, type SeparatedField, type Stress } from '../fields/solution';
import { newVector } from '../linalg/vectors';
import { lobatto } from '../numerics/quadrature';

/** In averaging distances. */
const THIN_PLY = 1.5;

/** The fields with the in-plane stresses of each thin ply replaced by their least-squares straight lines: their membrane and bending parts. */
export function linearised(fields: Fields, averagingDistance: number): Fields {
  const { thickness, plies, quantities, fixed } = fields;
  const { order, ply, z } = thickness;
  const { weights } = lobatto(order);
  // Each point's part in the mean of its ply, and its height there, from -1 to 1.
  const [shares, heights] = [new Float64Array(z.length), new Float64Array(z.length)];
  z.forEach((at, point) => {
    const first = point - (point % (order + 1));
    const { bottom, top } = plies[ply[first / (order + 1)]];
    shares[point] = (weights[point - first] * (z[first + order] - z[first])) / (top - bottom);
    heights[point] = (2 * (at - bottom)) / (top - bottom) - 1;
  });
  const thin = plies.flatMap(({ bottom, top }, index) =>
    top - bottom > THIN_PLY * averagingDistance || order < 2
      ? []
      : [{ from: ply.indexOf(index) * (order + 1), to: (ply.lastIndexOf(index) + 1) * (order + 1) }],
  );
  const straightened = (profile: Float64Array): Float64Array => {
    const result = newVector(profile.length);
    result.set(profile);
    for (const { from, to } of thin) {
      let membrane = 0;
      let bending = 0;
      for (let k = from; k < to; k++) {
        membrane += shares[k] * profile[k];
        bending += 3 * shares[k] * profile[k] * heights[k];
      }
      for (let k = from; k < to; k++) result[k] = membrane + bending * heights[k];
    }
    return result;
  };
  const inPlane = (stresses: Record<Stress, SeparatedField>): Record<string, SeparatedField> =>
    Object.fromEntries(
      (['sxx', 'syy', 'sxy'] as const).map((name) => [
        name,
        { ...stresses[name], profiles: stresses[name].profiles.map(straightened) },
      ]),
    );
  return {
    ...fields,
    quantities: { ...quantities, ...inPlane(quantities) },
    fixed: fixed && { ...fixed, ...inPlane(fixed) },
  };
}
