export interface Random {
  /** In [0, 1). */
  next: () => number;
  between: (low: number, high: number) => number;
  pick: <T>(options: T[]) => T;
}

/** Mulberry32. */
export function randomFrom(seed: number): Random {
  const next = (): number => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const between = (low: number, high: number): number => low + (high - low) * next();
  return { next, between, pick: (options) => options[Math.floor(next() * options.length)] };
}
