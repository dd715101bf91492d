// AssemblyScript. Addresses and strides count 8-byte words, and matrices are row-major.
export { multiply, multiplyTransposed } from './multiply';
export { eliminate } from './eliminate';
export { addElement, addUnknowns, addUpdate, adjust, clearRows, clearUpper, turn } from './assemble';
export { substitute, substituteMany } from './substitute';
export {
  addProducts,
  addWeightedProducts,
  applyModuli,
  fromPoints,
  gatherNodes,
  scaleColumns,
  scatterNodes,
  toPoints,
} from './elementwise';
export { addShares, differentiate } from './grid';
export { addScaled, addSpread, clear, copyStrided, dot, greatestAbove, multiplyEntries } from './vector';
export { compressRows, multiplySparse } from './sparse';
export { solveCholesky, symmetricEigen } from './symmetricEigen';
export { elementOperators } from './operators';
export { narrow, substituteSingle } from './substituteSingle';
