// AssemblyScript. Addresses and strides count 8-byte words, and matrices are row-major.
export { multiply, multiplyTransposed } from './multiply';
export { eliminate } from './eliminate';
export { addElement, addUpdate, clearUpper } from './assemble';
export { substitute, substituteMany } from './substitute';
export { addProducts, fromPoints, gatherNodes, scatterNodes, toPoints } from './elementwise';
export { average, differentiate } from './grid';
export { addScaled, copyStrided, dot, greatestAbove } from './vector';
