import type { Path } from './case';

/** Something to tell the user, and the place in the case that it is about. */
export interface Fault {
  message: string;
  path: Path;
}

/** Thrown by the numerics when the case, not the program, is wrong. */
export class CaseError extends Error implements Fault {
  constructor(
    message: string,
    readonly path: Path,
  ) {
    super(message);
    this.name = 'CaseError';
  }
}
