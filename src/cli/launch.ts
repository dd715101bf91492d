// The `pgd` executable. Most solves are over in a second, so what the engine spends on compiling is a large part of them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

const { versions, platform, arch } = process;

// Node 20 optimises a function so early that most of that work never pays. Later versions have a cheaper middle tier.
if (versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=600000');

/** The bytecode that the build left. Any other engine finds none, and compiles the source. */
const cacheFile = join(__dirname, `command-${versions.v8}-${platform}-${arch}.cache`);

function cachedBytecode(): Buffer | undefined {
  try {
    return readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

const filename = join(__dirname, 'command.js');
const source = `(function (require, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
const script = new Script(source, { filename, cachedData: cachedBytecode() });
if (process.env.PGD_WRITE_CACHE)
  process.on('exit', () => writeFileSync(cacheFile, script.createCachedData()));
script.runInThisContext()(require, __dirname);
