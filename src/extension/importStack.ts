// "PGD: Import Stack": from a deck or a ply table to a new case.
import { basename, isAbsolute } from 'node:path';
import * as vscode from 'vscode';
import type { ImportOptions } from '../exchange/import/importStack';
import type { Note } from '../exchange/import/notes';
import { WorkerPool } from '../workers/pool';
import { showNewCase } from './newCase';
import { plain } from './notify';
import { Task } from './task';
import type { ImportJob, ImportReply } from './worker/importer';

type Input = Pick<ImportJob, 'file' | 'text'>;

const title = 'Import Stack';
/** A list of more would hold up the window. */
const MOST_LISTED = 10_000;

const UNITS: (vscode.QuickPickItem & ImportOptions)[] = [
  { label: 'mm, N, MPa', units: 'mm' },
  { label: 'm, N, Pa', units: 'm' },
  { label: 'in, lbf, psi', units: 'in' },
  { label: 'mm, mN, kPa', description: "Simcenter's default", units: 'mm', stress: 1e3 },
  { label: 'mm, kN, GPa', description: 'usual in crash models', units: 'mm', stress: 1e9 },
];

async function inputAt(uri: vscode.Uri): Promise<Input> {
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
  if (uri.scheme === 'file') return { file: uri.fsPath, text: open?.isDirty ? open.getText() : undefined };
  return {
    file: basename(uri.path),
    text: (open ?? (await vscode.workspace.openTextDocument(uri))).getText(),
  };
}

async function chooseInput(): Promise<Input | undefined> {
  const active = vscode.window.activeTextEditor?.document;
  const choices: (vscode.QuickPickItem & { read: () => Promise<Input | undefined> })[] = [
    ...(active && active.languageId !== 'pgd'
      ? [{ label: 'This file', description: basename(active.uri.path), read: () => inputAt(active.uri) }]
      : []),
    {
      label: 'A file…',
      detail: 'A Nastran, OptiStruct, Abaqus or CalculiX deck, or a ply table',
      async read() {
        const [uri] = (await vscode.window.showOpenDialog({ title, openLabel: 'Import' })) ?? [];
        return uri && inputAt(uri);
      },
    },
    {
      label: 'The clipboard',
      detail: 'A ply table copied from a spreadsheet with its headings, or some cards of a deck',
      read: async () => ({ file: 'clipboard', text: await vscode.env.clipboard.readText() }),
    },
  ];
  return (await vscode.window.showQuickPick(choices, { title, placeHolder: 'Where is the stack?' }))?.read();
}

/** Undefined when it is cancelled. */
async function inWorker(file: string, job: ImportJob): Promise<ImportReply | undefined> {
  const pool = new WorkerPool<ImportJob, ImportReply>({ file });
  let reply: ImportReply | undefined;
  try {
    await new Task().run(`Reading ${basename(job.file)}`, ({ signal }) =>
      pool.run(job, signal, (answer) => (reply = answer)),
    );
    return reply;
  } finally {
    void pool.dispose();
  }
}

function chooseStack(names: string[]): Thenable<string | undefined> {
  const placeHolder = `The deck has ${names.length} stacks. Which one?`;
  return names.length > MOST_LISTED
    ? vscode.window.showInputBox({
        title,
        placeHolder,
        prompt: `Its id or element set, such as ${plain(names[0])}`,
      })
    : vscode.window.showQuickPick(names, { title, placeHolder });
}

async function showFault({ message, place: { file, line, column } }: Note): Promise<void> {
  const actions = isAbsolute(file) ? ['Show the Line'] : [];
  if (
    !(await vscode.window.showErrorMessage(plain(`${basename(file)}, line ${line}: ${message}`), ...actions))
  )
    return;
  const at = new vscode.Position(line - 1, column - 1);
  await vscode.commands.executeCommand('vscode.open', vscode.Uri.file(file), {
    selection: new vscode.Range(at, at),
  });
}

async function importStack(worker: string, uri: unknown): Promise<void> {
  const input = await (uri instanceof vscode.Uri ? inputAt(uri) : chooseInput());
  const system =
    input &&
    (await vscode.window.showQuickPick(UNITS, { title, placeHolder: 'The units of its bare numbers' }));
  if (!system) return;
  const job = { ...input, units: system.units, stress: system.stress };
  let reply = await inWorker(worker, job);
  if (reply?.kind === 'refused' && reply.choices) {
    const property = await chooseStack(reply.choices);
    reply = property === undefined ? undefined : await inWorker(worker, { ...job, property });
  }
  if (reply?.kind === 'refused') void showFault(reply);
  if (reply?.kind !== 'imported') return;
  await showNewCase(`Stack of ${basename(input.file)}`, reply.text);
  const [first, ...others] = reply.warnings;
  const more = others.length > 0 ? ` Read the ${others.length + 1} notes at the top of the case.` : '';
  if (first) void vscode.window.showWarningMessage(plain(first.message + more));
}

export function registerImport(context: vscode.ExtensionContext): vscode.Disposable {
  const worker = context.asAbsolutePath('dist/import-worker.js');
  return vscode.commands.registerCommand('pgd.importStack', (uri?: unknown) => importStack(worker, uri));
}
