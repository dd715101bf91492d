import { brief } from './spelling';

/** Engineering constants by their names in a case. */
export type Constants = Partial<Record<string, number>>;

/** A stiffness, or what is wrong with the constants and which of them is most to blame. */
export type Elasticity = { stiffness: Float64Array } | { fault: string; key: string };

const NOT_DEFINITE = 'so the stiffness is not positive definite';
/** A data sheet may give both ν12 and ν21, each of them rounded. */
const TWIN_TOLERANCE = 0.05;
/** Nearly every real material has Poisson's ratios below this. */
const ORDINARY_POISSON = 0.5;

export function isotropic(E: number, nu: number): Elasticity {
  if (!(nu > -1 && nu < 0.5)) {
    return {
      key: 'nu',
      fault: `Poisson's ratio nu must be above -1 and below 0.5, but it is ${brief(nu)}, ${NOT_DEFINITE}.`,
    };
  }
  const G = E / (2 * (1 + nu));
  return orthotropic({ E1: E, E2: E, G12: G, G23: G, nu12: nu, nu23: nu });
}

const FOAM_POISSON = 0.3;
/** A honeycomb's walls bend in its plane, where they stretch through its thickness. */
const HONEYCOMB_IN_PLANE = 1e-3;

/** From a data sheet's E, through the thickness, and G or both of GL and GW. */
export function core(kind: string, { E, G, GL = G, GW = G, nu }: Constants): Elasticity {
  const across = { E3: E, G13: GL, G23: GW };
  if (kind === 'honeycomb') {
    const soft = HONEYCOMB_IN_PLANE * E!;
    return orthotropic({ ...across, E1: soft, E2: soft, G12: soft / 2, nu12: nu ?? 0, nu13: 0, nu23: 0 });
  }
  const ratio = nu ?? FOAM_POISSON;
  const solid = isotropic(E!, ratio);
  return 'fault' in solid
    ? solid
    : orthotropic({ ...across, E1: E, E2: E, G12: (GL! + GW!) / 2, nu12: ratio, nu23: ratio });
}

/** Needs E1, E2, G12, one of nu12 and nu21, and one of G23, nu23 and nu32. */
export function orthotropic(given: Constants): Elasticity {
  const E = [NaN, given.E1!, given.E2!, given.E3 ?? given.E2!];
  // nu_ij / E_i = nu_ji / E_j
  const fromTwin = (i: number, j: number): number | undefined => {
    const twin = given[`nu${j}${i}`];
    return twin === undefined ? undefined : (twin * E[i]) / E[j];
  };
  const nu12 = given.nu12 ?? fromTwin(1, 2)!;
  const nu13 = given.nu13 ?? fromTwin(1, 3) ?? nu12;
  const nu23 = given.nu23 ?? fromTwin(2, 3) ?? E[2] / (2 * given.G23!) - 1;
  const blame = (i: number, j: number): string =>
    [`nu${i}${j}`, `nu${j}${i}`, i === 2 ? 'G23' : 'nu12', 'nu21'].find((key) => key in given)!;

  for (const [i, j, nu] of [
    [1, 2, nu12],
    [1, 3, nu13],
    [2, 3, nu23],
  ]) {
    const key = blame(i, j);
    const twin = fromTwin(i, j);
    if (twin !== undefined && Math.abs(twin - nu) > TWIN_TOLERANCE * Math.abs(nu)) {
      const fault = `nu${i}${j} and nu${j}${i} disagree: nu${j}${i} must be nu${i}${j} · E${j} / E${i} = ${brief((nu * E[j]) / E[i], 3)}. Give only one of them.`;
      return { key: `nu${j}${i}`, fault };
    }
    const bound = Math.sqrt(E[i] / E[j]);
    if (Math.abs(nu) < bound) continue;
    // An ordinary ratio passes its bound only where Ej is several times Ei, so the moduli are the likelier fault.
    if (key === `nu${i}${j}` && Math.abs(nu) < ORDINARY_POISSON) {
      const fault = `E${j} is ${brief(E[j] / E[i], 3)} times E${i}, which is too much for ${key} = ${brief(nu, 4)}, ${NOT_DEFINITE}. Check the units of E${i} and E${j}, and that they are not swapped.`;
      return { key: `E${i}`, fault };
    }
    const origin = key === `nu${i}${j}` ? '' : ` (from ${key})`;
    const hint =
      key === `nu${j}${i}`
        ? ` Is ${key} meant to be nu${i}${j}?`
        : key === 'G23'
          ? ' Give nu23 as well.'
          : '';
    return {
      key,
      fault: `Poisson's ratio nu${i}${j}${origin} is ${brief(nu, 4)}, not within ±√(E${i}/E${j}) = ±${brief(bound, 4)}, ${NOT_DEFINITE}.${hint}`,
    };
  }

  const [nu21, nu31, nu32] = [(nu12 * E[2]) / E[1], (nu13 * E[3]) / E[1], (nu23 * E[3]) / E[2]];
  const delta = 1 - nu12 * nu21 - nu23 * nu32 - nu13 * nu31 - 2 * nu21 * nu32 * nu13;
  const G23 = given.G23 ?? E[2] / (2 * (1 + nu23));
  if (!(delta > 0 && G23 > 0 && Number.isFinite(G23))) {
    const ratios = `nu12 = ${brief(nu12, 4)}, nu13 = ${brief(nu13, 4)} and nu23 = ${brief(nu23, 4)}`;
    return { key: blame(2, 3), fault: `Poisson's ratios ${ratios} are too large together, ${NOT_DEFINITE}.` };
  }
  const stiffness = new Float64Array(36);
  stiffness[0] = (E[1] * (1 - nu23 * nu32)) / delta;
  stiffness[7] = (E[2] * (1 - nu13 * nu31)) / delta;
  stiffness[14] = (E[3] * (1 - nu12 * nu21)) / delta;
  stiffness[1] = stiffness[6] = (E[1] * (nu21 + nu31 * nu23)) / delta;
  stiffness[2] = stiffness[12] = (E[1] * (nu31 + nu21 * nu32)) / delta;
  stiffness[8] = stiffness[13] = (E[2] * (nu32 + nu12 * nu31)) / delta;
  [stiffness[21], stiffness[28], stiffness[35]] = [G23, given.G13 ?? given.G12!, given.G12!];
  return { stiffness };
}

