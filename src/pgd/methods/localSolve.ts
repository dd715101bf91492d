// A boundary layer needs many thickness functions and few elements. So it is solved as a correction to the global
// solution, on those elements alone and with the whole thickness basis.
import { LARGEST_CORRECTION, MOST_LOCAL_FUNCTIONS, ROUND_OFF } from '../../base/tuning';
import { addScaled, peak, sum } from '../../linalg/vectors';
import type { LoadCase } from '../model/loadCase';
import { type Model, withMatrixCache } from '../model/model';
import type { Term } from '../model/terms';
import { solvePlane } from '../solve/planeSolve';
import { Factors, type Preconditioner } from '../solve/preconditioner';
import { wholeBasis } from './direct';
import { enrich } from './enrich';
import { AMPLE, Monitor } from './monitor';
import { startOf } from './start';

/** The local solves of one submodel, which share their factors. It owns the top of the heap. */
export class LocalSolver {
  private readonly model: Model;
  private readonly factors: Factors;
  /** With very many thickness functions there is none, since modes then cost less than the whole basis. */
  private readonly basis?: { terms: Term[]; preconditioner: Preconditioner };

  /** `orders` may leave out the higher functions of some segments of the thickness mesh. */
  constructor(submodel: Model, orders?: number[]) {
    const model = (this.model = withMatrixCache(submodel));
    const functions = model.space.functionsUpTo(orders);
    const hasWholeBasis = functions.length <= MOST_LOCAL_FUNCTIONS;
    this.factors = new Factors(model, !hasWholeBasis);
    if (!hasWholeBasis) return;
    const { terms: block, groups } = startOf(model);
    const first = block.filter(({ mode }) => !mode.role);
    const terms = [...first, ...complementOf(model, wholeBasis(model, functions), first)];
    this.basis = { terms, preconditioner: this.factors.preconditioner(groups, terms) };
  }

  /** The terms of the correction, to a relative `accuracy` in the energy norm. `energy` is that of the whole part. */
  solve(loadCase: LoadCase, accuracy: number, energy: number, monitor: Monitor): Term[] {
    const model = { ...this.model, loadCase };
    const label = `Local solve on ${model.mesh.cells.length} elements of order ${model.order}`;
    if (!this.basis) {
      const localMonitor = new Monitor({ ...monitor.settings, ...AMPLE }, ({ message }) =>
        monitor.report(`${label}. ${message}`),
      );
      const { correctedTerms } = enrich(model, localMonitor, accuracy, () => this.factors);
      monitor.history.loops.push({ ...localMonitor.history.loops.at(-1)!, label });
      return correctedTerms!;
    }
    const { terms, preconditioner } = this.basis;
    for (const term of terms) term.plane = new Float64Array(term.plane.length);
    const [noise, largest] = [ROUND_OFF / 100, LARGEST_CORRECTION].map((part) => part ** 2 * energy);
    const { gains, remaining } = solvePlane(model, terms, preconditioner, (now) => {
      monitor.report(`${label}: iteration ${now.gains.length + 1}`);
      return (
        (now.gains.length > 0 && now.remaining < accuracy ** 2 * Math.min(sum(now.gains), largest) + noise) ||
        now.gains.length >= AMPLE.maxIterations
      );
    });
    const changes = [...gains, remaining].map((gain) => Math.sqrt(Math.max(0, gain) / (sum(gains) || 1)));
    monitor.history.loops.push({ label, changes, converged: gains.length < AMPLE.maxIterations });
    return terms.map((term) => ({ ...term }));
  }
}

/** The functions of the thickness basis, less one for each of some terms, so that together they are a basis again. */
function complementOf(model: Model, basis: Term[], terms: Term[]): Term[] {
  return model.families.flatMap((family) => {
    const rows = terms.filter((term) => term.family === family).map(({ thickness }) => thickness.slice());
    // Gaussian elimination picks the functions that the terms replace.
    const pivots = rows.map((row, k) => {
      const pivot = row.indexOf(peak(row));
      for (const later of rows.slice(k + 1)) addScaled(later, -later[pivot] / row[pivot], row);
      return pivot;
    });
    return basis.filter(
      (term) => term.family === family && pivots.every((pivot) => term.thickness[pivot] === 0),
    );
  });
}
