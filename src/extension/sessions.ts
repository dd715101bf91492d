import * as vscode from 'vscode';
import type { Fault } from '../base/fault';
import type { Summary } from '../fields/solution';
import type { SavedPanel } from '../report/messages';
import { VIEW_TYPE } from './panel';
import { Panels } from './panels';
import { Session, type Surroundings } from './session';
import type { Shelf } from './shelf';
import { focusText, isCase } from './source';
import type { Workers } from './workers';

export interface SolvedCases {
  /** Only while the text is the one that was solved. */
  summaryFor(document: vscode.TextDocument): Summary | undefined;
  warningsFor(document: vscode.TextDocument): Fault[];
  onDidChange: vscode.Event<vscode.Uri>;
}

/** Saving may trim lines, or end the last one. */
const withoutSpace = (document: vscode.TextDocument): string => document.getText().replace(/\s+/g, '');

/** The cases in use: one session for each, which follows its case through a save or a change of name. */
export class Sessions implements SolvedCases {
  private readonly all = new Map<string, { session: Session; restored: Promise<void> }>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly around: Surroundings;
  /** A file that is being renamed is closed before its new name is known. */
  private renaming = false;
  private lastActive = vscode.window.activeTextEditor?.document;

  private readonly listeners = [
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) this.find(document)?.textChanged(document);
    }),
    vscode.workspace.onDidOpenTextDocument((document) => this.find(document)?.textChanged(document)),
    vscode.workspace.onDidCloseTextDocument((document) => this.closed(document)),
    vscode.workspace.onDidSaveTextDocument((document) => this.saved(document)),
    vscode.workspace.onWillRenameFiles(() => (this.renaming = true)),
    vscode.workspace.onDidRenameFiles(async ({ files }) => {
      await Promise.allSettled(files.map((file) => this.renamed(file)));
      this.renaming = false;
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => this.sessions.forEach((session) => session.refresh())),
    vscode.window.onDidChangeActiveTextEditor(() => this.followActiveCase()),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: (view, saved: SavedPanel | undefined) =>
        this.revive(view, saved).catch(() => void view.dispose()),
    }),
  ];

  constructor(extension: vscode.Uri, workers: Workers, shelf: Shelf) {
    const panels = new Panels(extension, (display) => {
      this.sessions.find((session) => session.display === display)?.panelClosed();
      this.dropUnused();
    });
    const announce = (uri: vscode.Uri): void => {
      this.changed.fire(uri);
      for (const session of this.sessions) session.dropUnseenWork();
      const running = this.sessions.some((session) => session.running);
      void vscode.commands.executeCommand('setContext', 'pgd.running', running);
    };
    this.around = { workers, shelf, panels, announce };
  }

  summaryFor(document: vscode.TextDocument): Summary | undefined {
    return this.find(document)?.solutionFor(document)?.summary;
  }

  warningsFor(document: vscode.TextDocument): Fault[] {
    return this.find(document)?.solutionFor(document)?.warnings ?? [];
  }

  /** A case's session, with any results that it had before. */
  async open(document: vscode.TextDocument): Promise<Session> {
    const key = document.uri.toString();
    if (!this.all.has(key)) {
      const session = new Session(document, this.around);
      this.all.set(key, { session, restored: session.recall() });
    }
    const { session, restored } = this.all.get(key)!;
    await restored;
    return session;
  }

  /** The case that a command means: the one named, or the one whose text or panel is in front. */
  async choose(named: unknown): Promise<Session | undefined> {
    if (named instanceof vscode.Uri && named.scheme !== 'webview-panel') {
      return this.open(await vscode.workspace.openTextDocument(named));
    }
    const inFront = this.sessions.find(({ display }) => display.panel?.view.active);
    if (inFront) return inFront;
    const active = vscode.window.activeTextEditor?.document;
    const visible = vscode.window.visibleTextEditors
      .map((editor) => editor.document)
      .filter(({ languageId }) => languageId === 'pgd');
    // A page such as the walkthrough is no text, and may hide the case that it is about.
    const hidden =
      !active && isCase(this.lastActive) && !this.lastActive.isClosed ? this.lastActive : undefined;
    const document =
      active?.languageId === 'pgd' ? active : new Set(visible).size === 1 ? visible[0] : hidden;
    // The panel opens beside the active editor, and must not cover the case.
    if (document && !active) await focusText(document);
    if (document) return this.open(document);

    const message = 'Open a .pgd case first, or set the language of this file to PGD.';
    void vscode.window.showInformationMessage(message, 'New Case').then((choice) => {
      if (choice) void vscode.commands.executeCommand('pgd.newCase');
    });
    return undefined;
  }

  cancelAll(): void {
    for (const session of this.sessions) void session.perform('cancel');
  }

  dispose(): void {
    for (const disposable of [...this.sessions, ...this.listeners, this.changed]) disposable.dispose();
  }

  private get sessions(): Session[] {
    return Array.from(this.all.values(), ({ session }) => session);
  }

  private find({ uri }: vscode.TextDocument): Session | undefined {
    return this.all.get(uri.toString())?.session;
  }

  private async followActiveCase(): Promise<void> {
    const active = (): vscode.TextDocument | undefined => vscode.window.activeTextEditor?.document;
    const document = active();
    if (isCase(document)) this.lastActive = document;
    if (!isCase(document) || !this.around.panels.follower) return;
    const session = await this.open(document);
    if (active() === document && this.find(document) === session && !session.display.panel)
      this.around.panels.follower?.attach(session.display);
    this.dropUnused();
  }

  private async revive(view: vscode.WebviewPanel, saved?: SavedPanel): Promise<void> {
    const document = saved && (await vscode.workspace.openTextDocument(vscode.Uri.parse(saved.uri)));
    const session = isCase(document) ? await this.open(document) : undefined;
    // VS Code brings a panel back only when it is first seen, and by then the case may have another.
    if (!session || session.display.panel) return void view.dispose();
    this.around.panels.adopt(view, session.display, saved!.pinned || !!this.around.panels.follower);
    await session.resume(saved!.sliders ?? []);
  }

  /** VS Code does not say which untitled file a saved one was. Its text does. */
  private saved(document: vscode.TextDocument): void {
    const untitled = this.sessions.find(
      (session) => session.document.isUntitled && withoutSpace(session.document) === withoutSpace(document),
    );
    if (untitled && isCase(document)) this.move(untitled, document);
  }

  /** A folder that is renamed takes its cases with it. */
  private async renamed({ oldUri, newUri }: vscode.FileRenameEvent['files'][number]): Promise<void> {
    for (const session of this.sessions) {
      const { scheme, path } = session.document.uri;
      if (scheme !== oldUri.scheme || !`${path}/`.startsWith(`${oldUri.path}/`)) continue;
      const uri = newUri.with({ path: newUri.path + path.slice(oldUri.path.length) });
      this.move(session, await vscode.workspace.openTextDocument(uri));
    }
  }

  private move(session: Session, document: vscode.TextDocument): void {
    const replaced = this.find(document);
    if (replaced && replaced !== session) {
      if (session.display.panel) replaced.display.panel?.view.dispose();
      else replaced.display.panel?.attach(session.display);
      replaced.dispose();
    }
    this.all.delete(session.document.uri.toString());
    this.all.set(document.uri.toString(), { session, restored: Promise.resolve() });
    session.moveTo(document);
  }

  /** This is also called when a document only changes its language. */
  private closed(document: vscode.TextDocument): void {
    const session = this.find(document);
    if (!session || !document.isClosed || this.renaming) return;
    if (!document.isUntitled) {
      session.editorClosed();
      return this.dropUnused();
    }
    // An untitled file's name is soon given to another.
    session.display.panel?.view.dispose();
    this.drop(session);
  }

  /** Their results are on the shelf. */
  private dropUnused(): void {
    for (const session of this.sessions) {
      const { document, display, running } = session;
      if (document.isClosed && !display.panel && !running && !this.renaming) this.drop(session);
    }
  }

  private drop(session: Session): void {
    this.all.delete(session.document.uri.toString());
    session.dispose();
  }
}
