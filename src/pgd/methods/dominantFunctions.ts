import { addScaled, combine, dot, scaled } from '../../linalg/vectors';
import type { Correction } from '../solve/thicknessSolve';

/**
 * The thickness functions that hold most of a correction's energy: the leading eigenvectors of Σ δ_f residual_fᵀ, by
 * orthogonal iteration. Each eigenvalue is that function's gain. For a single Kronecker product this is the SVD in the
 * energy norm.
 */
export function dominantFunctions(
  corrections: Correction[],
  count: number,
): { thickness: Float64Array; gain: number }[] {
  if (corrections.length === 0) return [];
  const steps = corrections.map(({ thickness }) => thickness);
  const image = (r: Float64Array): Float64Array =>
    combine(
      steps,
      corrections.map(({ residual }) => dot(residual, r)),
    );
  const found: { thickness: Float64Array; gain: number }[] = [];
  for (let k = 0; k < count; k++) {
    let [thickness, gain] = [
      combine(
        steps,
        steps.map((_, f) => Math.cos(f * (k + 1))),
      ),
      0,
    ];
    for (let iteration = 0; iteration < 20; iteration++) {
      const next = image(thickness);
      for (const known of found) addScaled(next, -dot(known.thickness, next), known.thickness);
      gain = Math.sqrt(dot(next, next));
      if (!(gain > 0)) return found;
      thickness = scaled(next, 1 / gain);
    }
    found.push({ thickness, gain });
  }
  return found;
}
