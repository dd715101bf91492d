import { resolve } from 'node:path';
import * as vscode from 'vscode';
import type { Mention } from '../../language/names';
import type { OutlineEntry } from '../../language/outline';
import { services } from '../loadServices';
import { folderOf } from '../source';
import { CASES, rangeOf, readingOf, workspaceEdit } from './documents';

const { Module, Variable, Struct, Field } = vscode.SymbolKind;
const KINDS = { section: Module, parameter: Variable, material: Struct, entry: Field };

function toSymbol(document: vscode.TextDocument, entry: OutlineEntry): vscode.DocumentSymbol {
  const [whole, name] = [rangeOf(document, entry.span), rangeOf(document, entry.nameSpan)];
  const symbol = new vscode.DocumentSymbol(
    entry.name,
    entry.detail,
    KINDS[entry.kind],
    whole.union(name),
    name,
  );
  symbol.children = entry.children.map((child) => toSymbol(document, child));
  return symbol;
}

function mentionsAt(document: vscode.TextDocument, position: vscode.Position): Mention[] {
  return services().references(readingOf(document), document.offsetAt(position));
}

/** Definitions, references, rename, outline, folding and the link to a mesh file. */
export function registerNavigation(): vscode.Disposable[] {
  const { languages } = vscode;
  return [
    languages.registerDefinitionProvider(CASES, {
      provideDefinition(document, position) {
        const found = services().definition(readingOf(document), document.offsetAt(position));
        return found && new vscode.Location(document.uri, rangeOf(document, found));
      },
    }),
    languages.registerReferenceProvider(CASES, {
      provideReferences: (document, position, { includeDeclaration }) =>
        mentionsAt(document, position)
          .filter(({ defines }) => includeDeclaration || !defines)
          .map((mention) => new vscode.Location(document.uri, rangeOf(document, mention))),
    }),
    languages.registerDocumentHighlightProvider(CASES, {
      provideDocumentHighlights: (document, position) =>
        mentionsAt(document, position).map(
          (mention) => new vscode.DocumentHighlight(rangeOf(document, mention)),
        ),
    }),
    languages.registerRenameProvider(CASES, {
      prepareRename(document, position) {
        const found = services().mentionAt(readingOf(document), document.offsetAt(position));
        if (!found) throw new Error('Only materials and parameters can be renamed.');
        return rangeOf(document, found);
      },
      provideRenameEdits(document, position, name) {
        const outcome = services().rename(readingOf(document), document.offsetAt(position), name);
        if ('refusal' in outcome) throw new Error(outcome.refusal);
        return workspaceEdit(document, outcome.edits);
      },
    }),
    languages.registerDocumentSymbolProvider(CASES, {
      provideDocumentSymbols: (document) =>
        services()
          .outline(readingOf(document))
          .map((entry) => toSymbol(document, entry)),
    }),
    languages.registerFoldingRangeProvider(CASES, {
      provideFoldingRanges: (document) =>
        services()
          .foldingSpans(readingOf(document))
          .map((span) => rangeOf(document, span))
          .map(({ start, end }) => new vscode.FoldingRange(start.line, end.line)),
    }),
    languages.registerDocumentLinkProvider(CASES, {
      provideDocumentLinks(document) {
        const [link, folder] = [services().fileLink(readingOf(document)), folderOf(document.uri)];
        if (!link || folder === undefined) return [];
        return [
          new vscode.DocumentLink(rangeOf(document, link.span), vscode.Uri.file(resolve(folder, link.path))),
        ];
      },
    }),
  ];
}
