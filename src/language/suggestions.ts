import type { Fault } from '../base/fault';
import type { Diagnostic } from '../case/diagnostic';
import type { Reading } from '../case/parse';
import { addKeys } from '../case/schema/missing';

/** The warnings of a solve that a new section would answer, each with the fix that adds it. They must be of this very text. */
export function suggestions({ scope, locate }: Reading, warnings: Fault[]): Diagnostic[] {
  return warnings.flatMap(({ message, path, section }) =>
    section
      ? [{ severity: 'warning', message, range: locate(path), fixes: addKeys(scope.root, [section]) }]
      : [],
  );
}
