import type { StudySource } from '../study/source';
import type { Answer } from './answer';
import { type Basis, isCurrent, type ReadFile } from './basis';
import type { Display } from './display';
import type { Shelf } from './shelf';
import type { StudyRunner } from './studyRunner';

/** Moves one case's results and its study to the shelf, and back whenever its text is again one that was solved. */
export class Keeper {
  constructor(
    private readonly shelf: Shelf,
    private readonly display: Display,
    private readonly answer: Answer,
    private readonly studies: StudyRunner,
    private readonly onRead: (file: ReadFile) => void,
  ) {}

  /** Does some work, and stores what it gives. A stopped solve, or one of a study's point or of one load case, is not the answer to its text. */
  async storeAfter<T>(work: Promise<T>): Promise<T> {
    const before = { solved: this.answer.solver.solved, rows: this.display.state.rows };
    return work.finally(() => {
      const [{ solved }, { studied }] = [this.answer.solver, this.studies];
      const { results, comparison, study, rows } = this.display.state;
      if (solved !== before.solved && isOfWholeText(solved) && !results!.solution.summary.stopped)
        void this.shelf.put('results', { basis: solved, results, comparison });
      if (studied && rows !== before.rows && rows.length > 0)
        void this.shelf.put('study', { basis: studied, study, rows });
    });
  }

  /** The sources are asked for again after the shelf has answered, since the text may have changed meanwhile. */
  async recall(toSolve: () => StudySource, toStudy: () => StudySource): Promise<void> {
    const { answer, studies, display } = this;
    const lacksResults = (): boolean => !answer.isComplete(toSolve());
    const lacksStudy = (): boolean => !isCurrent(studies.studied, toStudy()) && !studies.task.running;
    const [solved, studied] = await Promise.all([
      lacksResults() && this.shelf.take('results', toSolve()),
      lacksStudy() && this.shelf.take('study', toStudy()),
    ]);
    if (solved && lacksResults() && !answer.solver.task.running && isCurrent(solved.basis, toSolve())) {
      answer.restore(solved);
      solved.basis.files.forEach(this.onRead);
    }
    if (studied && lacksStudy() && isCurrent(studied.basis, toStudy())) {
      studies.studied = studied.basis;
      display.update({ study: studied.study, rows: studied.rows });
      studied.basis.files.forEach(this.onRead);
    }
    answer.uncover(toSolve());
  }
}

export function isOfWholeText(basis?: Basis): basis is Basis {
  return !!basis && !basis.source.set && basis.source.loadCase === undefined;
}
