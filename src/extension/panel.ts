import { randomBytes } from 'node:crypto';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { EMPTY_STATE, type FromPanel, type PanelState, type Tab, type ToPanel } from '../report/messages';
import { summaryOnly } from '../report/content';
import { pack } from '../report/pack';
import type { StudyRow } from '../study/table';

function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(18).toString('base64');
  const asset = (name: string): vscode.Uri => webview.asWebviewUri(vscode.Uri.joinPath(assets, name));
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource} 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta property="csp-nonce" content="${nonce}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${asset('panel.css')}">
<script type="module" nonce="${nonce}" src="${asset('panel.js')}"></script>
</head>
<body></body>
</html>`;
}

/** The webview beside one case, and the state that it shows. */
export class Panel {
  state: PanelState = EMPTY_STATE;
  /** The tab that the page has open. */
  tab?: Tab;
  readonly fileName: string;
  readonly view: vscode.WebviewPanel;
  private ready = false;
  private closed = false;
  private sent: Promise<unknown> = Promise.resolve();
  private wanted: Tab | 'results' = 'results';

  constructor(extension: vscode.Uri, source: vscode.Uri, onMessage: (message: FromPanel) => void) {
    const assets = vscode.Uri.joinPath(extension, 'dist', 'webview');
    this.fileName = posix.basename(source.path);
    this.view = vscode.window.createWebviewPanel(
      'pgd.results',
      `Results: ${this.fileName}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [assets] },
    );
    this.view.iconPath = vscode.Uri.joinPath(extension, 'media', 'icon.png');
    this.view.onDidDispose(() => (this.closed = true));
    this.view.webview.onDidReceiveMessage((message: FromPanel) => {
      if (message.type === 'ready') {
        this.ready = true;
        this.postChanges(this.state);
        this.post({ type: 'show', tab: this.wanted });
      }
      if (message.type === 'tab') this.tab = this.wanted = message.tab;
      onMessage(message);
    });
    this.view.webview.html = page(this.view.webview, assets);
  }

  update(changes: Partial<PanelState>): void {
    this.state = { ...this.state, ...changes };
    this.postChanges(changes);
  }

  addRows(rows: StudyRow[]): void {
    this.state = { ...this.state, rows: this.state.rows.concat(rows) };
    this.post({ type: 'rows', rows });
  }

  /** Brings the panel forward, and leaves the keyboard where it is. */
  show(tab?: Tab | 'results'): void {
    if (!this.closed && !this.view.visible) this.view.reveal(undefined, true);
    if (!tab) return;
    this.wanted = tab;
    this.post({ type: 'show', tab });
  }

  private postChanges(changes: Partial<PanelState>): void {
    const { results } = changes;
    if (results?.solution.fields.plane.dimension === 2 && (this.tab ?? 'summary') === 'summary') {
      this.post({ type: 'update', changes: { ...changes, results: summaryOnly(results), comparison: null } });
    }
    this.post({ type: 'update', changes });
  }

  /** Each message waits for the one before to be delivered, or a small one would travel with a large one behind it. */
  private post(message: ToPanel): void {
    if (!this.ready) return;
    const send = (): unknown => this.closed || this.view.webview.postMessage(pack(message));
    this.sent = this.sent.then(send).catch(console.error);
  }
}
