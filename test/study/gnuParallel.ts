import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The machine's own GNU Parallel, or else Debian's package, unpacked into the project's cache. It needs only Perl. */
export function gnuParallel() {
  if (spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout?.startsWith('GNU parallel'))
    return 'parallel';
  const folder = resolve('node_modules/.cache/pgd/parallel');
  const program = join(folder, 'usr/bin/parallel');
  if (existsSync(program)) return program;
  try {
    // Package lists of its own, so that it works without root and leaves the machine as it is.
    mkdirSync(join(folder, 'lists/partial'), { recursive: true });
    const apt = ['-qq', '-o', `Dir::State::Lists=${folder}/lists`, '-o', `Dir::Cache=${folder}/cache`];
    for (const task of [['update'], ['download', 'parallel']])
      execFileSync('apt-get', [...apt, ...task], { cwd: folder, stdio: 'pipe' });
    execFileSync('dpkg-deb', ['-x', readdirSync(folder).find((name) => name.endsWith('.deb')), '.'], {
      cwd: folder,
    });
    return program;
  } catch (cause) {
    if (cause.code === 'ENOENT' && !process.env.CI) return undefined;
    throw new Error('GNU Parallel is not installed, and could not be fetched with apt-get. Install it.', {
      cause,
    });
  }
}
