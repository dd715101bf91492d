import * as vscode from 'vscode';
import type { Diagnostic, Span } from '../../case/diagnostic';
import type { Reading } from '../../case/parse';
import { services } from '../loadServices';

export const CASES: vscode.DocumentSelector = { language: 'pgd' };

const readings = new WeakMap<vscode.TextDocument, { version: number; reading: Reading }>();

/** The text alone. A Gmsh file may take seconds to read, and is left to the workers. */
export function readingOf(document: vscode.TextDocument): Reading {
  const { version } = document;
  if (readings.get(document)?.version !== version)
    readings.set(document, { version, reading: services().readCase(document.getText()) });
  return readings.get(document)!.reading;
}

/** The faults that can be told from the text alone. */
export function textDiagnostics(document: vscode.TextDocument): Diagnostic[] {
  const reading = readingOf(document);
  const file = services().fileLink(reading);
  return reading.diagnostics.filter(({ range }) => range.start !== file?.span.start);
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
