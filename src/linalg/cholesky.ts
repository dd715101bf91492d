import type { Analysis } from './analyse';
import { type Address, heap, kernels } from './heap';

/** U in K = Uᵀ S U, on the heap. S is diagonal, and holds the signs of the pivots. */
export interface Factor {
  analysis: Analysis;
  fields: number;
  address: Address;
  /** Pivots that round-off destroyed. With any, the factor only approximates K. */
  lostPivots: number;
  /** By Sylvester's law of inertia, K has as many negative eigenvalues. */
  negativePivots: number;
}

/** The heap bytes that `factorise` takes at its peak. */
export function factorBytes(analysis: Analysis, fields: number): number {
  return 8 * fields ** 2 * (analysis.factorSize + analysis.workspaceSize + analysis.nodesPerElement ** 2);
}

/**
 * Multifrontal Cholesky of a sum of element matrices, with `fields` unknowns at each node. No global matrix is formed:
 * `prepare` may allocate scratch, and returns a function that gives the address of an element's K[f][g][i][j], for
 * fields f ≤ g and nodes i, j. Unless K may be `indefinite`, a negative pivot counts as lost.
 */
export function factorise(
  analysis: Analysis,
  fields: number,
  prepare: () => (element: number) => Address,
  indefinite = false,
): Factor {
  const address = heap.allocate(analysis.factorSize * fields ** 2);
  let [lostPivots, negativePivots] = [0, 0];
  heap.scoped(() => {
    const elementMatrix = prepare();
    const workspace = heap.allocate(analysis.workspaceSize * fields ** 2);
    const scratch = heap.allocate(66 * (analysis.largestFront * fields + 8));
    let rows = address;
    for (const front of analysis.fronts) {
      const pivots = front.pivots * fields;
      const size = front.size * fields;
      const update = workspace + front.updateAt * fields ** 2;
      kernels.clearUpper(rows, pivots, size);
      kernels.clearUpper(update, size - pivots, size - pivots);
      for (const { element, places } of front.elements) {
        kernels.addElement(
          elementMatrix(element),
          analysis.nodesPerElement,
          fields,
          places,
          rows,
          pivots,
          size,
          update,
        );
      }
      for (const { front: child, runs, runCount } of front.children) {
        const childUpdate = workspace + child.updateAt * fields ** 2;
        const childSize = (child.size - child.pivots) * fields;
        kernels.addUpdate(childUpdate, childSize, fields, runs, runCount, rows, pivots, size, update);
      }
      lostPivots += kernels.eliminate(rows, pivots, size, update, scratch, indefinite);
      for (let k = 0; indefinite && k < pivots; k++)
        if (heap.words[rows + k * (size + 1)] < 0) negativePivots++;
      rows += pivots * size;
    }
  });
  return { analysis, fields, address, lostPivots, negativePivots };
}

/**
 * Replaces b by K⁻¹ b, where b is at vector + (node · fields + field) · width + side, for one right-hand side or an even
 * number of them. Nodes that were left out are not touched.
 */
export function substitute({ analysis, fields, address }: Factor, vector: Address, width = 1): void {
  heap.scoped(() => {
    const { table, fronts, largestFront } = analysis;
    const local = heap.allocate(largestFront * fields * width);
    if (width === 1) kernels.substitute(table, fronts.length, fields, address, vector, local);
    else kernels.substituteMany(table, fronts.length, fields, address, vector, local, width);
  });
}
