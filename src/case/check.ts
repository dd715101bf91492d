import { findMechanism } from '../pgd/mechanism';
import { CaseError, type Fault } from './fault';
import { parseCase, type ParsedCase, type ParseOptions } from './parse';

/** `parseCase`, and a check that the supports can carry the loads. `pgd check` and the editor's squiggles both show it. */
export function checkCase(text: string, options: ParseOptions = {}): ParsedCase {
  const parsed = parseCase(text, options);
  let fault: Fault | undefined;
  try {
    fault = parsed.case && findMechanism(parsed.case);
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    fault = error;
  }
  if (!fault) return parsed;
  const diagnostic = { severity: 'error', message: fault.message, range: parsed.locate(fault.path) } as const;
  const diagnostics = [...parsed.diagnostics, diagnostic].sort((a, b) => a.range.start - b.range.start);
  return { ...parsed, case: undefined, diagnostics };
}
