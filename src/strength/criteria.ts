// Each criterion gives an exposure, 1 / load factor, which is proportional to the stress.
import type { CoreStrengths, Criterion, Strengths } from '../case/case';
import type { PlyInfo } from '../fields/solution';
import { puck } from './puck';

/** In ply axes: 11, 22, 33, 23, 13, 12. */
export type Stress = ArrayLike<number>;

export interface Check {
  criterion: Criterion;
  /** Where it is at most `floor`, any value up to that will do. */
  exposure: (stress: Stress, floor: number) => number;
  modeOf?: (stress: Stress) => string;
}

export const DEFAULT_CRITERIA: Criterion[] = ['maximum stress', 'Tsai-Wu', 'Hashin', 'delamination'];

/** The ways in which a ply can fail, where its compliance is this. Of two that are reached together, the first is reported. */
export function plyChecks(
  { strength, strains, core, yield: yieldStress }: PlyInfo,
  criteria: Criterion[],
  compliance: () => Float64Array,
): Check[] {
  const ofStrength: Partial<Record<Criterion, (limits: Strengths) => Check>> = {
    'maximum stress': (limits) => ({ criterion: 'maximum stress', ...againstLimits(limits) }),
    'maximum strain': (limits) => maximumStrain(limits, compliance(), strains),
    'Tsai-Wu': tsaiWu,
    Hashin: hashin,
    Puck: puck,
  };
  return [
    ...Object.entries(ofStrength).flatMap(([name, check]) =>
      strength && criteria.includes(name as Criterion) ? [check(strength)] : [],
    ),
    ...(core ? [coreFailure(core)] : []),
    ...(yieldStress ? [vonMises(yieldStress)] : []),
  ];
}

/** 1 / λ for the positive root of quadratic λ² + linear λ = 1, or 0 when there is none. */
function exposureOf(quadratic: number, linear: number): number {
  return Math.max(0, (linear + Math.sqrt(linear * linear + 4 * quadratic)) / 2) || 0;
}

/** The worst of some modes. */
function worstOf(modes: Record<string, (stress: Stress) => number>): Required<Omit<Check, 'criterion'>> {
  const [names, exposures] = [Object.keys(modes), Object.values(modes)];
  const exposure = (stress: Stress): number => {
    let worst = 0;
    for (const exposureOf of exposures) worst = Math.max(worst, exposureOf(stress));
    return worst;
  };
  return {
    exposure,
    modeOf: (stress) =>
      names[exposures.findIndex((ofMode) => (1 + 1e-9) * ofMode(stress) >= exposure(stress))],
  };
}

/** Each component against its own limit. */
function againstLimits({
  Xt,
  Xc,
  Yt,
  Yc,
  Zt,
  Zc,
  S23,
  S13,
  S12,
}: Strengths): Required<Omit<Check, 'criterion'>> {
  const [above, below] = [
    [Xt, Yt, Zt, S23, S13, S12],
    [-Xc, -Yc, -Zc, -S23, -S13, -S12],
  ].map((limits) => Float64Array.from(limits, (limit) => 1 / limit));
  const exposure = (s: Stress): number => {
    let worst = 0;
    for (let k = 0; k < 6; k++) worst = Math.max(worst, s[k] * above[k], s[k] * below[k]);
    return worst;
  };
  const modeOf = (s: Stress): string => {
    const k = above.findIndex(
      (_, component) =>
        (1 + 1e-9) * Math.max(s[component] * above[component], s[component] * below[component]) >=
        exposure(s),
    );
    return `${k > 2 ? 'shear' : s[k] > 0 ? 'tension' : 'compression'} ${[11, 22, 33, 23, 13, 12][k]}`;
  };
  return { exposure, modeOf };
}

