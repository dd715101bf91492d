// Each criterion gives an exposure, 1 / load factor, which is proportional to the stress.
import type { Strengths } from '../case/case';
import type { PlyInfo } from '../fields/solution';
import type { Criterion } from '../fields/verdict';

/** In ply axes: 11, 22, 33, 23, 13, 12. */
export type Stress = ArrayLike<number>;

export interface FailureMode {
  criterion: Criterion;
  mode?: string;
  exposure: (stress: Stress) => number;
}

/** The ways in which a ply can fail. Of two that are reached together, the first is reported. */
export function plyModes({ strength, yield: yieldStress }: PlyInfo): FailureMode[] {
  return [
    ...(strength ? [...maximumStress(strength), tsaiWu(strength), ...hashin(strength)] : []),
    ...(yieldStress ? [vonMises(yieldStress)] : []),
  ];
}

/** 1 / λ for the positive root of quadratic λ² + linear λ = 1, or 0 when there is none. */
function exposureOf(quadratic: number, linear: number): number {
  return Math.max(0, (linear + Math.sqrt(linear * linear + 4 * quadratic)) / 2) || 0;
}

function maximumStress({ Xt, Xc, Yt, Yc, Zt, Zc, S23, S13, S12 }: Strengths): FailureMode[] {
  const criterion = 'maximum stress';
  const normals = [
    [Xt, Xc],
    [Yt, Yc],
    [Zt, Zc],
  ].flatMap(([tension, compression], k): FailureMode[] => [
    { criterion, mode: `tension ${k + 1}${k + 1}`, exposure: (s) => s[k] / tension },
    { criterion, mode: `compression ${k + 1}${k + 1}`, exposure: (s) => -s[k] / compression },
  ]);
  const shears = [S23, S13, S12].map((limit, k): FailureMode => ({
    criterion,
    mode: `shear ${[23, 13, 12][k]}`,
    exposure: (s) => Math.abs(s[3 + k]) / limit,
  }));
  return [...normals, ...shears];
}

/** F_i σ_i + F_ij σ_i σ_j = 1, with F_ij = -½ √(F_ii F_jj) between the normal stresses. */
function tsaiWu({ Xt, Xc, Yt, Yc, Zt, Zc, S23, S13, S12 }: Strengths): FailureMode {
  const [f1, f2, f3] = [1 / Xt - 1 / Xc, 1 / Yt - 1 / Yc, 1 / Zt - 1 / Zc];
  const [root1, root2, root3] = [Xt * Xc, Yt * Yc, Zt * Zc].map((product) => 1 / Math.sqrt(product));
  return {
    criterion: 'Tsai-Wu',
    exposure: (s) => {
      const shear = (s[3] / S23) ** 2 + (s[4] / S13) ** 2 + (s[5] / S12) ** 2;
      return exposureOf(
        deviation(root1 * s[0], root2 * s[1], root3 * s[2]) + shear,
        f1 * s[0] + f2 * s[1] + f3 * s[2],
      );
    },
  };
}

/** a² + b² + c² - ab - bc - ca. */
function deviation(a: number, b: number, c: number): number {
  return ((a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2) / 2;
}

/**
 * Hashin's four modes in 3D. They assume that directions 2 and 3 are alike; where they are not, σ33 is scaled by
 * Y / Z, so that each stress alone still fails at its own strength.
 */
function hashin({ Xt, Xc, Yt, Yc, Zt, Zc, S23, S13, S12 }: Strengths): FailureMode[] {
  const criterion = 'Hashin';
  const axialShear = (s: Stress): number => (s[4] / S13) ** 2 + (s[5] / S12) ** 2;
  const scaled33 = (s: Stress): number => s[2] * (s[2] > 0 ? Yt / Zt : Yc / Zc);
  const matrixShear = (s: Stress): number => (s[3] ** 2 - s[1] * scaled33(s)) / S23 ** 2 + axialShear(s);
  const friction = ((Yc / (2 * S23)) ** 2 - 1) / Yc;
  return [
    {
      criterion,
      mode: 'matrix tension',
      exposure: (s) => {
        const sum = s[1] + scaled33(s);
        return sum >= 0 ? exposureOf((sum / Yt) ** 2 + matrixShear(s), 0) : 0;
      },
    },
    {
      criterion,
      mode: 'matrix compression',
      exposure: (s) => {
        const sum = s[1] + scaled33(s);
        return sum < 0 ? exposureOf((sum / (2 * S23)) ** 2 + matrixShear(s), friction * sum) : 0;
      },
    },
    {
      criterion,
      mode: 'fibre tension',
      exposure: (s) => (s[0] > 0 ? Math.sqrt((s[0] / Xt) ** 2 + axialShear(s)) : 0),
    },
    { criterion, mode: 'fibre compression', exposure: (s) => -s[0] / Xc },
  ];
}

function vonMises(yieldStress: number): FailureMode {
  return {
    criterion: 'von Mises',
    exposure: (s) =>
      Math.sqrt(deviation(s[0], s[1], s[2]) + 3 * (s[3] ** 2 + s[4] ** 2 + s[5] ** 2)) / yieldStress,
  };
}

/** (⟨σ33⟩ / Zt)² + (σ13 / S13)² + (σ23 / S23)² = 1 on a ply's face. Compression neither opens nor holds it. */
export function delamination({ Zt, S23, S13 }: Strengths): FailureMode {
  return {
    criterion: 'delamination',
    exposure: (s) => Math.sqrt((Math.max(0, s[2]) / Zt) ** 2 + (s[3] / S23) ** 2 + (s[4] / S13) ** 2),
  };
}
