// WebAssembly reserves all the address space that its memory may ever take, and a cluster's `ulimit -v` may not allow that.
export const PAGE = 65536;

/** WebAssembly addresses 4 GiB; the rest is slack for the words that tiles read past a matrix. */
const [MOST_MEGABYTES, SLACK_MEGABYTES] = [4000, 96];

/** The command lowers it where address space is short. */
export const HEAP_CAPACITY = Math.min(MOST_MEGABYTES, Number(process.env.PGD_HEAP_MB) || Infinity) * 2 ** 20;

export class AddressSpaceError extends Error {
  override name = 'AddressSpaceError';

  constructor() {
    super(
      'The solver could not reserve its memory. Raise the limit on address space (ulimit -v) to 16 GB, or start Node with --disable-wasm-trap-handler.',
    );
  }
}

/** Undefined if it is refused. All that does not solve must work even so. */
export function reserveMemory(): WebAssembly.Memory | undefined {
  const maximum = Math.ceil((HEAP_CAPACITY + SLACK_MEGABYTES * 2 ** 20) / PAGE);
  try {
    // Shared only so that growing it leaves earlier views valid.
    return new WebAssembly.Memory({ initial: 64, maximum, shared: true });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
