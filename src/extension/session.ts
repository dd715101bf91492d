import { isKept } from '../fields/superpose';
import * as vscode from 'vscode';
import type { Solution } from '../fields/solution';
import { type Action, type FromPanel, isOfPreview } from '../report/messages';
import type { StudySource } from '../study/source';
import { chooseFormat, Exporter } from './exporter';
import { Panel } from './panel';
import { Previewer } from './previewer';
import { Solver } from './solver';
import { revealPlace, sourceOf, watchFile } from './source';
import { StudyRunner } from './studyRunner';
import type { SolverPool } from './worker/protocol';

/** One case and its panel: sends each command to the part that does it, and knows when results are out of date. */
export class Session {
  readonly panel: Panel;
  private readonly solver: Solver;
  private readonly studies: StudyRunner;
  private readonly previewer: Previewer;
  private readonly exporter: Exporter;
  private readonly watchers = new Map<string, vscode.Disposable>();
  /** The sources taken since a file that the case reads last changed. */
  private sinceFileChanged = new WeakSet<StudySource>();
  /** The one that was last chosen in the panel. */
  private loadCase?: string;

  constructor(
    private document: vscode.TextDocument,
    extension: vscode.Uri,
    pool: SolverPool,
    private readonly announce: () => void,
  ) {
    const onRead = (path: string): void => this.watch(path);
    const onNewResults = (): void => {
      this.markStale();
      announce();
    };
    const studyWorker = vscode.Uri.joinPath(extension, 'dist', 'study-worker.js').fsPath;
    this.panel = new Panel(extension, document.uri, (message) => void this.receive(message));
    this.solver = new Solver(this.panel, pool, onRead, onNewResults);
    this.studies = new StudyRunner(this.panel, studyWorker, onRead, onNewResults);
    this.previewer = new Previewer(this.panel, pool, onRead);
    this.exporter = new Exporter(document.uri, pool);
  }

  get running(): boolean {
    return this.solver.task.running || this.studies.task.running;
  }

  solutionFor(document: vscode.TextDocument): Solution | undefined {
    const { solved } = this.solver;
    const current =
      solved && !solved.set && solved.loadCase === undefined && this.isCurrent(solved, document.getText());
    return current ? this.panel.state.results?.solution : undefined;
  }

  textChanged(document: vscode.TextDocument): void {
    this.document = document;
    if (this.panel.state.problems.length > 0) this.panel.update({ problems: [] });
    this.markStale();
    this.previewer.follow(sourceOf(document));
  }

  async showPreview(): Promise<void> {
    this.panel.show('model');
    await this.previewer.draw(await this.source());
  }

  async perform(action: Action): Promise<unknown> {
    const { study, rows } = this.panel.state;
    switch (action) {
      case 'solve':
        return this.solve(await this.source());
      case 'runStudy':
        this.panel.show();
        return this.announcing(this.studies.run(await this.source()));
      case 'cancel':
        this.solver.task.cancel();
        return this.studies.task.cancel();
      case 'export':
        return this.export();
      case 'studyCsv':
        return study && this.exporter.studyTable(study, rows);
      case 'studyReport':
        return study && this.exporter.studyReport(this.studies.studied!, rows);
    }
  }

  dispose(): void {
    void this.perform('cancel');
    this.previewer.stop();
    for (const watcher of this.watchers.values()) watcher.dispose();
  }

  private async receive(message: FromPanel): Promise<unknown> {
    switch (message.type) {
      case 'action':
        return this.perform(message.action);
      case 'tab':
        return isOfPreview(message.tab) && this.previewer.draw(await this.source());
      case 'reveal':
        return revealPlace(await this.openDocument(), message.place);
      case 'savePicture':
        return this.exporter.picture(message.name, message.dataUrl);
      case 'loadCase':
        return this.openLoadCase(message.name);
      case 'openPoint':
        return this.openPoint(message.index);
      default:
        return undefined;
    }
  }

  private solve(source: StudySource): Promise<boolean> {
    // Started first: beside a study, the tabs of results are there only once a solve is.
    const solved = this.announcing(this.solver.solve(source));
    this.panel.show('results');
    return solved;
  }

  private async openPoint(index: number): Promise<void> {
    const [studied, row] = [this.studies.studied, this.panel.state.rows.find((one) => one.index === index)];
    if (!studied || !row) return;
    const source = { ...studied, set: row.set };
    this.sinceFileChanged.add(source);
    await this.solve(source);
  }

  /** The panel shows a load case by itself, unless its fields were too large to keep. */
  private async openLoadCase(name: string): Promise<void> {
    const [{ solved }, solution] = [this.solver, this.panel.state.results?.solution];
    this.loadCase = name;
    if (
      !solved ||
      !solution?.summary.loadCases?.[name] ||
      name === solution.summary.governing ||
      isKept(solution, name)
    )
      return;
    const source = { ...solved, loadCase: name };
    if (this.sinceFileChanged.has(solved)) this.sinceFileChanged.add(source);
    await this.solve(source);
  }

  /** Exports the results on show. When there are none, or the text has changed, it solves first. */
  private async export(): Promise<unknown> {
    const format = await chooseFormat(this.panel.state.rows.length > 0);
    if (!format) return undefined;
    if (format.action) return this.perform(format.action);
    const source = await this.source();
    const current = (): boolean => this.isCurrent(this.solver.solved, source.text);
    if (format.needsSolution && !current() && !(await this.solve(source))) return undefined;
    const shown = current() ? this.panel.state : undefined;
    return this.exporter.results(format, shown ? this.solver.solved! : source, shown, this.loadCase);
  }

  private async announcing<T>(work: Promise<T>): Promise<T> {
    this.announce();
    return work.finally(this.announce);
  }

  /** The panel outlives the case's editor, and VS Code then lets the document go. */
  private async openDocument(): Promise<vscode.TextDocument> {
    if (this.document.isClosed) this.document = await vscode.workspace.openTextDocument(this.document.uri);
    return this.document;
  }

  private async source(): Promise<StudySource> {
    const source = sourceOf(await this.openDocument());
    this.sinceFileChanged.add(source);
    return source;
  }

  private isCurrent(source: StudySource | undefined, text: string): boolean {
    return source?.text === text && this.sinceFileChanged.has(source);
  }

  private markStale(): void {
    const text = this.document.getText();
    const [staleResults, staleStudy] = [this.solver.solved, this.studies.studied].map(
      (source) => source !== undefined && !this.isCurrent(source, text),
    );
    const { state } = this.panel;
    if (staleResults !== state.staleResults || staleStudy !== state.staleStudy) {
      this.panel.update({ staleResults, staleStudy });
      this.announce();
    }
  }

  private watch(path: string): void {
    if (this.watchers.has(path)) return;
    const onChange = (): void => {
      this.sinceFileChanged = new WeakSet();
      this.previewer.forget();
      this.textChanged(this.document);
    };
    this.watchers.set(path, watchFile(path, onChange));
  }
}
