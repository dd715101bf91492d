import * as vscode from 'vscode';
import type { Fault } from '../base/fault';
import type { Summary } from '../fields/solution';
import { Session } from './session';
import type { SolverPool } from './worker/protocol';

export interface SolvedCases {
  /** Only while the text is the one that was solved. */
  summaryFor(document: vscode.TextDocument): Summary | undefined;
  warningsFor(document: vscode.TextDocument): Fault[];
  onDidChange: vscode.Event<vscode.Uri>;
}

const isCase = (document?: vscode.TextDocument): boolean => document?.languageId === 'pgd';

/** The cases that have a panel open: one session for each. */
export class Sessions implements SolvedCases {
  private readonly all = new Map<string, Session>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  private readonly listeners = [
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) this.find(document)?.textChanged(document);
    }),
    vscode.workspace.onDidOpenTextDocument((document) => this.find(document)?.textChanged(document)),
    vscode.workspace.onDidCloseTextDocument((document) => {
      // An untitled file's name is soon given to another.
      if (document.isUntitled && document.isClosed) this.find(document)?.panel.view.dispose();
    }),
  ];

  constructor(
    private readonly extension: vscode.Uri,
    private readonly pool: SolverPool,
  ) {}

  summaryFor(document: vscode.TextDocument): Summary | undefined {
    return this.find(document)?.solutionFor(document)?.summary;
  }

  warningsFor(document: vscode.TextDocument): Fault[] {
    return this.find(document)?.solutionFor(document)?.warnings ?? [];
  }

  open(document: vscode.TextDocument): Session {
    const existing = this.find(document);
    if (existing) return existing;
    const { uri } = document;
    const announce = (): void => {
      this.changed.fire(uri);
      const running = [...this.all.values()].some((session) => session.running);
      void vscode.commands.executeCommand('setContext', 'pgd.running', running);
    };
    const session = new Session(document, this.extension, this.pool, announce);
    this.all.set(uri.toString(), session);
    session.panel.view.onDidDispose(() => {
      this.all.delete(uri.toString());
      session.dispose();
      announce();
    });
    return session;
  }

  /** The case that a command means: the one named, or the one whose text or panel is in front. */
  async choose(named: unknown): Promise<Session | undefined> {
    if (named instanceof vscode.Uri && named.scheme !== 'webview-panel') {
      return this.open(await vscode.workspace.openTextDocument(named));
    }
    const inFront = [...this.all.values()].find((session) => session.panel.view.active);
    if (inFront) return inFront;
    const active = vscode.window.activeTextEditor?.document;
    const visible = vscode.window.visibleTextEditors.map((editor) => editor.document).filter(isCase);
    const document = isCase(active) ? active : new Set(visible).size === 1 ? visible[0] : undefined;
    if (document) return this.open(document);

    const message = 'Open a .pgd case first, or set the language of this file to PGD.';
    void vscode.window.showInformationMessage(message, 'New Case').then((choice) => {
      if (choice) void vscode.commands.executeCommand('pgd.newCase');
    });
    return undefined;
  }

  cancelAll(): void {
    for (const session of this.all.values()) void session.perform('cancel');
  }

  dispose(): void {
    this.cancelAll();
    for (const listener of [...this.listeners, this.changed]) listener.dispose();
  }

  private find(document: vscode.TextDocument): Session | undefined {
    return this.all.get(document.uri.toString());
  }
}
