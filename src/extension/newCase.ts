import * as vscode from 'vscode';
import { decodeText } from '../case/decode';
import { TEMPLATES } from '../language/templates';

/** VS Code cuts an untitled file's first line to 40 characters for its tab. */
const LONGEST_NAME = 34;

/** The first line names the tab. Its slash keeps VS Code from offering that line as the name of the file. */
export async function showNewCase(name: string, text: string): Promise<void> {
  const title = name.replace(/\s+/g, ' ').slice(0, LONGEST_NAME);
  const content = `# ${title} / new case\n# Ctrl/Cmd+Enter solves. Ctrl+Space suggests. Hover for meanings.\n${text}`;
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: 'pgd', content }));
}

export async function newCase(extension: vscode.Uri): Promise<void> {
  const template = await vscode.window.showQuickPick(TEMPLATES, {
    title: 'New Case',
    placeHolder: 'Choose a case to start from',
    matchOnDetail: true,
  });
  if (template)
    await showNewCase(
      template.label,
      decodeText(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, template.file))),
    );
}
