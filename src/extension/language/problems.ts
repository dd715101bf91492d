import * as vscode from 'vscode';
import type { Diagnostic } from '../../case/diagnostic';
import { services } from '../loadServices';
import type { SolvedCases } from '../sessions';
import { CASES, optionsFor, rangeOf, readingOf, workspaceEdit } from './documents';

/** Long enough that a word is not underlined while it is being typed. */
const PAUSE_MILLISECONDS = 250;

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
  results: SolvedCases,
): vscode.CodeAction[] {
  const here = [...readingOf(document).diagnostics, ...suggestionsFor(document, results)].filter(
    (diagnostic) => rangeOf(document, diagnostic.range).intersection(range),
  );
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
export function registerProblems(results: SolvedCases): vscode.Disposable[] {
  const collection = vscode.languages.createDiagnosticCollection('pgd');
  const suggested = vscode.languages.createDiagnosticCollection('pgd results');
  const timers = new Map<vscode.TextDocument, NodeJS.Timeout>();

  const forget = (document: vscode.TextDocument): void => {
    clearTimeout(timers.get(document));
    timers.delete(document);
  };
  const checkSoon = (document: vscode.TextDocument, delay: number): void => {
    // An old version that a diff shows is not the user's to mend.
    if (document.languageId !== 'pgd' || document.uri.scheme === 'git') return;
    forget(document);
    const check = (): void => {
      forget(document);
      const { diagnostics } = services().checkCase(document.getText(), optionsFor(document));
      collection.set(
        document.uri,
        diagnostics.map((diagnostic) => toEditor(document, diagnostic)),
      );
    };
    timers.set(document, setTimeout(check, delay));
  };
  const checkAll = (): void => vscode.workspace.textDocuments.forEach((document) => checkSoon(document, 0));

  checkAll();
  const meshes = vscode.workspace.createFileSystemWatcher('**/*.msh');
  return [
    collection,
    suggested,
    meshes,
    results.onDidChange((uri) => {
      const document = vscode.workspace.textDocuments.find((own) => own.uri.toString() === uri.toString());
      suggested.set(uri, document && suggestionsFor(document, results).map((own) => toEditor(document, own)));
    }),
    ...[meshes.onDidChange, meshes.onDidCreate, meshes.onDidDelete].map((event) => event(checkAll)),
    { dispose: () => timers.forEach((timer) => clearTimeout(timer)) },
    vscode.workspace.onDidOpenTextDocument((document) => checkSoon(document, 0)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => checkSoon(document, PAUSE_MILLISECONDS)),
    vscode.workspace.onDidCloseTextDocument((document) => {
      forget(document);
      collection.delete(document.uri);
    }),
    vscode.languages.registerCodeActionsProvider(
      CASES,
      { provideCodeActions: (document, range) => quickFixes(document, range, results) },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
  ];
}
