import * as vscode from 'vscode';

/** In megabytes. WebAssembly addresses 4 GB, and desktop VS Code gives all extensions together a JavaScript heap of the same size. */
const MOST_MEMORY = { solver: 3800, javascript: 3000 };

/** In megabytes. Undefined leaves the choice to the solver. */
export function memoryLimit(): number | undefined {
  const limit = vscode.workspace.getConfiguration('pgd').get('memoryLimit');
  return typeof limit === 'number' && limit > 0 ? Math.min(limit, MOST_MEMORY.solver) : undefined;
}

/** A worker that reaches this ends with a message. One that filled the shared heap would end every extension. */
export function heapLimit(): number {
  return Math.min(memoryLimit() ?? Infinity, MOST_MEMORY.javascript);
}

export function solvesOnType(document: vscode.TextDocument): boolean {
  return vscode.workspace.getConfiguration('pgd', document).get('solveOnType') === true;
}

export function solvesOnSave(document: vscode.TextDocument): boolean {
  return vscode.workspace.getConfiguration('pgd', document).get('solveOnSave') === true;
}
