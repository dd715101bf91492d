// The command's bytecode cache, which src/cli/launch.ts reads.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';

/** Those of other engines would never be written again, and would be shipped. */
export function dropBytecode() {
  for (const name of existsSync('dist') ? readdirSync('dist') : []) {
    if (name.endsWith('.cache')) rmSync(`dist/${name}`);
  }
}

/** Between them these have holes, bends, heat, ramps, strength checks and eigenproblems. */
const EXAMPLES = ['open-hole', 'cured-coupon', 'curved-panel', 'ply-drop', 'pad-up'];

/** A function is compiled when it is first called, so the cache is taken after some solves. Each adds to the last one's. */
export function cacheBytecode() {
  for (const example of EXAMPLES) {
    const solve = ['dist/cli.js', 'solve', `examples/${example}.pgd`, '--set', 'solver.tolerance=0.1'];
    spawnSync(process.execPath, solve, { env: { ...process.env, PGD_WRITE_CACHE: '1' } });
  }
}
