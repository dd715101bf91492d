import { setTimeout as sleep } from 'node:timers/promises';
import type { MapRequest } from '../fields/maps';
import type { StudySource } from '../study/source';
import { isCurrent, type ReadFile } from './basis';
import type { Display } from './display';
import { Mapper } from './mapper';
import type { Stored } from './shelf';
import { Sketcher } from './sketcher';
import { Solver } from './solver';
import type { Workers } from './workers';

/** In milliseconds: how long a solve lets the sketch have the processor, and the longest solve that needs no sketch. */
const SKETCH_TIME = 200;
const QUICK_SOLVE = 400;

/** The answer to one case: a sketch at once, and then the solve that replaces it. */
export class Answer {
  readonly solver: Solver;
  readonly mapper: Mapper;
  private readonly sketcher: Sketcher;

  constructor(
    private readonly display: Display,
    workers: Workers,
    onRead: (file: ReadFile) => void,
    private readonly onChange: () => void,
  ) {
    this.sketcher = new Sketcher(display, workers.sketching, onRead, onChange);
    this.mapper = new Mapper(display, workers.mapping);
    this.solver = new Solver(display, workers.solving, onRead, () => this.dropSketch());
  }

  isStaleFor(source: StudySource): boolean {
    const { shown, busy } = this.sketcher;
    // While a slider moves, each sketch is a step behind it.
    const basis = shown ? !busy && shown : this.solver.solved;
    return !!basis && !isCurrent(basis, source);
  }

  /** Whether the results are those of this text, from a solve that ran to its end. */
  isComplete(source: StudySource): boolean {
    return isCurrent(this.solver.solved, source) && !this.display.state.results!.solution.summary.stopped;
  }

  restore({ basis, ...content }: Stored['results']): void {
    this.mapper.abandon();
    this.solver.solved = basis;
    this.display.update({ ...content, maps: null, mapsFailure: null, comparing: false });
  }

  /** Removes what a cancelled solve of another text has left over the results of this one. */
  uncover(source: StudySource): void {
    const { cancelled, live, sketch } = this.display.state;
    if (!this.isComplete(source) || this.solver.task.running) return;
    if (cancelled || live) this.display.update({ cancelled: false, live: null });
    if (sketch) this.dropSketch();
  }

  /** Stops the solve of any earlier text. Gives true if the results are those of `source`, which then needs no more. */
  turnTo(source: StudySource): boolean {
    this.solver.abandon();
    const isSolved = this.isSolved(source);
    if (isSolved) this.dropSketch();
    else this.mapper.abandon();
    return isSolved;
  }

  async sketch(source: StudySource): Promise<void> {
    if (!this.turnTo(source)) await this.sketcher.draw(source);
  }

  /** Gives true when there are new results. */
  async solve(source: StudySource, unasked: boolean): Promise<boolean> {
    this.mapper.abandon();
    const seconds = this.display.state.results?.solution.summary.seconds ?? Infinity;
    const isRepeat = this.isSolved(source);
    if (isRepeat) this.dropSketch();
    const isSlow = !isRepeat && 1000 * seconds > QUICK_SOLVE;
    const after = isSlow ? Promise.race([this.sketcher.draw(source), sleep(SKETCH_TIME)]) : undefined;
    // An edit may have made a quick case slow.
    const late = setTimeout(
      () => !isRepeat && this.display.state.solving !== null && void this.sketcher.draw(source),
      QUICK_SOLVE,
    );
    const solved = await this.solver
      .solve(source, { after, unasked, isRepeat })
      .finally(() => clearTimeout(late));
    // A case that is refused has no answer, not even a provisional one.
    if (this.display.state.problems.length > 0) this.dropSketch();
    return solved;
  }

  /** A solve or a sketch comes first. A file that has changed since would give the maps of another part. */
  async resolve(request: MapRequest): Promise<void> {
    const [{ solved }, { solving, sketch, staleResults }] = [this.solver, this.display.state];
    if (solved && solving === null && !sketch && !staleResults)
      await this.mapper.resolve(solved.source, request);
  }

  dropSketch(): void {
    this.sketcher.clear();
    this.onChange();
  }

  private isSolved(source: StudySource): boolean {
    const { solved } = this.solver;
    return (
      this.isComplete(source) &&
      solved!.source.set === source.set &&
      solved!.source.loadCase === source.loadCase
    );
  }
}
