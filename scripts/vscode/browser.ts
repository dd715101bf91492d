import { join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { obtain } from '../debian';
import { findProgram } from './programs';

const INSTALLED = [
  'chromium',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
  join(process.env.ProgramFiles ?? '/', 'Google/Chrome/Application/chrome.exe'),
  join(process.env['ProgramFiles(x86)'] ?? '/', 'Microsoft/Edge/Application/msedge.exe'),
];

const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  // Nothing that is opened here has any business beyond this machine.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  // WebGL without a graphics card.
  '--enable-unsafe-swiftshader',
];

/** PGD_BROWSER, or an installed browser. With neither, Debian's Chromium is installed if this process may do that. */
export function browserProgram(): string {
  const found = process.env.PGD_BROWSER ?? findProgram(INSTALLED);
  if (found) return found;
  if (obtain(['chromium', 'fonts-open-sans'], ['chromium', '--version'])) return findProgram(['chromium'])!;
  throw new Error('No browser was found. Install Chrome, Chromium or Edge, or set PGD_BROWSER to its path.');
}

export function launchBrowser(flags: string[] = []): Promise<Browser> {
  return chromium.launch({ executablePath: browserProgram(), args: [...FLAGS, ...flags] });
}
