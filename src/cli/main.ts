import { version } from '../../package.json';
import { checkCommand } from './check';
import { EXIT, printable, Refusal } from './common';
import { solveCommand } from './solve';

const USAGE = `pgd: 3D stress in slender structures

  pgd solve CASE [--json]       solve a case and print its results
  pgd check CASE...             report the faults of cases without solving them
  pgd study CASE [--json] [--out FILE.csv] [--jobs N] [--shard I/N]
                                run the case's study; an interrupted --out run resumes
  pgd study CASE --merge SHARD.csv... --out FILE.csv
                                join the tables of shards
  pgd export CASE --out FILE    write .vtu, .csv, .html or .inp, by the file's ending

  --set NAME=VALUE    change a parameter or a path in the case, such as solver.method=direct
  --case NAME         solve or export one load case alone
  --memory MB         refuse a solve that needs more (default 3000)
  --help, --version

Exit status: 0 solved; 1 solved, but short of the tolerance; 2 the case or the command is wrong; 3 a fault in pgd.`;

// The last two are loaded when asked for, since they bring in compression, hashing and workers.
const COMMANDS = new Map<string, (args: string[]) => number | Promise<number>>([
  ['solve', solveCommand],
  ['check', checkCommand],
  ['export', async (args) => (await import('./export')).exportCommand(args)],
  ['study', async (args) => (await import('./study')).studyCommand(args)],
]);

async function main([name, ...args]: string[]): Promise<number> {
  if (name === 'help' || [name, ...args].some((arg) => arg === '--help' || arg === '-h')) console.log(USAGE);
  else if (name === '--version') console.log(version);
  else if (COMMANDS.has(name)) return COMMANDS.get(name)!(args);
  else
    throw new Refusal(
      name === undefined ? USAGE : `pgd: there is no command "${printable(name)}". See pgd --help.`,
    );
  return EXIT.solved;
}

// A reader that stops early, as `head` does, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    console.error(error instanceof Refusal ? error.message : error);
    process.exitCode = error instanceof Refusal ? EXIT.refused : EXIT.crashed;
  },
);