/** The strain that the stress causes. A limit that is not given is the strain at the strength of the same name. */
function maximumStrain(strength: Strengths, compliance: Float64Array, given?: Partial<Strengths>): Check {
  const positions = { Xt: 0, Xc: 0, Yt: 1, Yc: 1, Zt: 2, Zc: 2, S23: 3, S13: 4, S12: 5 };
  const limits = Object.entries(positions).map(([name, k]) => [
    name,
    strength[name as keyof Strengths] * compliance[7 * k],
  ]);
  const { exposure, modeOf } = againstLimits({ ...Object.fromEntries(limits), ...given });
  const strain = new Float64Array(6);
  const strainOf = (s: Stress): Stress => {
    for (let a = 0; a < 6; a++) {
      strain[a] = 0;
      for (let b = 0; b < 6; b++) strain[a] += compliance[6 * a + b] * s[b];
    }
    return strain;
  };
  return {
    criterion: 'maximum strain',
    exposure: (s) => exposure(strainOf(s), 0),
    modeOf: (s) => modeOf(strainOf(s)),
  };
}

/** A core carries no load in its plane, so it is checked through its thickness alone. Its ribbon runs along 1. */
function coreFailure({ compression, tension = Infinity, shearL, shearW }: CoreStrengths): Check {
  const modes = worstOf({
    crushing: (s) => -s[2] / compression,
    tension: (s) => s[2] / tension,
    shear: (s) => Math.sqrt((s[4] / shearL) ** 2 + (s[3] / shearW) ** 2),
  });
  return { criterion: 'core', ...modes };
}

/** F_i σ_i + F_ij σ_i σ_j = 1, with F_ij = -½ √(F_ii F_jj) between the normal stresses. */
function tsaiWu({ Xt, Xc, Yt, Yc, Zt, Zc, S23, S13, S12 }: Strengths): Check {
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
function hashin({ Xt, Xc, Yt, Yc, Zt, Zc, S23, S13, S12 }: Strengths): Check {
  const friction = ((Yc / (2 * S23)) ** 2 - 1) / Yc;
  const axialShear = (s: Stress): number => (s[4] / S13) ** 2 + (s[5] / S12) ** 2;
  const scaled33 = (s: Stress): number => s[2] * (s[2] > 0 ? Yt / Zt : Yc / Zc);
  const ofMatrix = (s: Stress): number => {
    const sum = s[1] + scaled33(s);
    const shear = (s[3] ** 2 - s[1] * scaled33(s)) / S23 ** 2 + axialShear(s);
    return exposureOf((sum / (sum >= 0 ? Yt : 2 * S23)) ** 2 + shear, sum >= 0 ? 0 : friction * sum);
  };
  const ofFibres = (s: Stress): number =>
    s[0] > 0 ? Math.sqrt((s[0] / Xt) ** 2 + axialShear(s)) : -s[0] / Xc;
  return {
    criterion: 'Hashin',
    exposure: (s) => Math.max(ofMatrix(s), ofFibres(s)),
    modeOf: (s) =>
      (1 + 1e-9) * ofMatrix(s) >= ofFibres(s)
        ? `matrix ${s[1] + scaled33(s) >= 0 ? 'tension' : 'compression'}`
        : `fibre ${s[0] > 0 ? 'tension' : 'compression'}`,
  };
}

function vonMises(yieldStress: number): Check {
  return {
    criterion: 'von Mises',
    exposure: (s) =>
      Math.sqrt(deviation(s[0], s[1], s[2]) + 3 * (s[3] ** 2 + s[4] ** 2 + s[5] ** 2)) / yieldStress,
  };
}

/** (⟨σ33⟩ / Zt)² + (σ13 / S13)² + (σ23 / S23)² = 1 on a ply's face. Compression neither opens nor holds it. */
export function delamination({ Zt, S23, S13 }: Strengths): Check {
  return {
    criterion: 'delamination',
    exposure: (s) => Math.sqrt((Math.max(0, s[2]) / Zt) ** 2 + (s[3] / S23) ** 2 + (s[4] / S13) ** 2),
  };
}
