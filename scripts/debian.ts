import { spawnSync } from 'node:child_process';

/** Whether `probe` runs without error, after installing Debian's packages if it does not and this process may. */
export function obtain(packages: string[], probe: [command: string, ...words: string[]]): boolean {
  const succeeds = (command: string, ...words: string[]): boolean =>
    spawnSync(command, words, {
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
      timeout: 400_000,
      stdio: 'ignore',
    }).status === 0;
  if (succeeds(...probe)) return true;
  if (process.getuid?.() !== 0) return false;
  const install = (): boolean =>
    succeeds(
      'apt-get',
      '-o',
      'DPkg::Lock::Timeout=200',
      'install',
      '-y',
      '--no-install-recommends',
      ...packages,
    );
  return (install() || (succeeds('apt-get', 'update') && install())) && succeeds(...probe);
}
