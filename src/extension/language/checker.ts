import * as vscode from 'vscode';
import type { Diagnostic } from '../../case/diagnostic';
import { FileWatch } from '../fileWatch';
import { isCase, sourceOf } from '../source';
import type { Reply } from '../worker/protocol';
import type { Workers } from '../workers';
import { textDiagnostics } from './documents';

/** Long enough that a word is not underlined while it is being typed. */
const PAUSE_MILLISECONDS = 250;

interface Checked {
  files: FileWatch;
  timer?: NodeJS.Timeout;
  /** Those of this version of the text. */
  found?: { version: number; diagnostics: Diagnostic[] };
  /** The names in its Gmsh file, when that was last read. */
  meshEdges?: string[];
  firstCheck: Promise<void>;
  onChecked: () => void;
}

/** Checks each open case in a worker, which alone reads its Gmsh file and meshes it, so that typing never waits. */
export class Checker implements vscode.Disposable {
  private readonly cases = new Map<vscode.TextDocument, Checked>();
  private readonly changed = new vscode.EventEmitter<vscode.TextDocument>();
  readonly onDidCheck = this.changed.event;

  private readonly listeners = [
    vscode.workspace.onDidOpenTextDocument((document) => this.checkSoon(document, 0)),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) this.checkSoon(document, PAUSE_MILLISECONDS);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => this.forget(document)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => this.checkAll()),
    vscode.workspace.onDidChangeWorkspaceFolders(() => this.checkAll()),
  ];

  constructor(private readonly lane: Workers['reading']) {
    this.checkAll();
  }

  /** Until the worker has seen this text, those that need no mesh. */
  diagnosticsOf(document: vscode.TextDocument): Diagnostic[] {
    const found = this.cases.get(document)?.found;
    return found?.version === document.version ? found.diagnostics : textDiagnostics(document);
  }

  async meshEdgesOf(document: vscode.TextDocument): Promise<string[] | undefined> {
    const checked = this.cases.get(document);
    if (/\bmesh\b[^]*\bfile\b|\bfile\b[^]*\bmesh\b/i.test(document.getText())) await checked?.firstCheck;
    return checked?.meshEdges;
  }

  dispose(): void {
    for (const document of this.cases.keys()) this.forget(document);
    for (const listener of [...this.listeners, this.changed]) listener.dispose();
  }

  private checkAll(): void {
    for (const document of vscode.workspace.textDocuments) this.checkSoon(document, 0);
  }

  private checkSoon(document: vscode.TextDocument, delay: number): void {
    if (!isCase(document)) return;
    if (!this.cases.has(document)) {
      let onChecked = (): void => {};
      const firstCheck = new Promise<void>((resolve) => (onChecked = resolve));
      this.cases.set(document, {
        files: new FileWatch(() => this.checkSoon(document, 0)),
        firstCheck,
        onChecked,
      });
    }
    const checked = this.cases.get(document)!;
    clearTimeout(checked.timer);
    checked.timer = setTimeout(() => void this.check(document, checked), delay);
  }

  private async check(document: vscode.TextDocument, checked: Checked): Promise<void> {
    const { version } = document;
    const publish = (diagnostics: Diagnostic[]): void => {
      if (document.version !== version || this.cases.get(document) !== checked) return;
      checked.found = { version, diagnostics };
      this.changed.fire(document);
    };
    // A fine mesh takes the worker seconds, and a slip of the keys need not wait for that.
    const ofText = textDiagnostics(document);
    if (ofText.some(({ severity }) => severity === 'error')) publish(ofText);
    const onReply = (reply: Reply): void => {
      if (reply.kind === 'read') checked.files.add(reply.file);
      if (reply.kind !== 'checked') return;
      checked.meshEdges = reply.meshEdges ?? checked.meshEdges;
      publish(reply.diagnostics);
    };
    await this.lane
      .run(checked, { kind: 'check', source: sourceOf(document) }, onReply)
      .catch(() => publish(ofText));
    checked.onChecked();
  }

  private forget(document: vscode.TextDocument): void {
    const checked = this.cases.get(document);
    if (!checked) return;
    clearTimeout(checked.timer);
    this.lane.drop(checked);
    checked.files.dispose();
    checked.onChecked();
    this.cases.delete(document);
  }
}
