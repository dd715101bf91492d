import { type Case, type Method, SPECTRA } from '../case';
import { isLoaded } from '../loadings';
import { DEFAULT_COUNTS } from '../schema/spectra';
import type { Scope } from './scope';

const STATIC_ONLY: Method[] = ['exact', 'first-mode-limit'];

/** The `buckling` and `vibration` sections that are given.  */
export function readSpectra(scope: Scope): Pick<Case, 'buckling' | 'vibration'> {
  const [buckling, vibration] = SPECTRA.map((name) => {
    const field = scope.root.get(name);
    return field && { field, count: scope.number(field.get('count')) ?? DEFAULT_COUNTS[name] };
  });
  return {
    ...(buckling && { buckling: { count: buckling.count } }),
    ...(vibration && {
      vibration: { count: vibration.count, prestress: vibration.field.get('prestress')?.word === 'true' },
    }),
  };
}

/** What the sections need of the rest of the case. */
export function checkSpectra(found: Case, { root }: Scope): void {
  const { method, modes } = found.solver;
  for (const name of SPECTRA.filter((kind) => found[kind])) {
    const field = root.nearest([name]);
    if (STATIC_ONLY.includes(method))
      field.error(`The method ${method} solves no ${name}. Use auto, or leave this section out.`);
    else if ((method === 'block' && modes > 0) || (method === 'greedy' && modes > 1))
      field.error(`For ${name}, ${method} takes no further modes. Leave solver.modes out, or use auto.`);
  }
  if (isLoaded(found)) return;
  if (found.buckling)
    root
      .nearest(['buckling'])
      .error('Nothing can buckle the part: the case has no loads, and no support prescribes a displacement.');
  if (found.vibration?.prestress)
    root.nearest(['vibration', 'prestress']).warn('prestress has no effect: the case has no loads.');
}
