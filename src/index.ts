// The library: parse a case, solve it, and evaluate the solution anywhere.
export type { Case, Path } from './case/case';
export { checkCase } from './case/check';
export { decodeText } from './case/decode';
export { CaseError, type Fault } from './case/fault';
export { type Diagnostic, parseCase, type ParsedCase, type ParseOptions } from './case/parse';
export { evaluate, type Position } from './results/evaluate';
export type {
  Extreme,
  History,
  Mode,
  ProbeResult,
  Progress,
  Solution,
  State,
  Summary,
} from './results/solution';
export { solve, type SolveOptions } from './solve';
