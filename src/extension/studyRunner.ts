import { diagnosticNotices, studyPlanOf } from '../report/content';
import { studyPoints } from '../study/points';
import type { StudySource } from '../study/source';
import type { StudyRow } from '../study/table';
import { Batch } from './batch';
import { services } from './loadServices';
import { showFailure } from './notify';
import type { Panel } from './panel';
import { Task } from './task';

const NO_STUDY =
  'The case has no study section. Add one, such as: study: {vary: {NAME: {from: 1, to: 10, steps: 10}}}';

/** Runs one case's study on a pool of workers, and hands the rows to its panel as they finish. */
export class StudyRunner {
  /** What the rows in the panel were solved from. */
  studied?: StudySource;
  readonly task = new Task();

  constructor(
    private readonly panel: Panel,
    private readonly workerFile: string,
    private readonly onRead: (path: string) => void,
    private readonly onStarted: () => void,
  ) {}

  async run(source: StudySource): Promise<void> {
    const { panel, workerFile } = this;
    const parsed = services().parseStudySource(source, this.onRead);
    const study = studyPlanOf(parsed);
    if (!study) {
      const errors = diagnosticNotices(parsed, 'error');
      return panel.update({
        problems: errors.length > 0 ? errors : [{ message: NO_STUDY }],
        cancelled: false,
      });
    }
    this.studied = source;
    panel.update({ study, rows: [], studying: true, problems: [], cancelled: false });
    panel.show('study');
    this.onStarted();

    const total = studyPoints(study).length;
    const latest = await this.task.run(`Study of ${panel.fileName}`, async ({ signal, report }) => {
      const rows = new Batch<StudyRow>((finished) => {
        if (this.studied !== source) return;
        panel.addRows(finished);
        const done = panel.state.rows.length;
        report(`${done} of ${total} points`, (100 * done) / total);
      });
      const onRow = (row: StudyRow): void => rows.add(row);
      await services()
        .runStudy({ ...source, workerFile, signal, onRow })
        .catch((error) => showFailure(panel, error));
      rows.flush();
    });
    if (latest) panel.update({ studying: false });
  }
}
