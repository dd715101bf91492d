// The `pgd` executable. Most solves are over in a second, so what the engine spends on compiling is a large part of them.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { addressAdvice, limitedEnvironment, NO_GUARD_PAGES } from './addressSpace';
import { EXIT, STOP_SIGNALS } from './exit';

const { versions, platform, arch } = process;

/** The source that the build compiled, and then its bytecode. Any other engine finds no such file. */
const cacheFile = join(__dirname, `command-${versions.v8}-${platform}-${arch}.cache`);

/** The engine checks only the source's length. Comparing it whole is quicker than loading a hash function. */
function cachedBytecode(source: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(cacheFile);
    return source.equals(cache.subarray(0, source.length)) ? cache.subarray(source.length) : undefined;
  } catch {
    return undefined;
  }
}

function run(): void {
  // Node 20 optimises a function so early that most of that work never pays. Later versions have a cheaper middle tier.
  if (versions.v8.startsWith('11.3.')) {
    setFlagsFromString('--interrupt-budget=600000');
    setFlagsFromString('--no-turbo-inlining');
    // It also keeps behind a flag the fused product and sum that later versions offer.
    setFlagsFromString('--experimental-wasm-relaxed-simd');
  }
  // A solve makes much short-lived garbage, so the space for new objects may reach its full size at once.
  setFlagsFromString('--semi-space-growth-factor=16');
  const filename = join(__dirname, 'command.js');
  const source = readFileSync(filename);
  const wrapped = `(function (require, __dirname) {${source.toString()}\n})`;
  const script = new Script(wrapped, { filename, cachedData: cachedBytecode(source) });
  if (process.env.PGD_WRITE_CACHE) {
    process.on('exit', () => {
      writeFileSync(`${cacheFile}.part`, Buffer.concat([source, script.createCachedData()]));
      renameSync(`${cacheFile}.part`, cacheFile);
    });
  }
  script.runInThisContext()(require, __dirname);
}

/** Ends as the new process does. An engine that runs out of address space aborts, with no word of the cause. */
function restart(env: NodeJS.ProcessEnv): void {
  const words = [...process.execArgv, NO_GUARD_PAGES, ...process.argv.slice(1)];
  const child = process
    .getBuiltinModule('node:child_process')
    .spawn(process.execPath, words, { env, stdio: 'inherit' });
  const fail = (): void => {
    console.error(addressAdvice(env.PGD_ADDRESS_MB));
    process.exit(EXIT.crashed);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('error', fail).on('exit', (status, signal) => {
    if (status !== null) process.exit(status);
    if (!STOP_SIGNALS.includes(signal!)) fail();
    process.removeAllListeners(signal!).kill(process.pid, signal!);
  });
}

const limited = limitedEnvironment(process.argv[2]);
if (limited) restart(limited);
else run();
