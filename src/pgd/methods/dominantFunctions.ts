import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { combine, dot } from '../../linalg/vectors';
import type { Correction } from '../solve/thicknessSolve';

/**
 * The thickness functions that hold most of a correction's energy: the leading eigenvectors of Σ δ_f residual_fᵀ, found
 * from the small matrix residual_f · δ_g. Each eigenvalue is that function's gain. For a single Kronecker product this
 * is the SVD in the energy norm.
 */
export function dominantFunctions(corrections: Correction[]): { thickness: Float64Array; gain: number }[] {
  const steps = corrections.map(({ thickness }) => thickness);
  const small = new Matrix(corrections.map(({ residual }) => steps.map((step) => dot(residual, step))));
  const size = small.isEmpty() ? 0 : small.norm();
  if (!(size > 0 && size < Infinity)) return [];
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    small.div(size),
  );
  return realEigenvalues
    .map((real, k) => ({
      thickness: combine(steps, eigenvectorMatrix.getColumn(k)),
      gain: size * Math.hypot(real, imaginaryEigenvalues[k]),
    }))
    .sort((a, b) => b.gain - a.gain);
}
