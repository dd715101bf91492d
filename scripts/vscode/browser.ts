import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { type Browser, chromium } from 'playwright-core';
import { cachedPackage, runIn } from './cache';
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

const FONTS = `<fontconfig>
  <dir prefix="relative">fonts</dir>
  <dir>/usr/share/fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
  ${['sans', 'sans-serif', 'system-ui'].map((name) => `<alias binding="strong"><family>${name}</family><prefer><family>Open Sans</family></prefer></alias>`).join('')}
  <include ignore_missing="yes">/etc/fonts/conf.d</include>
</fontconfig>`;

interface BrowserProgram {
  executablePath: string;
  env?: Record<string, string | undefined>;
}

/** A headless Chromium that npm carries, with the libraries and a font that a bare Linux lacks. */
function chromiumFromNpm(): BrowserProgram {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error(
      'No browser was found. Install Chrome, Chromium or Edge, or set PGD_BROWSER to its path.',
    );
  }
  const folder = cachedPackage('@sparticuz/chromium', '143.0.4', (partial) => {
    for (const name of ['chromium', 'al2023.tar', 'fonts.tar', 'swiftshader.tar']) {
      const bytes = brotliDecompressSync(readFileSync(join(partial, 'bin', `${name}.br`)));
      writeFileSync(join(partial, name), bytes, { mode: 0o755 });
      if (name.endsWith('.tar')) runIn(partial, `tar xf ${name}`);
    }
    rmSync(join(partial, 'bin'), { recursive: true });
    writeFileSync(join(partial, 'fonts.conf'), FONTS);
  });
  return {
    executablePath: join(folder, 'chromium'),
    env: { ...process.env, LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder },
  };
}

/** PGD_BROWSER is a browser's path, or `npm` for the one that is fetched when the machine has none. */
export function browserProgram(): BrowserProgram {
  const executablePath = process.env.PGD_BROWSER ?? findProgram(INSTALLED);
  return executablePath && executablePath !== 'npm' ? { executablePath } : chromiumFromNpm();
}

export function launchBrowser(flags: string[] = []): Promise<Browser> {
  return chromium.launch({ ...browserProgram(), args: [...FLAGS, ...flags] });
}
