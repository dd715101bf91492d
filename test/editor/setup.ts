import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { browserProgram } from '../../scripts/vscode/browser';
import { serverProgram } from '../../scripts/vscode/server';
import { packageExtension } from '../../scripts/vscode/vsix';

/** Fetches what the machine lacks and packages the extension, once for all the editor tests. */
export default function setup({ provide }) {
  console.log(`VS Code server: ${serverProgram()}`);
  console.log(`Browser: ${browserProgram()}`);
  const folder = mkdtempSync(join(tmpdir(), 'pgd-vsix-'));
  provide('vsix', packageExtension(join(folder, 'pgd.vsix')));
  return () => rmSync(folder, { recursive: true });
}
