import { createHash, type Hash } from 'node:crypto';
import { version } from '../../package.json';
import type { Study } from '../case/case';
import { readCase } from '../case/parse';
import { flowText } from '../case/text/tree';
import { filesBeside } from '../files/beside';
import type { StudySource } from './source';
import { readVariedMeshes } from './variedMeshes';

/** Tells the rows of one case from those of any other. */
export interface Stamp {
  text: string;
  /** The version of the program that gave this very case a stamp. Undefined for a stamp of anything else. */
  versionOf: (stamp: string) => string | undefined;
}

/** Its stamps alone do not show their version. */
const FIRST_VERSION = '0.1.0';

/** Changes with anything that could change a row: the case, its settings, its mesh files or the program. Comments and layout do not count. */
export function stampOf({ text, folder, within, set }: StudySource, study: Study): Stamp {
  const inputs: (string | Uint8Array)[] = [];
  const readFile = (name: string): Uint8Array => {
    const bytes = filesBeside(folder, within)!(name);
    inputs.push(bytes);
    return bytes;
  };
  inputs.push(flowText(readCase(text, { set, readFile }).scope.root.node));
  readVariedMeshes(text, { set, readFile }, study);
  const stamps = new Map<string, string>();
  const stampBy = (release: string): string => {
    if (!stamps.has(release)) {
      const hash = inputs.reduce(
        (total: Hash, input) => total.update(input),
        createHash('sha256').update(release),
      );
      // The letter keeps a spreadsheet from reading it as a number.
      stamps.set(
        release,
        `v${release === FIRST_VERSION ? '' : `${release}-`}${hash.digest('hex').slice(0, 12)}`,
      );
    }
    return stamps.get(release)!;
  };
  const versionOf = (stamp: string): string | undefined => {
    const release = /^v(.+)-\w+$/.exec(stamp)?.[1] ?? FIRST_VERSION;
    return stampBy(release) === stamp ? release : undefined;
  };
  return { text: stampBy(version), versionOf };
}
