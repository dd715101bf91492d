// Builds the command and solves a case with it: npm start [-- CASE OPTION…]
import { execFileSync, spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

execFileSync(process.execPath, ['scripts/build.mjs', 'cli', 'command'], { stdio: 'inherit' });
const words = process.argv.slice(2);
const named = words.length > 0 && !words[0].startsWith('-');
const command = [
  resolve('dist/cli.js'),
  'solve',
  ...(named ? [] : [resolve('examples/laminated-plate.pgd')]),
  ...words,
];
// npm runs scripts from the project's root; a path that the user typed is relative to where they were.
process.exitCode =
  spawnSync(process.execPath, command, { stdio: 'inherit', cwd: process.env.INIT_CWD }).status ?? 1;
