import { statSync } from 'node:fs';
import type { StudySource } from '../study/source';

/** A file as it was when it was read. */
export interface ReadFile {
  path: string;
  stamp: string;
}

/** All that some results follow from. */
export interface Basis {
  source: StudySource;
  files: ReadFile[];
}

/** Differs whenever the file does. */
export function stampOf(path: string): string {
  try {
    const { mtimeMs, size } = statSync(path);
    return `${mtimeMs} ${size}`;
  } catch {
    return 'unreadable';
  }
}

/** The text without what saving may change: its line ends, and the space at the ends of lines. */
export function significantText(text: string): string {
  return text
    .split('\n')
    .map((line) => line.trimEnd())
    .join('\n')
    .trimEnd();
}

/** Whether `source` would give the same results now. */
export function isCurrent(basis: Basis | undefined, { text, folder }: StudySource): boolean {
  return (
    basis !== undefined &&
    (basis.source.text === text || significantText(basis.source.text) === significantText(text)) &&
    basis.files.every(({ path, stamp }) => basis.source.folder === folder && stampOf(path) === stamp)
  );
}
