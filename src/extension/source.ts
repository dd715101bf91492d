import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import type { Place } from '../report/content';
import type { StudySource } from '../study/source';
import { services } from './loadServices';
import { memoryLimit } from './settings';

/** The folder of a saved case. An untitled one borrows the workspace's. */
export function folderOf(uri: vscode.Uri): string | undefined {
  if (uri.scheme === 'file') return dirname(uri.fsPath);
  const workspace = vscode.workspace.workspaceFolders?.[0]?.uri;
  return workspace?.scheme === 'file' ? workspace.fsPath : undefined;
}

export function sourceOf(document: vscode.TextDocument): StudySource {
  const megabytes = memoryLimit();
  return {
    text: document.getText(),
    folder: folderOf(document.uri),
    memoryLimit: megabytes && megabytes * 2 ** 20,
  };
}

export function watchFile(path: string, onChange: () => void): vscode.Disposable {
  const pattern = new vscode.RelativePattern(vscode.Uri.file(dirname(path)), basename(path));
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) event(onChange);
  return watcher;
}

/** Puts the cursor on a place, in the editor that already shows the case if there is one. */
export async function revealPlace(document: vscode.TextDocument, place: Place): Promise<void> {
  const { line, column } = place.path ? services().parseCase(document.getText()).locate(place.path) : place;
  const position = document.validatePosition(new vscode.Position(line - 1, column - 1));
  const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
  await vscode.window.showTextDocument(document, {
    viewColumn: shown?.viewColumn ?? vscode.ViewColumn.One,
    selection: new vscode.Range(position, position),
  });
}
