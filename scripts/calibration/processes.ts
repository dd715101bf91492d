import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';

/**
 * Runs this script once for each seed and gathers the JSON that it prints. Each has a process of its own, since WebAssembly
 * never gives memory back. One that takes over `seconds` is left out.
 */
export async function inProcesses<Trial>(
  seeds: number[],
  describe: (trial: Trial) => string,
  seconds = 0,
): Promise<Trial[]> {
  const [waiting, trials]: [number[], Trial[]] = [[...seeds], []];
  const work = async (): Promise<void> => {
    for (let seed = waiting.shift(); seed !== undefined; seed = waiting.shift()) {
      try {
        const { stdout } = await promisify(execFile)(process.execPath, [process.argv[1], String(seed)], {
          timeout: 1000 * seconds,
        });
        trials.push(JSON.parse(stdout));
        console.log(describe(trials[trials.length - 1]));
      } catch (failure) {
        if (!(failure as { killed?: boolean }).killed) throw failure;
        console.log(`${seed} takes too long.`);
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(4, availableParallelism()) }, work));
  return trials;
}
