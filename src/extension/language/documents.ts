import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import * as vscode from 'vscode';
import type { Span } from '../../case/diagnostic';
import type { ParseOptions, Reading } from '../../case/parse';
import { readPlainFile } from '../../files/beside';
import { services } from '../loadServices';
import { folderOf } from '../source';

export const CASES: vscode.DocumentSelector = { language: 'pgd' };

const meshFiles = new WeakMap<vscode.TextDocument, { version: string; bytes: Uint8Array }>();

/** A mesh file is read, and so parsed, again only when it has changed. */
export function optionsFor(document: vscode.TextDocument): ParseOptions {
  const folder = folderOf(document.uri);
  if (folder === undefined) return {};
  const readFile = (relativePath: string): Uint8Array => {
    const path = resolve(folder, relativePath);
    const { mtimeMs, size } = statSync(path);
    const version = `${path} ${mtimeMs} ${size}`;
    if (meshFiles.get(document)?.version !== version)
      meshFiles.set(document, { version, bytes: readPlainFile(path) });
    return meshFiles.get(document)!.bytes;
  };
  return { readFile };
}

export function readingOf(document: vscode.TextDocument): Reading {
  return services().readCase(document.getText(), optionsFor(document));
}

export function rangeOf(document: vscode.TextDocument, { start, end }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

export function workspaceEdit(
  document: vscode.TextDocument,
  edits: (Span & { text: string })[],
): vscode.WorkspaceEdit {
  const all = new vscode.WorkspaceEdit();
  for (const edit of edits) all.replace(document.uri, rangeOf(document, edit), edit.text);
  return all;
}
