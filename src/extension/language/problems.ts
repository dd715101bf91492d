import * as vscode from 'vscode';
import type { Diagnostic } from '../../case/diagnostic';
import { services } from '../loadServices';
import type { SolvedCases } from '../sessions';
import type { Checker } from './checker';
import { CASES, rangeOf, readingOf, workspaceEdit } from './documents';

function toEditor(
  document: vscode.TextDocument,
  { range, message, severity }: Diagnostic,
): vscode.Diagnostic {
  const level = severity === 'error' ? vscode.DiagnosticSeverity.Error : vscode.DiagnosticSeverity.Warning;
  return Object.assign(new vscode.Diagnostic(rangeOf(document, range), message, level), { source: 'pgd' });
}

function suggestionsFor(document: vscode.TextDocument, results: SolvedCases): Diagnostic[] {
  const warnings = results.warningsFor(document).filter(({ section }) => section);
  return warnings.length > 0 ? services().suggestions(readingOf(document), warnings) : [];
}

function quickFixes(
  document: vscode.TextDocument,
  range: vscode.Range,
  diagnostics: Diagnostic[],
): vscode.CodeAction[] {
  const here = diagnostics.filter((diagnostic) => rangeOf(document, diagnostic.range).intersection(range));
  return here.flatMap((diagnostic) =>
    (diagnostic.fixes ?? []).map(({ title, edits }, _, all) => {
      const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
      action.edit = workspaceEdit(document, edits);
      action.diagnostics = [toEditor(document, diagnostic)];
      action.isPreferred = all.length === 1;
      return action;
    }),
  );
}

/** Squiggles and their quick fixes. */
export function registerProblems(results: SolvedCases, checker: Checker): vscode.Disposable[] {
  const collection = vscode.languages.createDiagnosticCollection('pgd');
  const suggested = vscode.languages.createDiagnosticCollection('pgd results');
  const provideCodeActions = (document: vscode.TextDocument, range: vscode.Range): vscode.CodeAction[] =>
    quickFixes(document, range, [...checker.diagnosticsOf(document), ...suggestionsFor(document, results)]);
  return [
    collection,
    suggested,
    checker.onDidCheck((document) =>
      collection.set(
        document.uri,
        checker.diagnosticsOf(document).map((diagnostic) => toEditor(document, diagnostic)),
      ),
    ),
    results.onDidChange((uri) => {
      const document = vscode.workspace.textDocuments.find(
        (candidate) => candidate.uri.toString() === uri.toString(),
      );
      suggested.set(
        uri,
        document && suggestionsFor(document, results).map((diagnostic) => toEditor(document, diagnostic)),
      );
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) =>
      [collection, suggested].forEach((diagnostics) => diagnostics.delete(uri)),
    ),
    vscode.languages.registerCodeActionsProvider(
      CASES,
      { provideCodeActions },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
  ];
}
