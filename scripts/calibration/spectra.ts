// The seeded random parts again, each asked for its frequencies or its buckling factors.
import { responseOf } from '../../src/section/response';
import { spectrumOf } from '../../src/fields/spectra';
import type { Spectrum } from '../../src/case/case';
import { loadCaseOf } from '../../src/case/loadings';
import { DEFAULT_MEMORY_LIMIT } from '../../src/pgd/model/memory';
import { bucklingOf, vibrationOf } from '../../src/spectrum/spectra';
import { parseCase, solve, type Summary } from '../../src/index';
import { type Family, FIRST_BENT, partOf } from './parts';
import { randomFrom } from './random';

const PROPERTIES: Record<string, object> = {
  carbon: { density: 1.58e-9, alpha1: -5e-7, alpha2: 28e-6 },
  glass: { density: 1.9e-9, alpha1: 7e-6, alpha2: 22e-6 },
  alloy: { density: 2.7e-9, alpha: 23e-6 },
  foam: { density: 8e-11, alpha: 4e-5 },
};

/** The reference's tolerance. A strip with no core is solved by `direct`. */
const FINER = 8e-4;

export interface SpectrumTrial {
  seed: number;
  family: Family;
  kind: 'vibration' | 'buckling';
  converged: boolean;
  seconds: number;
  /** Whether the reference lists as many values. */
  isWhole: boolean;
  /** As parts of the value. `doubt` is the reference's own bar. */
  values: { error: number; bar: number; doubt: number }[];
}

export function spectrumCase(seed: number): { family: Family; kind: SpectrumTrial['kind']; text: string } {
  const { family, text } = partOf(seed);
  const { between, next, pick } = randomFrom(104_729 * seed + 3);
  const part = JSON.parse(text);
  for (const [name, material] of Object.entries<object>(part.materials))
    part.materials[name] = { ...material, ...PROPERTIES[name], strength: undefined, yield: undefined };
  part.probes = undefined;
  const kind = next() < 0.4 ? 'vibration' : 'buckling';
  if (kind === 'vibration') {
    const supports = next() < 0.15 ? undefined : part.supports;
    return {
      family,
      kind,
      text: JSON.stringify({
        ...part,
        supports,
        loads: undefined,
        vibration: { count: pick([1, 4, 6, 10]) },
      }),
    };
  }
  // A side that is held along x would tear where it meets the pushed end.
  const [front, back] = [part.supports.front, part.supports.back].map((side) =>
    side === 'clamped' || side === 'simple' ? 'simple-soft' : side,
  );
  const pushed = {
    supports: { front, back, left: 'clamped', right: { ux: -0.1, uz: 0 } },
    loads: undefined,
  };
  const running = {
    loads: [
      {
        running: {
          Nx: -1,
          Ny: pick([0, between(-1, 2)]),
          Nxy: family === 'strip' ? 0 : pick([0, between(-2, 2)]),
        },
      },
    ],
  };
  const heated = {
    supports: { ...part.supports, left: 'clamped', right: 'clamped' },
    loads: [{ temperature: 10 }],
  };
  const pressed = { supports: heated.supports, loads: [{ face: 'top', pressure: 1 }] };
  const loading = pick(
    family === 'cross-ply plate' ? [running] : [pushed, seed >= FIRST_BENT ? pressed : running, heated],
  );
  return {
    family,
    kind,
    text: JSON.stringify({ ...part, ...loading, buckling: { count: pick([1, 1, 3, 5]) } }),
  };
}

export function spectrumTrial(seed: number): SpectrumTrial {
  const { family, kind, text } = spectrumCase(seed);
  const ours = solve(parseCase(text).case!).summary;
  const [coarse, finer] = [ours, solveFiner(text, family)].map((summary) => spectrumOf(summary, kind)!);
  const values = coarse.slice(0, finer.length).map(({ value, error }, k) => ({
    error: Math.abs(value / finer[k].value - 1),
    bar: error! / value,
    doubt: finer[k].error! / value,
  }));
  return {
    seed,
    family,
    kind,
    converged: ours.converged,
    seconds: ours.seconds,
    isWhole: coarse.length === finer.length,
    values,
  };
}

/** A tight tolerance would spend minutes on the stress, so the static solve is no finer than the default. */
function solveFiner(text: string, family: Family): Pick<Summary, Spectrum> {
  const source = parseCase(text).case!;
  const { fields } = solve({
    ...source,
    buckling: undefined,
    vibration: undefined,
    solver: { ...source.solver, tolerance: Math.max(0.01, source.solver.tolerance / 2) },
  });
  const solver = {
    ...source.solver,
    method: family === 'strip' && !responseOf(source).sandwich ? 'direct' : 'auto',
    tolerance: FINER,
  } as const;
  const context = { memoryLimit: DEFAULT_MEMORY_LIMIT, report: (): void => {} };
  return (source.buckling ? bucklingOf : vibrationOf)(
    { problem: { ...loadCaseOf(source), solver }, fields },
    context,
  );
}
