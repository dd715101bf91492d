import { downloadAndUnzipVSCode } from '@vscode/test-electron';
import { join } from 'node:path';
import { CACHE } from './cache';
import { findDesktop } from './programs';

/** An installed desktop VS Code, or with PGD_VSCODE=download the current release. Nothing is downloaded unasked. */
export async function desktopVSCode(): Promise<string | undefined> {
  if (process.env.PGD_VSCODE !== 'download') return findDesktop();
  return downloadAndUnzipVSCode({ cachePath: join(CACHE, 'desktop') });
}
