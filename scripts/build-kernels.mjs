// Compiles the AssemblyScript kernels to WebAssembly, and embeds the binary in a module that every bundle can import.
import { readdirSync, statSync, writeFileSync } from 'node:fs';

const SOURCE = 'src/linalg/kernels';
const TARGET = 'src/linalg/kernels.generated.ts';
// --debug only keeps the functions' names, for profiles.
const FLAGS =
  '-O3 --debug --noAssert --runtime stub --enable simd,threads --importMemory --sharedMemory --maximumMemory 65536';

export async function buildKernels() {
  const built = statSync(TARGET, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (readdirSync(SOURCE).every((name) => statSync(`${SOURCE}/${name}`).mtimeMs < built)) return;
  const { main } = await import('assemblyscript/asc');
  const writeFile = (_name, binary) =>
    writeFileSync(TARGET, `export const KERNELS: string =\n  '${Buffer.from(binary).toString('base64')}';\n`);
  const command = [`${SOURCE}/index.ts`, '--outFile', 'kernels.wasm', ...FLAGS.split(' ')];
  const { error } = await main(command, { writeFile, stderr: process.stderr });
  if (error) throw error;
}
