import { describe, expect, test } from 'vitest';
import { COUPON, SANDWICH } from '../maps/cases';
import { useScratch } from './scratch';

const { pgd, run, write, read, files } = useScratch();

/**
 * Runs the command as if on a terminal, with a clock that gains a second each time it is read. At the first line that
 * matches, `action` is run. It may `interrupt()`, or move the clock on by `gained` milliseconds.
 */
function runUntil(pattern, action, ...words) {
  write(
    'hook.cjs',
    `const [now, print] = [performance.now.bind(performance), process.stderr.write];
    let [gained, isDone] = [0, false];
    performance.now = () => now() + (gained += 1000);
    process.stderr.isTTY = true;
    const threads = require('node:worker_threads');
    let state;
    threads.Worker = class extends threads.Worker {
      constructor(source, options) {
        super(source, options);
        if (options.workerData.notice) ({ state } = options.workerData);
      }
    };
    const interrupt = () => {
      while (Atomics.load(state, 0) === 0);
      Atomics.wait(state, 1, 0, 500);
      process.kill(process.pid, 'SIGINT');
      while (Atomics.load(state, 1) === 0);
    };
    process.stderr.write = (text, ...rest) => {
      if (!isDone && (isDone = ${pattern}.test(text))) { ${action} }
      return print.call(process.stderr, text, ...rest);
    };`,
  );
  const env = { ...process.env, TERM: 'xterm', NODE_OPTIONS: '--require ./hook.cjs' };
  return run(words, { env, timeout: 100_000 });
}

describe('--time-limit', () => {
  test.each(['0', '-1', 'soon', '', 'Infinity'])('refuses "%s"', (value) => {
    write('a.pgd', SANDWICH);
    const { status, stderr } = pgd('solve', 'a.pgd', `--time-limit=${value}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining('takes a positive number of seconds')]);
  });

  test('that passes before the first answer is a refusal, and leaves no file', () => {
    write('a.pgd', SANDWICH);
    for (const words of [
      ['solve', '--json'],
      ['export', '--out', 'a.vtu'],
    ]) {
      const { status, stdout, stderr } = pgd(...words, 'a.pgd', '--time-limit', '1e-9');
      expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining('no answer within 1e-9 s')]);
    }
    expect(files()).toEqual(['a.pgd']);
  });

  test('that is ample changes nothing, and a pipe gets no progress', () => {
    write('a.pgd', COUPON);
    const { status, stdout, stderr } = pgd('solve', 'a.pgd', '--json', '--time-limit', '1000');
    expect([status, stderr, JSON.parse(stdout).stopped]).toEqual([0, '', undefined]);
  });
});

describe.skipIf(process.platform === 'win32')('a stop', () => {
  test.each([
    ['the time limit', 'gained += 1e12'],
    ['Ctrl+C', 'interrupt()'],
  ])('by %s gives the best answer so far, after some progress', (_, action) => {
    write('a.pgd', COUPON);
    const { status, stdout, stderr } = runUntil(
      /Local solve/,
      action,
      'solve',
      'a.pgd',
      '--json',
      '--time-limit',
      '1e8',
    );
    const summary = JSON.parse(stdout);
    expect([status, summary.stopped, summary.converged]).toEqual([1, true, false]);
    expect(summary.probes.middle.error.ux).toBeGreaterThan(0);
    expect(stderr).toMatch(/\d s {2}\d+ elements of order \d/);
    // The line of progress is cleared before the warning.
    expect(stderr).toMatch(/\[Ka\.pgd:\d+:\d+: warning: .*was stopped/);
  });

  test('by Ctrl+C before the first answer says so', () => {
    write('a.pgd', COUPON);
    const { status, stdout, stderr } = runUntil(/elements/, 'interrupt()', 'solve', 'a.pgd');
    expect([status, stdout, stderr]).toEqual([
      130,
      '',
      expect.stringContaining('before it had a first answer'),
    ]);
  });

  test('while an export resolves its maps leaves them marked', () => {
    write('a.pgd', COUPON.replace(/probes:[^]*/, ''));
    expect(pgd('export', 'a.pgd', '--out', 'whole.vtu').status).toBe(0);
    expect(read('whole.vtu')).not.toContain('Name="unresolved"');
    const { status, stderr } = runUntil(/Local solve/, 'interrupt()', 'export', 'a.pgd', '--out', 'a.vtu');
    expect([status, stderr]).toEqual([1, expect.stringContaining('the file marks them')]);
    expect(read('a.vtu')).toContain('Name="unresolved"');
  });

  test('at the first local solve never comes in a plain solve, which resolves no maps and marks its peaks', () => {
    write('a.pgd', COUPON.replace(/probes:[^]*/, ''));
    const { status, stdout } = runUntil(/Local solve/, 'process.exit(9)', 'solve', 'a.pgd', '--full');
    expect([status, stdout]).toEqual([
      0,
      expect.stringContaining('~ In a boundary layer that is not resolved'),
    ]);
  });
});
