import type { Fault } from '../../base/fault';
import type { SolverSettings } from '../../case/case';
import type { History, Progress } from '../../fields/solution';
import type { LoadCase } from '../model/loadCase';
import type { Model } from '../model/model';

/** Keeps the history of the solves on one mesh, and reports it as it grows. */
export class Monitor {
  /** Of the loading that is being solved. */
  history: History;
  /** Why the answer is short of what was asked. */
  readonly shortfalls: Fault[] = [];
  /** What else the user should know. */
  readonly remarks: Fault[] = [];

  constructor(
    readonly settings: SolverSettings,
    private readonly listener?: (progress: Progress) => void,
    /** Whether the solves give only error bars and first modes to a finer level. Their iterations need not be finished. */
    readonly isProvisional = false,
  ) {
    const { tolerance, fixedPointTolerance } = settings;
    this.history = { tolerance, fixedPointTolerance, loops: [], enrichment: [] };
  }

  /** Starts the history of another loading, and returns it. */
  restart(): History {
    return (this.history = { ...this.history, loops: [], enrichment: [] });
  }

  report(message: string): void {
    this.listener?.({ message, history: this.history });
  }

  /** Puts first the steps that found the inherited modes, on an earlier mesh. */
  follow(earlier: History): void {
    const [first] = this.history.enrichment;
    if (!first) return;
    // This mesh's first step solves every mode from nothing, which is not the size of the last one.
    first.size = earlier.enrichment.findLast(({ modes }) => modes <= first.modes)?.size ?? first.size;
    this.history.enrichment.unshift(...earlier.enrichment.filter(({ modes }) => modes < first.modes));
  }

  /** Records a loop, which `step` advances by one iteration, returning its relative change. */
  iterate(label: string, step: () => number, tolerance = this.settings.fixedPointTolerance): void {
    const loop = { label, changes: [] as number[], converged: false };
    this.history.loops.push(loop);
    while (!loop.converged && loop.changes.length < this.settings.maxIterations) {
      loop.changes.push(step());
      loop.converged = loop.changes[loop.changes.length - 1] < tolerance;
      this.report(`${label}: iteration ${loop.changes.length}`);
    }
    if (!loop.converged) this.stalled(label, loop.changes);
  }

  stalled(label: string, changes: number[]): void {
    const last = changes[changes.length - 1].toExponential(1);
    const count = `${changes.length} iteration${changes.length === 1 ? '' : 's'}`;
    this.shortfalls.push({
      message: `${label} did not converge in ${count}: its last change was ${last}, against a fixed-point tolerance of ${this.settings.fixedPointTolerance}. Raise solver.maxIterations.`,
      path: ['solver', 'maxIterations'],
    });
  }

  /** Notes what a model could not do: integrate a load, or keep every pivot. */
  review({ lostPivots }: Model, loadCases: LoadCase[]): void {
    for (const path of new Set(
      loadCases.flatMap(({ terms }) => terms).flatMap(({ unresolved }) => (unresolved ? [unresolved] : [])),
    )) {
      const message =
        'This formula varies too finely to be integrated, so some of the load may be missing. Write its sharp parts as patches.';
      this.shortfalls.push({ message, path });
    }
    const lost = lostPivots.plane + lostPivots.thickness;
    const message = `Round-off cost the factorisations ${lost} pivot${lost === 1 ? '' : 's'}: the part is very thin for its mesh, or nearly a mechanism. The iterations that followed may not have made up for it.`;
    if (lost > 0) this.remarks.push({ message, path: ['mesh'] });
  }

  /** Notes an in-plane solve that round-off kept from converging. */
  check({ accurate }: { accurate: boolean }): void {
    const message =
      'Round-off dominates the stiffness matrix, so the answer is unreliable. The part is too thin for this mesh, or nearly a mechanism.';
    if (!accurate && !this.shortfalls.some((known) => known.message === message))
      this.shortfalls.push({ message, path: ['mesh'] });
  }
}

/** Settings for a solve that the user did not ask for by name, which are wide enough never to limit it. */
export const AMPLE = { correctors: 'auto', maxIterations: 200, maxModes: 60 } as const;
