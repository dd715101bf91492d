// F_i σ_i + F_ij σ_i σ_j = 1, with F_ij = -½ √(F_ii F_jj) between the normal stresses.
import type { FailureKind, Strengths } from '../case/case';
import { type Check, deviation, modeOfComponent, PLY_KINDS, quadraticExposure, type Stress } from './check';

const NONE = new Float64Array(6);

function kindOf(component: number, stress: number): FailureKind {
  if (component === 0) return 'fibre';
  return component === 1 || component === 5 || (component === 2 && stress < 0) ? 'matrix' : 'delamination';
}

/**
 * A failure has the kind of its largest term, F_i σ_i + F_ii σ_i². A kind that no other criterion `covers` is also checked on its
 * own stresses alone, so that a crack in the matrix does not hide the load at which the fibres break.
 */
export function tsaiWu(
  { Xt, Xc, Yt, Yc, Zt, Zc, S23, S13, S12 }: Strengths,
  covers: (kind: FailureKind) => boolean,
): Check[] {
  const linear = Float64Array.of(1 / Xt - 1 / Xc, 1 / Yt - 1 / Yc, 1 / Zt - 1 / Zc, 0, 0, 0);
  const roots = Float64Array.from(
    [Xt * Xc, Yt * Yc, Zt * Zc, S23 ** 2, S13 ** 2, S12 ** 2],
    (square) => square ** -0.5,
  );
  const linearPart = (s: Stress): number => linear[0] * s[0] + linear[1] * s[1] + linear[2] * s[2];
  const quadraticPart = (s: Stress): number =>
    deviation(roots[0] * s[0], roots[1] * s[1], roots[2] * s[2]) +
    (roots[3] * s[3]) ** 2 +
    (roots[4] * s[4]) ** 2 +
    (roots[5] * s[5]) ** 2;
  const [scaled, atFailure, ownStress, ownFixed] = Array.from({ length: 4 }, () => new Float64Array(6));
  const exposureOf = (s: Stress, fixed: Stress): number => {
    if (fixed === NONE) return quadraticExposure(quadraticPart(s), linearPart(s));
    for (let k = 0; k < 6; k++) scaled[k] = s[k] - fixed[k];
    const left = 1 - linearPart(fixed) - quadraticPart(fixed);
    const quadratic = quadraticPart(scaled);
    const whole = linearPart(s) + quadraticPart(s) - 1 + left;
    return left > 0 ? quadraticExposure(quadratic / left, (whole - quadratic) / left) : Infinity;
  };
  const largestTerm = (s: Stress, kind?: FailureKind): number => {
    let largest = 0;
    let most = -Infinity;
    for (let k = 0; k < 6; k++) {
      const term = linear[k] * s[k] + (roots[k] * s[k]) ** 2;
      if (term <= most || (kind && kindOf(k, s[k]) !== kind)) continue;
      largest = k;
      most = term;
    }
    return largest;
  };
  // The three kinds are asked about each stress in turn.
  const [lastStress, lastFixed] = [0, 1].map(() => new Float64Array(6).fill(NaN));
  const last: { whole: number; kind?: FailureKind } = { whole: 0 };
  const assess = (s: Stress, fixed: Stress): void => {
    for (let k = 0; k < 6; k++) {
      lastStress[k] = s[k];
      lastFixed[k] = fixed[k];
    }
    last.whole = exposureOf(s, fixed);
    last.kind = undefined;
  };
  const kindAtFailure = (s: Stress, fixed: Stress): FailureKind => {
    const factor = 1 / last.whole;
    for (let k = 0; k < 6; k++) atFailure[k] = fixed[k] + factor * (s[k] - fixed[k]);
    const largest = largestTerm(atFailure);
    return kindOf(largest, atFailure[largest]);
  };
  return PLY_KINDS.map((kind) => {
    const isCovered = covers(kind);
    const exposure = (s: Stress, floor: number, fixed: Stress = NONE): number => {
      let same = 0;
      while (same < 6 && lastStress[same] === s[same] && lastFixed[same] === fixed[same]) same++;
      if (same < 6) assess(s, fixed);
      const { whole } = last;
      if (whole <= floor) return 0;
      if ((last.kind ??= kindAtFailure(s, fixed)) === kind) return whole;
      if (isCovered) return 0;
      for (let k = 0; k < 6; k++) {
        const isOwn = kindOf(k, s[k]) === kind;
        ownStress[k] = isOwn ? s[k] : 0;
        ownFixed[k] = isOwn ? fixed[k] : 0;
      }
      // Of two that are reached together, the first is reported.
      return Math.min((1 - 1e-8) * whole, exposureOf(ownStress, fixed === NONE ? NONE : ownFixed));
    };
    return {
      criterion: 'Tsai-Wu',
      kind,
      exposure,
      under: (s, fixed, floor) => exposure(s, floor, fixed),
      modeOf: (s) => modeOfComponent(largestTerm(s, kind), s[largestTerm(s, kind)]),
    };
  });
}
