import { parseCase, type ParsedCase, type ParseOptions } from './parse';

/** What `pgd check` and the editor's squiggles both show. */
export function checkCase(text: string, options: ParseOptions = {}): ParsedCase {
  return parseCase(text, options);
}
