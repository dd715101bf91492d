import { CaseError } from '../base/fault';
import { withLoadCase } from '../case/loadings';
import { checkCase } from '../solve/check';
import { compare } from '../solve/compare';
import { EXPORT_FORMATS, exportText, formatOf } from '../exchange/export';
import { fileFailure } from '../files/failure';
import { writeWhole } from '../files/writeWhole';
import { htmlReport } from '../report/html';
import type { Solution } from '../fields/solution';
import { solve } from '../solve/solve';
import {
  EXIT,
  onlyFile,
  openCase,
  printable,
  printFault,
  readArguments,
  readMemoryLimit,
  readSettings,
  Refusal,
  SOLVE_OPTIONS,
} from './common';
import { exitStatus, printWarnings } from './solve';

export function exportCommand(args: string[]): number {
  const { values, positionals } = readArguments(args, {
    ...SOLVE_OPTIONS,
    out: { type: 'string' },
    case: { type: 'string' },
  });
  const { out } = values;
  const format = out && formatOf(out);
  if (!format)
    throw new Refusal(`pgd export needs --out with a file that ends in .${EXPORT_FORMATS.join(', .')}.`);
  const [set, memoryLimit] = [readSettings(values.set), readMemoryLimit(values.memory)];
  const source = openCase(onlyFile('export', positionals), set, checkCase);
  const { text, parsed } = source;
  const problem = parsed.case;
  if (!problem) return EXIT.refused;

  let solution: Solution | undefined;
  const solved = (): Solution => (solution ??= solve(problem, { memoryLimit, loadCase: values.case }));
  let data: string;
  try {
    data =
      format === 'html'
        ? htmlReport({ text, parsed, set, solution: solved(), comparison: compare(problem, solved()) })
        : exportText(format, withLoadCase(problem, values.case), solved);
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    printFault(source, 'error', error);
    return EXIT.refused;
  }
  try {
    writeWhole(out, data);
  } catch (error) {
    throw new Refusal(`pgd: ${printable(out)} cannot be written: ${fileFailure(error)}.`);
  }
  console.log(`Wrote ${printable(out)}`);
  if (!solution) return EXIT.solved;
  printWarnings(source, solution);
  return exitStatus(solution);
}
