import { solutionOf } from '../fields/superpose';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, extname, join } from 'node:path';
import * as vscode from 'vscode';
import type { Study } from '../case/case';
import type { ExportFormat } from '../exchange/export';
import { fileFailure } from '../files/failure';
import { checkWritable, writeWhole } from '../files/writeWhole';
import type { Content } from '../report/content';
import type { Action, PlotFile } from '../report/messages';
import { studyCsv } from '../study/csv';
import type { StudySource } from '../study/source';
import type { StudyRow } from '../study/table';
import { services } from './loadServices';
import { plain } from './notify';
import { folderOf } from './source';
import { Task } from './task';
import type { Job, Reply, SolverPool } from './worker/protocol';

export interface Format extends vscode.QuickPickItem {
  ending: ExportFormat;
  needsSolution?: boolean;
  action?: Action;
}

// prettier-ignore
const FORMATS: Format[] = [
  { label: 'Report', ending: 'html', needsSolution: true, detail: 'One offline page with these views and the case text' },
  { label: '3D solid', ending: 'vtu', needsSolution: true, detail: 'Displacements and stresses, ply by ply, for ParaView' },
  { label: 'Probes', ending: 'csv', needsSolution: true, detail: 'Their values and through-thickness profiles' },
  { label: 'CalculiX model', ending: 'inp', detail: 'The same problem in quadratic bricks, to check the answer' },
];

const STUDY_FORMATS: Format[] = [
  { label: 'Study report', ending: 'html', action: 'studyReport', detail: 'One offline page with the plots' },
  { label: 'Study table', ending: 'csv', action: 'studyCsv', detail: 'A row for each point' },
];

export function chooseFormat(hasStudy: boolean): Thenable<Format | undefined> {
  const formats = [...FORMATS, ...(hasStudy ? STUDY_FORMATS : [])];
  const items = formats.map((format) => ({ ...format, description: `.${format.ending}` }));
  return vscode.window.showQuickPick(items, { title: 'Export Results', matchOnDescription: true });
}

const STUDY = '-study';

/** Asks where a file should go, and writes it whole or not at all. */
export class Exporter {
  constructor(
    private readonly caseUri: () => vscode.Uri,
    private readonly pool: SolverPool,
  ) {}

  results(
    { ending: format }: Format,
    source: StudySource,
    shown?: Content,
    loadCase?: string,
  ): Promise<void> {
    const [whole, comparison] = [shown?.results?.solution, shown?.comparison ?? undefined];
    // A report and a CalculiX model hold every load case.
    const one =
      whole && loadCase !== undefined && (format === 'vtu' || format === 'csv')
        ? solutionOf(whole, loadCase)
        : undefined;
    const solution = one ?? whole;
    const point = Object.entries({ ...source.set, ...(one && { case: loadCase }) })
      .map(([name, value]) => `-${name}=${value}`)
      .join('');
    return this.save(point.replace(/[^\p{L}\d=.-]+/gu, '_').slice(0, 100), format, () =>
      this.inWorker({ kind: 'export', source, format, solution, maps: shown?.maps ?? undefined, comparison }),
    );
  }

  studyReport(source: StudySource, rows: StudyRow[]): Promise<void> {
    return this.save(STUDY, 'html', () => this.inWorker({ kind: 'export', source, format: 'html', rows }));
  }

  studyTable(study: Study, rows: StudyRow[]): Promise<void> {
    return this.save(STUDY, 'csv', async () => studyCsv(study, rows));
  }

  plot({ name, ending, content }: PlotFile): Promise<void> {
    const data = ending === 'png' ? Buffer.from(content.slice(content.indexOf(',') + 1), 'base64') : content;
    return this.save(`-${name.replace(/[^\p{L}\d.=-]+/gu, '-')}`, ending, async () => data);
  }

  /** Gives undefined when it is cancelled. */
  private async inWorker(job: Job): Promise<string | undefined> {
    const replies: Reply[] = [];
    await new Task().run('Exporting', ({ signal }) =>
      this.pool.run(job, signal, (reply) => replies.push(reply)),
    );
    const refusal = replies.find((reply) => reply.kind === 'refused');
    if (refusal) throw new Error(refusal.problems.map(({ message }) => message).join(' '));
    const unresolved = replies.find((reply) => reply.kind === 'unresolved');
    if (unresolved) void vscode.window.showWarningMessage(plain(unresolved.reason));
    return replies.find((reply) => reply.kind === 'exported')?.text;
  }

  private async save(
    suffix: string,
    ending: string,
    make: () => Promise<string | Uint8Array | undefined>,
  ): Promise<void> {
    const stem = basename(this.caseUri().path, extname(this.caseUri().path));
    const chosen = await vscode.window.showSaveDialog({
      defaultUri: vscode.Uri.file(join(folderOf(this.caseUri()) ?? homedir(), `${stem}${suffix}.${ending}`)),
      filters: { [ending.toUpperCase()]: [ending] },
    });
    if (!chosen) return;
    const path = chosen.fsPath;
    try {
      if (chosen.scheme !== 'file')
        throw new Error('choose a place on the disk that the extension runs from');
      // A click on the case itself in the dialog must not replace it with an export.
      if (extname(path).toLowerCase() === '.pgd')
        throw new Error(`that is a case; use the ending .${ending}`);
      if (
        suffix !== STUDY &&
        ending === 'csv' &&
        existsSync(path) &&
        services().isStudyTable(readFileSync(path, 'utf8').trimStart())
      )
        throw new Error("that is a study's table; choose another name");
      checkWritable(path);
      const data = await make();
      if (data === undefined) return;
      writeWhole(path, data);
      void vscode.window.showInformationMessage(plain(`Wrote ${path}`));
    } catch (error) {
      void vscode.window.showErrorMessage(plain(`Could not write ${basename(path)}: ${fileFailure(error)}`));
    }
  }
}
