import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const CACHE =
  process.env.PGD_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'pgd-development');

export function runIn(folder: string, command: string): string {
  return execSync(command, { cwd: folder, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();
}

/**
 * The folder that holds an npm package, unpacked and then finished by `prepare`.
 * It appears only once it is whole, so an interrupted download is never mistaken for a good one.
 */
export function cachedPackage(name: string, version: string, prepare: (folder: string) => void): string {
  const folder = join(CACHE, `${name.replace('@', '').replace('/', '-')}-${version}`);
  if (existsSync(folder)) return folder;
  console.log(`Fetching ${name} ${version} from npm into ${CACHE}`);
  mkdirSync(CACHE, { recursive: true });
  const partial = mkdtempSync(`${folder}.partial-`);
  try {
    const tarball = runIn(partial, `npm pack --loglevel=error ${name}@${version}`);
    runIn(partial, `tar xzf ${tarball} --strip-components=1`);
    rmSync(join(partial, tarball));
    prepare(partial);
    if (!existsSync(folder)) renameSync(partial, folder);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return folder;
}
