import { createRequire } from 'node:module';
import type * as Services from './services';

let loaded: typeof Services | undefined;

/** Nine tenths of the code, kept out of activation. */
export function services(): typeof Services {
  return (loaded ??= createRequire(__filename)('./services.js') as typeof Services);
}
