import { chmodSync, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Writes a file beside its place and then renames it, so that a failure leaves any existing file whole. */
export function writeWhole(path: string, data: string | Uint8Array): void {
  const existing = existsSync(path) ? statSync(path) : undefined;
  // A device or a pipe has no contents to lose, and must not be replaced.
  if (existing && !existing.isFile()) return writeFileSync(path, data);
  const target = existing ? realpathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.part`);
  try {
    writeFileSync(draft, data);
    if (existing) chmodSync(draft, existing.mode);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
