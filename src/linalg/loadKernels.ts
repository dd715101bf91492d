import { FUSED_KERNELS, PLAIN_KERNELS } from './kernels.generated';

/** A position in the kernels' memory, in 8-byte words. */
export type Address = number;

/** The exports of kernels/, where each is described. */
// prettier-ignore
export interface Kernels {
  multiply(
    m: number, n: number, k: number, alpha: number, a: Address, aRow: number, aColumn: number,
    b: Address, bRow: number, c: Address, cRow: number, keep: boolean,
  ): void;
  multiplyTransposed(
    m: number, n: number, k: number, a: Address, aRow: number, b: Address, bRow: number,
    c: Address, cRow: number, keep: boolean,
  ): void;
  compressRows(m: number, n: number, a: Address, starts: Address, columns: Address, values: Address): number;
  multiplySparse(
    m: number, n: number, starts: Address, columns: Address, values: Address, depth: number,
    b: Address, c: Address, stride: number,
  ): void;
  solveCholesky(n: number, a: Address, w: Address): void;
  symmetricEigen(n: number, a: Address, w: Address, values: Address, scratch: Address): void;
  eliminate(rows: Address, pivots: number, size: number, update: Address, scratch: Address, signed: boolean, lost: Address): void;
  clearUpper(matrix: Address, count: number, size: number): void;
  addElement(
    matrix: Address, nodes: number, fields: number, places: Address,
    rows: Address, pivots: number, size: number, update: Address,
  ): void;
  addUnknowns: Kernels['addElement'];
  addUpdate(
    child: Address, childSize: number, fields: number, runs: Address, runCount: number,
    rows: Address, pivots: number, size: number, update: Address,
  ): void;
  substitute(fronts: Address, count: number, fields: number, factor: Address, vector: Address, local: Address): void;
  substituteMany(
    fronts: Address, count: number, fields: number, factor: Address, vectors: Address, local: Address, width: number,
  ): void;
  substituteSingle(
    fronts: Address, count: number, fields: number, factor: Address, vectors: Address, unknowns: number, width: number, scratch: Address,
  ): void;
  gatherNodes: Nodewise;
  scatterNodes: Nodewise;
  toPoints: Elementwise;
  fromPoints: Elementwise;
  addProducts(count: number, n: number, rows: number, a: Address, b: Address, row: number, totals: Address): void;
  scaleColumns(rows: number, columns: number, from: Address, weights: Address, to: Address, stride: number): void;
  addWeightedProducts(
    n: number, shape: Address, left: number, count: number, offsets: Address, matrices: number,
    weights: Address, scratch: Address, to: Address,
  ): void;
  applyModuli(
    heights: number, points: number, moduli: Address, weights: Address, strains: Address, stresses: Address, stride: number,
  ): void;
  differentiate(
    length: number, across: number, rows: number, derivatives: Address, byU: Address, byV: Address,
    values: Address, result: Address,
  ): void;
  elementOperators(
    n: number, points: number, tables: Address, maps: Address, tangents: Address, isFullAlongU: boolean, isFullAlongV: boolean, operators: Address,
  ): void;
  addShares(first: number, count: number, connectivity: Address, shares: Address, values: Address, nodal: Address): void;
  adjust(word: Address, scale: number, amount: number): void;
  turn(count: number, x: Address, y: Address, step: number, cosine: number, sine: number): void;
  clearRows(count: number, rows: Address, matrix: Address, width: number): void;
  narrow(count: number, from: Address, list: Address, first: number): void;
  clear(count: number, x: Address): void;
  multiplyEntries(count: number, x: Address, y: Address, z: Address): void;
  addScaled(count: number, alpha: number, x: Address, y: Address): void;
  dot(count: number, x: Address, y: Address): number;
  copyStrided(count: number, from: Address, fromStep: number, to: Address, toStep: number): void;
  addSpread(rows: number, columns: number, from: Address, fromRow: number, to: Address, toRow: number, toColumn: number): void;
  greatestAbove(rows: number, count: number, x: Address, stride: number, sign: number, floor: number): number;
}

// prettier-ignore
export type Elementwise = (
  first: number, count: number, n: number, operators: Address, offset: number,
  rows: number, local: Address, points: Address, stride: number,
) => void;

// prettier-ignore
export type Nodewise = (
  first: number, count: number, connectivity: Address,
  rows: number, nodal: Address, nodalRow: number, local: Address, stride: number,
) => void;

export interface LoadedKernels {
  module: WebAssembly.Module;
  kernels: Kernels;
}

/** The kernels that fuse a product and a sum, which are a third faster, if the engine has that instruction. */
export function loadKernels(memory: WebAssembly.Memory): LoadedKernels {
  const load = (binary: BufferSource): LoadedKernels => {
    const module = new WebAssembly.Module(binary);
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    return { module, kernels: { ...exports } as unknown as Kernels };
  };
  const binary = Buffer.from(FUSED_KERNELS, 'base64');
  const fused = WebAssembly.validate(binary) ? load(binary) : undefined;
  return fused && addsProducts(fused.kernels, memory) ? fused : load(Buffer.from(PLAIN_KERNELS, 'base64'));
}

/** Drafts of the instruction took its operands in another order. */
function addsProducts(kernels: Kernels, memory: WebAssembly.Memory): boolean {
  const words = new Float64Array(memory.buffer, 0, 8).fill(3, 0, 4).fill(5, 4);
  kernels.addScaled(4, 2, 0, 4);
  return words[4] === 11;
}
