import { dirname } from 'node:path';
import * as vscode from 'vscode';
import type { Place } from '../report/content';
import type { StudySource } from '../study/source';
import { services } from './loadServices';
import { memoryLimit } from './settings';

/** An old version that a diff shows is not the user's to mend or to solve. */
export function isCase(document: vscode.TextDocument | undefined): document is vscode.TextDocument {
  return document?.languageId === 'pgd' && document.uri.scheme !== 'git';
}

function workspaceFolders(): string[] {
  return (vscode.workspace.workspaceFolders ?? []).flatMap(({ uri }) =>
    uri.scheme === 'file' ? uri.fsPath : [],
  );
}

/** The folder of a saved case. An untitled one borrows the workspace's. */
export function folderOf(uri: vscode.Uri): string | undefined {
  return uri.scheme === 'file' ? dirname(uri.fsPath) : workspaceFolders()[0];
}

export function sourceOf(document: vscode.TextDocument): StudySource {
  const [megabytes, folder] = [memoryLimit(), folderOf(document.uri)];
  return {
    text: document.getText(),
    folder,
    memoryLimit: megabytes && megabytes * 2 ** 20,
    // Opening a stranger's case must not read a file of its choice.
    within: vscode.workspace.isTrusted ? undefined : workspaceFolders().concat(folder ?? []),
  };
}

/** The panel outlives the case's editor, and VS Code then lets the document go. */
export async function reopened(document: vscode.TextDocument): Promise<vscode.TextDocument> {
  try {
    return document.isClosed ? await vscode.workspace.openTextDocument(document.uri) : document;
  } catch (cause) {
    const name = vscode.workspace.asRelativePath(document.uri);
    throw new Error(`${name} cannot be opened. If it has been moved, open it in its new place.`, { cause });
  }
}

/** Gives the keyboard to a case's text, in a tab that already has it if there is one. */
export async function focusText(document: vscode.TextDocument, selection?: vscode.Range): Promise<void> {
  const hasText = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === document.uri.toString();
  const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
  const group = shown ?? vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(hasText));
  await vscode.window.showTextDocument(document, {
    viewColumn: group?.viewColumn ?? vscode.ViewColumn.One,
    selection,
  });
}

export async function revealPlace(document: vscode.TextDocument, place: Place): Promise<void> {
  const { line, column } = place.path ? services().parseCase(document.getText()).locate(place.path) : place;
  const position = document.validatePosition(new vscode.Position(line - 1, column - 1));
  await focusText(document, new vscode.Range(position, position));
}
