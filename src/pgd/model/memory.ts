import { CaseError } from '../../base/fault';
import type { QuadMesh } from '../../geometry/quadMesh';

export const DEFAULT_MEMORY_LIMIT = 3000 * 2 ** 20;

export class TooLargeError extends CaseError {
  constructor(unknowns: number, bytes: number, limit: number) {
    const megabytes = (size: number): string => `${Math.ceil(size / 2 ** 20).toLocaleString('en')} MB`;
    const size = `${Math.round(unknowns).toLocaleString('en')} in-plane unknowns need about ${megabytes(bytes)}`;
    const remedy =
      'Use fewer elements, a lower order or a looser tolerance; `auto` needs far less than `direct`.';
    super(`This case is too large: ${size}, and the limit is ${megabytes(limit)}. ${remedy}`, ['mesh']);
  }
}

export interface MeshSize {
  dimension: number;
  elements: number;
  order: number;
}

export function sizeOf(mesh: QuadMesh, order: number): MeshSize {
  return { dimension: mesh.cells[0].corners.length / 2, elements: mesh.cells.length, order };
}

/** In-plane factors that a result holds for each field, with their derivatives, and work vectors. */
const VECTORS_PER_FIELD = 16;

/** Refuses a mesh before anything is built on it, from the growth law of a nested-dissection factor. */
export function checkSize({ dimension, elements, order }: MeshSize, fields: number, limit: number): void {
  const perElement = (order + 1) ** dimension;
  const nodes = elements * order ** dimension;
  const interior = (order - 1) ** dimension * perElement;
  const skeleton = dimension === 1 ? 4 : order ** 2 * Math.max(4, 4.5 * Math.log2(elements) - 8);
  const factor = fields ** 2 * (elements * (interior + skeleton) + 3 * perElement ** 2);
  const bytes = 8 * (factor + elements * (VECTORS_PER_FIELD * fields * perElement + 300));
  if (bytes > limit) throw new TooLargeError(nodes * fields, bytes, limit);
}
