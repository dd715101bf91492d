import { CaseError } from '../../base/fault';
import type { QuadMesh } from '../../geometry/quadMesh';

export const DEFAULT_MEMORY_LIMIT = 3000 * 2 ** 20;

export class TooLargeError extends CaseError {
  /** `size` is a count of in-plane unknowns, or says in words what needs the memory. */
  constructor(
    size: number | string,
    bytes: number,
    limit: number,
    remedy = 'Use fewer elements, a lower order or a looser tolerance; "auto" needs far less than "direct".',
  ) {
    const megabytes = (count: number): string => `${Math.ceil(count / 2 ** 20).toLocaleString('en')} MB`;
    const what =
      typeof size === 'string' ? size : `${Math.round(size).toLocaleString('en')} in-plane unknowns`;
    super(
      `This case is too large: ${what} need about ${megabytes(bytes)}, and the limit is ${megabytes(limit)}. ${remedy}`,
      ['mesh'],
    );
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

/** Refuses a local solve whose iteration and stresses would not fit. Each thickness function has three fields. */
export function checkLocalSize(
  { dimension, elements, order }: MeshSize,
  functions: number,
  limit: number,
): void {
  const bytes = 8 * 3 * functions * VECTORS_PER_FIELD * elements * (order + 1) ** dimension;
  if (bytes > limit) throw new TooLargeError(3 * functions * elements * order ** dimension, bytes, limit);
}

/** What a solve keeps for each point through the thickness, in 8-byte words. */
const THICKNESS_WORDS = 1000;

/** Refuses a thickness mesh before it is built: its element matrices, a factor, and the fields' profiles. */
export function checkThicknessSize(segments: number, order: number, limit: number): void {
  const bytes = 8 * segments * (order + 3) * (THICKNESS_WORDS + 150 * (order + 3));
  if (bytes <= limit) return;
  const size = `${segments.toLocaleString('en')} elements of order ${order} through the thickness`;
  throw new TooLargeError(
    size,
    bytes,
    limit,
    'Use fewer mesh.thicknessElements, a lower mesh.thicknessOrder, or fewer plies.',
  );
}

/** About how many nodes a mesh has at an order. */
export function nodesOf({ mesh, order }: { mesh: QuadMesh; order: number }): number {
  const { dimension, elements } = sizeOf(mesh, order);
  return elements * order ** dimension;
}