/** Checks a row-major 6 × 6, and clears the round-off that a matrix pasted from another program carries. */
export function monoclinic(terms: number[]): Elasticity {
  const stiffness = Float64Array.from(terms);
  const isTransverseShear = (index: number): boolean => index === 3 || index === 4;
  for (let i = 0; i < 6; i++) {
    for (let j = i + 1; j < 6; j++) {
      const [upper, lower] = [terms[6 * i + j], terms[6 * j + i]];
      const noise = 1e-6 * Math.sqrt(Math.abs(terms[7 * i] * terms[7 * j]));
      const term = `C${i + 1}${j + 1} is ${brief(upper)}`;
      if (Math.abs(upper - lower) > noise)
        return {
          key: 'C',
          fault: `C must be symmetric, but ${term} and C${j + 1}${i + 1} is ${brief(lower)}.`,
        };
      const forbidden = isTransverseShear(i) !== isTransverseShear(j);
      if (forbidden && Math.abs(upper) > noise) {
        return {
          key: 'C',
          fault: `C must be monoclinic about z, but ${term}: rows 4 and 5 (23 and 13) may couple only with each other. The order is 11, 22, 33, 23, 13, 12.`,
        };
      }
      stiffness[6 * i + j] = stiffness[6 * j + i] = forbidden ? 0 : (upper + lower) / 2;
    }
  }
  return isPositiveDefinite(stiffness)
    ? { stiffness }
    : {
        key: 'C',
        fault: 'C is not positive definite: some strain would store no energy, or less than none.',
      };
}

/** Every pivot of Gaussian elimination is positive. */
function isPositiveDefinite(matrix: Float64Array): boolean {
  const work = Float64Array.from(matrix);
  for (let k = 0; k < 6; k++) {
    if (!(work[7 * k] > 1e-12 * Math.abs(matrix[7 * k]))) return false;
    for (let i = k + 1; i < 6; i++) {
      for (let j = k + 1; j < 6; j++) work[6 * i + j] -= (work[6 * i + k] * work[6 * k + j]) / work[7 * k];
    }
  }
  return true;
}
