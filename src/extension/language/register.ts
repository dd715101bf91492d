import * as vscode from 'vscode';
import { decodeText } from '../../case/decode';
import { TEMPLATES } from '../../language/templates';
import type { SolvedCases } from '../sessions';
import { services } from '../loadServices';
import { CASES, rangeOf, readingOf } from './documents';
import { registerNavigation } from './navigation';
import { registerProblems } from './problems';
import { registerTypingAids } from './typing';

async function newCase(extension: vscode.Uri): Promise<void> {
  const template = await vscode.window.showQuickPick(TEMPLATES, {
    title: 'New Case',
    placeHolder: 'Choose a case to start from',
    matchOnDetail: true,
  });
  if (!template) return;
  const content = decodeText(
    await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, template.file)),
  );
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: 'pgd', content }));
}

function registerAnnotations(results: SolvedCases): vscode.Disposable[] {
  return [
    vscode.languages.registerCodeLensProvider(CASES, {
      provideCodeLenses: (document) =>
        services()
          .lenses(readingOf(document))
          .map(({ offset, title, command }) => {
            return new vscode.CodeLens(rangeOf(document, { start: offset, end: offset }), {
              title,
              command,
              arguments: [document.uri],
            });
          }),
    }),
    vscode.languages.registerInlayHintsProvider(CASES, {
      onDidChangeInlayHints: (listener) => results.onDidChange(() => listener()),
      provideInlayHints(document) {
        const summary = results.summaryFor(document);
        return (summary ? services().probeHints(readingOf(document), summary) : []).map(
          ({ offset, label, tooltip }) => {
            const hint = new vscode.InlayHint(document.positionAt(offset), label);
            return Object.assign(hint, { tooltip: new vscode.MarkdownString(tooltip), paddingLeft: true });
          },
        );
      },
    }),
  ];
}

/** Everything that helps to write a case. */
export function registerLanguage(context: vscode.ExtensionContext, results: SolvedCases): void {
  context.subscriptions.push(
    ...registerProblems(results),
    ...registerTypingAids(),
    ...registerNavigation(),
    ...registerAnnotations(results),
    vscode.commands.registerCommand('pgd.newCase', () => newCase(context.extensionUri)),
  );
}
